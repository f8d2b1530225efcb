package dev.wearline.transforms.job;

import dev.wearline.transforms.input.Cells;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import org.apache.beam.sdk.annotations.Internal;

/**
 * One kind of database whose tables can be read like files. To register the class, name it in this
 * interface's file under {@code META-INF/services}.
 */
@Internal
public interface TableServer {
  /** The schemes of its addresses, such as {@code postgresql}. */
  Set<String> schemes();

  /**
   * Refuses a table that cannot be reached or read.
   *
   * @param named the columns that options name, of which some may be entries of a JSON column
   */
  Found find(String address, List<String> named);

  /** A table that any worker can read. */
  interface Found extends Serializable {
    /** The address without its login. */
    String shown();

    String name();

    /** The kind of table, in a few words. */
    String format();

    List<String> columns();

    /** The size on disk, or 0 if that is unknown. */
    long bytes();

    /** Starts at the first row. A table that has not changed gives its rows in the same order. */
    Cursor open() throws IOException;
  }

  /** Steps through the rows, and holds only a few of them at a time. */
  interface Cursor extends Cells, Closeable {
    boolean next() throws IOException;

    /**
     * Whether the column's type is a number's, so that its text has a decimal point and no
     * grouping.
     */
    boolean isNumber(int column);
  }
}
