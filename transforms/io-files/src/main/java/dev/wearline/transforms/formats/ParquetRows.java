package dev.wearline.transforms.formats;

import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.storage.Location;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.metadata.ParquetMetadata;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;

/** Steps through a part of a Parquet file. A column is fetched only when a cell is asked for. */
final class ParquetRows implements RecordReader {
  private static final int LOCAL_BUFFER = 64 << 10;

  /** Each read of a remote file is a request. */
  private static final int REMOTE_BUFFER = 4 << 20;

  private final Content content;
  private final ParquetMetadata footer;
  private final Part part;
  private final List<List<ColumnDescriptor>> leaves;
  private final @Nullable ParquetColumn[] loaded;
  private final ParquetCodecs codecs = new ParquetCodecs();
  private final SeekableByteChannel file;

  /** The library's reader, which only lists and maps need. */
  private @Nullable ParquetFileReader library;

  private int group = -1;
  private long rowsInGroup;
  private long row;
  private long line;

  /** The leaves are those of each column. */
  ParquetRows(
      Content content, ParquetMetadata footer, List<List<ColumnDescriptor>> leaves, Part part)
      throws IOException {
    this.content = content;
    this.footer = footer;
    this.leaves = leaves;
    this.part = part;
    loaded = new ParquetColumn[leaves.size()];
    line = part.firstLine() - 1;
    file = content.file().orElseThrow().channel();
  }

  @Override
  public boolean next() {
    for (row++; row >= rowsInGroup; row = 0) {
      if (++group >= footer.getBlocks().size()) {
        return false;
      }
      BlockMetaData next = footer.getBlocks().get(group);
      boolean ours =
          next.getRowCount() > 0
              && next.getStartingPos() >= part.start()
              && next.getStartingPos() < part.end();
      rowsInGroup = ours ? next.getRowCount() : 0;
      Arrays.fill(loaded, null);
    }
    line++;
    return true;
  }

  @Override
  public String text(int column) {
    try {
      return column(column).text(row);
    } catch (IOException | RuntimeException e) {
      throw damaged(column, e);
    }
  }

  @Override
  public double plainNumber(int column, char decimalMark) {
    try {
      return column(column).number(row);
    } catch (IOException | RuntimeException e) {
      throw damaged(column, e);
    }
  }

  @Override
  public List<Object> stored(int column) {
    try {
      return column(column).stored(row);
    } catch (IOException | RuntimeException e) {
      throw damaged(column, e);
    }
  }

  @Override
  public long offset() {
    BlockMetaData own = footer.getBlocks().get(group);
    return own.getStartingPos() + (long) ((double) own.getCompressedSize() * row / rowsInGroup);
  }

  @Override
  public int cellCount() {
    return loaded.length;
  }

  @Override
  public long line() {
    return line;
  }

  /** The cells that have been asked for. */
  @Override
  public String raw() {
    return IntStream.range(0, loaded.length)
        .mapToObj(i -> loaded[i] == null ? "" : text(i))
        .collect(Collectors.joining(","));
  }

  @Override
  public void checkShape() {
    // Every row has the schema's shape.
  }

  @Override
  public void close() throws IOException {
    try (file;
        Closeable unused = library) {
      codecs.release();
    }
  }

  private ParquetColumn column(int index) throws IOException {
    ParquetColumn column = loaded[index];
    if (column == null) {
      column = load(leaves.get(index));
      loaded[index] = column;
    }
    return column;
  }

  private ParquetColumn load(List<ColumnDescriptor> own) throws IOException {
    ColumnDescriptor first = own.get(0);
    if (first.getMaxRepetitionLevel() == 0) {
      return own.size() == 1
          ? simple(first)
          : new ParquetColumn.Union(own.stream().map(this::simple).toList());
    }
    library = library == null ? ParquetInput.open(content) : library;
    MessageType whole = footer.getFileMetaData().getSchema();
    MessageType field = new MessageType(whole.getName(), whole.getType(first.getPath()[0]));
    return new ParquetColumn.Nested(new ParquetGroups(library, group, field), first, whole);
  }

  private ParquetColumn.Simple simple(ColumnDescriptor leaf) {
    ColumnChunkMetaData chunk =
        footer.getBlocks().get(group).getColumns().stream()
            .filter(each -> Arrays.equals(each.getPath().toArray(), leaf.getPath()))
            .findFirst()
            .orElseThrow();
    boolean isLocal = content.file().flatMap(Location::local).isPresent();
    return new ParquetColumn.Simple(
        new ParquetLeaf(
            leaf,
            new ParquetPages(file, chunk, codecs, isLocal ? LOCAL_BUFFER : REMOTE_BUFFER),
            footer.getFileMetaData().getCreatedBy()));
  }

  private InputException damaged(int column, Exception cause) {
    return new InputException(
        content.name(),
        new IOException(
            "column "
                + leaves.get(column).get(0).getPath()[0]
                + " is damaged, or its codec "
                + footer.getBlocks().get(group).getColumns().get(0).getCodec()
                + " is not read",
            cause));
  }
}
