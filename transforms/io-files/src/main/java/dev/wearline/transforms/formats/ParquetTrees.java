package dev.wearline.transforms.formats;

import static java.util.Objects.requireNonNull;

import dev.wearline.transforms.trees.Trees;
import java.io.IOException;
import java.io.Reader;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.jspecify.annotations.Nullable;

/** A Parquet file as nested records, for options that name something inside a list or a map. */
record ParquetTrees(Content content) implements TreeSource {
  @Override
  public String format() {
    return "Parquet";
  }

  @Override
  public Reader open(Part part) throws IOException {
    ParquetFileReader file = ParquetInput.open(content);
    return new Reader() {
      private @Nullable ParquetGroups groups;
      private Object record = Trees.NULL;
      private int group = -1;
      private long left;
      private long line;

      @Override
      public boolean next() throws IOException {
        try {
          while (left == 0) {
            if (++group >= file.getRowGroups().size()) {
              return false;
            }
            left = file.getRowGroups().get(group).getRowCount();
            groups =
                left == 0
                    ? null
                    : new ParquetGroups(file, group, file.getFileMetaData().getSchema());
          }
          record = ParquetGroups.fieldsOf(requireNonNull(groups).next());
        } catch (RuntimeException e) {
          throw new IOException("it is damaged after row " + line, e);
        }
        left--;
        line++;
        return true;
      }

      @Override
      public Object record() {
        return record;
      }

      @Override
      public long line() {
        return line;
      }

      @Override
      public void close() throws IOException {
        file.close();
      }
    };
  }
}
