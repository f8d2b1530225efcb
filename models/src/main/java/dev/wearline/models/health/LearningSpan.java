package dev.wearline.models.health;

import java.io.Serializable;
import java.time.Duration;

/**
 * How long an asset's first readings are taken as normal. It ends once both its readings and its
 * time are reached. If neither is given, it is two weeks or 400 readings, whichever comes first,
 * but at least 100 readings and 5 for each measure.
 */
public record LearningSpan(long readings, long micros) implements Serializable {
  public static final LearningSpan USUAL = new LearningSpan(0, 0);

  private static final long TWO_WEEKS = Duration.ofDays(14).toMillis() * 1000;

  public LearningSpan {
    if (readings < 0 || micros < 0) {
      throw new IllegalArgumentException("learnFor must be above 0");
    }
  }

  boolean isOver(long rows, long elapsed, int measures) {
    return equals(USUAL)
        ? rows >= Math.max(100, 5 * measures) && (rows >= 400 || elapsed >= TWO_WEEKS)
        : rows >= readings && elapsed >= micros;
  }
}
