package dev.wearline.replay.convert;

import dev.wearline.transforms.decode.RowDecoder;
import dev.wearline.transforms.files.PlannedRows;
import dev.wearline.transforms.formats.RecordReader;
import dev.wearline.transforms.time.Micros;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.MessageType;

/**
 * The cells of one row, as the types of the output's columns hold them. All are taken before any is
 * written, since one that cannot be read rejects the row.
 */
final class ParquetRow {
  /** The types so far. A cell that does not fit widens its column's type. */
  final ColumnType[] types;

  private final boolean[] isCopied;
  private final boolean[] isFilled;
  private final double[] numbers;
  private final long[] wholes;
  private final String[] texts;
  private final List<List<Object>> copies;
  private boolean hasWidened;

  ParquetRow(ColumnType[] types, boolean[] isCopied) {
    this.types = types.clone();
    this.isCopied = isCopied;
    isFilled = new boolean[types.length];
    numbers = new double[types.length];
    wholes = new long[types.length];
    texts = new String[types.length];
    copies = new ArrayList<>(Collections.nCopies(types.length, List.of()));
  }

  boolean hasWidened() {
    return hasWidened;
  }

  /** Takes the present row, given where each column is in it; -1 for one that it lacks. */
  void take(PlannedRows.Cursor rows, int[] places) {
    RecordReader row = rows.record();
    RowDecoder decoder = rows.decoder();
    for (int i = 0; i < places.length; i++) {
      int place = places[i];
      if (place < 0) {
        isFilled[i] = false;
      } else if (isCopied[i]) {
        copies.set(i, row.stored(place));
        isFilled[i] = !copies.get(i).isEmpty();
      } else {
        numbers[i] = types[i] == ColumnType.NUMBER ? decoder.plainNumber(row, place) : Double.NaN;
        isFilled[i] =
            (!Double.isNaN(numbers[i]) && !row.hasLeadingZero(place)) || takeAny(rows, place, i);
      }
    }
  }

  void write(RecordConsumer out, MessageType schema) {
    out.startMessage();
    for (int i = 0; i < types.length; i++) {
      if (isFilled[i]) {
        out.startField(schema.getFieldName(i), i);
        if (isCopied[i]) {
          StoredTypes.copy(copies.get(i), out);
        } else {
          switch (types[i]) {
            case NUMBER, EMPTY -> out.addDouble(numbers[i]);
            case INTEGER, TIME -> out.addLong(wholes[i]);
            case TRUTH -> out.addBoolean(wholes[i] != 0);
            case TEXT -> out.addBinary(Binary.fromString(texts[i]));
          }
        }
        out.endField(schema.getFieldName(i), i);
      }
    }
    out.endMessage();
  }

  /** Returns whether the cell has a value. */
  private boolean takeAny(PlannedRows.Cursor rows, int place, int column) {
    String text = rows.record().text(place);
    if (text.isEmpty()) {
      return false;
    }
    ColumnType own = types[column] == ColumnType.TEXT ? types[column] : ColumnType.of(rows, place, text);
    ColumnType wider = types[column].and(own);
    hasWidened |= wider != types[column];
    types[column] = wider;
    switch (own == ColumnType.EMPTY ? own : wider) {
      case EMPTY -> {}
      case TEXT -> texts[column] = asText(rows, place, text);
      case TRUTH -> wholes[column] = text.equals("true") ? 1 : 0;
      case TIME -> wholes[column] = rows.time().orElseThrow();
      case INTEGER -> wholes[column] = Long.parseLong(text);
      case NUMBER -> numbers[column] = rows.decoder().number(rows.record(), place);
    }
    return own != ColumnType.EMPTY;
  }

  /**
   * In a column with a bad cell the good ones are text too, but no longer depend on the file's
   * style.
   */
  private static String asText(PlannedRows.Cursor rows, int place, String text) {
    RowDecoder decoder = rows.decoder();
    if (ColumnType.holdsTime(decoder, place) && rows.time().isPresent()) {
      return Micros.toInstant(rows.time().getAsLong()).toString();
    }
    return decoder.mayHaveCommas(place) ? decoder.withDecimalPoint(text) : text;
  }
}
