package dev.wearline.transforms.decode;

import static java.util.Objects.requireNonNull;

import dev.wearline.transforms.input.ColumnNames;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;

/** Looks in a sample for signs that an option is missing, and says which. */
@Internal
public final class Hints {
  private static final Pattern TAG_NAME =
      Pattern.compile(
          "(tag|sensor|metric|signal|point|variable|parameter|channel|measure|measurement|field|item|property)(name|id|key|type|path)?|name|key");
  private static final Pattern VALUE_NAME =
      Pattern.compile(
          "(raw|double|float|int|integer|long|bool|boolean|numeric|tag|sensor|metric)?(value|val|reading)|v");

  private static final Pattern FAILURE_NAME =
      Pattern.compile("(is|has|machine)?(failure|failed|fail|broken|breakdown)");
  private static final Pattern KEY = Pattern.compile("\"([^\"\\\\]+)\":");

  private static final int MOST_NAMED = 8;

  private final Sample sample;
  private final List<String> names;
  private final ReadOptions options;
  private final Map<Role, Field> fields;
  private final List<Field> measures;

  /** The columns that have no role and no condition. */
  private final List<Integer> spare;

  private final List<String> notes = new ArrayList<>();
  private final Set<Integer> explained = new HashSet<>();

  Hints(
      Sample sample,
      Header header,
      ReadOptions options,
      Map<Role, Field> fields,
      List<Field> measures,
      List<Integer> unused) {
    this.sample = sample;
    this.options = options;
    this.fields = fields;
    this.measures = measures;
    names = header.names();
    List<String> tested =
        Stream.concat(options.cellRules().where().stream(), options.off().stream())
            .map(Condition::column)
            .toList();
    spare =
        unused.stream()
            .filter(column -> ColumnNames.indexOf(names.get(column), tested) < 0)
            .toList();
  }

  /** The last part of a nested name, simplified. */
  public static String leafOf(String name) {
    return ColumnNames.simplify(name.substring(name.lastIndexOf('.') + 1));
  }

  public static boolean namesTags(String name) {
    return TAG_NAME.matcher(leafOf(name)).matches();
  }

  public static boolean namesValues(String name) {
    return VALUE_NAME.matcher(leafOf(name)).matches();
  }

  static String longFormAdvice(Field tag, List<Field> measures) {
    String value =
        measures.stream()
            .map(Field::name)
            .filter(Hints::namesValues)
            .findFirst()
            .orElse(measures.get(0).name());
    return "pass "
        + ColumnNames.option("tag", tag.name())
        + " "
        + ColumnNames.option("value", value)
        + " if it names measures, "
        + ColumnNames.option("asset", tag.name())
        + " if it names machines, or --tag= if it names neither";
  }

  /**
   * A column that seems to say what the one column of values measures: by its name, or as it tells
   * apart the rows of one time.
   */
  Optional<Field> tag() {
    boolean hasValues = measures.stream().map(Field::name).anyMatch(Hints::namesValues);
    if (options.columns().containsKey(Role.TAG) || (!hasValues && measures.size() != 1)) {
      return Optional.empty();
    }
    return Stream.concat(
            spare.stream()
                .filter(
                    column ->
                        hasValues
                            && namesTags(names.get(column))
                            && !sample.present(column).isEmpty())
                .sorted(Comparator.comparing(column -> distinct(List.of(column)) < 2)),
            spare.stream()
                .limit(Sample.MOST_SEARCHED)
                .filter(column -> sample.layout() != Layout.BACKBLAZE && tellsRowsApart(column)))
        .findFirst()
        .map(column -> new Field(names.get(column), column));
  }

  /**
   * The notes, which name the columns that are passed over if the user did not choose the measures.
   */
  List<String> notes(boolean measuresAreGuessed) {
    if (!measures.isEmpty()
        || (fields.containsKey(Role.TAG) && !options.measures().equals(Optional.of(List.of())))) {
      tag()
          .ifPresent(
              tag ->
                  note(
                      tag.index(),
                      "all rows are read as one series, whatever column "
                          + tag.name()
                          + " says; "
                          + longFormAdvice(tag, measures)));
      spare.stream()
          .filter(column -> QualityHints.namesQuality(names.get(column)))
          .forEach(
              column ->
                  QualityHints.onColumn(names.get(column), sample.present(column))
                      .ifPresent(text -> note(column, text)));
      hintAtOtherValues();
      Stream.concat(measures.stream(), Stream.ofNullable(fields.get(Role.VALUE)))
          .forEach(
              field ->
                  QualityHints.onCode(
                          field.name(),
                          sample.present(field.index()),
                          new Missing(options.cellRules().missing()))
                      .ifPresent(notes::add));
      spare.stream()
          .filter(
              column ->
                  names.get(column).equals("_measurement")
                      && !explained.contains(column)
                      && distinct(List.of(column)) > 1)
          .forEach(
              column ->
                  note(
                      column,
                      "fields of the same name are mixed, whatever their measurement; choose one with --where=_measurement=NAME"));
    }
    if (!fields.containsKey(Role.TAG)
        && !options.columns().containsKey(Role.TAG)
        && tag().isEmpty()
        && sample.layout() == Layout.CUSTOM) {
      hintAtOtherAssets();
    }
    boolean marksFailures =
        options.runToFailure()
            || Stream.of(Role.FAILURE, Role.FAILURE_AGE, Role.CENSORED)
                .anyMatch(role -> fields.containsKey(role) || options.columns().containsKey(role));
    if (!marksFailures && !options.unusedRoles().contains(Role.FAILURE)) {
      spare.stream()
          .filter(column -> FAILURE_NAME.matcher(leafOf(names.get(column))).matches())
          .forEach(
              column ->
                  note(
                      column,
                      "column "
                          + names.get(column)
                          + " marks no failures unless you pass "
                          + ColumnNames.option("failure", names.get(column))));
    }
    if (measuresAreGuessed) {
      notePassedOver();
    }
    return notes;
  }

  /** Some historians have a column of values for each type, and others one for the unit. */
  private void hintAtOtherValues() {
    Field value = fields.get(Role.VALUE);
    for (int column : value == null ? List.<Integer>of() : spare) {
      String name = names.get(column);
      if (namesValues(name)
          && sample.kind(column).isMeasure()
          && sample.rows().stream()
              .anyMatch(
                  row ->
                      Numbers.isMissing(row.get(requireNonNull(value).index()))
                          && !Numbers.isMissing(row.get(column)))) {
        note(
            column,
            "some tags have their values in column "
                + name
                + ", which is not read; pass "
                + ColumnNames.option("value", requireNonNull(value).name() + "," + name));
      } else if (leafOf(name).matches("(eng)?units?|uom") && distinct(List.of(column)) > 1) {
        note(column, "values are taken as they are, whatever unit column " + name + " gives");
      }
    }
  }

  private void hintAtOtherAssets() {
    Field asset = fields.get(Role.ASSET);
    spare.stream()
        .limit(Sample.MOST_SEARCHED)
        .filter(column -> !explained.contains(column) && tellsRowsApart(column))
        .findFirst()
        .ifPresent(
            column ->
                note(
                    column,
                    "rows of one asset share their times, and column "
                        + names.get(column)
                        + " tells them apart; if it names machines, pass "
                        + ColumnNames.option(
                            "asset",
                            (asset == null ? "" : asset.name() + ",") + names.get(column))));
  }

  private boolean tellsRowsApart(int column) {
    if (!fields.containsKey(Role.TIME)
        || sample.firstValue(column).filter(value -> !Numbers.isNumberInSomeStyle(value)).isEmpty()
        || QualityHints.namesQuality(names.get(column))) {
      return false;
    }
    List<Integer> key =
        Stream.of(Role.ASSET, Role.TIME)
            .flatMap(role -> Stream.ofNullable(fields.get(role)))
            .flatMapToInt(Field::indexes)
            .boxed()
            .toList();
    int rows = sample.rows().size();
    return 3 * distinct(key) <= 2L * rows
        && 2 * distinct(List.of(column)) <= rows
        && 10 * distinct(Stream.concat(key.stream(), Stream.of(column)).toList()) >= 9L * rows
        && sample.kind(column).type() == ColumnKind.Type.TEXT;
  }

  private long distinct(List<Integer> columns) {
    return sample.rows().stream()
        .map(row -> columns.stream().map(row::get).toList())
        .distinct()
        .count();
  }

  private void notePassedOver() {
    measures.forEach(measure -> explained.add(measure.index()));
    Map<ColumnKind.Type, List<Integer>> byType =
        spare.stream()
            .filter(column -> !explained.contains(column) && !sample.rows().isEmpty())
            .collect(
                Collectors.groupingBy(
                    column -> sample.kind(column).type(), TreeMap::new, Collectors.toList()));
    byType.forEach(
        (type, columns) -> {
          switch (type) {
            case LIST -> columns.stream().limit(MOST_NAMED).forEach(this::noteList);
            case EMPTY ->
                notePassedOver(
                    columns, "empty in the first rows, so no measure unless --measures names it");
            case TEXT ->
                notePassedOver(
                    columns, "text, which --asset, --cohort, --group or --where can use");
            case NUMBER, TRUTH ->
                notePassedOver(columns, "not the layout's measure; --measures names others");
            case TIME, TIME_OF_DAY ->
                notePassedOver(
                    fields.containsKey(Role.TIME) ? columns : List.of(),
                    "further times, which --time or --where can use");
          }
        });
  }

  private void notePassedOver(List<Integer> columns, String reason) {
    if (!columns.isEmpty()) {
      notes.add(
          "passed over "
              + (columns.size() == 1 ? "column " : "the columns ")
              + columns.stream().limit(MOST_NAMED).map(names::get).collect(Collectors.joining(", "))
              + (columns.size() > MOST_NAMED
                  ? " and " + (columns.size() - MOST_NAMED) + " more that wearline inspect lists"
                  : "")
              + ": "
              + reason);
    }
  }

  private void noteList(int column) {
    boolean isMap = sample.firstValue(column).orElse("").startsWith("{");
    String prefix = names.get(column) + (isMap ? "" : "[]");
    List<String> keys =
        KEY.matcher(sample.firstValue(column).orElse(""))
            .results()
            .map(key -> prefix + "." + key.group(1))
            .toList();
    if (isMap) {
      notes.add(
          "passed over column "
              + prefix
              + ": a map, whose entries become columns if an option names one"
              + keys.stream().findFirst().map(key -> ", such as " + key).orElse(""));
      return;
    }
    Optional<String> tag = keys.stream().filter(Hints::namesTags).findFirst();
    Optional<String> value = keys.stream().filter(Hints::namesValues).findFirst();
    notes.add(
        "passed over column "
            + names.get(column)
            + ": a list, whose items "
            + (tag.isPresent() && value.isPresent()
                ? ColumnNames.option("tag", tag.get())
                    + " "
                    + ColumnNames.option("value", value.get())
                    + " would read"
                : "become rows if an option names "
                    + (keys.isEmpty() ? prefix : "a field such as " + keys.get(0))));
  }

  private void note(int column, String text) {
    explained.add(column);
    notes.add(text);
  }
}
