package dev.wearline.transforms.formats;

import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/**
 * A file of delimited text, whose records fill the part {@code whole}.
 *
 * @param names the columns, which may be made from two rows; empty if there is no header
 */
record DelimitedFile(
    Content content, Dialect dialect, List<String> names, Part whole, List<String> notes)
    implements TableFile {
  private static final int BUFFER_BYTES = 1 << 17;

  @Override
  public List<String> columns() {
    return hasHeader() ? names : Collections.nCopies(dialect.width(), "");
  }

  @Override
  public String format() {
    if (content.bytes() instanceof Workbooks.Text sheet) {
      return "an Excel workbook, sheet " + sheet.name();
    }
    String mark =
        Map.of(',', "commas", ';', "semicolons", '\t', "tabs", ' ', "spaces")
            .getOrDefault(delimiter(), "'" + delimiter() + "'");
    String encoding =
        content.bytes() instanceof Bytes.Converted converted ? " in " + converted.encoding() : "";
    return "text"
        + encoding
        + " separated by "
        + mark
        + (hasHeader() ? ", data from line " + whole.firstLine() : ", no header");
  }

  @Override
  public boolean hasHeader() {
    return !dialect.header().isEmpty();
  }

  @Override
  public char delimiter() {
    return dialect.delimiter();
  }

  /** Where there are quotes, only reading from the start tells where a record ends. */
  @Override
  public List<Part> split(long bytes) throws IOException {
    if (!content.bytes().isSeekable() || content.size() < 2 * bytes) {
      return List.of(whole);
    }
    List<Part> parts = LineCuts.of(content, whole, bytes, delimiter() != '\n');
    Part rest = parts.remove(parts.size() - 1);
    try (DelimitedReader reader = open(rest)) {
      while (content.size() - rest.start() > bytes * 3 / 2 && reader.next()) {
        if (reader.offset() - rest.start() >= bytes) {
          parts.add(new Part(rest.start(), reader.offset(), rest.firstLine()));
          rest = reader.afterHere();
        }
      }
    }
    parts.add(rest);
    return parts;
  }

  @Override
  public DelimitedReader open(Part part) throws IOException {
    return new DelimitedReader(
        content.name(), content.bytes().open(part.start()), dialect, part, BUFFER_BYTES);
  }

  @Override
  public boolean isDelimited() {
    return !isWorkbook();
  }
}
