package dev.wearline.transforms.input;

import org.apache.beam.sdk.annotations.Internal;

/**
 * A problem with one cell.
 *
 * @param problem says what is wrong in words that follow the cell, and does not depend on it
 */
@Internal
public record Flaw(String column, String problem, String text) {
  public static final String NO_NUMBER = "is not a number";
  public static final String OTHER_UNIT = "has another unit than the first rows";
  public static final String MISSING_CODE = "looks like a code for a missing value";
  public static final String UNKNOWN_MARK =
      "is not a mark such as 1, 0, true, false, failed or censored";
  public static final String UNKNOWN_LABEL = "is not a mark such as 1, 0, true or false";
  public static final String REPEATED_HOUR = "is in the hour that the clocks repeat";
  public static final String SKIPPED_HOUR = "is in the hour that the clocks skip";
  public static final String REPEATED_TAG = "comes more than once at one time";
  public static final String TOTALS = "starts a row of totals";
}
