package dev.wearline.run;

import dev.wearline.results.RunSummary;
import dev.wearline.transforms.decode.InputRoles;
import dev.wearline.transforms.job.Analysis;
import dev.wearline.transforms.job.ConfiguredAnalysis;
import dev.wearline.transforms.job.Display;
import dev.wearline.transforms.job.KeptRows;
import dev.wearline.transforms.job.OutputOptions;
import dev.wearline.transforms.job.QualityWarnings;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Quality;
import dev.wearline.transforms.table.Row;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * One analysis in a run: where its tables go, and what is said of it.
 *
 * @param roleList the roles that it took, as they are shown
 */
record AnalysisRun(
    ConfiguredAnalysis configured,
    InputRoles roles,
    Map<String, Object> roleList,
    List<String> notes,
    List<String> countNames,
    Function<Counts, Map<String, String>> sourceWarnings,
    Outputs outputs,
    String version,
    String runner) {

  /** Puts the tables in place, and the summary after them. */
  interface Commit {
    void accept(AnalysisRun run, RunSummary summary) throws IOException;
  }

  /** Starts a line about this analysis, where a job has several. */
  String label() {
    return configured.section().map(name -> name + ": ").orElse("");
  }

  RunSummary summary(Counts counts, boolean finished) {
    return new RunSummary(
        version,
        configured.name,
        runner,
        roles.layout().label(),
        roleList,
        counts,
        countNames,
        Stream.concat(notes.stream(), warnings(counts).stream()).toList(),
        Uptime.seconds(),
        finished);
  }

  private List<String> warnings(Counts counts) {
    return Stream.concat(
            inputWarnings(counts).values().stream(),
            Stream.concat(
                QualityWarnings.ofFailureValues(configured.readOptions, roles, counts).stream(),
                configured.analysis.warnings(roles, counts).stream()))
        .toList();
  }

  /** What befell the input, each under a key that stays the same while its count grows. */
  Map<String, String> inputWarnings(Counts counts) {
    Map<String, String> warnings = new LinkedHashMap<>(sourceWarnings.apply(counts));
    warnings.putAll(QualityWarnings.of(counts));
    return warnings;
  }

  /** Shows and commits the results. Returns false if too many rows were rejected. */
  boolean conclude(KeptRows results, RunSummary summary, Commit commit, Display display)
      throws IOException {
    Analysis analysis = configured.analysis;
    List<Row> rejects = Conclusion.firstRejects(results);
    if (configured.section().isPresent()) {
      display.say("");
      display.say("== " + configured.name + " ==");
    }
    warnings(summary.counts()).forEach(warning -> display.status("Warning: " + label() + warning));
    analysis.show(results, summary.counts(), display);
    List<Row> quality = Quality.rows(summary.counts());
    if (!quality.isEmpty()) {
      outputs.replace(Quality.TABLE, quality, List.of());
    }
    commit.accept(this, summary);
    analysis.saveBeside(results, roles, display);
    return Conclusion.show(summary, rejects, places(), configured.run.output.limit, display);
  }

  /** Where its results are, as the user is told. */
  List<String> places() {
    OutputOptions output = configured.run.output;
    return configured.section().isEmpty()
        ? output.shown()
        : Stream.concat(
                output.folders(configured.section()).stream(),
                output.servers().stream().map(OutputOptions::shown))
            .toList();
  }
}
