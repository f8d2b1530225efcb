package dev.wearline.transforms.fleet;

import dev.wearline.transforms.log.LogSettings;
import dev.wearline.transforms.time.Micros;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Optional;

/**
 * What the states and the track record depend on, beside the results.
 *
 * @param within how long an alert counts, in microseconds
 * @param hasClock false if the readings' times only give their order
 */
record Rules(
    long within, boolean hasClock, boolean marksFailures, ZoneId zone, Optional<LogSettings> log) {
  /** Longer than any input, and yet safe to add to a time. */
  static final long FOREVER = Long.MAX_VALUE / 4;

  private static final DateTimeFormatter CLOCK =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm", Locale.ROOT);

  boolean hasReadings() {
    return log.map(LogSettings::hasReadings).orElse(true);
  }

  boolean hasEvents() {
    return log.filter(LogSettings::hasEvents).isPresent();
  }

  /** When failures began to be recorded. */
  long from() {
    return log.map(LogSettings::from).orElse(Long.MIN_VALUE);
  }

  /** When that ended, if the fleet file says so. */
  Optional<Long> until() {
    return log.filter(LogSettings::hasUntil).map(LogSettings::until);
  }

  /** A time for a reason, as in " on 2024-03-01 06:00". It is empty without a clock. */
  String dated(String preposition, long time) {
    return hasClock
        ? " "
            + preposition
            + " "
            + CLOCK.format(Micros.toInstant(time).atZone(zone)).replace(" 00:00", "")
        : "";
  }
}
