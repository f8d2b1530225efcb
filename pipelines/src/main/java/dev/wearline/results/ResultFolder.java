package dev.wearline.results;

import dev.wearline.transforms.sink.PartFolder;
import dev.wearline.transforms.sink.TableFolder;
import dev.wearline.transforms.sink.TableFormat;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.table.Table;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** A folder that receives a run's tables, as whole files at the end or as parts while it lasts. */
public final class ResultFolder implements Closeable {
  private final Location folder;
  private final OwnedFiles files;
  private final TableFolder staged;
  private final boolean resumed;

  /** What a run will write, and what it reads and therefore must not remove. */
  public record Request(
      TableFormat format,
      int shards,
      List<Table> tables,
      boolean live,
      boolean overwrite,
      boolean resumed,
      List<Location> inputs) {}

  /** Checks that the folder may be written to, and changes nothing yet. */
  public ResultFolder(String name, Request request) {
    if (name.isBlank()) {
      throw new IllegalArgumentException("output is empty; name a folder");
    }
    resumed = request.resumed();
    folder = Location.of(name);
    List<String> names =
        request.live()
            ? request.tables().stream().map(table -> table.name() + "/").toList()
            : new TableFolder(folder, request.format(), request.shards(), request.tables())
                .fileNames();
    files =
        OwnedFiles.claim(
            folder, "summary.json", names, request.overwrite() || resumed, request.inputs());
    staged = new TableFolder(files.staging(), request.format(), request.shards(), request.tables());
  }

  /** Refuses a folder whose own results would hide those of a fleet file's analyses inside it. */
  public static void requireRoomForSections(String name) {
    Location folder = Location.of(name);
    if (folder.exists() && !folder.isFolder()) {
      throw new IllegalArgumentException("output " + folder + " is a file; name a folder");
    }
    if (!name.isBlank() && folder.child("summary.json").exists()) {
      throw new IllegalArgumentException(
          "output " + folder + " holds the results of a single command; name another folder");
    }
  }

  /** Makes the folder, so that one that cannot be written is refused before the run. */
  public void open() {
    files.open();
  }

  public Location location() {
    return folder;
  }

  /** Where the run writes whole tables. */
  public TableFolder staged() {
    return staged;
  }

  /** Puts the staged tables in place of the old ones. */
  public void commit(Map<String, Object> summary) throws IOException {
    files.commit(summary);
  }

  /**
   * Readies the folder for part files, which replace the old results unless they go on from them.
   */
  public void startParts() throws IOException {
    if (resumed) {
      files.declare();
    } else {
      files.removeOld();
    }
    PartFolder parts = parts(true);
    for (Table table : staged.tables()) {
      // A table has its header even while it has no rows.
      if (parts.parts(table).isEmpty()) {
        parts.write(table, List.of());
      }
    }
  }

  public PartFolder parts(boolean provisional) {
    return new PartFolder(folder, staged.format(), staged.tables(), provisional);
  }

  /** Writes or replaces the summary of part files. */
  public void updateSummary(Map<String, Object> summary) throws IOException {
    files.updateSummary(summary);
  }

  @Override
  public void close() throws IOException {
    files.close();
  }
}
