package dev.wearline.replay.convert;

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

  private final List<ColumnType> types;
  private final List<Boolean> isCopied;
  private final MessageType schema;
  private final ParquetWriter<Group> writer;

  ParquetOutput(Location file, Map<String, ColumnType> columns, StoredTypes stored)
      throws IOException {
    isCopied = columns.keySet().stream().map(name -> stored.of(name).isPresent()).toList();
    types = List.copyOf(columns.values());
    schema =
        new MessageType(
            "readings",
            columns.entrySet().stream()
                .map(
                    column ->
                        stored
                            .of(column.getKey())
                            .orElseGet(() -> field(column.getKey(), column.getValue())))
                .toList());
    writer =
        ExampleParquetWriter.builder(new Target(file))
            .withConf(new PlainParquetConfiguration())
            .withType(schema)
            .withCompressionCodec(CompressionCodecName.SNAPPY)
            .withRowGroupSize(ROW_GROUP_BYTES)
            .build();
  }

  /** Writes a row, given where each column is in it; -1 for one that it lacks. */
  void write(PlannedRows.Cursor rows, int[] places) throws IOException {
    RecordReader row = rows.record();
    RowDecoder decoder = rows.decoder();
    Group cells = new SimpleGroup(schema);
    for (int i = 0; i < places.length; i++) {
      if (places[i] >= 0 && isCopied.get(i)) {
        StoredTypes.copy(row.stored(places[i]), cells, i);
        continue;
      }
      String text = places[i] < 0 ? "" : row.text(places[i]);
      ColumnType type = text.isEmpty() ? ColumnType.EMPTY : types.get(i);
      switch (type) {
        case EMPTY -> {}
        case TEXT -> cells.add(i, asText(rows, places[i]));
        case TRUTH -> {
          if (text.equals("true") || text.equals("false")) {
            cells.add(i, text.equals("true"));
          }
        }
        case TIME -> cells.add(i, rows.time().orElseThrow());
        case INTEGER, NUMBER -> {
          double number = decoder.number(row, places[i]);
          if (!Double.isNaN(number) && type == ColumnType.INTEGER) {
            cells.add(i, Long.parseLong(text));
          } else if (!Double.isNaN(number)) {
            cells.add(i, number);
          }
        }
      }
    }
    writer.write(cells);
  }

  @Override
  public void close() throws IOException {
    writer.close();
  }

  /**
   * In a column with a bad cell the good ones are text too, but no longer depend on the file's
   * style.
   */
  private static String asText(PlannedRows.Cursor rows, int column) {
    RecordReader row = rows.record();
    RowDecoder decoder = rows.decoder();
    if (ColumnType.holdsTime(decoder, column) && rows.time().isPresent()) {
      return Micros.toInstant(rows.time().getAsLong()).toString();
    }
    return decoder.mayHaveCommas(column)
        ? decoder.withDecimalPoint(row.text(column))
        : row.text(column);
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
