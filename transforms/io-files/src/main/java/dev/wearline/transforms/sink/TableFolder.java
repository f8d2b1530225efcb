package dev.wearline.transforms.sink;

import dev.wearline.transforms.sort.Runs;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.RowBlock;
import dev.wearline.transforms.table.Table;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.beam.sdk.annotations.Internal;

/**
 * A folder to write some tables to.
 *
 * @param shards 0 for one sorted file a table, or the number of sorted part files in its folder
 */
public record TableFolder(Location folder, TableFormat format, int shards, List<Table> tables)
    implements Serializable {
  private static final int MOST_SHARDS = 1000;

  public TableFolder {
    if (shards < 0 || shards > MOST_SHARDS) {
      throw new IllegalArgumentException(
          "shards is " + shards + ", but must be from 1 to " + MOST_SHARDS);
    }
    tables = List.copyOf(tables);
  }

  /** The paths of all files, from the folder. */
  @Internal
  public List<String> fileNames() {
    return tables.stream()
        .flatMap(
            table ->
                IntStream.range(0, Math.max(1, shards)).mapToObj(shard -> fileName(table, shard)))
        .toList();
  }

  /** Gives rows in any order. */
  @Internal
  public interface RowSource {
    void drainTo(Consumer<RowBlock> blocks) throws IOException;
  }

  /** Writes rows without a pipeline. */
  @Internal
  public void write(RowSource rows) throws IOException {
    RunWriter writer = new RunWriter(this);
    rows.drainTo(
        block -> {
          try {
            writer.add(block);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
    Map<String, List<Location>> runs = writer.finish();
    for (String name : fileNames()) {
      merge(name, runs.getOrDefault(name, List.of()));
    }
    scratch().delete();
  }

  /** Passes on the rows of a table in the packed format, while the receiver returns true. */
  @Internal
  public void readPacked(Table table, Predicate<Row> receiver) throws IOException {
    PackedEncoder.read(folder.child(fileName(table, 0)), table, receiver);
  }

  /** Whether the table has been written. */
  @Internal
  public boolean holds(Table table) {
    return folder.child(fileName(table, 0)).exists();
  }

  String fileName(Table table, int shard) {
    return shards == 0
        ? table.name() + format.extension()
        : String.format(Locale.ROOT, "%s/part-%05d%s", table.name(), shard, format.extension());
  }

  Location scratch() {
    return folder.child(".sorting");
  }

  /** Makes one of the files from its sorted runs. It appears whole or not at all. */
  void merge(String fileName, List<Location> runs) throws IOException {
    Table table =
        tables.stream()
            .filter(each -> fileName.startsWith(each.name() + (shards == 0 ? "." : "/")))
            .findFirst()
            .orElseThrow();
    folder
        .child(fileName)
        .replaceWith(
            scratch().child(UUID.randomUUID().toString()),
            out ->
                format.encoder().writeFile(table, sink -> Runs.merge(runs, scratch(), sink), out));
  }
}
