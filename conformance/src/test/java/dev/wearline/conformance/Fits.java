package dev.wearline.conformance;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Runs {@code wearline fit}. */
final class Fits {
  private Fits() {}

  /** The options are parted by spaces. */
  static Results of(Path folder, Object input, String options) throws IOException {
    Path output = Files.createTempDirectory(folder, "fit");
    run(input, options, "--output=" + output).succeeded();
    return new Results(output);
  }

  static Launcher.Outcome run(Object input, String options, String... more) throws IOException {
    return Launcher.run(
        Stream.of(
                Stream.of("fit", "--input=" + input),
                Stream.of(options.split(" ")),
                Stream.of(more))
            .flatMap(each -> each)
            .filter(each -> !each.isEmpty())
            .toArray(String[]::new));
  }

  /** Writes a table whose rows are parted by spaces. */
  static Path table(Path folder, String rows) throws IOException {
    return Files.write(Files.createTempFile(folder, "lives", ".csv"), List.of(rows.split(" ")));
  }

  /** NaN if the cell is empty. */
  static double number(Map<String, String> row, String column) {
    return row.get(column).isEmpty() ? Double.NaN : Double.parseDouble(row.get(column));
  }

  /** Checks pairs of a column and its value, each to a relative 10^-4. */
  static void assertNear(Map<String, String> row, Object... pairs) {
    for (int i = 0; i < pairs.length; i += 2) {
      double wanted = ((Number) pairs[i + 1]).doubleValue();
      assertThat(
          pairs[i] + " of " + row,
          number(row, (String) pairs[i]),
          closeTo(wanted, 1e-4 * Math.abs(wanted)));
    }
  }
}
