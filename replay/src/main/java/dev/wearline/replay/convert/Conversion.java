package dev.wearline.replay.convert;

import static java.util.Objects.requireNonNull;

import dev.wearline.transforms.files.FilePlan;
import dev.wearline.transforms.files.PlannedRows;
import dev.wearline.transforms.formats.Content;
import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.ColumnNames;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Rejects;
import dev.wearline.transforms.table.RowBuffer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Converts planned files in two passes: one finds each column's type, so that all files get one
 * schema and no cell is lost, and one writes. Only rows that cannot be cut into cells are rejected.
 */
public final class Conversion {
  private final FilePlan plan;
  private final Map<String, String> namesByKey = new LinkedHashMap<>();
  private final Map<String, ColumnType> types = new LinkedHashMap<>();

  private final StoredTypes stored = new StoredTypes();
  private final List<String> notes = new ArrayList<>();

  /** Keeps the wanted columns, or all if none is named. */
  public Conversion(FilePlan plan, List<String> wanted) throws IOException {
    this.plan = plan;
    List<String> all = plan.rows().columns().stream().filter(name -> !name.isEmpty()).toList();
    for (String name : wanted.isEmpty() ? all : ColumnNames.rejoin(wanted, all)) {
      int index = ColumnNames.indexOf(name, all);
      if (index < 0) {
        throw new InputException(
            "--columns=" + name + ": the input has no such column; wearline inspect lists them");
      }
      String found = all.get(index);
      types.putIfAbsent(
          namesByKey.computeIfAbsent(ColumnNames.caseless(found), key -> found), ColumnType.EMPTY);
    }
    if (wanted.isEmpty() && plan.rows().columns().contains("")) {
      notes.add("left out a column that has no name, and holds only numbers or nothing");
    }
    if (plan.rows().files().stream().anyMatch(file -> file.format().equals("Avro"))) {
      notes.add(
          "Avro's lists, binary values and times without a role are written as text, and the entries of its maps as columns");
    }
    plan.rows().describeFiles(stored::add);
    ColumnType[] found = types.values().toArray(ColumnType[]::new);
    visit(
        (rows, places) -> {
          for (int i = 0; i < places.length; i++) {
            if (places[i] >= 0 && found[i] != ColumnType.TEXT) {
              found[i] = found[i].and(ColumnType.of(rows, places[i]));
            }
          }
        },
        new RowBuffer(new Counts(), block -> {}));
    Iterator<ColumnType> each = List.of(found).iterator();
    types.replaceAll((name, empty) -> each.next());
  }

  /** What is left out, or written with another type. */
  public List<String> notes() {
    return notes;
  }

  /** The names of the files that {@link #write} makes, one for each input and in the same order. */
  public List<String> fileNames() {
    List<String> stems = plan.rows().contents().stream().map(Content::stem).toList();
    boolean keepsOrder =
        stems.equals(stems.stream().distinct().sorted().toList())
            && stems.stream().allMatch(stem -> stem.matches("[^._].*"));
    return IntStream.range(0, stems.size())
        .mapToObj(
            i ->
                (keepsOrder ? "" : String.format(Locale.ROOT, "%05d/", i))
                    + stems.get(i).replaceFirst("^[._]+", "")
                    + ".parquet")
        .toList();
  }

  /**
   * Writes each input to the place that the function gives for its number; several may share one.
   */
  public void write(IntFunction<Location> placeOf, RowBuffer rejects) throws IOException {
    Map<Location, ParquetOutput> open = new HashMap<>();
    Set<Location> written = new HashSet<>();
    try {
      visit(
          (rows, places) -> {
            Location place = placeOf.apply(rows.fileNumber());
            if (written.add(place)) {
              closeAll(open);
              open.put(place, new ParquetOutput(place, types, stored));
            }
            requireNonNull(open.get(place)).write(rows, places);
          },
          rejects);
    } finally {
      closeAll(open);
    }
    for (int file = 0; file < plan.rows().contents().size(); file++) {
      if (written.add(placeOf.apply(file))) {
        new ParquetOutput(placeOf.apply(file), types, stored).close();
      }
    }
  }

  private interface Visitor {
    void visit(PlannedRows.Cursor rows, int[] places) throws IOException;
  }

  private void visit(Visitor visitor, RowBuffer rejects) throws IOException {
    int split = -1;
    int[] places = {};
    try (PlannedRows.Cursor rows = plan.rows().open(0, 0)) {
      while (rows.step()) {
        if (rows.split() != split) {
          split = rows.split();
          List<String> keys = rows.columns().stream().map(ColumnNames::caseless).toList();
          places = namesByKey.keySet().stream().mapToInt(keys::indexOf).toArray();
        }
        rejects.count(Counts.ROWS_READ, 1);
        if (rows.isUnwanted()) {
          rejects.count(Counts.ROWS_FILTERED, 1);
          continue;
        }
        try {
          rows.record().checkShape();
          visitor.visit(rows, places);
          rejects.count(Counts.ROWS_USED, 1);
        } catch (BadRow bad) {
          Rejects.add(
              rejects,
              rows.source(),
              rows.record().line(),
              rows.record().item(),
              bad.reason(),
              rows.record().raw());
        }
      }
    }
  }

  private static void closeAll(Map<Location, ParquetOutput> open) throws IOException {
    for (ParquetOutput output : open.values()) {
      output.close();
    }
    open.clear();
  }
}
