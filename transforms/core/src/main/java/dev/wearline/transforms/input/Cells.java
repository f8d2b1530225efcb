package dev.wearline.transforms.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import org.apache.beam.sdk.annotations.Internal;

/** The cells of one record. */
@Internal
public interface Cells {
  /** The cell without the spaces around it; empty if there is none. */
  String text(int column);

  /** The same as {@link #text}, for a column with few distinct values, which a reader may keep. */
  default String repeatedText(int column) {
    return text(column);
  }

  /** A short cut: the cell's value if it is plainly a number, and NaN if its text must be read. */
  default double plainNumber(int column, char decimalMark) {
    byte[] text = text(column).getBytes(ISO_8859_1);
    return PlainNumbers.parse(text, 0, text.length, decimalMark);
  }

  /** As {@link #plainNumber}, for many columns. Each value goes to its column's place. */
  default void plainNumbers(int[] columns, char decimalMark, double[] values) {
    for (int i = 0; i < columns.length; i++) {
      values[i] = plainNumber(columns[i], decimalMark);
    }
  }
}
