package dev.wearline.transforms.log;

import dev.wearline.transforms.table.Counts;
import java.util.List;
import org.apache.beam.sdk.annotations.Internal;

/** The counts of a log and a register, and the warnings that travel among them. */
@Internal
public final class LogCounts {
  public static final String EVENTS_READ = "events_read";
  public static final String EVENTS_REJECTED = "events_rejected";
  public static final String EVENTS_OF_OTHER_KINDS = "events_of_other_kinds";
  public static final String EVENTS_AFTER_WATCH = "events_after_watch";
  public static final String EVENTS_LATE = "events_late";
  public static final String FAILURES_MERGED = "failures_merged";
  public static final String REGISTER_READ = "register_rows_read";
  public static final String REGISTER_REJECTED = "register_rows_rejected";

  public static final List<String> ALL =
      List.of(
          EVENTS_READ,
          EVENTS_REJECTED,
          EVENTS_OF_OTHER_KINDS,
          EVENTS_AFTER_WATCH,
          EVENTS_LATE,
          FAILURES_MERGED,
          REGISTER_READ,
          REGISTER_REJECTED);

  private static final String WARNING = "warning:";

  private LogCounts() {}

  /** The name of a count that carries a warning from a worker to the user. */
  public static String warning(String text) {
    return WARNING + text;
  }

  public static List<String> warnings(Counts counts) {
    return List.copyOf(counts.startingWith(WARNING).keySet());
  }
}
