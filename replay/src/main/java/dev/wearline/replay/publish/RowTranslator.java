package dev.wearline.replay.publish;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.decode.RowDecoder;
import dev.wearline.transforms.formats.RecordReader;
import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.message.Implied;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.sink.CsvLines;
import dev.wearline.transforms.table.Rejects;
import dev.wearline.transforms.time.Micros;
import dev.wearline.transforms.time.TimeTexts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Encodes the rows of one part of a file, so that a job reads them from Kafka as it would from it.
 */
final class RowTranslator {
  private static final Pattern JSON_NUMBER = Pattern.compile("-?(0|[1-9]\\d{0,17})(\\.\\d{1,30})?");

  /** The first rows name their empty cells too, so that a reader learns all the columns. */
  private static final int ROWS_WITH_NULLS = 64;

  private final RowDecoder decoder;
  private final int width;
  private final List<Implied> implied = new ArrayList<>();
  private final List<String> names;
  private final List<String> jsonNames;
  private final String header;
  private final boolean timeIsTheLayouts;
  private final StringBuilder text = new StringBuilder();
  private final CsvLines csvLines = new CsvLines();
  private final TimeTexts times = new TimeTexts();
  private final Matcher jsonNumber = JSON_NUMBER.matcher("");
  private long rows;

  RowTranslator(List<String> columns, RowDecoder decoder, ReadOptions options, boolean csv) {
    this.decoder = decoder;
    width = columns.size();
    timeIsTheLayouts =
        decoder.columnOf(Role.TIME) >= 0
            && !decoder.joinsTimes()
            && !options.columns().containsKey(Role.TIME);
    if (decoder.columnOf(Role.ASSET) < 0 || options.columns().containsKey(Role.ASSET)) {
      implied.add(Implied.ASSET);
    }
    if (!timeIsTheLayouts) {
      implied.add(decoder.columnOf(Role.TIME) < 0 ? Implied.ROW : Implied.TIME);
    }
    if (options.runToFailure()) {
      implied.add(Implied.FAILED);
    }
    implied.addAll(List.of(Implied.POSITION, Implied.TEXT, Implied.REJECT));
    // InfluxDB calls its column _time, as a replay calls a field of its own.
    names =
        Stream.concat(
                columns.stream().map(name -> name.equals(Implied.TIME.field()) ? "time" : name),
                implied.stream().map(Implied::field))
            .toList();
    jsonNames = names.stream().map(name -> quoted(name) + ":").toList();
    // A name that looks like a value would keep a header from being known as one.
    header =
        csv && names.stream().noneMatch(name -> name.matches("[-+.,]*\\d.*"))
            ? csvLines.of(names.toArray(String[]::new))
            : "";
  }

  /**
   * Encodes the record.
   *
   * @param reading its asset, time and position; null if not even those can be read
   * @param doubtful whether some job may reject it
   */
  OutgoingRow encode(RecordReader record, @Nullable Reading reading, boolean doubtful, long due) {
    String[] cells = new String[names.size()];
    String fault = "";
    try {
      record.checkShape();
      for (int i = 0; i < width; i++) {
        cells[i] =
            decoder.mayHaveCommas(i) ? decoder.withDecimalPoint(record.text(i)) : record.text(i);
      }
    } catch (BadRow bad) {
      fault = bad.reason();
      Arrays.fill(cells, "");
    }
    if (reading != null && timeIsTheLayouts) {
      cells[decoder.columnOf(Role.TIME)] = times.of(Micros.toInstant(reading.time()));
    }
    for (int i = 0; i < implied.size(); i++) {
      cells[width + i] =
          switch (implied.get(i)) {
            case ASSET -> reading == null ? "" : reading.asset();
            case TIME -> reading == null ? "" : times.of(Micros.toInstant(reading.time()));
            case ROW -> reading == null ? "" : Long.toString(reading.time() / Micros.SECOND);
            case FAILED -> reading != null && reading.failed() ? "1" : "0";
            case POSITION -> Long.toString(reading == null ? 0 : reading.position());
            case TEXT -> doubtful ? Rejects.shorten(record.raw()) : "";
            case REJECT -> fault;
          };
    }
    return new OutgoingRow(
        due,
        reading == null ? "" : reading.asset(),
        header,
        header.isEmpty() ? jsonObject(cells) : csvLines.of(cells));
  }

  private String jsonObject(String[] cells) {
    boolean withNulls = rows++ < ROWS_WITH_NULLS;
    text.setLength(0);
    for (int i = 0; i < cells.length; i++) {
      if (!cells[i].isEmpty() || (withNulls && i < width)) {
        text.append(text.isEmpty() ? '{' : ',').append(jsonNames.get(i));
        text.append(
            cells[i].isEmpty()
                ? "null"
                : jsonNumber.reset(cells[i]).matches() ? cells[i] : quoted(cells[i]));
      }
    }
    return text.append('}').toString();
  }

  private static String quoted(String text) {
    return "\"" + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + "\"";
  }
}
