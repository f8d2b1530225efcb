package dev.wearline.transforms.decode;

import static java.util.Objects.requireNonNull;

import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.Cells;
import dev.wearline.transforms.input.Flaw;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.reading.ReadingSchema;
import java.io.Serializable;
import java.time.zone.ZoneOffsetTransition;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Turns the rows of one source into readings. Threads that read at once should each take a {@link
 * #copy}.
 */
@Internal
public final class RowDecoder implements Serializable {
  private static final long serialVersionUID = 1;
  static final Set<Role> IDENTITY = Set.of(Role.ASSET, Role.TIME, Role.SEQUENCE);

  final ReadingSchema schema;
  final Map<Role, Field> fields;
  final List<Measure> measures;
  final Style style;
  final @Nullable YesNoColumn failures;
  final @Nullable YesNoColumn labels;
  private final BitSet names = new BitSet();
  private final int timeColumn;
  private final int[] measureColumns;
  private final boolean[] hasCategories;

  /**
   * How the source's cells are read, whichever roles are wanted.
   *
   * @param off null unless a condition says when the machine is off
   * @param tags null unless the source is in long form
   */
  record Style(
      TimeParser times,
      Numbers numbers,
      Missing missing,
      RowFilter filter,
      Totals totals,
      @Nullable OffRule off,
      @Nullable Tags tags)
      implements Serializable {
    Style with(TimeParser other) {
      return new Style(
          other, numbers, missing, filter, totals, off, tags == null ? null : tags.copy());
    }

    Style with(@Nullable OffRule otherOff, @Nullable Tags otherTags) {
      return new Style(times, numbers, missing, filter, totals, otherOff, otherTags);
    }
  }

  RowDecoder(
      ReadingSchema schema,
      Map<Role, Field> fields,
      List<Measure> measures,
      Style style,
      @Nullable YesNoColumn failures,
      @Nullable YesNoColumn labels) {
    this.schema = schema;
    this.fields = fields;
    this.measures = measures;
    this.style = style;
    this.failures = failures;
    this.labels = labels;
    timeColumn = columnOf(Role.TIME);
    measureColumns = new int[measures.size()];
    hasCategories = new boolean[measures.size()];
    for (int i = 0; i < measures.size(); i++) {
      measureColumns[i] = measures.get(i).field().index();
      hasCategories[i] = !measures.get(i).categories().isEmpty();
    }
    Stream.of(Role.ASSET, Role.COHORT, Role.GROUP, Role.TAG, Role.MODE)
        .flatMap(role -> Stream.ofNullable(fields.get(role)))
        .flatMapToInt(Field::indexes)
        .forEach(names::set);
    Stream.ofNullable(fields.get(Role.VALUE)).flatMapToInt(Field::indexes).forEach(names::clear);
  }

  /**
   * A decoder remembers the latest time that it read. Each reader gets its own, since readers of
   * different days would overwrite that.
   */
  public RowDecoder copy() {
    return new RowDecoder(
        schema, fields, measures, style.with(style.times.copy()), failures, labels);
  }

  public RowDecoder withDateOrder(DateOrder order) {
    return new RowDecoder(
        schema, fields, measures, style.with(style.times.withOrder(order)), failures, labels);
  }

  /** Whether the row meets the conditions of {@code --where}. This may throw {@link BadRow}. */
  public boolean keeps(Cells cells) {
    return style.filter.isEmpty() || style.filter.keeps(cells, this::timeOfColumn);
  }

  /**
   * Decodes a row, or throws {@link BadRow}.
   *
   * @param defaultAsset the reading's asset if no column names it
   * @param arrivalTime the reading's time if no column gives one
   * @param hours what the reader has seen of the hours in which clocks change
   */
  public Reading.Builder decode(
      Cells cells, String defaultAsset, long arrivalTime, OddHours hours) {
    Tags.Tag tag;
    Reading.Builder reading;
    try {
      tag = style.tags == null ? null : style.tags.read(cells);
      reading = identify(cells, tag, asset(cells, tag, defaultAsset), arrivalTime, hours);
    } catch (BadRow bad) {
      style.totals.check(cells);
      throw bad;
    }
    // Without a time, only its place tells a row of totals from a reading of a machine called
    // Total.
    if (style.totals.endsTheSample() && !has(Role.TIME)) {
      style.totals.check(cells);
    }
    Field value = fields.get(Role.VALUE);
    Cells values = value == null ? cells : value.firstFilled(cells);
    decodeRoles(values, tag, reading);
    if (tag == null) {
      readMeasures(cells, reading);
    } else if (!measures.isEmpty()) {
      reading.tag(tag.measure());
      if (!tag.measure().isEmpty()) {
        reading.measure(
            0, measures.get(0).read(values, style.numbers, style.missing, tag.measure(), reading));
      }
    }
    if (style.off != null) {
      style.off.read(values, tag, style.missing, this::timeOfColumn, reading);
    }
    return reading;
  }

  private void readMeasures(Cells cells, Reading.Builder reading) {
    double[] values = reading.measures();
    style.numbers.plain(cells, measureColumns, values);
    for (int i = 0; i < values.length; i++) {
      if (hasCategories[i] || !Measure.isOrdinary(values[i], style.missing)) {
        Measure measure = measures.get(i);
        values[i] =
            measure.read(cells, style.numbers, style.missing, measure.field().name(), reading);
      }
    }
  }

  private Reading.Builder identify(
      Cells cells, Tags.@Nullable Tag tag, String asset, long arrivalTime, OddHours hours) {
    Field time = fields.get(Role.TIME);
    if (time == null) {
      return Reading.builder(schema, asset, arrivalTime);
    }
    TimeParser.Parsed parsed = style.times.read(cells, time);
    ZoneOffsetTransition change = parsed.change();
    if (change == null && !hours.isFollowing()) {
      return Reading.builder(schema, asset, parsed.time());
    }
    String series = tag == null ? asset : asset + "\n" + tag.name();
    long placed = parsed.time();
    if (change != null && change.isOverlap()) {
      placed = hours.place(series, placed, change);
    } else {
      hours.leave(series);
    }
    Reading.Builder reading = Reading.builder(schema, asset, placed);
    return change != null && parsed.isOdd()
        ? reading.flaw(
            new Flaw(
                time.name(),
                change.isOverlap() ? Flaw.REPEATED_HOUR : Flaw.SKIPPED_HOUR,
                parsed.text()))
        : reading;
  }

  private String asset(Cells cells, Tags.@Nullable Tag tag, String defaultAsset) {
    Field field = fields.get(Role.ASSET);
    boolean isInTag = tag != null && !tag.asset().isEmpty();
    if (field == null) {
      return isInTag ? requireNonNull(tag).asset() : defaultAsset;
    }
    String asset = field.identifier(cells);
    if (asset.isEmpty()) {
      throw BadRow.missing(field.name());
    }
    return isInTag ? asset + "/" + requireNonNull(tag).asset() : asset;
  }

  private void decodeRoles(Cells cells, Tags.@Nullable Tag tag, Reading.Builder reading) {
    Field sequence = fields.get(Role.SEQUENCE);
    if (sequence != null) {
      reading.sequence(style.numbers.readWhole(cells, sequence));
    }
    Field cohort = fields.get(Role.COHORT);
    if (cohort != null) {
      reading.cohort(holds(Role.COHORT, tag) ? cohort.category(cells) : Reading.UNKNOWN);
    }
    Field group = fields.get(Role.GROUP);
    if (group != null) {
      reading.group(holds(Role.GROUP, tag) ? group.category(cells) : Reading.UNKNOWN);
    }
    double age = age(cells, Role.AGE, tag);
    reading.age(age);
    if (failures != null) {
      reading.failed(Objects.equals(mark(failures, cells, tag), true));
    } else if (has(Role.FAILURE_AGE)) {
      reading.failed(age == age(cells, Role.FAILURE_AGE, tag));
    }
    Field mode = fields.get(Role.MODE);
    if (mode != null && holds(Role.MODE, tag)) {
      reading.mode(Modes.read(cells, mode, style.missing));
    }
    if (labels != null) {
      reading.label(mark(labels, cells, tag));
    }
  }

  private double age(Cells cells, Role role, Tags.@Nullable Tag tag) {
    Field field = fields.get(role);
    return field == null || !holds(role, tag) || style.missing.covers(cells, field)
        ? Double.NaN
        : style.numbers.readAge(cells, field);
  }

  private @Nullable Boolean mark(YesNoColumn column, Cells cells, Tags.@Nullable Tag tag) {
    return holds(column.role(), tag) ? column.read(cells, style.missing) : null;
  }

  /** Where a tag fills a role, only that tag's rows hold it. */
  private boolean holds(Role role, Tags.@Nullable Tag tag) {
    return tag == null
        || tag.roles().contains(role)
        || !requireNonNull(style.tags).roles().containsKey(role);
  }

  private long timeOfColumn(Cells cells, Field column) {
    return column.index() == timeColumn
        ? time(cells)
        : style.times.withoutFormat().read(cells, column).time();
  }

  /** The columns that decoding reads. */
  public IntStream columnsRead() {
    return Stream.of(
            fields.values().stream(),
            measures.stream().map(Measure::field),
            style.filter.fields(),
            Stream.ofNullable(style.off).map(OffRule::field))
        .flatMap(each -> each)
        .flatMapToInt(Field::indexes);
  }

  /** The column of a role, or the first of its columns, or -1. */
  public int columnOf(Role role) {
    Field field = fields.get(role);
    return field == null ? -1 : field.index();
  }

  /** Whether the date and the time of day are in two columns. */
  public boolean joinsTimes() {
    return has(Role.TIME) && !requireNonNull(fields.get(Role.TIME)).more().isEmpty();
  }

  /** Whether the column holds names, which stay text whatever they look like. */
  public boolean holdsNames(int column) {
    return names.get(column);
  }

  /** A reader of the source's tags, if it is in long form. */
  public Optional<Tags> tags() {
    return Optional.ofNullable(style.tags);
  }

  /**
   * A cell with a number in this source's style, rewritten with a decimal point; any other as it
   * is.
   */
  public String withDecimalPoint(String cell) {
    return style.numbers.withDecimalPoint(cell);
  }

  /** Whether the column may hold numbers with a decimal comma. */
  public boolean mayHaveCommas(int column) {
    return style.numbers != Numbers.DECIMAL_POINT && timeColumn != column && !holdsNames(column);
  }

  /** A decoder of the asset, time and sequence alone. */
  public RowDecoder identitiesOnly() {
    Map<Role, Field> kept = new EnumMap<>(Role.class);
    kept.putAll(fields);
    kept.keySet().retainAll(IDENTITY);
    return new RowDecoder(
        new ReadingSchema(List.of(), false, schema.hasSequences()),
        kept,
        List.of(),
        style,
        null,
        null);
  }

  boolean has(Role role) {
    return fields.containsKey(role);
  }

  /**
   * Whether the row's time may depend on the rows before it, as it is near a change of the clocks.
   */
  public boolean isNearAChangeOfClocks(Cells cells) {
    return has(Role.TIME)
        && style.times.read(cells, requireNonNull(fields.get(Role.TIME))).change() != null;
  }

  /**
   * The time of a row of a source that has a time column, in the first pass if its hour is
   * repeated.
   */
  public long time(Cells cells) {
    return style.times.read(cells, requireNonNull(fields.get(Role.TIME))).time();
  }

  /** Whether its times may be local ones of a zone that changes its clocks. */
  public boolean changesClocks() {
    return has(Role.TIME) && style.times.changesClocks();
  }

  /** Any cell as a number in this source's style; NaN if it is missing. */
  public double number(Cells cells, int column) {
    Field field = new Field("", column);
    return style.missing.covers(cells, field) ? Double.NaN : style.numbers.read(cells, field);
  }

  /** As {@link #number}, but also NaN unless the cell is plainly a number and has no other role. */
  public double plainNumber(Cells cells, int column) {
    return holdsNames(column) || column == timeColumn || !style.missing.isEmpty()
        ? Double.NaN
        : style.numbers.plain(cells, column);
  }

  /** Whether any cell is missing, by the usual words or the user's. */
  public boolean isMissing(Cells cells, int column) {
    String text = cells.text(column);
    return Numbers.isMissing(text) || style.missing.has(text);
  }

  /** Any cell as the name of a category; empty if it is missing. */
  public static String category(Cells cells, int column) {
    String name = new Field("", column).identifier(cells);
    return Numbers.isMissing(name) ? "" : name;
  }
}
