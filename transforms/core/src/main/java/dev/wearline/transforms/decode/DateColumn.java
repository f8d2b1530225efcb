package dev.wearline.transforms.decode;

import static java.util.Objects.requireNonNull;

import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.Cells;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;

/** A column of dates or times whose cells may be empty. */
@Internal
public final class DateColumn {
  /** The time of an empty cell. */
  public static final long NONE = Long.MIN_VALUE;

  /** Databases write these where there is no date. */
  static final Pattern PLACEHOLDER =
      Pattern.compile(
          "(?i)nat|0+|0000-00-00.*|00\\.00\\.0000|(0001-01-01|1899-12-3[01]|1900-01-01|9999-?12-?31|31[./]12[./]9999|12/31/9999)([T ].*)?");

  private final Field field;
  private final Missing missing;
  private final boolean needsOrder;

  /** A column that is empty in the first rows may still have dates that need an order. */
  private final boolean inDoubt;

  private final List<String> notes;
  private TimeParser parser;

  private DateColumn(Sample sample, Field field, ReadOptions options) {
    this.field = field;
    missing = new Missing(options.cellRules().missing());
    Sample dated =
        new Sample(
            sample.source(),
            sample.columns(),
            sample.hasHeader(),
            sample.delimiter(),
            sample.rows().stream().filter(row -> !isEmpty(row.get(field.index()))).toList());
    TimeColumn times =
        new TimeColumn(
            dated, sample.header(), options.withColumn(Role.TIME, field.name()), field, List.of());
    parser = times.parser();
    notes = times.notes();
    needsOrder = times.datesInDoubt().isPresent();
    inDoubt = needsOrder || (dated.rows().isEmpty() && options.timeFormat().isEmpty());
  }

  /**
   * Settles whether the day or the month comes first in some columns of one source.
   *
   * @param survey gives the order that the dates in a column of the whole source show
   */
  public static void settleOrder(
      List<DateColumn> columns, String source, IntFunction<DateOrder> survey) {
    List<DateOrder> shown =
        columns.stream()
            .filter(column -> column.inDoubt)
            .map(column -> survey.apply(column.field.index()))
            .filter(order -> order != DateOrder.UNKNOWN)
            .distinct()
            .toList();
    if (shown.size() == 1) {
      columns.forEach(column -> column.parser = column.parser.withOrder(shown.get(0)));
    } else if (columns.stream().anyMatch(column -> column.needsOrder)) {
      throw DateOrder.doubt(source);
    }
  }

  /** The columns of the start and the end, where those roles have one. */
  static Map<Role, DateColumn> of(Map<Role, Field> fields, Sample sample, ReadOptions options) {
    Map<Role, DateColumn> dates = new EnumMap<>(Role.class);
    Stream.of(Role.START, Role.END)
        .filter(fields::containsKey)
        .forEach(
            role ->
                dates.put(role, new DateColumn(sample, requireNonNull(fields.get(role)), options)));
    return dates;
  }

  List<String> notes() {
    return notes;
  }

  /** The time in microseconds, or {@link #NONE}. This may throw {@link BadRow}. */
  public long read(Cells cells) {
    return isEmpty(cells.text(field.index())) ? NONE : parser.read(cells, field).time();
  }

  BadRow fault(Cells cells, String fault) {
    return new BadRow(field.name(), cells.text(field.index()), fault);
  }

  BadRow missing() {
    return BadRow.missing(field.name());
  }

  private boolean isEmpty(String text) {
    return Numbers.isMissing(text) || missing.has(text) || PLACEHOLDER.matcher(text).matches();
  }
}
