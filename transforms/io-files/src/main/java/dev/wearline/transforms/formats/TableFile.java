package dev.wearline.transforms.formats;

import java.io.IOException;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.apache.beam.sdk.annotations.Internal;
import org.apache.parquet.schema.Type;

/** A file whose format and columns are known. */
@Internal
public interface TableFile extends Serializable {
  Content content();

  /** The column names; empty ones where the file gives none. */
  List<String> columns();

  /** The format in a few words. */
  String format();

  default boolean hasHeader() {
    return true;
  }

  /** Whether the file is text whose cells a delimiter separates. */
  default boolean isDelimited() {
    return false;
  }

  default boolean isWorkbook() {
    return content().bytes() instanceof Workbooks.Text;
  }

  /** The type of each column, where Parquet stores it with one. */
  default List<Optional<Type>> storedTypes() throws IOException {
    return Collections.nCopies(columns().size(), Optional.empty());
  }

  /** What separates the cells, which hints at how numbers are written. */
  default char delimiter() {
    return ',';
  }

  /** Whether a column costs nothing until it is read. */
  default boolean isColumnar() {
    return false;
  }

  /** What the user should know about how the file is read. */
  default List<String> notes() {
    return List.of();
  }

  Part whole();

  /** Parts of about this size that hold every record once. */
  List<Part> split(long bytes) throws IOException;

  RecordReader open(Part part) throws IOException;
}
