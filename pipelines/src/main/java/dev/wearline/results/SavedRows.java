package dev.wearline.results;

import dev.wearline.transforms.sink.PartFolder;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.Table;
import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Rows that a live job's driver has been told once, and needs again after a restart. */
final class SavedRows {
  private static final int MOST_PARTS = 200;

  private final PartFolder folder;

  /** For each table, the parts and the rows that have been added since it was written whole. */
  private final Map<Table, Added> added = new HashMap<>();

  private record Added(int parts, long rows) {}

  SavedRows(PartFolder folder) {
    this.folder = folder;
  }

  boolean holds(Table table) {
    return folder.tables().contains(table);
  }

  void read(Consumer<Row> receiver) throws IOException {
    for (Table table : folder.tables()) {
      for (Location part : folder.parts(table)) {
        List<Row> rows = PartFolder.readPacked(part, table);
        rows.forEach(receiver);
        count(table, rows);
      }
    }
  }

  /** Saves new rows, or all rows that still count once too many outdated ones have piled up. */
  void add(Table table, List<Row> news, Collection<Row> all) throws IOException {
    Added soFar = count(table, news);
    if (soFar.parts > MOST_PARTS || soFar.rows > 4L * all.size()) {
      folder.replace(table, List.copyOf(all));
      added.remove(table);
    } else {
      folder.write(table, news);
    }
  }

  private Added count(Table table, List<Row> rows) {
    Added before = added.getOrDefault(table, new Added(0, 0));
    Added now = new Added(before.parts + 1, before.rows + rows.size());
    added.put(table, now);
    return now;
  }
}
