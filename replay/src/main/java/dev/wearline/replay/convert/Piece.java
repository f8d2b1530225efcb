package dev.wearline.replay.convert;

import dev.wearline.transforms.files.PlannedRows;
import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.ColumnNames;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Rejects;
import dev.wearline.transforms.table.RowBuffer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;

/** A part of the input, and the temporary Parquet file that it becomes. */
final class Piece {
  private final PlannedRows part;
  private final Collection<String> keys;
  private final Location file;
  private final List<Rejected> rejected = new ArrayList<>();
  private int split = -1;
  private int[] places = {};
  private long read;
  private long filtered;

  private record Rejected(
      String source, long line, @Nullable Integer item, String reason, String raw) {}

  /** The keys are the caseless names of the output's columns. */
  Piece(PlannedRows part, Collection<String> keys, Location file) {
    this.part = part;
    this.file = file;
    this.keys = keys;
  }

  Location file() {
    return file;
  }

  /** Shows so many of the first rows to the group, which learns their types. */
  void look(RowGroup group, int count) throws IOException {
    try (PlannedRows.Cursor rows = part.open(0, 0)) {
      while (read < count && rows.step()) {
        take(rows, group);
        group.clear();
      }
    }
  }

  /**
   * Writes the file, and leaves the group with types that hold all its cells. Once any piece has
   * needed wider types than the schema's, the writing is in vain and the rest is only looked at.
   */
  void write(RowGroup group, MessageType schema, AtomicBoolean inVain) {
    read = 0;
    filtered = 0;
    rejected.clear();
    try (PlannedRows.Cursor rows = part.openMetered();
        ParquetOutput output = new ParquetOutput(file, schema)) {
      while (rows.step()) {
        take(rows, group);
        if (group.isFull()) {
          flush(group, output, inVain);
        }
      }
      flush(group, output, inVain);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void report(RowBuffer rows) {
    rows.count(Counts.ROWS_READ, read);
    rows.count(Counts.ROWS_FILTERED, filtered);
    rows.count(Counts.ROWS_USED, read - filtered - rejected.size());
    rejected.forEach(bad -> Rejects.add(rows, bad.source, bad.line, bad.item, bad.reason, bad.raw));
  }

  private static void flush(RowGroup group, ParquetOutput output, AtomicBoolean inVain)
      throws IOException {
    if (group.hasWidened()) {
      inVain.set(true);
    } else if (!inVain.get() && group.rows() > 0) {
      output.write(group);
    }
    group.clear();
  }

  private void take(PlannedRows.Cursor rows, RowGroup group) {
    if (rows.split() != split) {
      split = rows.split();
      List<String> own = rows.columns().stream().map(ColumnNames::caseless).toList();
      places = keys.stream().mapToInt(own::indexOf).toArray();
    }
    read++;
    if (rows.isUnwanted()) {
      filtered++;
      return;
    }
    try {
      rows.record().checkShape();
      group.add(rows, places);
    } catch (BadRow bad) {
      rejected.add(
          new Rejected(
              rows.source(),
              rows.record().line(),
              rows.record().item(),
              bad.reason(),
              rows.record().raw()));
    }
  }
}
