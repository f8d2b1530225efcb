package dev.wearline.models.learning;

import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * How a risk model did on rows that it had not seen.
 *
 * @param trials by the names {@code other assets} and {@code later time}, each also with {@code ,
 *     age alone} for the baseline
 * @param calibration on other assets
 * @param importance each input's share of what the trees gained, the largest first
 */
public record RiskReport(
    Map<String, List<Point>> trials, List<Bucket> calibration, Map<String, Double> importance)
    implements Serializable {
  /**
   * What one threshold does.
   *
   * @param falseAlarms the share of healthy assets alerted in a year
   * @param caught the share of failures with an alert within the horizon before
   * @param warning the median time from that alert to the failure, in days or else in the age's
   *     unit
   */
  public record Point(double threshold, double falseAlarms, double caught, double warning)
      implements Serializable {}

  /** Rows with about the same prediction, and the share of them that failed. */
  public record Bucket(double predicted, double seen, double rows) implements Serializable {}

  /** The name of the age in the importance. */
  public static final String AGE = "(age)";

  public RiskReport {
    trials = Collections.unmodifiableMap(new LinkedHashMap<>(trials));
    calibration = List.copyOf(calibration);
    importance = Collections.unmodifiableMap(new LinkedHashMap<>(importance));
  }
}
