package dev.wearline.transforms.decode;

import static java.util.Objects.requireNonNull;

import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.Cells;
import dev.wearline.transforms.reading.Reading;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;

/** Turns the rows of a life table into lives. */
@Internal
public final class LifeDecoder {
  private static final long MOST_LIVES_IN_A_ROW = 1_000_000_000_000L;

  private static final Pattern INFINITE = Pattern.compile("(?i)\\+?(inf|infinity|\\x{221E})");
  private static final Pattern RETIRED =
      Pattern.compile("(?i)1(\\.0+)?|x|y|yes|t|true|retired|removed|scrapped|decommissioned");
  private static final Pattern IN_SERVICE =
      Pattern.compile("(?i)0(\\.0+)?|n|no|f|false|running|active|in service");

  private final Map<Role, Field> fields;
  private final List<String> notes = new ArrayList<>();
  private final Numbers numbers;
  private final @Nullable YesNoColumn failures;
  private final Missing missing;
  private final RowFilter filter;
  private final Totals totals;
  private final TimeParser times;
  private final Map<Role, DateColumn> dates;
  private final boolean isLives;
  private final boolean isOfRepairs;
  private final Conditions conditions;

  /**
   * Some lives that began and ended alike.
   *
   * @param mode empty if the row names none
   */
  public record Lives(
      String asset,
      String cohort,
      double entry,
      double lastGood,
      double age,
      boolean failed,
      boolean retired,
      double count,
      String mode,
      List<Double> condition) {}

  public LifeDecoder(Sample sample, ReadOptions options, LifeShape shape) {
    Header header = sample.header();
    isLives = Stream.of("cohort", "entry", "age", "failed", "since", "life").allMatch(header::has);
    isOfRepairs = shape.isOfRepairs();
    conditions = new Conditions(shape.covariates(), sample);
    LifeColumns columns =
        LifeColumns.of(sample, options, isLives && shape.equals(LifeShape.PLAIN), isOfRepairs);
    fields = columns.fields();
    dates = columns.dates();
    dates.values().forEach(column -> notes.addAll(column.notes()));
    notes.addAll(LifeHints.of(sample, fields, options, shape.equals(LifeShape.PLAIN)));
    failures = YesNoColumn.ofFailures(fields, sample, options, /* yesIsRare= */ false);
    List<Field> numeric =
        Stream.concat(
                Stream.of(Role.AGE, Role.ENTRY, Role.LAST_GOOD, Role.COUNT)
                    .filter(fields::containsKey)
                    .map(fields::get),
                conditions.fields().stream())
            .toList();
    numbers = Numbers.of(sample, numeric, options);
    notes.addAll(Numbers.doubts(sample, numeric, options));
    missing = new Missing(options.cellRules().missing());
    filter = new RowFilter(header, options, numbers);
    if (!isOfRepairs) {
      RepairHint.of(sample, fields, numbers, failures).ifPresent(notes::add);
    }
    totals = Totals.of(sample);
    times = new TimeParser("", options.timeZone(), DateOrder.UNKNOWN);
  }

  /** The columns of the start and the end; empty if a column gives the age. */
  public List<DateColumn> dates() {
    return List.copyOf(dates.values());
  }

  /**
   * Whether the columns are those of the table {@code lives}, where an asset's lives stand in their
   * order.
   */
  public boolean isLives() {
    return isLives;
  }

  /** How many lives a bad row stands for, rounded up. */
  public long weightOf(Cells cells) {
    try {
      return (long) Math.ceil(count(cells));
    } catch (BadRow unknown) {
      return 1;
    }
  }

  /** Whether the row meets the conditions of {@code --where}. This may throw {@link BadRow}. */
  public boolean keeps(Cells cells) {
    return filter.keeps(cells, (row, column) -> times.read(row, column).time());
  }

  private double age(Cells cells, Field field) {
    return missing.covers(cells, field) ? Double.NaN : numbers.readAge(cells, field);
  }

  /** The column of each role that has one. */
  public Map<Role, String> columns() {
    Map<Role, String> names = new EnumMap<>(Role.class);
    fields.forEach((role, field) -> names.put(role, field.name()));
    return names;
  }

  public List<String> notes() {
    return notes;
  }

  /**
   * Decodes a row, or throws {@link BadRow}. It is empty if the life began after {@link
   * LifeDates#asOf}.
   */
  public Optional<Lives> decode(Cells cells, LifeDates calendar) {
    totals.check(cells);
    if (!dates.isEmpty()) {
      return fromDates(cells, calendar);
    }
    Field ageField = requireNonNull(fields.get(Role.AGE));
    Field lastGood = fields.get(Role.LAST_GOOD);
    double age =
        lastGood != null && INFINITE.matcher(cells.text(ageField.index())).matches()
            ? Double.NaN
            : age(cells, ageField);
    if (!Double.isNaN(age)) {
      return Optional.of(lives(cells, age, failed(cells), false));
    }
    // An interval without an upper end holds those that still ran at the last inspection.
    double survived = lastGood == null ? Double.NaN : age(cells, lastGood);
    if (Double.isNaN(survived)) {
      throw BadRow.missing(ageField.name());
    }
    return Optional.of(lives(cells, survived, false, false));
  }

  private Optional<Lives> fromDates(Cells cells, LifeDates calendar) {
    DateColumn starts = requireNonNull(dates.get(Role.START));
    DateColumn ends = requireNonNull(dates.get(Role.END));
    long start = starts.read(cells);
    long end = ends.read(cells);
    if (start == DateColumn.NONE) {
      throw starts.missing();
    }
    if (end == DateColumn.NONE
        && failures != null
        && Objects.equals(failures.read(cells, missing), true)) {
      throw ends.fault(cells, "is missing, though the life has failed");
    }
    if (end != DateColumn.NONE && end < start) {
      throw ends.fault(cells, "is before the start");
    }
    if (start > calendar.asOf()) {
      return Optional.empty();
    }
    boolean hasEnded = end != DateColumn.NONE && end <= calendar.asOf();
    boolean failed =
        hasEnded
            && (failures == null
                ? failed(cells)
                : Objects.equals(failures.read(cells, missing), true));
    return Optional.of(
        lives(
            cells,
            ((hasEnded ? end : calendar.asOf()) - start) / calendar.unit(),
            failed,
            hasEnded));
  }

  private Lives lives(Cells cells, double age, boolean failed, boolean hasEnded) {
    Field cohort = fields.get(Role.COHORT);
    Field asset = fields.get(Role.ASSET);
    double entry = entry(cells, age);
    String name = asset == null ? "" : asset.identifier(cells);
    if (isOfRepairs && asset != null && name.isEmpty()) {
      throw BadRow.missing(asset.name());
    }
    double count = count(cells);
    if (isOfRepairs && !failed && count != 0 && count != 1) {
      Field field = requireNonNull(fields.get(Role.COUNT));
      throw new BadRow(
          field.name(),
          cells.text(field.index()),
          "is neither 0 nor 1, though the row ends the watch of one asset");
    }
    String mode = mode(cells);
    return new Lives(
        name,
        cohort == null ? Reading.DEFAULT_COHORT : cohort.category(cells),
        entry,
        failed ? lastGood(cells, entry, age) : age,
        age,
        failed,
        !failed && (hasEnded || retired(cells)),
        count,
        failed || Modes.isMode(mode) ? mode : "",
        conditions.read(cells, numbers, missing));
  }

  private String mode(Cells cells) {
    Field field = fields.get(Role.MODE);
    return field == null ? "" : Modes.read(cells, field, missing);
  }

  /** A date says yes, as in a column of the days of removal. */
  private boolean retired(Cells cells) {
    Field field = fields.get(Role.RETIRED);
    String text = field == null ? "" : cells.text(field.index());
    if (field == null
        || Numbers.isMissing(text)
        || missing.has(text)
        || IN_SERVICE.matcher(text).matches()
        || DateColumn.PLACEHOLDER.matcher(text).matches()) {
      return false;
    }
    if (!RETIRED.matcher(text).matches() && !TimeParser.looksLikeDate(text)) {
      throw new BadRow(field.name(), text, "is neither yes, no nor a date");
    }
    return true;
  }

  /** Without a value the age of the failure is exact. */
  private double lastGood(Cells cells, double entry, double age) {
    Field field = fields.get(Role.LAST_GOOD);
    if (field == null) {
      return age;
    }
    double lastGood = age(cells, field);
    if (lastGood > age) {
      throw new BadRow(field.name(), cells.text(field.index()), "is after the failure was found");
    }
    return Double.isNaN(lastGood) ? age : Math.max(entry, lastGood);
  }

  private double entry(Cells cells, double age) {
    Field field = fields.get(Role.ENTRY);
    if (field == null) {
      return 0;
    }
    double entry = age(cells, field);
    if (entry > age) {
      throw new BadRow(field.name(), cells.text(field.index()), "is after the end of the life");
    }
    return Double.isNaN(entry) ? 0 : entry;
  }

  private boolean failed(Cells cells) {
    if (failures == null) {
      return !fields.containsKey(Role.MODE) || Modes.isMode(mode(cells));
    }
    Boolean failed = failures.read(cells, missing);
    if (failed == null && failures.yesValues().isEmpty()) {
      throw BadRow.missing(failures.field().name());
    }
    return Objects.equals(failed, true);
  }

  private double count(Cells cells) {
    Field field = fields.get(Role.COUNT);
    if (field == null) {
      return 1;
    }
    double count = numbers.read(cells, field);
    if (Double.isNaN(count)) {
      throw BadRow.missing(field.name());
    }
    if (count < 0 || count > MOST_LIVES_IN_A_ROW) {
      throw new BadRow(field.name(), cells.text(field.index()), "is not from 0 to 10^12");
    }
    return count;
  }
}
