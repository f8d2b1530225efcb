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

  /** Refuses a table that cannot be reached or read. */
  Found find(String address);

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
  }
}
