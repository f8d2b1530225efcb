package dev.wearline.replay.convert;

import dev.wearline.transforms.decode.RowDecoder;
import dev.wearline.transforms.files.PlannedRows;
import dev.wearline.transforms.formats.RecordReader;
import java.util.Arrays;

/**
 * Rows that wait to be written. They are encoded a column at a time, which keeps each column's
 * dictionary in the processor's cache.
 */
final class RowGroup {
  private static final long MOST_BYTES = 48 << 20;

  final ColumnBuffer[] columns;
  private int rows;
  private int room;
  private long bytes;
  private boolean hasWidened;

  RowGroup(ColumnType[] types, boolean[] isCopied) {
    columns = new ColumnBuffer[types.length];
    Arrays.setAll(columns, i -> new ColumnBuffer(types[i], isCopied[i]));
  }

  /**
   * Adds the present row, given where each column is in it. A cell that cannot be read leaves the
   * whole row out.
   */
  void add(PlannedRows.Cursor cursor, int[] places) {
    if (rows == room) {
      room = (int) Math.min(4L * room + 16, MOST_BYTES / Long.BYTES / columns.length + 1);
      Arrays.stream(columns).forEach(column -> column.makeRoom(room));
    }
    RecordReader cells = cursor.record();
    RowDecoder decoder = cursor.decoder();
    long size = (long) Long.BYTES * columns.length;
    for (int i = 0; i < columns.length; i++) {
      ColumnType before = columns[i].type;
      size += columns[i].take(cursor, cells, decoder, places[i], rows);
      hasWidened |= columns[i].type != before;
    }
    bytes += size;
    rows++;
  }

  int rows() {
    return rows;
  }

  boolean isFull() {
    return bytes >= MOST_BYTES;
  }

  void clear() {
    rows = 0;
    bytes = 0;
  }

  /** Whether a cell has needed a wider type than its column started with. */
  boolean hasWidened() {
    return hasWidened;
  }

  ColumnType[] types() {
    return Arrays.stream(columns).map(column -> column.type).toArray(ColumnType[]::new);
  }
}
