package dev.wearline.transforms.files;

import static java.util.Objects.requireNonNull;

import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.Flaw;
import dev.wearline.transforms.log.EventSource;
import dev.wearline.transforms.log.LogCounts;
import dev.wearline.transforms.log.LogEntry;
import dev.wearline.transforms.log.LogSettings;
import dev.wearline.transforms.log.LogSpec;
import dev.wearline.transforms.log.Logbook;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Plurals;
import dev.wearline.transforms.table.RowBuffer;
import dev.wearline.transforms.time.Micros;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the decoded rows of a fleet's sources of events, from files and topics alike, until a
 * {@link Logbook} takes them.
 */
@Internal
public final class EventRows implements Rejections {
  /**
   * So many failures would have been expected before a source's first row, had it been kept from
   * the start.
   */
  private static final int MISSED_FAILURES = 20;

  private static final int MOST_OTHER_VALUES = 1000;
  private static final long LONG_BEFORE = 731 * Micros.DAY;

  private final RowBuffer rows;
  private final RowReport report;
  private final List<Logbook.Line> lines = new ArrayList<>();
  private final LongStream.Builder times = LongStream.builder();
  private final LongSummaryStatistics others = new LongSummaryStatistics();
  private final Map<String, Tally> bySection = new HashMap<>();

  /** What one source has held. */
  private static final class Tally {
    final LongSummaryStatistics times = new LongSummaryStatistics();
    final BitSet values = new BitSet();
    long failures;
    final Map<String, Long> otherValues = new TreeMap<>();
  }

  public EventRows(RowBuffer rows) {
    this.rows = rows;
    report = new RowReport(rows);
  }

  public void add(
      EventSource from, Reading row, String source, long position, @Nullable Integer item) {
    countRow();
    Tally tally = bySection.computeIfAbsent(from.section(), unused -> new Tally());
    tally.times.accept(row.time());
    times.add(row.time());
    LogEntry.Event event = from.eventOf(row);
    if (event == null) {
      others.accept(row.time());
      report.filter(false);
      rows.count(LogCounts.EVENTS_OF_OTHER_KINDS, 1);
    } else {
      lines.add(new Logbook.Line(event, source, position, item));
      tally.values.set(from.values().isEmpty() ? 0 : (int) row.measure(0));
      tally.failures += event.kind() == LogEntry.Kind.FAILURE ? 1 : 0;
    }
  }

  /** Notes a value of the kind's column that means no event, since it may be a misspelt one. */
  void noteOtherValue(EventSource from, String value) {
    Map<String, Long> values = requireNonNull(bySection.get(from.section())).otherValues;
    if (values.size() < MOST_OTHER_VALUES || values.containsKey(value)) {
      values.merge(value, 1L, Long::sum);
    }
  }

  /**
   * Warns of assets that ran for long before any row of the log, since a part may have been renewed
   * unseen.
   */
  private void warnOfOldAssets(Collection<LogEntry.Registration> register, long firstRow) {
    long old =
        register.stream()
            .filter(
                row ->
                    row.installed() != LogEntry.NO_TIME && firstRow - row.installed() > LONG_BEFORE)
            .count();
    if (old > 0) {
      warn(
          "the register has "
              + Plurals.count(old, "asset")
              + " installed over two years before the log's first row, and nothing is taken to have been renewed in between; if that is not known, leave out installed");
    }
  }

  @Override
  public void reject(String source, long line, @Nullable Integer item, String reason, String text) {
    countRow();
    rows.count(LogCounts.EVENTS_REJECTED, 1);
    report.reject(source, line, item, reason, text);
  }

  @Override
  public void flaw(Flaw flaw, String source, long line, long order) {
    report.flaw(flaw, source, line, order);
  }

  @Override
  public void filter(boolean byCondition) {
    countRow();
    report.filter(byCondition);
  }

  /**
   * Passes on the events, and the first and last time of the rows of other kinds. It may be called
   * once.
   *
   * @param register given if these are all rows so far, so that what they lack is worth a warning
   */
  public void enter(
      LogSpec log,
      Logbook book,
      Optional<Collection<LogEntry.Registration>> register,
      Consumer<LogEntry> entries) {
    long[] sorted = times.build().sorted().toArray();
    book.enter(lines, entries, rows);
    if (others.getCount() > 0) {
      LongStream.of(others.getMin(), others.getMax())
          .filter(time -> time <= log.settings().until())
          .forEach(time -> entries.accept(new LogEntry.Activity(time)));
    }
    if (register.isPresent()) {
      if (sorted.length > 0) {
        warnOfOldAssets(register.get(), sorted[0]);
      }
      Logbook.warnOfStrayTimes(sorted, log.settings(), rows);
      log.events().forEach(source -> warnOf(source, log.settings(), sorted));
    }
  }

  private void warnOf(EventSource source, LogSettings settings, long[] allTimes) {
    Tally tally = bySection.getOrDefault(source.section(), new Tally());
    String name = source.inputs().get(0);
    if (tally.times.getCount() == 0) {
      warn(name + " gives no event");
      return;
    }
    for (int i = tally.values.nextClearBit(0);
        i < source.values().size();
        i = tally.values.nextClearBit(i + 1)) {
      warn(
          "no row of "
              + name
              + " has the value "
              + source.values().get(i)
              + " in column "
              + source.kindColumn().orElseThrow());
    }
    if (!tally.otherValues.isEmpty()) {
      warn(
          "rows of "
              + name
              + " with other values in column "
              + source.kindColumn().orElseThrow()
              + " are filtered, most often "
              + tally.otherValues.entrySet().stream()
                  .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                  .limit(5)
                  .map(
                      value ->
                          "'" + BadRow.shorten(value.getKey(), 30) + "' (" + value.getValue() + ")")
                  .collect(Collectors.joining(", ")));
    }
    double span = (double) tally.times.getMax() - tally.times.getMin();
    if (!settings.hasFrom()
        && span > 0
        && (tally.times.getMin() - allTimes[0]) / span * tally.failures > MISSED_FAILURES) {
      warn(
          name
              + " begins at "
              + Micros.toInstant(tally.times.getMin())
              + ", long after the other events; if earlier failures were not recorded, set from under watched");
    }
  }

  private void warn(String text) {
    rows.count(LogCounts.warning(text), 1);
  }

  private void countRow() {
    rows.count(Counts.ROWS_READ, 1);
    rows.count(LogCounts.EVENTS_READ, 1);
  }
}
