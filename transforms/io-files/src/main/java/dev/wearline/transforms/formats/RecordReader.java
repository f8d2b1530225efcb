package dev.wearline.transforms.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.Cells;
import dev.wearline.transforms.input.PlainNumbers;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;

/** Steps through the records of a file. Its cells are those of the current record. */
@Internal
public interface RecordReader extends Cells, Closeable {
  boolean next() throws IOException;

  int cellCount();

  /** The line on which the record starts, from 1. */
  long line();

  /** The record's place among those of its line, where a line gives several. */
  default @Nullable Integer item() {
    return null;
  }

  /** A number that orders the file's records, and that no two share. */
  default long place() {
    return line();
  }

  /**
   * The values of a cell as they are stored, where its column has one of {@link
   * TableFile#storedTypes}.
   */
  default List<Object> stored(int column) {
    return List.of();
  }

  /** About how many of the file's bytes lie before the next record; 0 if that is not known. */
  default long offset() {
    return 0;
  }

  /** Whether a cell that is plainly a number starts like 007. */
  default boolean hasLeadingZero(int column) {
    byte[] text = text(column).getBytes(ISO_8859_1);
    return PlainNumbers.hasLeadingZero(text, 0, text.length);
  }

  /** The record as it stands in the file. */
  String raw();

  /** Throws {@link BadRow} if the record does not have the shape of the others. */
  void checkShape();
}
