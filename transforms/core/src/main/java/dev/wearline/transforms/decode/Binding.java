package dev.wearline.transforms.decode;

import static java.util.Objects.requireNonNull;

import dev.wearline.transforms.input.ColumnNames;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.reading.ReadingSchema;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;

/** Which columns of one source play which role, from its layout and the user's options. */
@Internal
public final class Binding {
  /** In long form, a tag may fill these roles. */
  public static final Set<Role> MAY_BE_TAGS =
      Set.of(Role.COHORT, Role.GROUP, Role.AGE, Role.FAILURE, Role.CENSORED, Role.LABEL, Role.MODE);

  private static final Pattern ROW_NUMBERS = Pattern.compile("|Unnamed: \\d+");
  private static final Set<Role> MAY_BE_RARE =
      Set.of(Role.AGE, Role.FAILURE, Role.FAILURE_AGE, Role.LABEL);
  private static final List<Role> FAILURE_ROLES =
      List.of(Role.FAILURE, Role.FAILURE_AGE, Role.CENSORED);

  private final Sample sample;
  private final ReadOptions options;
  private final Header header;
  private final Layout layout;
  private final Set<Integer> rare;
  private final Map<Role, Field> fields = new EnumMap<>(Role.class);
  private final Map<Role, String> tagsOfRoles = new EnumMap<>(Role.class);
  private final MeasureColumns measures;
  private final List<String> notes = new ArrayList<>();
  private final TimeColumn times;
  private final Optional<Field> supposedTag;

  private boolean idMustBeUnique;

  /** Throws {@link InputException} if an option names a column that the source lacks. */
  public Binding(Sample sample, ReadOptions options) {
    this(sample, options, Set.of());
  }

  /**
   * Rare columns, which most rows lack, neither choose the layout nor name or order the assets
   * unless an option says so.
   */
  public Binding(Sample sample, ReadOptions options, Set<Integer> rare) {
    this.rare = rare;
    this.sample = sample;
    header = sample.header();
    this.options = options.forColumns(header.names());
    layout = Layout.of(header.without(rare));
    bindLayout();
    bindTags();
    bindOptions();
    times = new TimeColumn(sample, header, this.options, fields.get(Role.TIME), unusedColumns());
    times.field().ifPresent(time -> fields.put(Role.TIME, time));
    notes.addAll(times.notes());
    measures =
        new MeasureColumns(
            sample,
            header,
            layout,
            isLongForm() ? options.withoutMeasures() : this.options,
            unusedColumns());
    Hints hints = new Hints(sample, header, this.options, fields, measures.fields, unusedColumns());
    supposedTag = hints.tag();
    notes.addAll(
        hints.notes(
            measures.areGuessed
                || (layout == Layout.SERIES && options.measures().isEmpty() && !isLongForm())));
    fields.keySet().removeAll(options.unusedRoles());
    notes.addAll(Numbers.doubts(sample, numericFields(), this.options));
  }

  /** In long form, the measures are the named ones, or else the tags of the sample. */
  public InputRoles roles() {
    Map<Role, String> names = new EnumMap<>(Role.class);
    fields.forEach((role, field) -> names.put(role, field.name()));
    if (Tags.namesAssets(options.cellRules().tagPattern())) {
      names.putIfAbsent(Role.ASSET, requireNonNull(names.get(Role.TAG)));
    }
    return new InputRoles(
        layout,
        names,
        isLongForm()
            ? options
                .measures()
                .orElseGet(() -> requireNonNull(tags()).namesIn(sample, Tags.Tag::measure))
            : measures.names(),
        options.runToFailure());
  }

  public boolean hasColumn(String name) {
    return header.has(name);
  }

  public InputException unknownMeasure(String name) {
    return unknown(options.measuresNamedBy(), name);
  }

  /** The refusal of a name that no column has. */
  public InputException unknown(String namedBy, String name) {
    return header.unknown(namedBy, name);
  }

  /** The columns without a role. */
  public List<String> spareColumns() {
    return unusedColumns().stream()
        .map(header.names()::get)
        .filter(name -> !options.columns().containsValue(name))
        .toList();
  }

  /** The columns that would be measures, had the sample any number in them. */
  public List<Integer> emptyColumns() {
    return measures.areGuessed
        ? unusedColumns().stream().filter(column -> sample.present(column).isEmpty()).toList()
        : List.of();
  }

  public List<String> notes() {
    return notes;
  }

  /** The column that is taken to number the rows, and would name assets if a value came twice. */
  public OptionalInt supposedRowId() {
    return idMustBeUnique
        ? OptionalInt.of(header.require("sequence", "id").index())
        : OptionalInt.empty();
  }

  /** A column without a role that looks like the tags of long form. */
  public OptionalInt supposedTag() {
    return supposedTag.stream().mapToInt(Field::index).findFirst();
  }

  /** The options that would read the source as long form, where it has a {@link #supposedTag}. */
  public String longFormAdvice() {
    return Hints.longFormAdvice(supposedTag.orElseThrow(), measures.fields);
  }

  /** The time column, if its dates could have the day or the month first. */
  public OptionalInt datesInDoubt() {
    return times.datesInDoubt();
  }

  /** How times that are small numbers are read; empty for any other times. */
  public String guessedTimeFormat() {
    return times.guess();
  }

  private List<Field> numericFields() {
    List<Field> numeric = new ArrayList<>(measures.fields);
    numeric.removeIf(field -> !options.categoriesOf(field.name()).isEmpty());
    Stream.of(Role.AGE, Role.FAILURE_AGE, Role.SEQUENCE, Role.VALUE)
        .filter(this::has)
        .map(fields::get)
        .forEach(numeric::add);
    return numeric;
  }

  public RowDecoder decoder() {
    Numbers numbers = Numbers.of(sample, numericFields(), options);
    Field label = fields.get(Role.LABEL);
    return new RowDecoder(
        isLongForm()
            ? ReadingSchema.ofParts(has(Role.AGE), has(Role.SEQUENCE))
            : new ReadingSchema(measures.names(), has(Role.AGE), has(Role.SEQUENCE)),
        new EnumMap<>(fields),
        isLongForm()
            ? List.of(
                new Measure(requireNonNull(fields.get(Role.VALUE)), List.of(), "", true, false))
            : measures.readers(),
        new RowDecoder.Style(
            times.parser(),
            numbers,
            new Missing(options.cellRules().missing()),
            new RowFilter(header, options, numbers),
            Totals.of(sample),
            options
                .off()
                .map(
                    condition ->
                        OffRule.of(condition, header, fields.get(Role.VALUE), options, numbers))
                .orElse(null),
            tags()),
        YesNoColumn.ofFailures(fields, sample, options, /* yesIsRare= */ true),
        label == null
            ? null
            : YesNoColumn.of(Role.LABEL, label, sample, options, /* yesIsRare= */ true));
  }

  private @Nullable Tags tags() {
    Field tag = fields.get(Role.TAG);
    return tag == null
        ? null
        : new Tags(tag, requireNonNull(fields.get(Role.VALUE)).name(), options, tagsOfRoles);
  }

  /**
   * The names of the sample's tags, without their assets; empty unless the source is in long form.
   */
  public List<String> tagsOfSample() {
    return isLongForm() ? requireNonNull(tags()).namesIn(sample, Tags.Tag::name) : List.of();
  }

  private boolean isLongForm() {
    return !options.columns().getOrDefault(Role.TAG, "").isEmpty();
  }

  private boolean has(Role role) {
    return fields.containsKey(role);
  }

  private void bindLayout() {
    layout
        .roles()
        .forEach(
            (role, names) ->
                names.stream()
                    .flatMap(name -> header.find(name).stream())
                    .filter(field -> mayTake(role, field))
                    .findFirst()
                    .ifPresent(field -> fields.put(role, field)));
    options
        .usualColumns()
        .forEach(
            (role, value) -> {
              if (ColumnNames.listed(value, header.names()).stream().allMatch(header::has)
                  && mayTake(role, header.require(role, value))) {
                fields.put(role, header.require(role, value));
              }
            });
    if (!sample.hasHeader() && layout == Layout.CUSTOM) {
      notes.add(
          sample.source()
              + " has no header, so its columns are called column1 to column"
              + header.names().size()
              + "; --header=true takes its first row as one");
    }
    Field id = fields.get(Role.SEQUENCE);
    if (id != null && layout == Layout.SERIES) {
      idMustBeUnique =
          !has(Role.ASSET)
              && !isLongForm()
              && !options.columns().containsKey(Role.ASSET)
              && !options.columns().containsKey(Role.SEQUENCE);
      if (!sample.isNumeric(id.index()) || isLongForm()) {
        fields.remove(Role.SEQUENCE);
      }
    }
  }

  private boolean mayTake(Role role, Field field) {
    return !rare.contains(field.index()) || MAY_BE_RARE.contains(role);
  }

  private void bindTags() {
    String value = options.columns().getOrDefault(Role.VALUE, "");
    if (!isLongForm()) {
      if (!value.isEmpty() || !options.cellRules().tagPattern().isEmpty()) {
        throw new InputException(
            "--value and --tagPattern are for long form; name the column of the tags with --tag");
      }
      return;
    }
    Field tag = header.require(Role.TAG, requireNonNull(options.columns().get(Role.TAG)));
    fields.values().removeIf(field -> field.index() == tag.index());
    fields.put(Role.TAG, tag);
    fields.put(Role.VALUE, header.require(Role.VALUE, value.isEmpty() ? "value" : value));
    String age = options.usualColumns().get(Role.AGE);
    if (age != null && !options.columns().containsKey(Role.AGE)) {
      bind(Role.AGE, age);
    }
  }

  private void bindOptions() {
    Map<Role, String> given = options.columns();
    long failureOptions =
        FAILURE_ROLES.stream().filter(role -> !given.getOrDefault(role, "").isEmpty()).count()
            + (options.runToFailure() ? 1 : 0);
    if (failureOptions > 1) {
      throw new InputException(
          "give only one of --failure, --failureAge and --runToFailure, or --censored");
    }
    if (failureOptions == 1) {
      FAILURE_ROLES.forEach(fields::remove);
    }
    given.forEach(
        (role, name) -> {
          if (role != Role.TAG && role != Role.VALUE) {
            bind(role, name);
          }
        });
    Field id = fields.get(Role.SEQUENCE);
    if (id != null && id.equals(fields.get(Role.ASSET))) {
      fields.remove(Role.SEQUENCE);
    }
    if (has(Role.FAILURE_AGE) && !has(Role.AGE)) {
      throw new InputException("--failureAge needs a column to compare with; name it with --age");
    }
    if (!options.unusedRoles().contains(Role.FAILURE)) {
      YesNoColumn.requireColumnForValues(fields, options);
    }
  }

  private void bind(Role role, String name) {
    fields.remove(role);
    if (name.isEmpty()) {
      return;
    }
    if (isLongForm()
        && MAY_BE_TAGS.contains(role)
        && !ColumnNames.listed(name, header.names()).stream().allMatch(header::has)) {
      tagsOfRoles.put(role, name);
      fields.put(role, new Field(name, requireNonNull(fields.get(Role.VALUE)).index()));
    } else {
      fields.put(role, layout.respelled(header.require(role, name)));
    }
  }

  private List<Integer> unusedColumns() {
    Set<Integer> used =
        fields.values().stream().flatMapToInt(Field::indexes).boxed().collect(Collectors.toSet());
    return IntStream.range(0, header.names().size())
        .filter(column -> !used.contains(column))
        .filter(column -> !ROW_NUMBERS.matcher(header.names().get(column)).matches())
        .boxed()
        .toList();
  }
}
