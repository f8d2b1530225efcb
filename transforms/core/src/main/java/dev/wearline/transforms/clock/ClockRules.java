package dev.wearline.transforms.clock;

import dev.wearline.transforms.time.Micros;
import java.io.Serializable;
import java.time.Duration;
import org.apache.beam.sdk.annotations.Internal;

/**
 * How an analysis treats time on a topic. Durations are in microseconds.
 *
 * @param byAsset whether it needs only each asset's own order
 */
@Internal
public record ClockRules(long maxDelay, long idleAfter, long forgetAfter, boolean byAsset)
    implements Serializable {
  /** The allowed delay in a user's own pipeline, unless that names another. */
  public static final long USUAL_MAX_DELAY = 10 * Micros.SECOND;

  /** Refuses a negative delay, and returns any other in microseconds. */
  public static long checkMaxDelay(Duration delay) {
    if (delay.isNegative()) {
      throw new IllegalArgumentException("maxDelay must be at least 0");
    }
    return Micros.of(delay);
  }
}
