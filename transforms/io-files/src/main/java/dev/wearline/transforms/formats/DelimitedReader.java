package dev.wearline.transforms.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.Blanks;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.input.PlainNumbers;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the records of a part of delimited text. Blank rows and repeated headers are no records.
 */
final class DelimitedReader implements RecordReader {
  private static final int LONGEST_LINE = 4 << 20;
  private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
  private static final char NOT_DECODED = 0xFFFD;

  private final String name;
  private final InputStream in;
  private final Dialect dialect;
  private final RecordScanner record;
  private final long end;
  private final int headerBytes;
  private @Nullable RecentBytes<String> texts;
  private byte[] buffer;
  private long bufferOffset;
  private int position;
  private int limit;
  private boolean exhausted;
  private long line;
  private long nextLine;

  /** The stream must stand at the start of the part, and go on to the end of the file. */
  DelimitedReader(String name, InputStream in, Dialect dialect, Part part, int bufferBytes) {
    this.name = name;
    this.in = in;
    this.dialect = dialect;
    record = new RecordScanner(dialect.delimiter());
    buffer = new byte[bufferBytes];
    bufferOffset = part.start();
    end = part.end();
    headerBytes = String.join(",", dialect.header()).getBytes(UTF_8).length;
    nextLine = part.firstLine();
  }

  /** Reads text that is in memory where it lies, and shares repeated texts with other readers. */
  DelimitedReader(byte[] text, Dialect dialect, @Nullable RecentBytes<String> texts) {
    this("a message", InputStream.nullInputStream(), dialect, new Part(0, Long.MAX_VALUE, 1), 0);
    this.texts = texts;
    buffer = text;
    limit = text.length;
    exhausted = true;
    record.use(buffer, limit, exhausted);
  }

  @Override
  public boolean next() throws IOException {
    while (offset() < end && !(exhausted && position == limit)) {
      int next = scan();
      if (next != RecordScanner.NEEDS_MORE && record.lines > 1 && !hasWidth()) {
        // Two stray quotes must not swallow the good rows between them.
        next = record.spoilFirstLine();
      }
      if ((next == RecordScanner.NEEDS_MORE ? limit : next) - position > LONGEST_LINE) {
        throw new InputException(
            "line " + nextLine + " of " + name + " is longer than the limit of 4 MiB");
      }
      if (next == RecordScanner.NEEDS_MORE) {
        fill();
        continue;
      }
      position = next;
      line = nextLine;
      nextLine += record.lines;
      if (record.badQuote || !(isBlankFrom(0) || repeatsHeader())) {
        refuseOtherHeader();
        return true;
      }
    }
    return false;
  }

  @Override
  public long line() {
    return line;
  }

  /**
   * Backslashes escape quotes only in a record that cannot be read otherwise, since a cell may end
   * in one.
   */
  private int scan() {
    record.backslashes = false;
    int next = record.scan(position);
    if (next == RecordScanner.NEEDS_MORE || isWellFormed() || !record.hasEscapedQuote()) {
      return next;
    }
    record.backslashes = true;
    next = record.scan(position);
    if (next == RecordScanner.NEEDS_MORE || isWellFormed()) {
      return next;
    }
    record.backslashes = false;
    return record.scan(position);
  }

  private boolean isWellFormed() {
    return !record.badQuote && hasWidth();
  }

  /** The part that starts with the current record. */
  Part fromHere() {
    return new Part(bufferOffset + record.recordStart, end, line);
  }

  /** The part that starts after the current record. */
  Part afterHere() {
    return new Part(offset(), end, nextLine);
  }

  @Override
  public long offset() {
    return bufferOffset + position;
  }

  @Override
  public int cellCount() {
    return record.cells;
  }

  @Override
  public String raw() {
    return decode(record.recordStart, record.recordEnd, false);
  }

  @Override
  public void checkShape() {
    if (record.badQuote) {
      throw new BadRow("a quote is not closed, or text follows it");
    }
    if (!hasWidth()) {
      throw BadRow.wrongWidth(record.cells, dialect.width());
    }
  }

  @Override
  public String text(int column) {
    return text(column, dialect.surelyUtf8());
  }

  @Override
  public String repeatedText(int column) {
    if (column >= record.cells || record.isQuoted(column)) {
      return text(column);
    }
    if (texts == null) {
      texts = new RecentBytes<>();
    }
    int start = record.starts[column];
    int stop = record.ends[column];
    String known = texts.get(buffer, start, stop);
    return known != null ? known : texts.put(buffer, start, stop, text(column));
  }

  /** The cell's text, whether or not its bytes are valid. */
  String anyText(int column) {
    return text(column, false);
  }

  @Override
  public double plainNumber(int column, char decimalMark) {
    return PlainNumbers.parse(buffer, record.starts[column], record.ends[column], decimalMark);
  }

  @Override
  public void plainNumbers(int[] columns, char decimalMark, double[] values) {
    int[] starts = record.starts;
    int[] ends = record.ends;
    for (int i = 0; i < columns.length; i++) {
      values[i] = PlainNumbers.parse(buffer, starts[columns[i]], ends[columns[i]], decimalMark);
    }
  }

  @Override
  public boolean hasLeadingZero(int column) {
    return PlainNumbers.hasLeadingZero(buffer, record.starts[column], record.ends[column]);
  }

  /** The bytes that hold the record, until the next one is read. */
  byte[] buffer() {
    return buffer;
  }

  int recordStart() {
    return record.recordStart;
  }

  int recordEnd() {
    return record.recordEnd;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  private String text(int column, boolean strict) {
    if (column >= record.cells || record.starts[column] == record.ends[column]) {
      return "";
    }
    String text = decode(record.starts[column], record.ends[column], strict);
    if (!record.isQuoted(column)) {
      return Blanks.strip(text);
    }
    return Blanks.strip(
        record.backslashes ? text.replaceAll("[\\\\\"]\"", "\"") : text.replace("\"\"", "\""));
  }

  private String decode(int start, int stop, boolean strict) {
    String text = new String(buffer, start, stop - start, UTF_8);
    if (text.indexOf(NOT_DECODED) < 0
        || Arrays.equals(text.getBytes(UTF_8), Arrays.copyOfRange(buffer, start, stop))) {
      return text;
    }
    if (strict) {
      throw new BadRow("the row is not valid UTF-8, as the file's start is; see --encoding");
    }
    return dialect.surelyUtf8() ? text : new String(buffer, start, stop - start, WINDOWS_1252);
  }

  private boolean hasWidth() {
    int width = dialect.width();
    return width == 0 || (record.cells >= width && isBlankFrom(width));
  }

  private boolean isBlankFrom(int firstCell) {
    for (int cell = firstCell; cell < record.cells; cell++) {
      for (int i = record.starts[cell]; i < record.ends[cell]; i++) {
        if ((buffer[i] & 0xFF) > ' ') {
          return false;
        }
      }
    }
    return true;
  }

  private boolean repeatsHeader() {
    List<String> header = dialect.header();
    if (header.isEmpty() || record.cells < header.size()) {
      return false;
    }
    int last = header.size() - 1;
    return mayBe(last, header.get(last))
        && mayBe(0, header.get(0))
        && IntStream.rangeClosed(0, last).allMatch(i -> anyText(i).equals(header.get(i)));
  }

  /** A cell nearly always differs from a name in its length or start, which spares decoding it. */
  private boolean mayBe(int cell, String name) {
    int start = record.starts[cell];
    return name.isEmpty()
        || (record.ends[cell] - start >= name.length()
            && (buffer[start] == name.charAt(0) || buffer[start] <= '"' || buffer[start] == '\\'));
  }

  /** The header's names in another order take as many bytes as the header, which few rows do. */
  private void refuseOtherHeader() {
    int length = record.recordEnd - record.recordStart;
    List<String> header = dialect.header();
    if ((length == headerBytes || length == headerBytes + 2 * header.size())
        && header.size() > 1
        && header.contains(anyText(0))
        && IntStream.range(0, header.size())
            .mapToObj(this::anyText)
            .sorted()
            .toList()
            .equals(header.stream().sorted().toList())) {
      throw new InputException(
          "line "
              + line
              + " of "
              + name
              + " is a header with the columns in another order; split the file there");
    }
  }

  private void fill() throws IOException {
    int kept = limit - position;
    byte[] target = kept > buffer.length / 2 ? new byte[buffer.length * 2] : buffer;
    System.arraycopy(buffer, position, target, 0, kept);
    buffer = target;
    bufferOffset += position;
    position = 0;
    limit = kept + in.readNBytes(buffer, kept, buffer.length - kept);
    exhausted = limit < buffer.length;
    record.use(buffer, limit, exhausted);
  }
}
