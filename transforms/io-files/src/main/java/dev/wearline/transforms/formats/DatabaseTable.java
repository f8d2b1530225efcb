package dev.wearline.transforms.formats;

import dev.wearline.transforms.input.Blanks;
import dev.wearline.transforms.job.TableServer;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A table of a database, read as a file of one part whose lines are the rows. */
record DatabaseTable(TableServer.Found table) implements TableFile {
  @Override
  public Content content() {
    return Content.ofTable(table.shown(), table.name(), table.bytes());
  }

  @Override
  public List<String> columns() {
    return table.columns();
  }

  @Override
  public String format() {
    return table.format();
  }

  @Override
  public Part whole() {
    return new Part(0, Long.MAX_VALUE, 1);
  }

  @Override
  public List<Part> split(long bytes) {
    return List.of(whole());
  }

  @Override
  public RecordReader open(Part part) throws IOException {
    return new Records(table.open(), columns().size());
  }

  private static final class Records implements RecordReader {
    private final TableServer.Cursor cursor;
    private final int width;
    private long line;

    Records(TableServer.Cursor cursor, int width) {
      this.cursor = cursor;
      this.width = width;
    }

    @Override
    public boolean next() throws IOException {
      line++;
      return cursor.next();
    }

    @Override
    public String text(int column) {
      return column < width ? Blanks.strip(cursor.text(column)) : "";
    }

    /** A stored number has its value whatever decimal mark the table's texts have. */
    @Override
    public double plainNumber(int column, char decimalMark) {
      if (column >= width || !cursor.isNumber(column)) {
        return RecordReader.super.plainNumber(column, decimalMark);
      }
      String text = cursor.text(column);
      double number = text.isEmpty() ? Double.NaN : Double.parseDouble(text);
      return Math.abs(number) < 1e15 ? number : Double.NaN;
    }

    @Override
    public int cellCount() {
      return width;
    }

    @Override
    public long line() {
      return line;
    }

    @Override
    public String raw() {
      return IntStream.range(0, width).mapToObj(cursor::text).collect(Collectors.joining(","));
    }

    /** All rows of a database's table have the same shape. */
    @Override
    public void checkShape() {}

    @Override
    public void close() throws IOException {
      cursor.close();
    }
  }
}
