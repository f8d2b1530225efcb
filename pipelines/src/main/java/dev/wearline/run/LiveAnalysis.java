package dev.wearline.run;

import dev.wearline.results.StatusFolder;
import dev.wearline.transforms.job.Display;
import dev.wearline.transforms.job.KeptRows;
import dev.wearline.transforms.stream.Progress;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Quality;
import dev.wearline.transforms.table.Row;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;

/** Follows one analysis of a live job, through what its workers report. */
final class LiveAnalysis {
  final AnalysisRun run;

  private final StatusFolder status;
  private final Display display;
  private final boolean stopsAtEnd;

  private long heartbeatsWhenAllFinished = -1;
  private List<Row> quality = List.of();

  LiveAnalysis(AnalysisRun run, StatusFolder status, Display display) throws IOException {
    this.run = run;
    this.status = status;
    this.display = display;
    stopsAtEnd = run.configured().run.stopAtEnd;
    status.restore();
  }

  /** Takes in the new reports, and shows their alerts and progress. */
  void collect() throws IOException {
    status.collect(this::show);
  }

  /** A run without an end has no last words, so it says what befell its input as that happens. */
  void warnOfNews(Counts counts, Set<String> warningsShown) {
    run.inputWarnings(counts)
        .forEach(
            (key, warning) -> {
              if (warningsShown.add(key)) {
                display.status("Warning: " + run.label() + warning);
              }
            });
  }

  /** Writes the table {@code quality} again if it has changed. */
  void updateQuality(Counts counts) throws IOException {
    List<Row> rows = Quality.rows(counts);
    if (!rows.equals(quality)) {
      run.outputs().replace(Quality.TABLE, rows, List.of());
      quality = rows;
    }
  }

  long changes() {
    return status.changes();
  }

  KeptRows rows() {
    return status.rows();
  }

  /**
   * Whether the input has ended and every sink has all rows. An engine runs its micro-batches one
   * after another, so a heartbeat that comes after all lanes have finished shows that.
   */
  boolean hasDrained() throws IOException {
    Counts counts = rows().counts();
    long heartbeats = counts.get(Progress.HEARTBEATS_AFTER_END);
    if (heartbeats == 0
        || counts.get(Counts.LANES_FINISHED) == 0
        || counts.get(Counts.LANES_FINISHED) < counts.get(Counts.LANES_STARTED)) {
      return false;
    }
    heartbeatsWhenAllFinished =
        heartbeatsWhenAllFinished < 0 ? heartbeats : heartbeatsWhenAllFinished;
    return heartbeats > heartbeatsWhenAllFinished;
  }

  private void show(Row row) {
    if (row.table().equals(Alerts.TABLE) && !stopsAtEnd) {
      Object when = Alerts.isDated(row) ? row.get("ts") : "at position " + row.get("position");
      display.say("ALERT " + when + " " + row.get("asset") + ": " + row.get("message"));
    } else if (row.table().equals(Progress.TABLE) && !run.configured().isOverview()) {
      Double latency = (Double) row.get("latency_p99");
      display.status(
          String.format(
              Locale.ROOT,
              "%s%.0f s: %,d rows read, %,.0f a second; %,d rejected, %,d of them late; lag %,d; p99 latency %s; complete before %s",
              run.label(),
              Uptime.seconds(),
              (Long) row.get("rows_read"),
              Objects.requireNonNullElse((Double) row.get("rows_per_second"), 0.0),
              (Long) row.get("rows_rejected"),
              (Long) row.get("rows_late"),
              (Long) row.get("lag"),
              latency == null ? "-" : String.format(Locale.ROOT, "%.2f s", latency),
              Objects.toString(row.get("complete_before"), "-")));
    }
  }
}
