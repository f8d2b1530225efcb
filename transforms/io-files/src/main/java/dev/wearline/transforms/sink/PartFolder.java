package dev.wearline.transforms.sink;

import dev.wearline.transforms.sort.Entry;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.Table;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import org.apache.beam.sdk.annotations.Internal;

/**
 * A folder that receives rows as they come, in part files under a folder for each table. A part
 * appears whole, and parts sort by the time they were written.
 *
 * @param provisional whether running rows are written too, and not only final ones
 */
public record PartFolder(
    Location folder, TableFormat format, List<Table> tables, boolean provisional)
    implements Serializable {
  public PartFolder {
    tables = List.copyOf(tables);
  }

  /** Writes the rows, sorted, as one new part. */
  @Internal
  public void write(Table table, List<Row> rows) throws IOException {
    String name =
        String.format(
            Locale.ROOT,
            "part-%013d-%s%s",
            System.currentTimeMillis(),
            UUID.randomUUID().toString().substring(0, 8),
            format.extension());
    Location hidden = folder.child(table.name()).child("." + name);
    RowEncoder encoder = format.encoder();
    List<Entry> lines = new ArrayList<>();
    for (Row row : rows) {
      lines.add(new Entry(row.sortKey(), encoder.encode(row)));
    }
    // The sort is stable, so the later of two rows with one key stays later.
    lines.sort((first, second) -> Arrays.compareUnsigned(first.key(), second.key()));
    folder
        .child(table.name())
        .child(name)
        .replaceWith(
            hidden,
            out ->
                encoder.writeFile(
                    table,
                    sink -> {
                      for (Entry line : lines) {
                        sink.accept(line);
                      }
                    },
                    out));
  }

  /** Writes the rows as the table's only part. */
  @Internal
  public void replace(Table table, List<Row> rows) throws IOException {
    List<Location> outdated = parts(table);
    write(table, rows);
    for (Location part : outdated) {
      part.delete();
    }
  }

  /** The parts of a table, oldest first. */
  @Internal
  public List<Location> parts(Table table) throws IOException {
    return folder.child(table.name()).entries().stream()
        .filter(part -> part.name().startsWith("part-"))
        .toList();
  }

  /** The rows of a part in the packed format. */
  @Internal
  public static List<Row> readPacked(Location part, Table table) throws IOException {
    List<Row> rows = new ArrayList<>();
    PackedEncoder.read(part, table, rows::add);
    return rows;
  }
}
