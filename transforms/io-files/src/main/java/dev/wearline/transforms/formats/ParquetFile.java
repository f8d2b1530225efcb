package dev.wearline.transforms.formats;

import static java.util.Objects.requireNonNull;

import dev.wearline.transforms.input.ColumnNames;
import dev.wearline.transforms.input.FormatHints;
import dev.wearline.transforms.input.InputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/**
 * A Parquet file, read by its own schema. A column is fetched only when a cell of it is asked for.
 * A part holds the row groups that start in its range, and a row's line is its number from 1.
 */
record ParquetFile(Content content, List<String> columns) implements TableFile {
  static TableFile of(Content content, FormatHints hints) throws IOException {
    if (!content.isStored()) {
      throw new IOException("it is Parquet inside an archive; unpack it first");
    }
    try (ParquetFileReader file = ParquetInput.open(content)) {
      List<String> names = List.copyOf(leavesByName(file).keySet());
      TableFiles.checkWidth(content.name(), names.size());
      boolean namesInside =
          hints.named().stream()
              .map(ColumnNames::caseless)
              .anyMatch(
                  name ->
                      leavesByName(file).entrySet().stream()
                          .anyMatch(
                              column ->
                                  column.getValue().get(0).getMaxRepetitionLevel() > 0
                                      && Stream.of(".", "[]")
                                          .anyMatch(
                                              mark ->
                                                  name.startsWith(
                                                      ColumnNames.caseless(column.getKey())
                                                          + mark))));
      return namesInside
          ? TreeFile.of(content, new ParquetTrees(content), hints, List.of())
          : new ParquetFile(content, names);
    }
  }

  @Override
  public String format() {
    return "Parquet";
  }

  @Override
  public boolean isColumnar() {
    return true;
  }

  @Override
  public Part whole() {
    return new Part(0, Long.MAX_VALUE, 1);
  }

  @Override
  public List<Part> split(long bytes) throws IOException {
    List<Part> parts = new ArrayList<>();
    Part rest = whole();
    long line = 1;
    try (ParquetFileReader file = ParquetInput.open(content)) {
      for (BlockMetaData group : file.getRowGroups()) {
        if (group.getRowCount() > 0 && group.getStartingPos() - rest.start() >= bytes / 4) {
          parts.add(new Part(rest.start(), group.getStartingPos(), rest.firstLine()));
          rest = new Part(group.getStartingPos(), Long.MAX_VALUE, line);
        }
        line += group.getRowCount();
      }
    }
    parts.add(rest);
    return parts;
  }

  @Override
  public RecordReader open(Part part) throws IOException {
    return new Rows(content.name(), ParquetInput.open(content), part);
  }

  /** A union, which Avro writers store as the fields member0, member1 and so on, is one column. */
  private static Map<String, List<ColumnDescriptor>> leavesByName(ParquetFileReader file) {
    return file.getFileMetaData().getSchema().getColumns().stream()
        .collect(
            Collectors.groupingBy(
                leaf ->
                    String.join(".", ParquetColumn.pathOf(leaf, file.getFileMetaData().getSchema()))
                        .replaceFirst("\\.member\\d+$", ""),
                LinkedHashMap::new,
                Collectors.toList()));
  }

  /** A union has no one type. */
  @Override
  public List<Optional<Type>> storedTypes() throws IOException {
    try (ParquetFileReader file = ParquetInput.open(content)) {
      MessageType schema = file.getFileMetaData().getSchema();
      return leavesByName(file).values().stream()
          .map(
              leaves ->
                  leaves.size() > 1 && leaves.get(0).getMaxRepetitionLevel() == 0
                      ? Optional.<Type>empty()
                      : Optional.of(
                          schema.getType(
                              ParquetColumn.pathOf(leaves.get(0), schema).toArray(String[]::new))))
          .toList();
    }
  }

  private static final class Rows implements RecordReader {
    private final String name;
    private final ParquetFileReader file;
    private final Part part;
    private final List<List<ColumnDescriptor>> leaves;
    private final @Nullable ParquetColumn[] loaded;
    private final @Nullable Object[] latestValues;
    private final @Nullable String[] latestTexts;
    private int group = -1;
    private long rowsInGroup;
    private long row;
    private long line;

    Rows(String name, ParquetFileReader file, Part part) {
      this.name = name;
      this.file = file;
      this.part = part;
      leaves = List.copyOf(leavesByName(file).values());
      loaded = new ParquetColumn[leaves.size()];
      latestValues = new Object[loaded.length];
      latestTexts = new String[loaded.length];
      line = part.firstLine() - 1;
    }

    @Override
    public boolean next() {
      for (row++; row >= rowsInGroup; row = 0) {
        if (++group >= file.getRowGroups().size()) {
          return false;
        }
        BlockMetaData next = file.getRowGroups().get(group);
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
      return ParquetValues.text(value(column));
    }

    @Override
    public String repeatedText(int column) {
      Object value = value(column);
      if (!Objects.equals(value, latestValues[column]) || latestTexts[column] == null) {
        latestValues[column] = value;
        latestTexts[column] = ParquetValues.text(value);
      }
      return requireNonNull(latestTexts[column]);
    }

    @Override
    public double plainNumber(int column, char decimalMark) {
      Object value = value(column);
      double number =
          value instanceof Double || value instanceof Long
              ? ((Number) value).doubleValue()
              : Double.NaN;
      return Math.abs(number) < 1e15 ? number : Double.NaN;
    }

    @Override
    public List<Object> stored(int column) {
      return value(column) == null ? List.of() : requireNonNull(loaded[column]).stored();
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
      file.close();
    }

    private @Nullable Object value(int index) {
      try {
        ParquetColumn column = loaded[index];
        if (column == null) {
          column = new ParquetColumn(file, group, leaves.get(index));
          loaded[index] = column;
        }
        return column.at(row);
      } catch (IOException | RuntimeException e) {
        throw new InputException(
            name,
            new IOException(
                "column "
                    + leaves.get(index).get(0).getPath()[0]
                    + " is damaged, or its codec "
                    + file.getRowGroups().get(group).getColumns().get(0).getCodec()
                    + " is not read",
                e));
      }
    }
  }
}
