package dev.wearline.terminal;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

class ProgressLinesTest {
  @Test
  void aLineComesOnlyEveryFewSeconds() {
    StringWriter err = new StringWriter();
    double[] now = {0};
    ProgressLines progress =
        new ProgressLines(
            new Terminal(new CommandLine(CommandSpec.create()).setErr(new PrintWriter(err, true))),
            () -> now[0]);
    for (; now[0] < 12; now[0]++) {
      progress.report(
          now[0] < 8 ? "Reading" : "Sorting", (long) (1000 * now[0]), now[0] < 8 ? 0 : 20_000);
    }

    assertThat(
        err.toString().lines().toList(),
        contains("Reading: 5,000 rows", "Sorting: 50%, about 10 s left in this step"));
  }
}
