package dev.wearline.run;

import dev.wearline.engine.Engine;
import dev.wearline.graph.Job;
import dev.wearline.graph.JobPipeline;
import dev.wearline.results.ResultFolder;
import dev.wearline.results.RunSummary;
import dev.wearline.transforms.job.Display;
import dev.wearline.transforms.job.KeptRows;
import dev.wearline.transforms.job.Loader;
import dev.wearline.transforms.job.SourcePlan;
import dev.wearline.transforms.sink.TableFolder;
import dev.wearline.transforms.sink.TableFormat;
import dev.wearline.transforms.sink.WriteTables;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Quality;
import dev.wearline.transforms.table.Table;
import dev.wearline.transforms.time.WorkMeter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.transforms.Flatten;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionList;

/** Runs a job over files into staged folders, and cleans up however it ends. */
final class BatchRun implements Execution {

  private final List<AnalysisRun> runs;
  private final Display display;

  BatchRun(List<AnalysisRun> runs, Display display) {
    this.runs = runs;
    this.display = display;
    Runtime.getRuntime().addShutdownHook(new Thread(this::discardQuietly));
  }

  @Override
  public List<KeptRows> execute(EngineRun engine, Job job, SourcePlan source, Location logFile)
      throws IOException {
    List<TableFolder> kept = new ArrayList<>();
    List<WriteTables> sinks = new ArrayList<>();
    for (AnalysisRun run : runs) {
      Location place = engine.workFolder(run.outputs()).child("kept-" + run.configured().name);
      List<Table> loaded =
          run.outputs().loads().places().isEmpty() ? List.of() : run.outputs().tables();
      List<Table> tables =
          Stream.concat(loaded.stream(), job.keptTables(kept.size()).stream()).distinct().toList();
      TableFolder own = new TableFolder(place, TableFormat.PACKED, 0, tables);
      kept.add(own);
      sinks.add(
          WriteTables.to(
              Stream.concat(
                      run.outputs().folders().stream().map(ResultFolder::staged), Stream.of(own))
                  .toList()));
    }
    WorkMeter.ANALYSING.start(0);
    try (ProgressTicker unused = new ProgressTicker(display)) {
      engine.execute(
          logFile, pipeline -> build(pipeline, engine.engine, job, source, sinks), display::status);
    }
    for (int i = 0; i < runs.size(); i++) {
      if (!kept.get(i).holds(Counts.TABLE)) {
        throw new IOException(
            "the workers' files did not reach "
                + kept.get(i).folder()
                + "; name a folder that all workers share, as --output or --tempLocation");
      }
      sinks.get(i).complete();
    }
    return kept.stream().map(own -> new KeptRows(own::readPacked)).toList();
  }

  private static void build(
      Pipeline pipeline, Engine engine, Job job, SourcePlan source, List<WriteTables> sinks) {
    List<PCollection<Void>> ends = new ArrayList<>();
    JobPipeline.build(
        pipeline,
        job,
        source,
        (analysis, prefix, rows) ->
            ends.add(
                sinks
                    .get(analysis)
                    .write(
                        prefix + "WriteFiles/",
                        JobPipeline.withOpinions(job, analysis, prefix, rows))));
    if (ends.size() > 1 && engine.computesOutputsInTurn()) {
      PCollectionList.of(ends).apply("End", Flatten.pCollections());
    }
  }

  @Override
  public void load(List<KeptRows> results, List<RunSummary> summaries) throws IOException {
    List<Loader.Result> all = new ArrayList<>();
    for (int i = 0; i < runs.size(); i++) {
      Outputs outputs = runs.get(i).outputs();
      KeptRows.Source rows =
          results
              .get(i)
              .with(Map.of(Quality.TABLE, Quality.rows(summaries.get(i).counts())))
              .source();
      all.addAll(
          outputs.loads().of(outputs.tables(), rows, summaries.get(i).toJson(outputs.tables())));
    }
    Loads.load(all, display);
  }

  /** Once begun, the swap is finished even if the user interrupts. */
  @Override
  public synchronized void accept(AnalysisRun run, RunSummary summary) throws IOException {
    for (ResultFolder folder : run.outputs().folders()) {
      folder.commit(summary.toJson(run.outputs().tables()));
    }
    run.outputs().publish(summary.toJson(run.outputs().tables()));
  }

  @Override
  public synchronized void close() throws IOException {
    for (AnalysisRun run : runs) {
      run.outputs().close();
    }
  }

  private void discardQuietly() {
    try {
      close();
    } catch (IOException stillBeingWritten) {
      // The next run into the folder removes what is left.
    }
  }
}
