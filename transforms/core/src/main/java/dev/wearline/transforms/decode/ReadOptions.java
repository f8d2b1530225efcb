package dev.wearline.transforms.decode;

import dev.wearline.models.learning.Model;
import dev.wearline.transforms.input.ColumnNames;
import dev.wearline.transforms.input.FormatHints;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;

/** What the user says about their input. All that is not said is worked out from the input. */
public final class ReadOptions implements Serializable, Cloneable {
  private static final long serialVersionUID = 1;

  private Map<Role, String> columns = new EnumMap<>(Role.class);
  private Set<Role> unusedRoles = Set.of();
  private @Nullable List<String> measures;
  private Map<Role, String> usualColumns = Map.of();
  private List<String> usualFailureValues = List.of();
  private Map<String, List<String>> categories = Map.of();
  private String measuresNamedBy = "--measures=";
  private boolean wearCounters;
  private boolean categoriesInAnyCase;
  private boolean runToFailure;
  private String timeFormat = "";
  private ZoneId timeZone = ZoneOffset.UTC;
  private @Nullable Character decimalMark;
  private @Nullable Character delimiter;
  private @Nullable String encoding;
  private @Nullable String sheet;
  private @Nullable Boolean header;
  private CellRules cells = CellRules.NONE;
  private @Nullable Condition off;
  private String schemaRegistry = "";
  private String avroSchema = "";

  private ReadOptions() {}

  public static ReadOptions defaults() {
    return new ReadOptions();
  }

  /**
   * Gives a role to a column, over what the layout says. An empty name leaves the role unfilled.
   */
  public ReadOptions withColumn(Role role, String column) {
    return with(copy -> copy.columns.put(role, column));
  }

  /** Leaves roles unread that the analysis has no use for, so that their cells reject no row. */
  public ReadOptions withoutRoles(Set<Role> roles) {
    return with(copy -> copy.unusedRoles = withCensored(roles));
  }

  /** By default the layout's measures, or else every numeric column without a role. */
  public ReadOptions withMeasures(List<String> names) {
    return with(copy -> copy.measures = List.copyOf(names));
  }

  /** Takes a layout's wear counters, if it has any, in place of its measures. */
  public ReadOptions withWearCounters() {
    return with(copy -> copy.wearCounters = true);
  }

  /** Reads no measures, for an analysis that has no use for them. */
  public ReadOptions withoutMeasures() {
    return withMeasures(List.of());
  }

  /**
   * Reads a model's inputs as the measures. Roles go to the columns that had them in training,
   * where the input has those and no option says otherwise.
   */
  public ReadOptions forModel(Model model) {
    Map<Role, String> trained = new EnumMap<>(Role.class);
    for (Role role :
        List.of(Role.ASSET, Role.TIME, Role.SEQUENCE, Role.COHORT, Role.AGE, Role.LABEL)) {
      Optional.ofNullable(model.training().roles().get(role.option()))
          .ifPresent(column -> trained.put(role, column));
    }
    Renewal.marksOf(model).ifPresent(marks -> trained.put(marks.getKey(), marks.getValue()));
    return with(copy -> {
          copy.usualColumns = trained;
          copy.usualFailureValues = Renewal.failureValuesOf(model);
        })
        .withMeasures(model.inputs())
        .withCategories(model.categories())
        .withMeasuresNamedBy("the model needs ")
        .withoutRoles(
            Renewal.holdsFor(model)
                ? Set.of(Role.GROUP, Role.FAILURE_AGE)
                : Set.of(Role.GROUP, Role.FAILURE, Role.FAILURE_AGE))
        .withRunToFailure(false);
  }

  /**
   * These options, with what only the others say of an asset's cohort, group and failures, and with
   * the columns that their model was trained on.
   */
  @Internal
  public ReadOptions completedBy(ReadOptions other) {
    List<Role> marks = List.of(Role.FAILURE, Role.CENSORED, Role.FAILURE_AGE);
    List<Role> roles = new ArrayList<>(List.of(Role.COHORT, Role.GROUP));
    if (marks.stream().noneMatch(columns::containsKey)) {
      roles.addAll(marks);
      roles.addAll(other.columns.containsKey(Role.FAILURE_AGE) ? List.of(Role.AGE) : List.of());
    }
    return with(
        copy -> {
          for (Role role : roles) {
            Optional.ofNullable(other.columns.get(role))
                .filter(column -> !column.isEmpty())
                .ifPresent(column -> copy.columns.putIfAbsent(role, column));
          }
          if (cells.failureValues().isEmpty()
              && Objects.equals(copy.columns.get(Role.FAILURE), other.columns.get(Role.FAILURE))) {
            copy.cells =
                new CellRules(
                    cells.where(),
                    cells.missing(),
                    other.cells.failureValues(),
                    cells.tagPattern());
          }
          if (!other.usualColumns.isEmpty()) {
            copy.usualColumns = other.usualColumns;
            copy.usualFailureValues = other.usualFailureValues;
          }
        });
  }

  /** These measures are text, and are read as the index of their value in the list, or as -1. */
  @Internal
  public ReadOptions withCategories(Map<String, List<String>> byMeasure) {
    return with(copy -> copy.categories = Map.copyOf(byMeasure));
  }

  /**
   * Reads one column as the only measure: the index of its value in the list, in any case, or -1.
   */
  @Internal
  public ReadOptions withKinds(String column, List<String> values) {
    return withMeasures(List.of(column))
        .withCategories(
            Map.of(column, values.stream().map(value -> value.toLowerCase(Locale.ROOT)).toList()))
        .with(copy -> copy.categoriesInAnyCase = true);
  }

  /** What a refusal puts before the name of a measure that the input lacks. */
  @Internal
  public ReadOptions withMeasuresNamedBy(String words) {
    return with(copy -> copy.measuresNamedBy = words);
  }

  /** Marks each asset's last row as its failure. */
  public ReadOptions withRunToFailure(boolean on) {
    return with(copy -> copy.runToFailure = on);
  }

  /**
   * A {@link DateTimeFormatter} pattern, {@code epochSeconds}, {@code epochMillis} or {@code
   * excel}.
   */
  public ReadOptions withTimeFormat(String format) {
    TimeParser.check(format);
    return with(copy -> copy.timeFormat = format);
  }

  /** The zone of times that name none; by default UTC. */
  public ReadOptions withTimeZone(ZoneId zone) {
    return with(copy -> copy.timeZone = zone);
  }

  public ReadOptions withDecimalMark(char mark) {
    if (mark != '.' && mark != ',') {
      throw new IllegalArgumentException("decimal is '" + mark + "', but must be point or comma");
    }
    return with(copy -> copy.decimalMark = mark);
  }

  /** A space stands for any run of spaces and tabs. */
  public ReadOptions withDelimiter(char character) {
    if (character > '~' || character == '"' || character == '\n' || character == '\r') {
      throw new IllegalArgumentException(
          "delimiter must be an ASCII character, and no quote or line break");
    }
    return with(copy -> copy.delimiter = character);
  }

  public ReadOptions withEncoding(Charset charset) {
    return with(copy -> copy.encoding = charset.name());
  }

  /** The sheet of a workbook; by default the visible one that has the named columns. */
  public ReadOptions withSheet(String name) {
    return with(copy -> copy.sheet = name);
  }

  /** Whether delimited text has a header; by default that is worked out. */
  public ReadOptions withHeader(boolean present) {
    return with(copy -> copy.header = present);
  }

  public ReadOptions withCellRules(CellRules rules) {
    return with(copy -> copy.cells = rules);
  }

  /** Reads messages as Avro in Confluent's framing, with the schemas at this address. */
  public ReadOptions withSchemaRegistry(String url) {
    return with(copy -> copy.schemaRegistry = url);
  }

  /** Reads messages as Avro that was written with this schema, which is given as JSON. */
  public ReadOptions withAvroSchema(String json) {
    return with(copy -> copy.avroSchema = json);
  }

  /**
   * Marks the readings that meet the condition as those of a machine that is off. In long form it
   * may test a tag.
   */
  public ReadOptions withOff(Condition condition) {
    return with(copy -> copy.off = condition);
  }

  @Internal
  public Optional<Condition> off() {
    return Optional.ofNullable(off);
  }

  public CellRules cellRules() {
    return cells;
  }

  @Internal
  public String schemaRegistry() {
    return schemaRegistry;
  }

  @Internal
  public String avroSchema() {
    return avroSchema;
  }

  /** These options, where measures whose names were cut at commas are whole again. */
  @Internal
  public ReadOptions forColumns(List<String> names) {
    return measures == null ? this : withMeasures(ColumnNames.rejoin(measures, names));
  }

  /** The columns that the options name, for a source with these columns. */
  @Internal
  public List<String> named(List<String> names) {
    return Stream.of(
            columns.values().stream().flatMap(value -> ColumnNames.listed(value, names).stream()),
            forColumns(names).measures().orElse(List.of()).stream(),
            Stream.concat(cells.where().stream(), off().stream()).map(Condition::column))
        .flatMap(each -> each)
        .filter(name -> !name.isEmpty())
        .distinct()
        .toList();
  }

  @Internal
  public boolean runToFailure() {
    return runToFailure;
  }

  @Internal
  public ZoneId timeZone() {
    return timeZone;
  }

  @Internal
  public FormatHints formatHints() {
    List<String> named =
        Stream.concat(columns.values().stream(), named(List.of()).stream()).distinct().toList();
    Set<String> known =
        Stream.concat(Layout.knownNames().stream(), named.stream())
            .map(ColumnNames::simplify)
            .collect(Collectors.toSet());
    return new FormatHints(
        known,
        named,
        Optional.ofNullable(delimiter),
        Optional.ofNullable(encoding).map(Charset::forName),
        Optional.ofNullable(sheet),
        Optional.ofNullable(header));
  }

  @Internal
  public Optional<List<String>> measures() {
    return Optional.ofNullable(measures);
  }

  @Internal
  public Map<Role, String> columns() {
    return Collections.unmodifiableMap(columns);
  }

  Map<Role, String> usualColumns() {
    return usualColumns;
  }

  /**
   * The values that mean a failure: those that were named, or else those of a model's own column.
   */
  List<String> failureValues() {
    return cells.failureValues().isEmpty() && !columns.containsKey(Role.FAILURE)
        ? usualFailureValues
        : cells.failureValues();
  }

  /** Empty for a number. */
  List<String> categoriesOf(String measure) {
    List<String> names = List.copyOf(categories.keySet());
    int index = ColumnNames.indexOf(measure, names);
    return index < 0 ? List.of() : categories.getOrDefault(names.get(index), List.of());
  }

  @Internal
  public String measuresNamedBy() {
    return measuresNamedBy;
  }

  boolean categoriesInAnyCase() {
    return categoriesInAnyCase;
  }

  boolean wearCounters() {
    return wearCounters;
  }

  @Internal
  public Set<Role> unusedRoles() {
    return unusedRoles;
  }

  @Internal
  public String timeFormat() {
    return timeFormat;
  }

  Optional<Character> decimalMark() {
    return Optional.ofNullable(decimalMark);
  }

  private static Set<Role> withCensored(Set<Role> roles) {
    return Stream.concat(
            roles.stream(), Stream.of(Role.CENSORED).filter(role -> roles.contains(Role.FAILURE)))
        .collect(Collectors.toUnmodifiableSet());
  }

  private ReadOptions with(Consumer<ReadOptions> change) {
    try {
      ReadOptions copy = (ReadOptions) super.clone();
      copy.columns = new EnumMap<>(columns);
      change.accept(copy);
      return copy;
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }
}
