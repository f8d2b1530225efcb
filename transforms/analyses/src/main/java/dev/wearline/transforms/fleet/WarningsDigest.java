package dev.wearline.transforms.fleet;

import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.view.TableDigest;
import dev.wearline.transforms.view.Values;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;

/** The newest failures for the page, with who warned of each. */
final class WarningsDigest implements TableDigest {
  private static final int MOST = 3000;

  private final NavigableSet<Row> newest =
      new TreeSet<>(
          Values.by("ts")
              .thenComparing(row -> Values.text(row, "asset"))
              .thenComparing(row -> Values.text(row, "kind"), Comparator.reverseOrder()));
  private boolean lostRows;

  @Override
  public Set<String> tables() {
    return Set.of(FleetTables.WARNINGS.name());
  }

  /** Of the kinds that gave no warning, only the row for any kind says something. */
  @Override
  public void add(Row row) {
    newest.remove(row);
    if (Values.number(row, "warned") > 0 || Values.text(row, "kind").equals(TrackRecord.ANY)) {
      newest.add(row);
    }
    if (newest.size() > MOST) {
      newest.pollFirst();
      lostRows = true;
    }
  }

  @Override
  public Map<String, Object> toJson(List<String> notes) {
    if (lostRows) {
      notes.add("The track record lists only the newest failures, and counts them all.");
    }
    return Map.of(FleetTables.WARNINGS.name(), Values.objects(newest.descendingSet()));
  }
}
