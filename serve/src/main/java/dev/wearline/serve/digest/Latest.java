package dev.wearline.serve.digest;

import dev.wearline.terminal.Terminal;
import dev.wearline.transforms.table.Row;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The latest row for each key of a table, for the first keys in the table's order. */
final class Latest {
  private final NavigableMap<byte[], Row> rows = new TreeMap<>(Arrays::compareUnsigned);
  private final int most;
  private boolean lostRows;

  Latest(int most) {
    this.most = most;
  }

  void add(Row row) {
    rows.merge(
        row.sortKey(),
        row,
        (before, next) -> next.isProvisional() && !before.isProvisional() ? before : next);
    if (rows.size() > most) {
      rows.pollLastEntry();
      lostRows = true;
    }
  }

  List<Row> rows() {
    return List.copyOf(rows.values());
  }

  /** Says in the notes if rows are left out. */
  List<Map<String, Object>> toJson(List<String> notes) {
    if (lostRows) {
      notes.add(
          "Only the first "
              + Terminal.count(most, "row")
              + " of "
              + rows.firstEntry().getValue().table().name()
              + " are shown.");
    }
    return Values.objects(rows.values());
  }
}
