package dev.wearline.cli;

import dev.wearline.results.RunSummary;
import dev.wearline.terminal.Terminal;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Row;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Option;

/** The share of bad rows that a run puts up with, and its last words. */
final class RejectLimit {
  @Option(
      names = "--maxRejects",
      paramLabel = "SHARE",
      description = "Exit with 3 above this share of bad rows. Default: 0.1.")
  private double maxRejects = 0.1;

  void check() {
    if (!(maxRejects >= 0 && maxRejects <= 1)) {
      throw new IllegalArgumentException(
          "maxRejects is " + maxRejects + ", but must be a share from 0 to 1");
    }
  }

  /** Says how the rows fared and where the results are, and returns the exit status. */
  int conclude(
      RunSummary summary, List<Row> firstRejects, List<String> outputs, Terminal terminal) {
    Counts counts = summary.counts();
    terminal.table("First rejects", firstRejects, "source", "position", "reason");
    terminal.say("");
    terminal.say(
        String.format(
            Locale.ROOT,
            "Read %s in %.1f s: %,d used, %,d filtered, %,d rejected.",
            Terminal.count(counts.get(Counts.ROWS_READ), "row"),
            summary.seconds(),
            counts.get(Counts.ROWS_USED),
            counts.get(Counts.ROWS_FILTERED),
            counts.get(Counts.ROWS_REJECTED)));
    if (!outputs.isEmpty()) {
      terminal.say("Results are in " + String.join(" and ", outputs));
    }
    if (!allows(counts)) {
      terminal.status(
          String.format(
              Locale.ROOT,
              "wearline: %.1f%% of the rows were rejected, more than --maxRejects=%s; mend them, or raise it.",
              100 * share(counts),
              Alerts.readable(maxRejects)));
      return Wearline.TOO_MANY_REJECTS;
    }
    return Wearline.DONE;
  }

  boolean allows(Counts counts) {
    return share(counts) <= maxRejects;
  }

  private static double share(Counts counts) {
    return (double) counts.get(Counts.ROWS_REJECTED) / Math.max(1, counts.get(Counts.ROWS_READ));
  }
}
