package dev.wearline.transforms.decode;

import dev.wearline.transforms.input.Blanks;
import dev.wearline.transforms.input.Cells;
import dev.wearline.transforms.reading.Reading;
import java.io.Serializable;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A column: its place in a record, and the name that results and rejects give it.
 *
 * @param more the places of further columns, for a role that has several
 */
record Field(String name, int index, List<Integer> more) implements Serializable {
  private static final Pattern WHOLE_AS_FLOAT = Pattern.compile("-?\\d+\\.0");

  Field(String name, int index) {
    this(name, index, List.of());
  }

  /** This column and then another. */
  Field and(Field next) {
    return new Field(
        name + "," + next.name,
        index,
        Stream.concat(more.stream(), next.indexes().boxed()).toList());
  }

  IntStream indexes() {
    return IntStream.concat(IntStream.of(index), more.stream().mapToInt(Integer::intValue));
  }

  /**
   * The cell as a name. {@code 007} stays as it is; {@code 7.0} is how some tools write 7. Several
   * cells are joined by slashes, and are empty only if all are.
   */
  String identifier(Cells cells) {
    return more.isEmpty() ? asName(cells.text(index)) : joined(cells);
  }

  /** As {@link #identifier}, for a column with few distinct values. */
  String repeatedName(Cells cells) {
    return more.isEmpty() ? asName(cells.repeatedText(index)) : joined(cells);
  }

  /** The cell as the name of a cohort or group, which a row may lack. */
  String category(Cells cells) {
    String text = repeatedName(cells);
    return text.isEmpty() ? Reading.UNKNOWN : text;
  }

  private String joined(Cells cells) {
    StringBuilder name = new StringBuilder(asName(cells.repeatedText(index)));
    more.forEach(next -> name.append('/').append(asName(cells.repeatedText(next))));
    return name.length() == more.size() ? "" : name.toString();
  }

  private static String asName(String cell) {
    String text = Blanks.normalize(cell);
    return text.endsWith(".0") && WHOLE_AS_FLOAT.matcher(text).matches()
        ? text.substring(0, text.length() - 2)
        : text;
  }

  /**
   * The cells, where this field's first column stands for the first of its columns that has a
   * value.
   */
  Cells firstFilled(Cells cells) {
    int filled =
        more.isEmpty()
            ? index
            : indexes()
                .filter(column -> !Numbers.isMissing(cells.text(column)))
                .findFirst()
                .orElse(index);
    return filled == index ? cells : column -> cells.text(column == index ? filled : column);
  }
}
