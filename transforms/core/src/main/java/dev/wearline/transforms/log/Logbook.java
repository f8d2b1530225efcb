package dev.wearline.transforms.log;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.ColumnNames;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Rejects;
import dev.wearline.transforms.table.RowBuffer;
import dev.wearline.transforms.time.Micros;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;

/** Checks events against the register and each other, and says which components each cohort has. */
@Internal
public final class Logbook {
  private static final int MOST_COMPONENTS = 500;

  /**
   * An event this far from all others, and so many of their usual gaps, is likely a typing error.
   */
  private static final long FAR = 366 * Micros.DAY;

  private static final int USUAL_GAPS = 20;

  private final Function<String, LogEntry.@Nullable Registration> register;
  private final long until;
  private final Map<String, Long> retiredBySubject = new HashMap<>();
  private final Map<String, Set<String>> componentsByCohort = new HashMap<>();

  /** The first cohort that an event gave each asset. It goes with all of the asset's events. */
  private final Map<String, String> cohortByAsset = new HashMap<>();

  /**
   * An event, and where it stands in its source. Its text is made again from its fields, since a
   * log may be long.
   */
  public record Line(LogEntry.Event event, String source, long position, @Nullable Integer item) {}

  public Logbook(Function<String, LogEntry.@Nullable Registration> register, long until) {
    this.register = register;
    this.until = until;
  }

  /**
   * Passes on the events that can be true, in the order of time, and counts or rejects the others.
   */
  public void enter(List<Line> lines, Consumer<LogEntry> entries, RowBuffer rows) {
    lines.sort(Comparator.comparingLong(line -> line.event.time()));
    lines.stream()
        .map(Line::event)
        .filter(event -> !event.cohort().isEmpty())
        .forEach(
            event -> cohortByAsset.merge(event.asset(), event.cohort(), (first, later) -> first));
    for (Line line : lines) {
      LogEntry.Event event = line.event;
      String fault = faultOf(event);
      if (!fault.isEmpty()) {
        String text =
            event.kind().name().toLowerCase(Locale.ROOT)
                + " of "
                + event.subject()
                + " at "
                + Micros.toInstant(event.time());
        Rejects.add(rows, line.source, line.position, line.item, fault, text);
        rows.count(LogCounts.EVENTS_REJECTED, 1);
      } else if (event.time() > until) {
        rows.count(Counts.ROWS_FILTERED, 1);
        rows.count(LogCounts.EVENTS_AFTER_WATCH, 1);
      } else {
        rows.count(Counts.ROWS_USED, 1);
        accept(event, entries, rows);
      }
    }
  }

  private void accept(LogEntry.Event event, Consumer<LogEntry> entries, RowBuffer rows) {
    if (event.kind() == LogEntry.Kind.RETIREMENT) {
      retiredBySubject.merge(event.subject(), event.time(), Math::min);
    }
    LogEntry.Registration row = register.apply(event.asset());
    String logged = cohortByAsset.getOrDefault(event.asset(), "");
    String cohort = row == null || row.cohort().isEmpty() ? logged : row.cohort();
    if (!event.component().isEmpty()) {
      Set<String> components =
          componentsByCohort.computeIfAbsent(cohort, unused -> new TreeSet<>());
      if (components.add(event.component())) {
        entries.accept(new LogEntry.Component(cohort, event.component()));
        components.stream()
            .filter(
                other ->
                    !other.equals(event.component())
                        && ColumnNames.simplify(other)
                            .equals(ColumnNames.simplify(event.component())))
            .forEach(
                other ->
                    rows.count(
                        LogCounts.warning(
                            "the log has the components "
                                + Stream.of(other, event.component())
                                    .sorted()
                                    .collect(Collectors.joining("' and '", "'", "'"))
                                + ", and each asset gets both; if they are one, spell them alike"),
                        1));
      }
      if (components.size() > MOST_COMPONENTS) {
        throw new InputException(
            "the events name more components of one cohort than the limit of "
                + MOST_COMPONENTS
                + ", such as '"
                + BadRow.shorten(event.component(), 40)
                + "'; component must name a column of kinds of part, and no free text or serial numbers");
      }
    }
    entries.accept(
        new LogEntry.Event(
            event.time(),
            event.asset(),
            event.component(),
            event.kind(),
            logged,
            event.mode(),
            event.mergeWithin()));
  }

  private String faultOf(LogEntry.Event event) {
    LogEntry.Registration row = register.apply(event.asset());
    if (row != null && event.time() < row.installed()) {
      return "the event is before the asset's installation at " + Micros.toInstant(row.installed());
    }
    long retired =
        row == null || row.retired() == LogEntry.NO_TIME ? Long.MAX_VALUE : row.retired();
    if (!retiredBySubject.isEmpty()) {
      retired =
          Math.min(
              retired,
              Math.min(
                  retiredBySubject.getOrDefault(event.asset(), Long.MAX_VALUE),
                  retiredBySubject.getOrDefault(event.subject(), Long.MAX_VALUE)));
    }
    return event.time() > retired
        ? "the event is after the retirement at " + Micros.toInstant(retired)
        : "";
  }

  /**
   * Warns of a first or last time that lies far from all others, since that stretches every life.
   * The times are in order.
   */
  public static void warnOfStrayTimes(long[] times, LogSettings settings, RowBuffer rows) {
    int last = times.length - 1;
    if (last < 10) {
      return;
    }
    long far = Math.max(FAR, (times[last - last / 10] - times[last / 10]) / last * USUAL_GAPS);
    for (int i = 0; i < last / 10; i++) {
      if (!settings.hasFrom() && times[i + 1] - times[i] > far) {
        warnOfStrayTime(times[i], "from", rows);
      }
      if (!settings.hasUntil() && times[last - i] - times[last - i - 1] > far) {
        warnOfStrayTime(times[last - i], "until", rows);
      }
    }
  }

  private static void warnOfStrayTime(long time, String key, RowBuffer rows) {
    rows.count(
        LogCounts.warning(
            "the log has a time far from the others, "
                + Micros.toInstant(time)
                + ", and all lives count as watched that long; mend it, or set "
                + key
                + " under watched"),
        1);
  }

  public void pack(Packer out) {
    out.putNamed(retiredBySubject, (time, to) -> to.putLong(time))
        .putNamed(cohortByAsset, (cohort, to) -> to.putString(cohort))
        .putNamed(
            componentsByCohort,
            (names, to) -> to.putAll(names, (name, into) -> into.putString(name)));
  }

  public void restore(Unpacker in) {
    retiredBySubject.putAll(in.getNamed(Unpacker::getLong));
    cohortByAsset.putAll(in.getNamed(Unpacker::getString));
    componentsByCohort.putAll(in.getNamed(from -> new TreeSet<>(from.getAll(Unpacker::getString))));
  }
}
