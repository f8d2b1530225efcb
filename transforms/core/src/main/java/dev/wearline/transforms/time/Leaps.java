package dev.wearline.transforms.time;

import org.apache.beam.sdk.annotations.Internal;

/** Tells a step in time that may be a typo or a wrong clock from an ordinary one. */
@Internal
public final class Leaps {
  /** No step of this many microseconds or fewer is a leap. */
  public static final long SMALLEST = 3 * Micros.DAY;

  /** A leap is longer than this many usual steps. */
  public static final int STEPS = 10;

  /** A leap is believed once this many rows in a row agree. */
  public static final int ROWS_TO_BELIEVE = 10;

  private Leaps() {}

  public static boolean isLeap(long step, long usualStep) {
    return step > Math.max(SMALLEST, STEPS * usualStep);
  }
}
