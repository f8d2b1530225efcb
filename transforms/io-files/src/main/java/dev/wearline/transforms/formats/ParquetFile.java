package dev.wearline.transforms.formats;

import dev.wearline.transforms.input.ColumnNames;
import dev.wearline.transforms.input.FormatHints;
import java.io.IOException;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ParquetMetadata;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/**
 * A Parquet file, read by its own schema. A part holds the row groups that start in its range, and
 * a row's line is its number from 1.
 */
final class ParquetFile implements TableFile {
  private static final long serialVersionUID = 1;
  private static final Pattern MEMBER = Pattern.compile("\\.member\\d+$");

  private final Content content;
  private final List<String> columns;

  /** Planning opens a file many times, but a plan of many files must not hold all their footers. */
  private transient @Nullable Reference<ParquetMetadata> knownFooter;

  private ParquetFile(Content content, ParquetMetadata footer) {
    this.content = content;
    columns = List.copyOf(leavesByName(footer).keySet());
    knownFooter = new WeakReference<>(footer);
  }

  static TableFile of(Content content, FormatHints hints) throws IOException {
    if (!content.isStored()) {
      throw new IOException("it is Parquet inside an archive; unpack it first");
    }
    ParquetMetadata footer = readFooter(content);
    ParquetFile file = new ParquetFile(content, footer);
    TableFiles.checkWidth(content.name(), file.columns.size());
    List<String> insides =
        leavesByName(footer).entrySet().stream()
            .filter(column -> column.getValue().get(0).getMaxRepetitionLevel() > 0)
            .map(column -> ColumnNames.caseless(column.getKey()))
            .flatMap(name -> Stream.of(name + ".", name + "[]"))
            .toList();
    return hints.named().stream()
            .map(ColumnNames::caseless)
            .anyMatch(name -> insides.stream().anyMatch(name::startsWith))
        ? TreeFile.of(content, new ParquetTrees(content), hints, List.of())
        : file;
  }

  @Override
  public Content content() {
    return content;
  }

  @Override
  public List<String> columns() {
    return columns;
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
    for (BlockMetaData group : footer().getBlocks()) {
      if (group.getRowCount() > 0 && group.getStartingPos() - rest.start() >= bytes / 4) {
        parts.add(new Part(rest.start(), group.getStartingPos(), rest.firstLine()));
        rest = new Part(group.getStartingPos(), Long.MAX_VALUE, line);
      }
      line += group.getRowCount();
    }
    parts.add(rest);
    return parts;
  }

  @Override
  public RecordReader open(Part part) throws IOException {
    ParquetMetadata footer = footer();
    return new ParquetRows(content, footer, List.copyOf(leavesByName(footer).values()), part);
  }

  /** A union has no one type. */
  @Override
  public List<Optional<Type>> storedTypes() throws IOException {
    ParquetMetadata footer = footer();
    MessageType schema = footer.getFileMetaData().getSchema();
    return leavesByName(footer).values().stream()
        .map(
            leaves ->
                leaves.size() > 1 && leaves.get(0).getMaxRepetitionLevel() == 0
                    ? Optional.<Type>empty()
                    : Optional.of(
                        schema.getType(
                            ParquetColumn.pathOf(leaves.get(0), schema).toArray(String[]::new))))
        .toList();
  }

  private ParquetMetadata footer() throws IOException {
    ParquetMetadata footer = knownFooter == null ? null : knownFooter.get();
    if (footer == null) {
      footer = readFooter(content);
      knownFooter = new WeakReference<>(footer);
    }
    return footer;
  }

  private static ParquetMetadata readFooter(Content content) throws IOException {
    try (ParquetFileReader file = ParquetInput.open(content)) {
      return file.getFooter();
    }
  }

  /** A union, which Avro writers store as the fields member0, member1 and so on, is one column. */
  private static Map<String, List<ColumnDescriptor>> leavesByName(ParquetMetadata footer) {
    MessageType schema = footer.getFileMetaData().getSchema();
    return schema.getColumns().stream()
        .collect(
            Collectors.groupingBy(
                leaf ->
                    MEMBER
                        .matcher(String.join(".", ParquetColumn.pathOf(leaf, schema)))
                        .replaceFirst(""),
                LinkedHashMap::new,
                Collectors.toList()));
  }
}
