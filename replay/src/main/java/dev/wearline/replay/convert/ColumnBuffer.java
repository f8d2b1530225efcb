package dev.wearline.replay.convert;

import static java.util.Objects.requireNonNull;

import dev.wearline.transforms.decode.RowDecoder;
import dev.wearline.transforms.files.PlannedRows;
import dev.wearline.transforms.formats.RecordReader;
import dev.wearline.transforms.time.Micros;
import java.util.Arrays;
import java.util.List;
import org.apache.parquet.column.ColumnWriteStore;
import org.apache.parquet.column.ColumnWriter;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;

/** The cells of one column of a row group, as the column's type holds them. */
final class ColumnBuffer {
  /** The type so far. A cell that does not fit widens it, which spoils the cells before. */
  ColumnType type;

  private final boolean isCopied;
  private boolean[] filled = {};

  /** Whole numbers, times, truths, and the bits of doubles. */
  private long[] bits = {};

  /** Texts, or the lists of values that are copied as they are stored. */
  private @Nullable Object[] objects = {};

  ColumnBuffer(ColumnType type, boolean isCopied) {
    this.type = type;
    this.isCopied = isCopied;
  }

  void makeRoom(int rows) {
    filled = Arrays.copyOf(filled, rows);
    bits = Arrays.copyOf(bits, rows);
  }

  /**
   * Takes a cell of the present row; a place of -1 stands for one that the row lacks. Returns about
   * how many bytes it holds beside a number.
   */
  int take(PlannedRows.Cursor rows, RecordReader cells, RowDecoder decoder, int place, int row) {
    if (type == ColumnType.NUMBER && place >= 0) {
      double plain = decoder.plainNumber(cells, place);
      if (!Double.isNaN(plain) && !cells.hasLeadingZero(place)) {
        bits[row] = Double.doubleToRawLongBits(plain);
        filled[row] = true;
        return 0;
      }
    }
    filled[row] = false;
    if (place < 0) {
      return 0;
    }
    return isCopied ? takeStored(cells.stored(place), row) : takeText(rows, place, row);
  }

  /** The schema has this column alone. */
  void write(int rows, MessageType schema, ColumnWriteStore store) {
    if (isCopied) {
      copy(rows, schema, store);
      return;
    }
    ColumnWriter out = store.getColumnWriter(schema.getColumns().get(0));
    for (int row = 0; row < rows; row++) {
      if (filled[row]) {
        switch (type) {
          case NUMBER, EMPTY -> out.write(Double.longBitsToDouble(bits[row]), 0, 1);
          case INTEGER, TIME -> out.write(bits[row], 0, 1);
          case TRUTH -> out.write(bits[row] != 0, 0, 1);
          case TEXT -> out.write(Binary.fromString((String) requireNonNull(objects[row])), 0, 1);
        }
      } else {
        out.writeNull(0, 0);
      }
      store.endRecord();
    }
  }

  private void copy(int rows, MessageType schema, ColumnWriteStore store) {
    RecordConsumer out = new ColumnIOFactory().getColumnIO(schema).getRecordWriter(store);
    for (int row = 0; row < rows; row++) {
      out.startMessage();
      if (filled[row]) {
        out.startField(schema.getFieldName(0), 0);
        StoredTypes.copy((List<?>) requireNonNull(objects[row]), out);
        out.endField(schema.getFieldName(0), 0);
      }
      out.endMessage();
    }
    out.flush();
  }

  private int takeStored(List<Object> values, int row) {
    filled[row] = !values.isEmpty();
    keep(values, row);
    return values.stream().mapToInt(StoredTypes::bytesOf).sum();
  }

  private int takeText(PlannedRows.Cursor rows, int place, int row) {
    String text = rows.record().text(place);
    if (text.isEmpty()) {
      return 0;
    }
    ColumnType own = type == ColumnType.TEXT ? type : ColumnType.of(rows, place, text);
    type = type.and(own);
    filled[row] = own != ColumnType.EMPTY;
    switch (filled[row] ? type : own) {
      case EMPTY -> {}
      case TEXT -> keep(asText(rows, place, text), row);
      case TRUTH -> bits[row] = text.equals("true") ? 1 : 0;
      case TIME -> bits[row] = rows.time().orElseThrow();
      case INTEGER -> bits[row] = Long.parseLong(text);
      case NUMBER ->
          bits[row] = Double.doubleToRawLongBits(rows.decoder().number(rows.record(), place));
    }
    return type == ColumnType.TEXT ? StoredTypes.OBJECT_BYTES + text.length() : 0;
  }

  private void keep(Object value, int row) {
    objects = row < objects.length ? objects : Arrays.copyOf(objects, bits.length);
    objects[row] = value;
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
