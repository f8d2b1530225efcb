package dev.wearline.transforms.message;

import dev.wearline.transforms.decode.Binding;
import dev.wearline.transforms.decode.Condition;
import dev.wearline.transforms.decode.DateOrder;
import dev.wearline.transforms.decode.InputRoles;
import dev.wearline.transforms.decode.Layout;
import dev.wearline.transforms.decode.OddHours;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.decode.RowDecoder;
import dev.wearline.transforms.decode.Sample;
import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.Cells;
import dev.wearline.transforms.input.ColumnNames;
import dev.wearline.transforms.reading.Reading;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;

/**
 * How one analysis reads a topic's rows, given the columns seen so far.
 *
 * <p>A field that an option names counts as a column before any message has it. A <em>stray</em>
 * field is one that the first rows rarely had and no option names. It is read only from the rows
 * that have it, and a value that cannot be read there counts as missing. So it harms no other row
 * or field.
 */
@Internal
public final class TopicBinding {
  private final ReadOptions options;
  private final Sample seen;

  /** The named columns that no message had. They are numbered after the others. */
  private final List<String> unseen;

  private final Binding binding;
  private final RowDecoder withStrays;
  private final RowDecoder withoutStrays;
  private final int[] strays;
  private final DateOrder dateOrder;

  /** Throws {@link InputException} if the sample does not fit the options. */
  TopicBinding(Sample seen, Set<Integer> rare, ReadOptions options, DateOrder known) {
    this.options = options.forColumns(seen.columns());
    this.seen = seen;
    List<String> named = options.named(seen.columns());
    unseen = named.stream().filter(name -> placeOf(name) < 0 && !mayBeTag(name)).toList();
    Set<Integer> unnamed = new HashSet<>(rare);
    named.forEach(name -> unnamed.remove(placeOf(name)));
    Set<Integer> unusual = new HashSet<>(rare);
    IntStream.range(0, unseen.size()).forEach(i -> unusual.add(seen.columns().size() + i));

    Sample sample = sampleWith(unseen, Set.of());
    binding = new Binding(sample, options, unusual);
    dateOrder = known == DateOrder.UNKNOWN ? dateOrderOf(sample, binding) : known;
    withStrays = binding.decoder().withDateOrder(dateOrder);
    strays = withStrays.columnsRead().filter(unnamed::contains).distinct().toArray();
    withoutStrays =
        strays.length == 0
            ? withStrays
            : new Binding(sampleWith(unseen, unnamed), options, unusual)
                .decoder()
                .withDateOrder(dateOrder);
  }

  public InputRoles roles() {
    return binding.roles();
  }

  /** What the user should know about the columns. */
  public List<String> notes() {
    List<String> tags = binding.tagsOfSample();
    Stream<String> unseenTags =
        options.named(seen.columns()).stream()
            .filter(
                name -> mayBeTag(name) && placeOf(name) < 0 && ColumnNames.indexOf(name, tags) < 0)
            .map(name -> "none of the first messages has the tag " + name);
    return Stream.concat(
            Stream.concat(binding.notes().stream(), unseenTags),
            awaited()
                .map(
                    name ->
                        "no message so far has the field "
                            + name
                            + ColumnNames.nearest(name, seen.columns().stream(), 1)
                                .map(other -> "; did you mean " + other + "?")
                                .orElse("")))
        .toList();
  }

  /** Whether no message so far had a field without which every row is rejected. */
  public boolean lacksIdentity() {
    return Stream.of(Role.ASSET, Role.TIME, Role.SEQUENCE, Role.TAG).anyMatch(this::awaits);
  }

  /** Whether no message so far had a role's field, or any of the named measures. */
  public boolean lacksNamed() {
    return lacksMeasures()
        || options.cellRules().where().stream()
            .anyMatch(condition -> awaited().anyMatch(condition.column()::equals))
        || Stream.of(Role.values()).anyMatch(this::awaits);
  }

  /** Throws {@link InputException} where {@link #lacksNamed} is true. */
  public void requireNamed() {
    if (lacksNamed()) {
      // Without the awaited fields, a binding refuses a role's as it does for a file.
      Binding strict =
          new Binding(
              sampleWith(unseen.stream().filter(Message.PARTS::contains).toList(), Set.of()),
              options);
      options.cellRules().where().stream()
          .map(Condition::column)
          .filter(name -> !strict.hasColumn(name))
          .findFirst()
          .ifPresent(
              name -> {
                throw strict.unknown("--where=", name);
              });
      throw strict.unknownMeasure(awaited().findFirst().orElseThrow());
    }
  }

  DateOrder dateOrder() {
    return dateOrder;
  }

  /** Whether any numeric field is a measure, so that one beyond the limit of fields is a loss. */
  boolean takesAnyField() {
    return options.measures().isEmpty() && !isLongForm() && roles().layout() == Layout.CUSTOM;
  }

  /** The indexes in {@link TopicColumns} of the columns that are read. */
  IntStream columnsRead() {
    return withStrays
        .columnsRead()
        .filter(column -> column < seen.columns().size())
        .map(column -> TopicColumns.FIRST + column);
  }

  /** As {@link RowDecoder#keeps}. */
  boolean keeps(MessageRow row, Message message) {
    return options.cellRules().where().isEmpty()
        || withStrays.keeps(new OwnCells(row, message, Set.of()));
  }

  /**
   * As {@link RowDecoder#decode}.
   *
   * @param skipped is told of each stray value that could not be read
   */
  Reading.Builder decode(
      MessageRow row, Message message, String asset, long time, OddHours hours, Runnable skipped) {
    OwnCells cells = new OwnCells(row, message, Set.of());
    if (strays.length == 0
        || Arrays.stream(strays).allMatch(column -> cells.text(column).isEmpty())) {
      return withoutStrays.decode(cells, asset, time, hours);
    }
    try {
      return withStrays.decode(cells, asset, time, hours);
    } catch (BadRow perhapsOfAStray) {
      List<Integer> filled =
          Arrays.stream(strays).filter(column -> !cells.text(column).isEmpty()).boxed().toList();
      Set<Integer> hidden = new HashSet<>(filled);
      OwnCells rest = new OwnCells(row, message, hidden);
      Reading.Builder reading = withoutStrays.decode(rest, asset, time, hours);
      for (Integer column : filled) {
        hidden.remove(column);
        try {
          reading = withStrays.decode(rest, asset, time, hours);
        } catch (BadRow ofThisStray) {
          hidden.add(column);
          skipped.run();
        }
      }
      return reading;
    }
  }

  private boolean isLongForm() {
    return !options.columns().getOrDefault(Role.TAG, "").isEmpty();
  }

  /**
   * In long form, a measure is a tag. So are the age and the subject of --off, if no field fills
   * them.
   */
  private boolean mayBeTag(String name) {
    return isLongForm()
        && !Message.PARTS.contains(name)
        && (options.measures().orElse(List.of()).contains(name)
            || options.off().map(Condition::column).equals(Optional.of(name))
            || Binding.MAY_BE_TAGS.stream()
                .anyMatch(role -> name.equals(options.columns().get(role))));
  }

  private Stream<String> awaited() {
    return unseen.stream().filter(name -> !Message.PARTS.contains(name));
  }

  private boolean awaits(Role role) {
    return awaited()
        .anyMatch(
            ColumnNames.listed(options.columns().getOrDefault(role, ""), seen.columns())::contains);
  }

  private boolean lacksMeasures() {
    List<String> measures = options.measures().orElse(List.of());
    return !measures.isEmpty() && awaited().toList().containsAll(measures);
  }

  /** A field called {@code key} is not the message's {@code _key}, though the names are alike. */
  private int placeOf(String name) {
    return Message.PARTS.contains(name)
        ? seen.columns().indexOf(name)
        : ColumnNames.indexOf(name, seen.columns());
  }

  private Sample sampleWith(List<String> more, Set<Integer> emptied) {
    List<String> names = Stream.concat(seen.columns().stream(), more.stream()).toList();
    List<List<String>> rows =
        seen.rows().stream()
            .map(
                row ->
                    IntStream.range(0, names.size())
                        .mapToObj(i -> i < row.size() && !emptied.contains(i) ? row.get(i) : "")
                        .toList())
            .toList();
    return new Sample(seen.source(), names, true, seen.delimiter(), rows);
  }

  private static DateOrder dateOrderOf(Sample sample, Binding binding) {
    if (binding.datesInDoubt().isEmpty()) {
      return DateOrder.UNKNOWN;
    }
    int column = binding.datesInDoubt().getAsInt();
    return sample.rows().stream()
        .map(row -> DateOrder.shownBy(row.get(column)))
        .filter(order -> order != DateOrder.UNKNOWN)
        .findFirst()
        .orElseThrow(() -> DateOrder.doubt(sample.source()));
  }

  /** A row by the numbers of the sample's columns. */
  private final class OwnCells implements Cells {
    private final MessageRow row;
    private final Message message;
    private final Set<Integer> hidden;
    private final int width = seen.columns().size();

    OwnCells(MessageRow row, Message message, Set<Integer> hidden) {
      this.row = row;
      this.message = message;
      this.hidden = hidden;
    }

    @Override
    public String text(int column) {
      if (isInRow(column)) {
        return row.cell(TopicColumns.FIRST + column);
      }
      return column < width ? "" : message.part(unseen.get(column - width));
    }

    @Override
    public String repeatedText(int column) {
      return isInRow(column) ? row.repeatedCell(TopicColumns.FIRST + column) : text(column);
    }

    @Override
    public double plainNumber(int column, char decimalMark) {
      return isInRow(column)
          ? row.plainNumber(TopicColumns.FIRST + column, decimalMark)
          : Double.NaN;
    }

    private boolean isInRow(int column) {
      return column < width && (hidden.isEmpty() || !hidden.contains(column));
    }
  }
}
