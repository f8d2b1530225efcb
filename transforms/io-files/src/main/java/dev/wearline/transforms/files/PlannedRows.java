package dev.wearline.transforms.files;

import static java.util.Objects.requireNonNull;

import dev.wearline.transforms.decode.RowDecoder;
import dev.wearline.transforms.formats.Content;
import dev.wearline.transforms.formats.Part;
import dev.wearline.transforms.formats.RecordReader;
import dev.wearline.transforms.formats.TableFile;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.reading.ReadingQueue;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.RowBuffer;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;

/** The rows of planned files, one after another. */
@Internal
public final class PlannedRows implements Serializable {
  public static final PlannedRows NONE = new PlannedRows(List.of());
  private static final long serialVersionUID = 1;

  private final List<Split> splits;

  PlannedRows(List<Split> splits) {
    this.splits = List.copyOf(splits);
  }

  public List<TableFile> files() {
    return splits.stream()
        .filter(split -> split.part().start() == split.file().whole().start())
        .map(Split::file)
        .toList();
  }

  /**
   * The same rows in parts that can be read at the same time. Small files share a part if the
   * function gives the same for their numbers.
   */
  public List<PlannedRows> parts(IntFunction<?> kindOfFile) {
    List<PlannedRows> parts = new ArrayList<>();
    int first = 0;
    long bytes = 0;
    for (int next = 1; next <= splits.size(); next++) {
      Split last = splits.get(next - 1);
      bytes += last.bytes();
      if (next == splits.size()
          || bytes >= Part.USUAL_BYTES / 2
          || !kindOfFile
              .apply(last.fileNumber())
              .equals(kindOfFile.apply(splits.get(next).fileNumber()))) {
        parts.add(new PlannedRows(splits.subList(first, next)));
        first = next;
        bytes = 0;
      }
    }
    return parts;
  }

  /** Hears of a file, the names of its columns and their roles. */
  public interface FileVisitor {
    void visit(TableFile file, List<String> columns, RowDecoder decoder) throws IOException;
  }

  public void describeFiles(FileVisitor visitor) throws IOException {
    for (Split split : splits) {
      if (split.part().start() == split.file().whole().start()) {
        visitor.visit(split.file(), split.columns(), split.decoder());
      }
    }
  }

  public List<Content> contents() {
    return files().stream().map(TableFile::content).toList();
  }

  /** The names of the columns of all files. */
  public List<String> columns() {
    return splits.stream().flatMap(split -> split.columns().stream()).distinct().toList();
  }

  /**
   * All whole readings in order, in memory. Rejects and the count of rows read go to the buffer.
   */
  public List<Reading> readAll(RowBuffer rows) throws IOException {
    List<Reading> readings = new ArrayList<>();
    try (Cursor cursor = open(0, 0)) {
      cursor.readInto(readings::add, rows, Integer.MAX_VALUE);
    }
    return ReadingQueue.inOrder(readings);
  }

  /** Starts at a place that an earlier cursor gave, or at 0 and 0. */
  public Cursor open(int split, long row) {
    return new Cursor(split, row, false);
  }

  /** Starts at the beginning, and counts its steps as the run's progress. */
  public Cursor openMetered() {
    return new Cursor(0, 0, true);
  }

  /** The size of the input, as the run's progress counts it. */
  public long bytes() {
    return splits.stream().mapToLong(Split::bytes).sum();
  }

  /** Steps through the rows. */
  public final class Cursor implements Closeable {
    private final boolean isMetered;
    private int split;
    private long row;
    private @Nullable SplitReader reader;

    private Cursor(int split, long row, boolean isMetered) {
      this.isMetered = isMetered;
      this.split = split;
      this.row = row;
    }

    /** Moves to the next row, or returns false at the end. */
    public boolean step() throws IOException {
      for (; split < splits.size(); split++, row = 0) {
        if (reader == null) {
          reader = new SplitReader(splits.get(split));
          reader = isMetered ? reader.metered() : reader;
          for (long skipped = 0; skipped < row; skipped++) {
            reader.step();
          }
        }
        if (reader.step()) {
          row++;
          return true;
        }
        close();
      }
      return false;
    }

    /** The present row, or null if it is bad. */
    public @Nullable Reading decodeOrNull() {
      return requireNonNull(reader).decodeOrNull();
    }

    /** The present row's asset, time and position, or null if not even those can be read. */
    public @Nullable Reading identify() {
      return requireNonNull(reader).identify();
    }

    /** Reads and counts up to so many rows, and returns how many there were. */
    public int readInto(Consumer<Reading> readings, RowBuffer rows, int most) throws IOException {

      Rejections reject = new RowReport(rows);
      int read = 0;
      while (read < most && step()) {
        pass(readings, reject);
        read++;
      }
      rows.count(Counts.ROWS_READ, read);
      return read;
    }

    /** Passes the present row to one of the two. */
    public void pass(Consumer<Reading> readings, Rejections rejections) {
      requireNonNull(reader).pass(readings, rejections);
    }

    /** Whether the present row is known not to meet the conditions of {@code --where}. */
    public boolean isUnwanted() {
      return requireNonNull(reader).isUnwanted();
    }

    /** The present row's time, if its cell can be read, whatever its other cells hold. */
    public OptionalLong time() {
      return requireNonNull(reader).time();
    }

    public int fileNumber() {
      return splits.get(split).fileNumber();
    }

    public String source() {
      return splits.get(split).file().content().name();
    }

    public int split() {
      return split;
    }

    public long row() {
      return row;
    }

    public boolean atEnd() {
      return split == splits.size();
    }

    /** The row that was passed on last. */
    public RecordReader record() {
      return requireNonNull(reader).record();
    }

    public List<String> columns() {
      return splits.get(split).columns();
    }

    public RowDecoder decoder() {
      return splits.get(split).decoder();
    }

    @Override
    public void close() throws IOException {
      if (reader != null) {
        reader.close();
        reader = null;
      }
    }
  }
}
