package dev.wearline.transforms.formats;

import dev.wearline.transforms.trees.Trees;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A file of nested records; {@link TreeFile} makes a table of it. */
interface TreeSource extends Serializable {
  /** The format in a few words. */
  String format();

  Reader open(Part part) throws IOException;

  default Part whole() {
    return new Part(0, Long.MAX_VALUE, 1);
  }

  default List<Part> split(long bytes) throws IOException {
    return List.of(whole());
  }

  /** Steps through the records. */
  interface Reader extends Closeable {
    boolean next() throws IOException;

    /** The record as one of {@link Trees}, or throws {@link BadRow}. */
    Object record();

    /** Its line, or else its number from 1. */
    long line();

    /** The reader that stands at the record, if that is a line of JSON. */
    default @Nullable DelimitedReader jsonLine() {
      return null;
    }

    default String raw() {
      return Trees.toJson(record());
    }
  }
}
