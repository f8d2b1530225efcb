package dev.wearline.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.errorprone.annotations.FormatMethod;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;

/** Runs {@code bin/wearline} from the project's folder, and reads what it wrote. */
public final class Product {
  private Product() {}

  public static List<String> command(Object... arguments) {
    return Stream.concat(Stream.of("bin/wearline"), Stream.of(arguments).map(String::valueOf))
        .toList();
  }

  /** Returns the seconds that the whole process took. */
  public static double run(Object... arguments) throws IOException {
    long start = System.nanoTime();
    Process process = new ProcessBuilder(command(arguments)).redirectErrorStream(true).start();
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.onExit().join().exitValue() != 0) {
      throw new IOException(command(arguments) + " failed:\n" + printed);
    }
    return (System.nanoTime() - start) / 1e9;
  }

  public static List<NamedCsvRecord> table(Path folder, String name) throws IOException {
    try (Stream<NamedCsvRecord> rows =
        CsvReader.builder().ofNamedCsvRecord(folder.resolve(name + ".csv")).stream()) {
      return rows.toList();
    }
  }

  /** A text file, unpacked if its name ends in {@code .gz}. */
  public static BufferedReader text(Path file) throws IOException {
    InputStream bytes = Files.newInputStream(file);
    return new BufferedReader(
        new InputStreamReader(
            file.toString().endsWith(".gz") ? new GZIPInputStream(bytes) : bytes, UTF_8));
  }

  public static double number(NamedCsvRecord row, String column) {
    return row.getField(column).isEmpty() ? Double.NaN : Double.parseDouble(row.getField(column));
  }

  @FormatMethod
  public static void say(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }
}
