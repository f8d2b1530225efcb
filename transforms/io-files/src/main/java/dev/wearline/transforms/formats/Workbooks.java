package dev.wearline.transforms.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import dev.wearline.transforms.input.ColumnNames;
import dev.wearline.transforms.input.FormatHints;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.storage.Location;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** One sheet of an Excel workbook, as CSV with the same line numbers. */
final class Workbooks {
  private static final long MOST_BYTES = 128 << 20;
  private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|\\\\.");

  private static final int SERIAL_OF_1970 = 25_569;
  private static final int ROWS_WITH_NAMES = 300;

  private Workbooks() {}

  static boolean isWorkbook(List<Archived> members) {
    return members.stream().anyMatch(member -> member.path().equals("xl/workbook.xml"));
  }

  static Bytes toText(
      String name, Location file, List<Archived> members, FormatHints hints, Consumer<String> notes)
      throws IOException {
    if (members.stream().mapToLong(Archived::size).sum() > MOST_BYTES) {
      throw new IOException("it expands beyond the limit of 128 MiB for workbooks; save it as CSV");
    }
    try (InputStream in = file.open(0);
        ReadableWorkbook book = new ReadableWorkbook(in, new ReadingOptions(true, false))) {
      List<Sheet> sheets = book.getSheets().toList();
      if (hints.sheet().isPresent()) {
        return read(named(name, sheets, hints.sheet().get()));
      }
      List<Sheet> visible =
          sheets.stream()
              .filter(sheet -> sheet.getVisibility() == SheetVisibility.VISIBLE)
              .toList();
      Text chosen = new Text("", "");
      for (Sheet sheet : visible.isEmpty() ? sheets : visible) {
        Text next = read(sheet);
        chosen = next.isBetterThan(chosen, hints.named()) ? next : chosen;
      }
      if (sheets.size() > 1) {
        notes.accept(
            "of the "
                + sheets.size()
                + " sheets in "
                + name
                + ", only "
                + chosen.name()
                + " is read; --sheet takes another: "
                + listing(sheets));
      }
      return chosen;
    } catch (InputException refusal) {
      throw refusal;
    } catch (RuntimeException e) {
      throw new IOException("it is not a valid workbook; save it again, or as CSV", e);
    }
  }

  private static Sheet named(String file, List<Sheet> sheets, String wanted) {
    int index = ColumnNames.indexOf(wanted, sheets.stream().map(Sheet::getName).toList());
    if (index < 0) {
      throw new InputException(
          "--sheet=" + wanted + ": " + file + " has no such sheet, only " + listing(sheets));
    }
    return sheets.get(index);
  }

  private static String listing(List<Sheet> sheets) {
    return sheets.stream()
        .map(
            sheet ->
                sheet.getName()
                    + (sheet.getVisibility() == SheetVisibility.VISIBLE ? "" : " (hidden)"))
        .collect(Collectors.joining(", "));
  }

  private static Text read(Sheet sheet) throws IOException {
    return new Text(sheet.getName(), toCsv(sheet));
  }

  private static String toCsv(Sheet sheet) throws IOException {
    List<List<String>> lines = new ArrayList<>();
    try (Stream<Row> rows = sheet.openStream()) {
      rows.forEach(
          row -> {
            while (lines.size() < Math.min(row.getRowNum() - 1, 1 << 20)) {
              lines.add(List.of());
            }
            lines.add(row.stream().map(Workbooks::text).toList());
          });
    }
    int width = lines.stream().mapToInt(List::size).max().orElse(0);
    if ((long) width * lines.size() > MOST_BYTES) {
      throw new IOException("it expands beyond the limit of 128 MiB for workbooks; save it as CSV");
    }
    StringWriter text = new StringWriter();
    try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(text)) {
      lines.forEach(
          line ->
              csv.writeRecord(
                  Stream.concat(
                          line.stream(), Collections.nCopies(width - line.size(), "").stream())
                      .toList()));
    }
    return text.toString();
  }

  private static String text(@Nullable Cell cell) {
    if (cell == null || cell.getValue() == null) {
      return cell == null ? "" : Objects.toString(cell.getRawValue(), "");
    }
    if (cell.getValue() instanceof BigDecimal number) {
      String format =
          LITERALS.matcher(Objects.toString(cell.getDataFormatString(), "")).replaceAll("");
      if (cell.getType() == CellType.NUMBER || cell.getType() == CellType.FORMULA) {
        // A format with hours in brackets shows a duration, which stays a number.
        boolean showsClock = format.matches("(?i).*h+:m.*");
        if (showsClock && number.signum() >= 0 && number.doubleValue() < 1) {
          return cell.asDate().toLocalTime().toString();
        }
        if (format.matches("(?i).*[yd].*")
            || (showsClock && number.doubleValue() > SERIAL_OF_1970)) {
          return cell.asDate().toString();
        }
        // A format of zeros is how a sheet shows 7 as 007.
        return format.matches("00+") && number.scale() <= 0
            ? String.format(Locale.ROOT, "%0" + format.length() + "d", number.toBigInteger())
            : number.toString();
      }
    }
    return cell.getValue().toString().replaceAll("\\R", " ");
  }

  record Text(String name, String text) implements Bytes {
    /** A later sheet wins only by more of the named columns, or over a cover page. */
    boolean isBetterThan(Text earlier, List<String> named) {
      long more = namesFound(named) - earlier.namesFound(named);
      long rows = earlier.rowsWithValues();
      return more > 0
          || (more == 0
              && (earlier.text.matches("[,\"\\s]*")
                  || (rows < 10 && rowsWithValues() > 20 * rows)));
    }

    private long namesFound(List<String> named) {
      Set<String> cells =
          text.lines()
              .limit(ROWS_WITH_NAMES)
              .flatMap(line -> Stream.of(line.split(",")))
              .map(ColumnNames::simplify)
              .collect(Collectors.toSet());
      return named.stream()
          .filter(column -> !column.isEmpty() && cells.contains(ColumnNames.simplify(column)))
          .count();
    }

    private long rowsWithValues() {
      return text.lines()
          .limit(ROWS_WITH_NAMES)
          .filter(line -> Stream.of(line.split(",")).anyMatch(TextHead.VALUE.asMatchPredicate()))
          .count();
    }

    @Override
    public InputStream open(long offset) throws IOException {

      return Bytes.wrap(new ByteArrayInputStream(text.getBytes(UTF_8)), in -> in, offset);
    }
  }
}
