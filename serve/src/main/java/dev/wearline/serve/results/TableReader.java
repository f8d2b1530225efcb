package dev.wearline.serve.results;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.wearline.replay.export.ResultTables;
import dev.wearline.transforms.formats.RecordReader;
import dev.wearline.transforms.formats.TableFile;
import dev.wearline.transforms.formats.TableFiles;
import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.ColumnNames;
import dev.wearline.transforms.input.FormatHints;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.Table;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads a file that a job wrote back into rows. Columns are found by name, and may be absent. */
final class TableReader {
  static final ObjectMapper JSON = new ObjectMapper();

  private static final Pattern GUARDED_FORMULA = Pattern.compile("'[-=+@\t\r].*", Pattern.DOTALL);

  private TableReader() {}

  static void read(Location location, String name, Receiver receiver) throws IOException {
    List<Table> shapes =
        ResultTables.ALL.stream().filter(table -> table.name().equals(name)).toList();
    Set<String> known =
        shapes.get(0).columnNames().stream().map(ColumnNames::simplify).collect(Collectors.toSet());
    Optional<TableFile> opened = TableFiles.open(location, FormatHints.ofCsv(known));
    if (opened.isEmpty()) {
      return;
    }
    TableFile file = opened.get();
    Table table =
        Collections.max(
            shapes,
            Comparator.comparingLong(
                shape ->
                    -shape.columnNames().stream()
                        .filter(column -> !file.columns().contains(column))
                        .count()));
    int[] places = table.columnNames().stream().mapToInt(file.columns()::indexOf).toArray();
    int asset = file.columns().indexOf("asset");
    boolean isCsv = location.name().endsWith(".csv");
    try (RecordReader records = file.open(file.whole())) {
      while (records.next()) {
        if (asset < 0 || receiver.wants(table, text(records.text(asset), isCsv))) {
          receiver.accept(row(table, places, records, isCsv, location));
        }
      }
    }
  }

  private static Row row(
      Table table, int[] places, RecordReader record, boolean isCsv, Location file)
      throws IOException {
    @Nullable Object[] cells = new Object[places.length];
    try {
      record.checkShape();
      for (int i = 0; i < cells.length; i++) {
        String cell = places[i] < 0 ? "" : record.text(places[i]);
        cells[i] =
            cell.isEmpty()
                ? null
                : switch (table.columns().get(i).type()) {
                  case TEXT -> text(cell, isCsv);
                  case INTEGER -> Long.valueOf(cell);
                  case NUMBER -> Double.valueOf(cell);
                  case TIME -> Instant.parse(cell);
                  case FLAG -> cell.equals("1") || cell.equals("true");
                };
      }
    } catch (BadRow | NumberFormatException | DateTimeException e) {
      throw new IOException(
          "line " + record.line() + " of " + file + " is not as Wearline wrote it", e);
    }
    return Row.of(table, cells);
  }

  private static String text(String cell, boolean isCsv) {
    return isCsv && cell.startsWith("'") && GUARDED_FORMULA.matcher(cell).matches()
        ? cell.substring(1)
        : cell;
  }
}
