package dev.wearline.run;

import static java.util.Objects.requireNonNull;

import dev.wearline.results.RunSummary;
import dev.wearline.transforms.job.Display;
import dev.wearline.transforms.job.KeptRows;
import dev.wearline.transforms.job.RejectLimit;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Plurals;
import dev.wearline.transforms.table.Quality;
import dev.wearline.transforms.table.Rejects;
import dev.wearline.transforms.table.Row;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** The last words of a run: how its rows fared, and where its results are. */
public final class Conclusion {
  private static final int REJECTS_SHOWN = 3;

  private static final int PROBLEMS_SHOWN = 5;

  private Conclusion() {}

  public static List<Row> firstRejects(KeptRows results) throws IOException {
    return results.first(Rejects.TABLE, REJECTS_SHOWN);
  }

  /** Returns false if more rows were rejected than the limit allows. */
  public static boolean show(
      RunSummary summary,
      List<Row> firstRejects,
      List<String> outputs,
      RejectLimit limit,
      Display display) {
    Counts counts = summary.counts();
    display.table(
        "Worst problems, from the table quality",
        Quality.rows(counts).stream()
            .sorted(Comparator.comparingLong(row -> -(Long) requireNonNull(row.get("count"))))
            .limit(PROBLEMS_SHOWN)
            .toList(),
        "count",
        "column",
        "problem",
        "text");
    display.table("First rejects", firstRejects, "source", "position", "reason");
    display.say("");
    display.say(
        String.format(
            Locale.ROOT,
            "Read %s in %.1f s: %,d used, %,d filtered, %,d rejected.",
            Plurals.count(counts.get(Counts.ROWS_READ), "row"),
            summary.seconds(),
            counts.get(Counts.ROWS_USED),
            counts.get(Counts.ROWS_FILTERED),
            counts.get(Counts.ROWS_REJECTED)));
    if (counts.get(Counts.ROWS_READ) == 0) {
      display.status(
          "Warning: the input had no rows, so these results say nothing about the fleet");
    }
    if (!outputs.isEmpty()) {
      display.say("Results are in " + String.join(" and ", outputs));
    }
    if (!limit.allows(counts)) {
      display.status("wearline: " + limit.complaint(counts));
    }
    return limit.allows(counts);
  }
}
