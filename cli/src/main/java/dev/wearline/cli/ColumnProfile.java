package dev.wearline.cli;

import dev.wearline.transforms.decode.ColumnKind;
import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Plurals;
import dev.wearline.transforms.time.Micros;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What the first rows show of one column: its kind, how much of it is missing, and its range. */
final class ColumnProfile {
  private static final int VALUES_TO_JUDGE_BY = 1000;
  private static final int MOST_DISTINCT = 1000;
  private static final int EXAMPLES = 3;
  private static final int LONGEST_KEPT = 100;

  private final List<String> first = new ArrayList<>();
  private final Set<String> distinct = new LinkedHashSet<>();
  private final DoubleSummaryStatistics numbers = new DoubleSummaryStatistics();
  private final LongSummaryStatistics times = new LongSummaryStatistics();
  private @Nullable ColumnKind kind;
  private String last = "";
  private long present;
  private long unreadable;
  private String firstUnreadable = "";

  /** Takes a cell that is not missing, with a decimal point if it is a number. */
  void add(String cell) {
    last = BadRow.shorten(cell, LONGEST_KEPT);
    present++;
    if (distinct.size() <= MOST_DISTINCT) {
      distinct.add(last);
    }
    if (kind != null) {
      measure(last, kind);
    } else if (first.add(last) && first.size() == VALUES_TO_JUDGE_BY) {
      kind();
    }
  }

  /** Takes a row's time, where this column gives it. */
  void addTime(long time) {
    times.accept(time);
  }

  String kindLabel() {
    return times.getCount() > 0 ? "time" : kind().label();
  }

  String missingShare(long rows) {
    double percent = 100.0 * (rows - present) / Math.max(1, rows);
    return percent > 0 && percent < 1
        ? "<1%"
        : String.format(Locale.ROOT, "%.0f%%", present > 0 ? Math.min(99, percent) : percent);
  }

  String range() {
    if (times.getCount() > 0) {
      return Micros.toInstant(times.getMin()) + " to " + Micros.toInstant(times.getMax());
    }
    if (kind().isMeasure()) {
      return numbers.getCount() == 0
          ? ""
          : shown(numbers.getMin()) + " to " + shown(numbers.getMax());
    }
    if (kind().type() == ColumnKind.Type.TIME || kind().type() == ColumnKind.Type.TIME_OF_DAY) {
      return first.get(0) + " to " + last;
    }
    String more =
        kind().type() == ColumnKind.Type.LIST
            ? ""
            : distinct.size() > MOST_DISTINCT
                ? " and over 1,000 more"
                : distinct.size() > EXAMPLES
                    ? " and " + (distinct.size() - EXAMPLES) + " more"
                    : "";
    return distinct.stream()
            .limit(kind().type() == ColumnKind.Type.LIST ? 1 : EXAMPLES)
            .map(value -> BadRow.shorten(value, 20))
            .collect(Collectors.joining(", "))
        + more;
  }

  /** What is odd about its values; empty if nothing is. */
  String doubt(boolean isMeasure) {
    kind();
    if (unreadable > 0 && times.getCount() == 0) {
      return Plurals.count(unreadable, "cell")
          + " with no number, such as '"
          + BadRow.shorten(firstUnreadable, 20)
          + "'";
    }
    return isMeasure && present > 1 && distinct.size() == 1 ? "never changes" : "";
  }

  private static String shown(double value) {
    return value == Math.rint(value) && Math.abs(value) < 1e15
        ? Long.toString((long) value)
        : Alerts.readable(value);
  }

  private ColumnKind kind() {
    if (kind == null) {
      ColumnKind judged = ColumnKind.of(first);
      kind = judged;
      first.forEach(cell -> measure(cell, judged));
    }
    return kind;
  }

  private void measure(String cell, ColumnKind known) {
    if (known.isMeasure()) {
      double value = known.valueOf(cell);
      if (Double.isFinite(value)) {
        numbers.accept(value);
      } else if (unreadable++ == 0) {
        firstUnreadable = cell;
      }
    }
  }
}
