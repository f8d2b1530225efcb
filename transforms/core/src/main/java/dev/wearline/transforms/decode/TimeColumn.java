package dev.wearline.transforms.decode;

import dev.wearline.transforms.input.ColumnNames;
import dev.wearline.transforms.input.InputException;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out how a source writes its times, and points to a column of times that is not used. */
final class TimeColumn {
  /** A date such as 20240131. */
  static final Pattern COMPACT_DATE = Pattern.compile("(19|20)\\d\\d(0[1-9]|1[0-2])[0-3]\\d");

  private static final double YEAR_1980 = 315_532_800;
  private static final double SERIAL_OF_1990 = 32_874;
  private static final double SERIAL_OF_2040 = 51_136;
  private static final String USUAL_NAMES = "ts|time|timestamp|date|datetime";

  private final Sample sample;
  private final Header header;
  private final ReadOptions options;
  private final List<String> notes = new ArrayList<>();
  private @Nullable Field field;
  private String format;
  private String guess = "";

  /** The field is the one that the layout or an option gave. */
  TimeColumn(
      Sample sample,
      Header header,
      ReadOptions options,
      @Nullable Field given,
      List<Integer> unused) {
    this.sample = sample;
    this.header = header;
    this.options = options;
    format = options.timeFormat();
    // InfluxDB's forms always have both of these.
    field =
        given == null && !isNamed() && header.names().contains("_measurement")
            ? header.find("time").orElse(null)
            : given;
    if (field == null) {
      pointToUnused(unused);
    } else {
      field = sample.layout() == Layout.BACKBLAZE ? field : withTimeOfDay(field, unused);
      inspectNumbers(field);
    }
  }

  Optional<Field> field() {
    return Optional.ofNullable(field);
  }

  List<String> notes() {
    return notes;
  }

  String guess() {
    return guess;
  }

  TimeParser parser() {
    return new TimeParser(format, options.timeZone(), DateOrder.UNKNOWN);
  }

  OptionalInt datesInDoubt() {
    return field != null
            && format.isEmpty()
            && sample.present(field.index()).stream().anyMatch(DateOrder::matters)
        ? OptionalInt.of(field.index())
        : OptionalInt.empty();
  }

  private boolean isNamed() {
    return options.columns().containsKey(Role.TIME);
  }

  private void pointToUnused(List<Integer> unused) {
    Stream.concat(
            unused.stream()
                .filter(
                    column ->
                        ColumnNames.simplify(header.names().get(column)).matches(USUAL_NAMES)
                            && !isOfType(column, ColumnKind.Type.TIME_OF_DAY)),
            unused.stream()
                .limit(Sample.MOST_SEARCHED)
                .filter(column -> isOfType(column, ColumnKind.Type.TIME)))
        .findFirst()
        .map(this::fieldOf)
        .map(date -> timeOfDayFor(date, unused).map(date::and).orElse(date).name())
        .ifPresent(
            name ->
                notes.add(
                    "rows are timed by their order; to use column "
                        + name
                        + ", pass "
                        + ColumnNames.option("time", name)));
  }

  private Field withTimeOfDay(Field date, List<Integer> unused) {
    Optional<Field> both = timeOfDayFor(date, unused).map(date::and);
    if (both.isPresent() && !isNamed() && format.isEmpty()) {
      return both.get();
    }
    both.ifPresent(
        joined ->
            notes.add(
                "every reading is at midnight, though another column holds a time of day; to use that, pass "
                    + ColumnNames.option("time", joined.name())));
    return date;
  }

  private Optional<Field> timeOfDayFor(Field date, List<Integer> unused) {
    boolean hasOnlyDates =
        date.more().isEmpty()
            && !sample.present(date.index()).isEmpty()
            && sample.present(date.index()).stream()
                .allMatch(
                    value ->
                        value.matches("[^:]{5,11}([T ]0?0:00(:00)?Z?)?")
                            && !value.matches("\\d{9,}|\\d+[.,]\\d+"));
    return unused.stream()
        .limit(Sample.MOST_SEARCHED)
        .filter(column -> hasOnlyDates && isOfType(column, ColumnKind.Type.TIME_OF_DAY))
        .findFirst()
        .map(this::fieldOf);
  }

  private void inspectNumbers(Field time) {
    List<String> values =
        sample.present(time.index()).stream().filter(value -> !Totals.isWord(value)).toList();
    if (!format.isEmpty()
        || values.isEmpty()
        || !values.stream().allMatch(NumberedTimes.NUMBER.asMatchPredicate())) {
      return;
    }
    if (values.stream().allMatch(COMPACT_DATE.asMatchPredicate())) {
      format = time.more().isEmpty() ? TimeParser.COMPACT_DATE : "";
      return;
    }
    DoubleSummaryStatistics range =
        values.stream()
            .mapToDouble(value -> Double.parseDouble(value.replace(',', '.')))
            .summaryStatistics();
    String doubt =
        "column "
            + time.name()
            + " of "
            + sample.source()
            + " holds small numbers such as "
            + values.get(0);
    if (range.getMin() >= SERIAL_OF_1990 && range.getMax() < SERIAL_OF_2040) {
      format = NumberedTimes.EXCEL;
      guess = format;
      notes.add(
          doubt
              + ", which are read as Excel's dates; pass --timeFormat=epochSeconds if they are seconds");
    } else if (range.getMax() < YEAR_1980) {
      if (!isNamed()) {
        throw new InputException(
            doubt + "; save them as dates, or pass --timeFormat=epochSeconds if they are seconds");
      }
      guess = NumberedTimes.EPOCH_SECONDS;
      notes.add(doubt + ", which are read as seconds since 1970");
    }
  }

  private boolean isOfType(int column, ColumnKind.Type type) {
    // Most columns hold numbers, and their first value shows that cheaply.
    return sample
            .firstValue(column)
            .filter(value -> !Numbers.isNumberInSomeStyle(value))
            .isPresent()
        && sample.kind(column).type() == type;
  }

  private Field fieldOf(int column) {
    return new Field(header.names().get(column), column);
  }
}
