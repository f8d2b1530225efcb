package dev.wearline.graph;

import dev.wearline.transforms.stream.Poll;
import java.util.function.LongSupplier;

/**
 * Decides when a reader keeps the engine waiting. Engines write a checkpoint every second or two
 * even if nothing has changed, but only between polls. So an idle reader draws its polls out, and
 * ends one as soon as there is news.
 */
final class Rest {
  private static final long AFTER_MILLIS = 10_000;
  private static final long LONGEST_MILLIS = 12_000;

  private final LongSupplier clock;
  private long activity;
  private long newsAt;

  /** The clock gives milliseconds. */
  Rest(LongSupplier clock) {
    this.clock = clock;
    newsAt = clock.getAsLong();
  }

  long now() {
    return clock.getAsLong();
  }

  /** Whether to poll again before the engine gets what has been polled since the given time. */
  boolean goesOn(Poll last, long activityNow, long since) {
    if (activityNow != activity
        || last.elements().stream().anyMatch(each -> each.batch() != null)) {
      activity = activityNow;
      newsAt = now();
    }
    return now() - newsAt >= AFTER_MILLIS && now() - since < LONGEST_MILLIS;
  }
}
