package dev.wearline.engine;

import java.time.Duration;
import java.util.Optional;

/**
 * How long a job with checkpoints waits after a fault. The delay grows, and a quiet spell resets
 * it.
 */
public final class Restarts {
  public static final Duration FIRST_DELAY = Duration.ofSeconds(1);
  public static final double GROWTH = 1.5;
  public static final Duration LONGEST_DELAY = Duration.ofMinutes(1);
  public static final Duration QUIET_SPELL = Duration.ofMinutes(5);
  public static final int MOST_IN_A_ROW = 20;

  private int inARow;

  /** The delay after a start that ran for so long; empty if the job is to end. */
  public Optional<Duration> delayAfter(Duration ran) {
    inARow = ran.compareTo(QUIET_SPELL) >= 0 ? 1 : inARow + 1;
    double millis = FIRST_DELAY.toMillis() * Math.pow(GROWTH, inARow - 1);
    return inARow > MOST_IN_A_ROW
        ? Optional.empty()
        : Optional.of(Duration.ofMillis(Math.min((long) millis, LONGEST_DELAY.toMillis())));
  }
}
