package dev.wearline.transforms.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/**
 * A file under folders like {@code date=2024-01-31}, in which Spark and DuckDB keep a column's
 * value.
 */
record PartitionedFile(TableFile file, List<String> columns, List<String> values)
    implements TableFile {
  private static final Pattern FOLDER = Pattern.compile("(?<=^|/)(\\w+)=([^/]*)/");

  static TableFile of(TableFile file) {
    List<String> columns = new ArrayList<>(file.columns());
    List<String> values = new ArrayList<>();
    for (Matcher folder = FOLDER.matcher(file.content().name());
        file.hasHeader() && folder.find(); ) {
      if (columns.stream().noneMatch(folder.group(1)::equalsIgnoreCase)) {
        columns.add(folder.group(1));
        String escaped =
            folder.group(2).replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25");
        values.add(
            escaped.equals("__HIVE_DEFAULT_PARTITION__") ? "" : URLDecoder.decode(escaped, UTF_8));
      }
    }
    return values.isEmpty() ? file : new PartitionedFile(file, columns, values);
  }

  @Override
  public Content content() {
    return file.content();
  }

  @Override
  public String format() {
    return file.format();
  }

  @Override
  public char delimiter() {
    return file.delimiter();
  }

  @Override
  public List<Optional<Type>> storedTypes() throws IOException {
    return Stream.concat(
            file.storedTypes().stream(), values.stream().map(value -> Optional.<Type>empty()))
        .toList();
  }

  @Override
  public boolean isColumnar() {
    return file.isColumnar();
  }

  @Override
  public List<String> notes() {
    return file.notes();
  }

  @Override
  public Part whole() {
    return file.whole();
  }

  @Override
  public List<Part> split(long bytes) throws IOException {
    return file.split(bytes);
  }

  @Override
  public RecordReader open(Part part) throws IOException {
    return new Rows(file.open(part), file.columns().size(), values);
  }

  private record Rows(RecordReader own, int width, List<String> values) implements RecordReader {
    @Override
    public String text(int column) {
      return column < width ? own.text(column) : values.get(column - width);
    }

    @Override
    public double plainNumber(int column, char decimalMark) {
      return column < width ? own.plainNumber(column, decimalMark) : Double.NaN;
    }

    @Override
    public @Nullable Integer item() {
      return own.item();
    }

    @Override
    public long place() {
      return own.place();
    }

    @Override
    public List<Object> stored(int column) {
      return own.stored(column);
    }

    @Override
    public boolean next() throws IOException {
      return own.next();
    }

    @Override
    public long offset() {
      return own.offset();
    }

    @Override
    public int cellCount() {
      return width + values.size();
    }

    @Override
    public long line() {
      return own.line();
    }

    @Override
    public String raw() {
      return own.raw();
    }

    @Override
    public void checkShape() {
      own.checkShape();
    }

    @Override
    public void close() throws IOException {
      own.close();
    }
  }

  @Override
  public boolean isDelimited() {
    return file.isDelimited();
  }
}
