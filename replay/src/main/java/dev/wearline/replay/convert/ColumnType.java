package dev.wearline.replay.convert;

import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.decode.RowDecoder;
import dev.wearline.transforms.files.PlannedRows;
import dev.wearline.transforms.formats.RecordReader;
import dev.wearline.transforms.input.BadRow;

/** The narrowest type that holds every cell of a column without losing anything. */
enum ColumnType {
  /** No cell so far has a value. */
  EMPTY,
  INTEGER,
  NUMBER,
  TIME,
  TRUTH,
  TEXT;

  private static final int MOST_WHOLE_DIGITS = 18;

  /** The type of a cell with this text, which is not empty. */
  static ColumnType of(PlannedRows.Cursor rows, int column, String text) {
    RowDecoder decoder = rows.decoder();
    RecordReader row = rows.record();
    if (decoder.holdsNames(column)) {
      return TEXT;
    }
    if (holdsTime(decoder, column)) {
      return rows.time().isPresent() ? TIME : TEXT;
    }

    if (text.equals("true") || text.equals("false")) {
      return TRUTH;
    }
    try {

      return Double.isNaN(decoder.number(row, column)) ? EMPTY : ofNumber(text);
    } catch (BadRow keptAsItIs) {
      return TEXT;
    }
  }

  /**
   * A date and a time of day in two columns stay as they are, so that the same options read them
   * again.
   */
  static boolean holdsTime(RowDecoder decoder, int column) {
    return decoder.columnOf(Role.TIME) == column && !decoder.joinsTimes();
  }

  private static ColumnType ofNumber(String text) {
    int sign = text.startsWith("-") || text.startsWith("+") ? 1 : 0;
    int end = sign;
    while (end < text.length() && text.charAt(end) >= '0' && text.charAt(end) <= '9') {
      end++;
    }
    int digits = end - sign;
    boolean isWhole = end == text.length();
    // 007 and a number of twenty digits are more likely names.
    if ((digits > 1 && text.charAt(sign) == '0')
        || (isWhole && sign == 0 && digits > MOST_WHOLE_DIGITS)) {
      return TEXT;
    }
    return isWhole && digits <= MOST_WHOLE_DIGITS && !text.startsWith("+") ? INTEGER : NUMBER;
  }

  ColumnType and(ColumnType other) {
    if (this == other || other == EMPTY || this == EMPTY) {
      return this == EMPTY ? other : this;
    }
    return (this == INTEGER && other == NUMBER) || (this == NUMBER && other == INTEGER)
        ? NUMBER
        : TEXT;
  }
}
