package dev.wearline.run;

import dev.wearline.results.RunSummary;
import dev.wearline.transforms.job.Display;
import dev.wearline.transforms.job.KeptRows;
import dev.wearline.transforms.job.Overview;
import dev.wearline.transforms.opinion.FailureSample;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Plurals;
import dev.wearline.transforms.table.Quality;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Makes and writes the tables of a fleet file's overview, from the rows kept of all analyses. */
final class OverviewRun {
  /** Its place among the runs, and among the lists of kept rows that its methods take. */
  final int index;

  private final List<AnalysisRun> runs;
  private final AnalysisRun run;
  private final List<FailureSample> trainedOn;
  private final Map<Table, List<Row>> written = new HashMap<>();
  private Overview.Answer answer = new Overview.Answer(Map.of(), List.of());

  private OverviewRun(List<AnalysisRun> runs, int index) {
    this.runs = runs;
    this.index = index;
    run = runs.get(index);
    trainedOn = runs.stream().map(each -> each.configured().analysis.trainedOn()).toList();
  }

  /** Empty unless the runs are those of a fleet file. */
  static Optional<OverviewRun> among(List<AnalysisRun> runs) {
    return IntStream.range(0, runs.size())
        .filter(i -> runs.get(i).configured().isOverview())
        .mapToObj(i -> new OverviewRun(runs, i))
        .findFirst();
  }

  /** Works the tables out again, and writes nothing yet. */
  void update(List<KeptRows> kept, boolean inputHasEnded) throws IOException {
    List<Overview.Other> others = new ArrayList<>();
    long mostRejected = 0;
    for (int i = 0; i < runs.size(); i++) {
      if (i != index) {
        AnalysisRun other = runs.get(i);
        others.add(
            new Overview.Other(
                other.configured().name,
                other.roles(),
                other.configured().analysis.testimony(),
                trainedOn.get(i),
                kept.get(i)));
        mostRejected = Math.max(mostRejected, kept.get(i).counts().get(Counts.ROWS_REJECTED));
      }
    }
    Overview.Answer own =
        ((Overview) run.configured().analysis).answer(kept.get(index), others, inputHasEnded);
    List<String> warnings = new ArrayList<>(own.warnings());
    long rejected = kept.get(index).counts().get(Counts.ROWS_REJECTED);
    if (inputHasEnded && rejected > mostRejected) {
      warnings.add(
          Plurals.count(rejected, "row")
              + " could not be read for the states and the scorecard; see its table rejects");
    }
    answer = new Overview.Answer(own.tables(), warnings);
  }

  KeptRows rows(List<KeptRows> kept) {
    return kept.get(index).with(answer.tables());
  }

  RunSummary summary(List<KeptRows> kept, boolean finished) throws IOException {
    Counts counts = kept.get(index).counts();
    answer.tables().forEach((table, rows) -> counts.addRows(table, rows.size()));
    return run.summary(counts, finished).withNotes(answer.warnings());
  }

  /** Writes the tables that have changed. */
  void write() throws IOException {
    for (Map.Entry<Table, List<Row>> table : answer.tables().entrySet()) {
      List<Row> before = written.get(table.getKey());
      if (!table.getValue().equals(before)) {
        run.outputs()
            .replace(table.getKey(), table.getValue(), before == null ? List.of() : before);
        written.put(table.getKey(), table.getValue());
      }
    }
  }

  /** Commits the tables, and ends the run's output with the top of the list. */
  void conclude(List<KeptRows> kept, RunSummary summary, AnalysisRun.Commit commit, Display display)
      throws IOException {
    write();
    List<Row> quality = Quality.rows(summary.counts());
    if (!quality.isEmpty()) {
      run.outputs().replace(Quality.TABLE, quality, List.of());
    }
    commit.accept(run, summary);
    display.say("");
    display.say("== " + run.configured().name + " ==");
    answer.warnings().forEach(warning -> display.status("Warning: " + run.label() + warning));
    display.say("Results are in " + String.join(" and ", run.places()));
    run.configured().analysis.show(rows(kept), summary.counts(), display);
  }
}
