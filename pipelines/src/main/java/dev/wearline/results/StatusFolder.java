package dev.wearline.results;

import static java.util.Objects.requireNonNull;

import dev.wearline.transforms.job.KeptRows;
import dev.wearline.transforms.opinion.LatestOpinions;
import dev.wearline.transforms.sink.PartFolder;
import dev.wearline.transforms.sink.TableFormat;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Rejects;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * How a live run reports to the process that started it: workers drop parts in a folder, and this
 * takes them out. It holds the latest row for each key, up to a limit. Some tables it holds whole,
 * and saves for a later start of the job.
 */
public final class StatusFolder {
  private static final int MOST_ROWS_OF_A_TABLE = 20_000;

  private final PartFolder inbox;
  private final PartFolder savedCounts;
  private final Map<Table, NavigableMap<byte[], Row>> latest = new HashMap<>();

  private final SavedRows whole;
  private long changes;

  public StatusFolder(Location folder, List<Table> tables, List<Table> wholeTables) {
    whole = new SavedRows(new PartFolder(folder, TableFormat.PACKED, wholeTables, true));
    inbox = new PartFolder(folder.child("inbox"), TableFormat.PACKED, tables, true);
    savedCounts = new PartFolder(folder, TableFormat.PACKED, List.of(Counts.TABLE), true);
  }

  /** Takes in the counts and the whole tables that an earlier start of the job left. */
  public void restore() throws IOException {
    whole.read(this::keep);
    for (Location part : savedCounts.parts(Counts.TABLE)) {
      PartFolder.readPacked(part, Counts.TABLE).forEach(this::keep);
    }
  }

  /** Where workers write. */
  public PartFolder inbox() {
    return inbox;
  }

  /** Takes in the new parts, and passes on each row whose key is new. */
  public void collect(Consumer<Row> news) throws IOException {
    // Workers write the counts last and this reads them first, so no count includes a row that has
    // not been read here.
    List<Location> countParts = inbox.parts(Counts.TABLE);
    for (Table table : inbox.tables()) {
      List<Location> parts = table.equals(Counts.TABLE) ? countParts : inbox.parts(table);
      List<Row> toSave = new ArrayList<>();
      for (Location part : parts) {
        List<Row> rows = PartFolder.readPacked(part, table);
        rows.stream().filter(this::keep).forEach(news);
        toSave.addAll(whole.holds(table) ? rows : List.of());
      }
      if (!toSave.isEmpty()) {
        whole.add(table, toSave, rowsOf(table).values());
      }
      for (Location part : table.equals(Counts.TABLE) ? List.<Location>of() : parts) {
        part.delete();
      }
    }
    if (!countParts.isEmpty()) {
      // A lane that has finished never reports again, so its counts must outlive a crash.
      List<Location> outdated = new ArrayList<>(savedCounts.parts(Counts.TABLE));
      savedCounts.write(Counts.TABLE, List.copyOf(rowsOf(Counts.TABLE).values()));
      outdated.addAll(countParts);
      for (Location part : outdated) {
        part.delete();
      }
    }
  }

  /** Rises whenever a whole table gets a row. */
  public long changes() {
    return changes;
  }

  public KeptRows rows() {
    return new KeptRows(
        (table, receiver) ->
            rowsOf(table).values().stream().takeWhile(receiver).forEach(row -> {}));
  }

  private boolean keep(Row row) {
    NavigableMap<byte[], Row> rows = rowsOf(row.table());
    byte[] key = row.sortKey();
    boolean isNew = !rows.containsKey(key);
    rows.merge(key, row, (old, next) -> isStale(next, old) ? old : next);
    if (whole.holds(row.table())) {
      changes++;
    } else if (rows.size() > MOST_ROWS_OF_A_TABLE && !row.table().equals(Counts.TABLE)) {
      boolean firstAreShown = row.table().equals(Alerts.TABLE) || row.table().equals(Rejects.TABLE);
      rows.remove(firstAreShown ? rows.lastKey() : rows.firstKey());
    }
    return isNew;
  }

  private boolean isStale(Row next, Row old) {
    if (whole.holds(next.table())) {
      List<String> columns = next.table().columnNames();
      return columns.contains("position")
          && LatestOpinions.isBefore(next, old, columns.indexOf("ts"), columns.indexOf("position"));
    }
    if (next.table().equals(Counts.TABLE)) {
      return (Long) requireNonNull(next.get("total")) < (Long) requireNonNull(old.get("total"));
    }
    return next.isProvisional() && !old.isProvisional();
  }

  private NavigableMap<byte[], Row> rowsOf(Table table) {
    return latest.computeIfAbsent(table, unused -> new TreeMap<>(Arrays::compareUnsigned));
  }
}
