package dev.wearline.replay.convert;

import org.jspecify.annotations.Nullable;

import org.apache.parquet.io.api.RecordConsumer;

import org.apache.parquet.io.LocalInputFile;

import org.apache.parquet.io.InputFile;

import org.apache.parquet.hadoop.api.WriteSupport;

import org.apache.parquet.hadoop.ParquetFileWriter;

import org.apache.parquet.hadoop.ParquetFileReader;

import org.apache.parquet.column.ParquetProperties;

import org.apache.parquet.ParquetReadOptions;

import org.apache.hadoop.conf.Configuration;

import java.util.stream.IntStream;

import java.nio.file.Path;

import static java.util.Objects.requireNonNull;

import dev.wearline.transforms.decode.RowDecoder;
import dev.wearline.transforms.files.PlannedRows;
import dev.wearline.transforms.formats.RecordReader;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.time.Micros;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.output.CountingOutputStream;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.DelegatingPositionOutputStream;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;

/**
 * One Parquet file being written. It does without Avro, which refuses names such as "Torque [Nm]".
 */
final class ParquetOutput implements Closeable {
  private static final long ROW_GROUP_BYTES = 16 << 20;

  private final ParquetWriter<ParquetRow> writer;

  ParquetOutput(Location file, MessageType schema) throws IOException {
    writer =
        new Builder(new Target(file), schema)
            .withConf(new PlainParquetConfiguration())
            .withCompressionCodec(CompressionCodecName.SNAPPY)
            .withRowGroupSize(ROW_GROUP_BYTES)
            .build();
  }

  /** A column that is not copied as it is stored has the type in its place. */
  static MessageType schema(List<String> names, ColumnType[] types, StoredTypes stored) {
    return new MessageType(
        "readings",
        IntStream.range(0, types.length)
            .mapToObj(i -> stored.of(names.get(i)).orElseGet(() -> field(names.get(i), types[i])))
            .toList());
  }

  /** Copies the row groups of local files with this schema into one file, and deletes those. */
  static void join(List<Location> pieces, Location file, MessageType schema) throws IOException {
    ParquetFileWriter whole =
        new ParquetFileWriter(
            new Target(file),
            schema,
            ParquetFileWriter.Mode.OVERWRITE,
            ROW_GROUP_BYTES,
            0,
            null,
            ParquetProperties.builder().build());
    whole.start();
    for (Location piece : pieces) {
      InputFile input = new LocalInputFile(Path.of(piece.toString()));
      ParquetReadOptions options = ParquetReadOptions.builder(new PlainParquetConfiguration()).build();
      try (ParquetFileReader reader = ParquetFileReader.open(input, options)) {
        reader.appendTo(whole);
      }
      piece.delete();
    }
    whole.end(Map.of());
  }

  void write(ParquetRow row) throws IOException {
    writer.write(row);
  }

  @Override
  public void close() throws IOException {
    writer.close();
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

  private static final class Builder extends ParquetWriter.Builder<ParquetRow, Builder> {
    private final MessageType schema;

    Builder(OutputFile file, MessageType schema) {
      super(file);
      this.schema = schema;
    }

    @Override
    protected Builder self() {
      return this;
    }

    @Override
    @SuppressWarnings("deprecation") // The library still demands it.
    protected WriteSupport<ParquetRow> getWriteSupport(Configuration unused) {
      return new Rows(schema);
    }
  }

  private static final class Rows extends WriteSupport<ParquetRow> {
    private final MessageType schema;
    private @Nullable RecordConsumer out;

    Rows(MessageType schema) {
      this.schema = schema;
    }

    @Override
    @SuppressWarnings("deprecation") // The library still demands it.
    public WriteContext init(Configuration unused) {
      return new WriteContext(schema, Map.of());
    }

    @Override
    public void prepareForWrite(RecordConsumer consumer) {
      out = consumer;
    }

    @Override
    public void write(ParquetRow row) {
      row.write(requireNonNull(out), schema);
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
