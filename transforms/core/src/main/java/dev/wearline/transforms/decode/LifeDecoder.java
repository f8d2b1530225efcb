package dev.wearline.transforms.decode;

import static java.util.Objects.requireNonNull;

import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.Cells;
import dev.wearline.transforms.input.ColumnNames;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.reading.Reading;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;

/** Turns the rows of a life table into lives. */
@Internal
public final class LifeDecoder {
  /** The columns of the table {@code lives}, and the other names that mean the same. */
  private static final Map<Role, List<String>> USUAL_NAMES =
      Map.of(
          Role.AGE,
          List.of("age"),
          Role.FAILURE,
          List.of("failed", "failure"),
          Role.ENTRY,
          List.of("entry"),
          Role.COUNT,
          List.of("count"),
          Role.COHORT,
          List.of("cohort"),
          Role.ASSET,
          List.of("asset"));

  private static final long MOST_LIVES_IN_A_ROW = 1_000_000_000_000L;

  private final Map<Role, Field> fields = new EnumMap<>(Role.class);
  private final List<String> notes = new ArrayList<>();
  private final Numbers numbers;
  private final @Nullable YesNoColumn failures;
  private final Missing missing;
  private final RowFilter filter;
  private final Totals totals;
  private final TimeParser times;

  /** Some lives that began and ended alike. */
  public record Lives(
      String asset,
      String cohort,
      double entry,
      double lastGood,
      double age,
      boolean failed,
      long count) {}

  public LifeDecoder(Sample sample, ReadOptions options) {
    Header header = sample.header();
    boolean isLives = Stream.of("cohort", "entry", "age", "failed").allMatch(header::has);
    if (isLives || !options.columns().containsKey(Role.AGE)) {
      USUAL_NAMES.forEach(
          (role, names) ->
              names.stream()
                  .flatMap(name -> header.find(name).stream())
                  .findFirst()
                  .ifPresent(field -> fields.put(role, field)));
    }
    options
        .columns()
        .forEach(
            (role, name) -> {
              fields.remove(role);
              if (!name.isEmpty()) {
                fields.put(role, header.require(role, name));
              }
            });
    if (!fields.containsKey(Role.AGE)) {
      if (header.names().size() > 1) {
        throw new InputException(
            "say which column of "
                + sample.source()
                + " holds the age, with --age=COLUMN.\n"
                + header.listing());
      }
      fields.put(Role.AGE, new Field(header.names().get(0), 0));
    }
    if (fields.containsKey(Role.CENSORED)
        && fields.remove(Role.FAILURE) != null
        && options.columns().containsKey(Role.FAILURE)) {
      throw new InputException("give only one of --failure and --censored");
    }
    YesNoColumn.requireColumnForValues(fields, options);
    noteUnusedColumns(sample, header, options);
    failures = YesNoColumn.ofFailures(fields, sample, options, /* yesIsRare= */ false);
    numbers =
        Numbers.of(
            sample,
            Stream.of(Role.AGE, Role.ENTRY, Role.LAST_GOOD, Role.COUNT)
                .filter(fields::containsKey)
                .map(fields::get)
                .toList(),
            options);
    missing = new Missing(options.cellRules().missing());
    filter = new RowFilter(header, options, numbers);
    totals = Totals.of(sample);
    times = new TimeParser("", options.timeZone(), DateOrder.UNKNOWN);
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

  /** Decodes a row, or throws {@link BadRow}. */
  public Lives decode(Cells cells) {
    totals.check(cells);
    Field ageField = requireNonNull(fields.get(Role.AGE));
    double age = age(cells, ageField);
    if (Double.isNaN(age)) {
      throw BadRow.missing(ageField.name());
    }
    Field cohort = fields.get(Role.COHORT);
    Field asset = fields.get(Role.ASSET);
    double entry = entry(cells, age);
    boolean failed = failed(cells);
    return new Lives(
        asset == null ? "" : asset.identifier(cells),
        cohort == null ? Reading.DEFAULT_COHORT : cohort.category(cells),
        entry,
        failed ? lastGood(cells, entry, age) : age,
        age,
        failed,
        count(cells));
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
      return true;
    }
    Boolean failed = failures.read(cells, missing);
    if (failed == null && failures.yesValues().isEmpty()) {
      throw BadRow.missing(failures.field().name());
    }
    return Objects.equals(failed, true);
  }

  private long count(Cells cells) {
    Field field = fields.get(Role.COUNT);
    if (field == null) {
      return 1;
    }
    long count = numbers.readWhole(cells, field);
    if (count < 0 || count > MOST_LIVES_IN_A_ROW) {
      throw new BadRow(field.name(), cells.text(field.index()), "is not from 0 to 10^12");
    }
    return count;
  }

  /**
   * Names columns that look like a role but have none, since a forgotten option gives a wrong fit
   * that looks fine.
   */
  private void noteUnusedColumns(Sample sample, Header header, ReadOptions options) {
    for (int i = 0; i < header.names().size(); i++) {
      int column = i;
      String name = header.names().get(column);
      List<String> values = sample.present(column);
      if (values.isEmpty() || fields.values().stream().anyMatch(field -> field.index() == column)) {
        continue;
      }
      for (Role role : List.of(Role.FAILURE, Role.ENTRY, Role.COUNT)) {
        boolean fits =
            role == Role.FAILURE
                ? !fields.containsKey(Role.CENSORED)
                    && (values.stream().allMatch(YesNoColumn::isYesOrNo)
                        || name.matches("(?i)status|event|fail(ed|ure)"))
                : name.equalsIgnoreCase(role.option());
        if (fits && !fields.containsKey(role) && !options.columns().containsKey(role)) {
          notes.add(
              "column "
                  + name
                  + " is not used; if it should be, pass "
                  + ColumnNames.option(
                      role == Role.FAILURE && name.matches("(?i).*(censor|suspen).*")
                          ? Role.CENSORED.option()
                          : role.option(),
                      name));
        }
      }
    }
  }
}
