package dev.wearline.run;

import dev.wearline.results.KeptRows;
import dev.wearline.results.ResultFolder;
import dev.wearline.results.RunSummary;
import dev.wearline.terminal.Terminal;
import dev.wearline.terminal.Uptime;
import dev.wearline.transforms.files.ReadFiles;
import dev.wearline.transforms.files.ReadProgress;
import dev.wearline.transforms.sink.TableFolder;
import dev.wearline.transforms.sink.TableFormat;
import dev.wearline.transforms.sink.WriteTables;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.RowBlock;
import java.io.Closeable;
import java.io.IOException;
import java.util.Locale;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.beam.sdk.values.PCollection;

/** Runs a job over files into staged folders, and cleans up however it ends. */
public final class BatchRun implements Closeable {
  private static final int PROGRESS_SECONDS = 5;

  private final Outputs outputs;
  private final Terminal terminal;

  public BatchRun(Outputs outputs, Terminal terminal) {
    this.outputs = outputs;
    this.terminal = terminal;
    Runtime.getRuntime().addShutdownHook(new Thread(this::discardQuietly));
  }

  public KeptRows execute(EngineRun engine, Job job, ReadFiles source) throws IOException {
    Location work = engine.workFolder(outputs);
    TableFolder kept = new TableFolder(work.child("kept"), TableFormat.PACKED, 0, job.kept());
    WriteTables sink =
        WriteTables.to(
            Stream.concat(outputs.folders().stream().map(ResultFolder::staged), Stream.of(kept))
                .toList());
    ScheduledExecutorService ticker = Executors.newSingleThreadScheduledExecutor();
    Future<?> progress =
        ticker.scheduleAtFixedRate(
            this::showProgress, PROGRESS_SECONDS, PROGRESS_SECONDS, TimeUnit.SECONDS);
    try {
      engine.execute(
          outputs.logFile(),
          pipeline -> {
            PCollection<RowBlock> rows = job.rows(pipeline, source);
            rows.apply("WriteFiles", sink);
            outputs.writeToServers(rows, /* inputEnds= */ true);
          });
    } finally {
      progress.cancel(false);
      ticker.shutdown();
    }
    if (!kept.holds(Counts.TABLE)) {
      throw new IOException(
          "the workers' files did not reach "
              + work
              + "; name a folder that all workers share, as --output or --tempLocation");
    }
    sink.complete();
    return new KeptRows(kept::readPacked);
  }

  /** Once begun, the swap is finished even if the user interrupts. */
  public synchronized void commit(RunSummary summary) throws IOException {
    for (ResultFolder folder : outputs.folders()) {
      folder.commit(summary.toJson(outputs.tables()));
    }
    outputs.publish(summary);
  }

  @Override
  public synchronized void close() throws IOException {
    outputs.close();
  }

  private void showProgress() {
    // The rows of workers in other processes are not seen here.
    long rows = ReadProgress.rows();
    terminal.status(
        String.format(
            Locale.ROOT,
            "%.0f s: %s",
            Uptime.seconds(),
            rows == 0 ? "running" : Terminal.count(rows, "row") + " read"));
  }

  private void discardQuietly() {
    try {
      close();
    } catch (IOException stillBeingWritten) {
      // The next run into the folder removes what is left.
    }
  }
}
