package dev.wearline.transforms.decode;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;

/** The first well-formed rows of a source, from which the meaning of its cells is judged. */
@Internal
public record Sample(
    String source,
    List<String> columns,
    boolean hasHeader,
    char delimiter,
    List<List<String>> rows) {
  /** A column of Parquet costs time once it is looked at, so a hint searches only so many. */
  static final int MOST_SEARCHED = 30;

  /** The names of the columns, with or without a header. */
  public List<String> names() {
    return header().names();
  }

  Header header() {
    if (hasHeader) {
      return new Header(source, IntStream.range(0, columns.size()).mapToObj(this::nameOf).toList());
    }
    boolean allNumeric =
        IntStream.range(0, columns.size()).allMatch(i -> isNumeric(i) || present(i).isEmpty());
    return new Header(source, Layout.namesForHeaderless(columns.size(), allNumeric));
  }

  /**
   * An unnamed column of numbers only counts the rows, as pandas writes it. Any other needs a name.
   */
  private String nameOf(int column) {
    return columns.get(column).isEmpty() && !present(column).isEmpty() && !isNumeric(column)
        ? "column" + (column + 1)
        : columns.get(column);
  }

  Optional<String> firstValue(int column) {
    return rows.stream()
        .map(row -> row.get(column))
        .filter(cell -> !Numbers.isMissing(cell))
        .findFirst();
  }

  public ColumnKind kind(int column) {
    return ColumnKind.of(present(column));
  }

  /** The sample with further rows. */
  public Sample and(List<List<String>> more) {
    return new Sample(
        source,
        columns,
        hasHeader,
        delimiter,
        Stream.concat(rows.stream(), more.stream()).toList());
  }

  /** The values of a column that are not missing. */
  public List<String> present(int column) {
    return rows.stream()
        .map(row -> row.get(column))
        .filter(cell -> !Numbers.isMissing(cell))
        .toList();
  }

  /** Whether most of a column's values are numbers, so that one bad cell does not hide it. */
  public boolean isNumeric(int column) {
    List<String> values = present(column);
    return !values.isEmpty()
        && values.stream().filter(Numbers::isNumberInSomeStyle).count() * 2 >= values.size();
  }

  /** Whether all of a column's values say yes or no. */
  public boolean isYesOrNo(int column) {
    return present(column).stream().allMatch(YesNoColumn::isYesOrNo);
  }

  public Layout layout() {
    return Layout.of(header());
  }

  /** The columns to which the layout alone gives roles. */
  public Map<Role, String> rolesOfLayout() {
    Header header = header();
    Map<Role, String> found = new EnumMap<>(Role.class);
    layout()
        .roles()
        .forEach(
            (role, names) ->
                names.stream()
                    .flatMap(name -> header.find(name).stream())
                    .findFirst()
                    .ifPresent(field -> found.put(role, field.name())));
    return found;
  }
}
