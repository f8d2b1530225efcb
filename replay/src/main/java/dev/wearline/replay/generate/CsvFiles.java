package dev.wearline.replay.generate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import dev.wearline.models.life.Weibull;
import dev.wearline.transforms.storage.Location;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/** Where generated rows go: a folder with a file for each part, or one file for all. */
public final class CsvFiles implements Closeable {
  private final Location output;
  private final boolean single;
  private final List<Location> written = new ArrayList<>();
  private @Nullable CsvWriter csv;
  private long rows;

  public CsvFiles(Location output) {
    this.output = output;
    single = output.toString().matches(".*\\.(csv|txt)(\\.gz)?");
  }

  /** The file for the truth. Its underscore keeps it from being read as input. */
  public Location truthFile() {
    return single
        ? output.parent().child("_" + output.name() + ".truth.json")
        : output.child("_truth.json");
  }

  public boolean isSingleFile() {
    return single;
  }

  public long rows() {
    return rows;
  }

  public List<Location> written() {
    return List.copyOf(written);
  }

  void startPart(String name, List<String> header) throws IOException {
    if (single && csv != null) {
      return;
    }
    close();
    Location file = single ? output : output.child(name + ".csv");
    OutputStream out = file.create();
    csv =
        CsvWriter.builder()
            .lineDelimiter(LineDelimiter.LF)
            .build(
                file.toString().endsWith(".gz") ? new GZIPOutputStream(out, 1 << 16) : out, UTF_8);
    csv.writeRecord(header);
    written.add(file);
  }

  void row(String... cells) {
    requireNonNull(csv).writeRecord(cells);
    rows++;
  }

  static String decimals(double value, int places) {
    return BigDecimal.valueOf(Math.round(value * StrictMath.pow(10, places)), places)
        .toPlainString();
  }

  static Map<String, Object> describe(Weibull life) {
    return Map.of("scale", life.scale(), "shape", life.shape(), "location", life.location());
  }

  @Override
  public void close() throws IOException {
    if (csv != null) {
      csv.close();
      csv = null;
    }
  }
}
