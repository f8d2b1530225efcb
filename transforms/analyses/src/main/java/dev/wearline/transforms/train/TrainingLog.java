package dev.wearline.transforms.train;

import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.log.LogEntry;
import dev.wearline.transforms.log.LogSettings;
import dev.wearline.transforms.log.Upkeep;
import dev.wearline.transforms.table.Plurals;
import dev.wearline.transforms.time.Micros;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.beam.sdk.annotations.Internal;

/** The events and the register that training takes, and when failures were recorded. */
@Internal
public final class TrainingLog implements Consumer<LogEntry> {
  /** A stretch without a failure looks unrecorded if so many were to be expected in it. */
  private static final int MISSED_FAILURES = 20;

  final Upkeep upkeep = new Upkeep();
  private final Optional<LogSettings> settings;
  private final LongSummaryStatistics failures = new LongSummaryStatistics();
  private long lastEntry = Long.MIN_VALUE;

  /** The settings are empty if the fleet has neither events nor a register. */
  public TrainingLog(Optional<LogSettings> settings) {
    this.settings = settings;
  }

  @Override
  public void accept(LogEntry entry) {
    upkeep.add(entry);
    if (entry instanceof LogEntry.Activity activity) {
      lastEntry = Math.max(lastEntry, activity.time());
    } else if (entry instanceof LogEntry.Event event) {
      lastEntry = Math.max(lastEntry, event.time());
      if (event.kind() == LogEntry.Kind.FAILURE) {
        failures.accept(event.time());
      }
    }
  }

  public boolean hasEvents() {
    return settings.map(LogSettings::hasEvents).orElse(false);
  }

  long from() {
    return settings.map(LogSettings::from).orElse(Long.MIN_VALUE);
  }

  /** Until when failures were recorded, given the time of the fleet's last reading. */
  long until(long lastReading) {
    return settings
        .filter(LogSettings::hasUntil)
        .map(LogSettings::until)
        .orElse(Math.max(lastReading, lastEntry));
  }

  /** To be called once all assets with readings have taken their events. */
  List<String> warnings(long firstReading, long lastReading) {
    List<String> warnings = new ArrayList<>();
    List<String> unread = upkeep.withFailuresLeft();
    if (!unread.isEmpty()) {
      warnings.add(
          "the log has failures of "
              + Plurals.count(unread.size(), "asset")
              + " without readings, such as '"
              + BadRow.shorten(unread.get(0), 60)
              + "'; if the readings spell them otherwise, they count as healthy there");
    }
    double rate =
        (double) failures.getCount() / ((double) failures.getMax() - (double) failures.getMin());
    if (rate > 0 && Double.isFinite(rate)) {
      if (rate * (double) (failures.getMin() - Math.max(from(), firstReading)) > MISSED_FAILURES) {
        warnings.add(unrecorded("before " + Micros.toInstant(failures.getMin()), "from"));
      }
      if (rate * (double) (Math.min(until(lastReading), lastReading) - failures.getMax())
          > MISSED_FAILURES) {
        warnings.add(unrecorded("after " + Micros.toInstant(failures.getMax()), "until"));
      }
    }
    return warnings;
  }

  private static String unrecorded(String when, String key) {
    return "the log has no failure "
        + when
        + ", and the many readings of that time count as healthy; if it was not kept then, set "
        + key
        + " under watched";
  }
}
