package dev.wearline.replay.convert;

import dev.wearline.transforms.formats.ParquetInput;
import dev.wearline.transforms.storage.Location;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.io.output.CountingOutputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.ColumnWriteStore;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.ColumnChunkPageWriteStore;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.DelegatingPositionOutputStream;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.xerial.snappy.Snappy;

/**
 * One Parquet file being written. It does without Avro, which refuses names such as "Torque [Nm]".
 */
final class ParquetOutput implements Closeable {
  private static final ParquetProperties USUAL = ParquetProperties.builder().build();

  private final MessageType schema;
  private final ParquetFileWriter writer;
  private final SnappyPages snappy = new SnappyPages();

  ParquetOutput(Location file, MessageType schema) throws IOException {
    this.schema = schema;
    writer =
        new ParquetFileWriter(
            new Target(file), schema, ParquetFileWriter.Mode.OVERWRITE, 0, 0, null, USUAL);
    writer.start();
  }

  /** A column that is not copied as it is stored has the type in its place. */
  static MessageType schema(List<String> names, ColumnType[] types, StoredTypes stored) {
    return new MessageType(
        "readings",
        IntStream.range(0, types.length)
            .mapToObj(i -> stored.of(names.get(i)).orElseGet(() -> field(names.get(i), types[i])))
            .toList());
  }

  /** Copies the row groups of a file with the same schema, without decoding them. */
  void append(Location piece) throws IOException {
    try (ParquetFileReader reader = ParquetInput.open(piece)) {
      reader.appendTo(writer);
    }
  }

  void write(RowGroup group) throws IOException {
    writer.startBlock(group.rows());
    for (int i = 0; i < group.columns.length; i++) {
      MessageType alone = new MessageType(schema.getName(), schema.getType(i));
      try (ColumnChunkPageWriteStore pages =
              new ColumnChunkPageWriteStore(
                  snappy,
                  alone,
                  USUAL.getAllocator(),
                  USUAL.getColumnIndexTruncateLength(),
                  USUAL.getPageWriteChecksumEnabled());
          ColumnWriteStore store = USUAL.newColumnWriteStore(alone, pages)) {
        group.columns[i].write(group.rows(), alone, store);
        store.flush();
        pages.flushToFileWriter(writer);
      }
    }
    writer.endBlock();
  }

  @Override
  public void close() throws IOException {
    writer.end(Map.of());
  }

  private static Type field(String name, ColumnType type) {
    return switch (type) {
      case INTEGER -> Types.optional(PrimitiveTypeName.INT64).named(name);
      case TRUTH -> Types.optional(PrimitiveTypeName.BOOLEAN).named(name);
      case NUMBER, EMPTY -> Types.optional(PrimitiveTypeName.DOUBLE).named(name);
      case TIME ->
          Types.optional(PrimitiveTypeName.INT64)
              .as(LogicalTypeAnnotation.timestampType(true, LogicalTypeAnnotation.TimeUnit.MICROS))
              .named(name);
      case TEXT ->
          Types.optional(PrimitiveTypeName.BINARY)
              .as(LogicalTypeAnnotation.stringType())
              .named(name);
    };
  }

  /** The library's own way to Snappy leads through Hadoop, which is slow to load. */
  private static final class SnappyPages extends ByteArrayOutputStream
      implements CompressionCodecFactory.BytesInputCompressor {
    /** The library copies each page before it asks for the next. */
    private byte[] packed = {};

    @Override
    public BytesInput compress(BytesInput page) throws IOException {
      reset();
      page.writeAllTo(this);
      int most = Snappy.maxCompressedLength(count);
      packed = packed.length < most ? new byte[most] : packed;
      return BytesInput.from(packed, 0, Snappy.compress(buf, 0, count, packed, 0));
    }

    @Override
    public CompressionCodecName getCodecName() {
      return CompressionCodecName.SNAPPY;
    }

    @Override
    public void release() {
      reset();
    }
  }

  private record Target(Location file) implements OutputFile {
    @Override
    public PositionOutputStream create(long blockSize) throws IOException {
      CountingOutputStream out = new CountingOutputStream(file.create());
      return new DelegatingPositionOutputStream(out) {
        @Override
        public long getPos() {
          return out.getByteCount();
        }
      };
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSize) throws IOException {
      return create(blockSize);
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }
}
