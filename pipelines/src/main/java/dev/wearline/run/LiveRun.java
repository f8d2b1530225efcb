package dev.wearline.run;

import dev.wearline.engine.Engine;
import dev.wearline.engine.Failures;
import dev.wearline.graph.Job;
import dev.wearline.graph.JobPipeline;
import dev.wearline.graph.StopRequest;
import dev.wearline.results.ResultFolder;
import dev.wearline.results.RunSummary;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.job.Display;
import dev.wearline.transforms.job.KeptRows;
import dev.wearline.transforms.job.SourcePlan;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.table.Counts;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;

/**
 * Runs a job over a live input, keeps its summaries up to date, and notices when the input ends.
 */
final class LiveRun implements Execution {
  private static final long POLL_MILLIS = 100;
  private static final long SUMMARY_EVERY_MILLIS = 10_000;

  private static final Duration PATIENCE_FOR_A_CHECKPOINT = Duration.ofMinutes(1);

  private final List<AnalysisRun> runs;
  private final Display display;
  private final boolean stopsAtEnd;
  private final List<LiveAnalysis> followed = new ArrayList<>();

  /** The analyses share their input, so what one has said of it the others do not repeat. */
  private final Set<String> warningsShown = new HashSet<>();

  private final Optional<OverviewRun> overview;

  private boolean finished;
  private long newsInTheOverview;
  private volatile boolean stopping;

  LiveRun(List<AnalysisRun> runs, Optional<OverviewRun> overview, Display display) {
    this.runs = runs;
    this.display = display;
    stopsAtEnd = runs.get(0).configured().run.stopAtEnd;
    this.overview = overview;
  }

  @Override
  public List<KeptRows> execute(EngineRun engine, Job job, SourcePlan source, Location logFile)
      throws IOException {
    for (AnalysisRun run : runs) {
      followed.add(new LiveAnalysis(run, job.status(followed.size()), display));
    }
    job.stopRequest().withdraw();
    CompletableFuture<Void> running =
        CompletableFuture.runAsync(
            () ->
                engine.execute(
                    logFile,
                    pipeline -> JobPipeline.build(pipeline, job, source, JobPipeline.inParts(job)),
                    display::status),
            work -> new Thread(work, "engine").start());
    engine.beforeShutdown(this::onStop);
    Signals.beforeExit(() -> stopAtACheckpoint(engine, job.stopRequest(), running));
    try {
      follow(running, engine.engine, Math.max(POLL_MILLIS, job.stopRequest().pause().toMillis()));
      // A job that was cancelled has not reached the end of its input.
      while (stopping) {
        LockSupport.park();
      }
      engine.stop();
      return followed.stream().map(LiveAnalysis::rows).toList();
    } catch (IOException | RuntimeException failure) {
      // A failure that comes from stopping the process is not worth reporting.
      while (stopping) {
        LockSupport.park();
      }
      throw failure;
    }
  }

  @Override
  public synchronized void accept(AnalysisRun run, RunSummary summary) throws IOException {
    writeSummary(run, summary);
    run.outputs().publish(summary.toJson(run.outputs().tables()));
    finished = true;
  }

  /** Workers may still be writing, so the folders are tidied only when the process ends. */
  @Override
  public void close() {}

  private void follow(CompletableFuture<Void> running, Engine engine, long pauseMillis)
      throws IOException {
    long summarizedAt = 0;
    while (true) {
      boolean stopped = hasStopped(running, pauseMillis);
      boolean drained = collect();
      if (stopped || (drained && !engine.stopsWithItsSource())) {
        return;
      }
      if (!stopsAtEnd && System.currentTimeMillis() - summarizedAt > SUMMARY_EVERY_MILLIS) {
        summarizeSoFar();
        summarizedAt = System.currentTimeMillis();
      }
    }
  }

  /** Returns whether all analyses have drained. */
  private synchronized boolean collect() throws IOException {
    boolean drained = true;
    for (LiveAnalysis each : followed) {
      each.collect();
      drained &= each.hasDrained();
    }
    return drained;
  }

  private synchronized void summarizeSoFar() throws IOException {
    List<KeptRows> kept = followed.stream().map(LiveAnalysis::rows).toList();
    long news = followed.stream().mapToLong(LiveAnalysis::changes).sum();
    if (overview.isPresent() && news != newsInTheOverview) {
      overview.get().update(kept, false);
      newsInTheOverview = news;
    }
    for (LiveAnalysis each : followed) {
      Counts counts = each.rows().counts();
      Optional<OverviewRun> own = overview.filter(unused -> each.run.configured().isOverview());
      if (own.isEmpty()) {
        each.warnOfNews(counts, warningsShown);
      }
      RunSummary summary =
          own.isPresent() ? own.get().summary(kept, false) : each.run.summary(counts, false);
      writeSummary(each.run, summary);
      try {
        if (own.isPresent()) {
          own.get().write();
        }
        each.run.outputs().loads().updateSummary(summary.toJson(each.run.outputs().tables()));
        each.updateQuality(counts);
      } catch (IOException | RuntimeException e) {
        // A server that is down for a while must not end the job, and the next summary tries again.
        display.status(
            "wearline: " + each.run.label() + "some tables are not up to date: " + e.getMessage());
      }
    }
  }

  private static void writeSummary(AnalysisRun run, RunSummary summary) throws IOException {
    for (ResultFolder folder : run.outputs().folders()) {
      folder.updateSummary(summary.toJson(run.outputs().tables()));
    }
  }

  private static boolean hasStopped(CompletableFuture<Void> running, long patienceMillis) {
    try {
      running.get(patienceMillis, TimeUnit.MILLISECONDS);
      return true;
    } catch (TimeoutException stillRunning) {
      return false;
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException failure
          ? failure
          : new RunFailed(Failures.describe(e), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new RunFailed("the run was interrupted", e);
    }
  }

  /** With all that was read in a checkpoint, the next start writes no row again. */
  private void stopAtACheckpoint(
      EngineRun engine, StopRequest request, CompletableFuture<Void> running) {
    try {
      if (runs.get(0).configured().run.checkpointDir != null && !running.isDone()) {
        display.status("Stopping at the next checkpoint; a second Ctrl-C stops at once");
        request.make();
        Instant deadline = Instant.now().plus(PATIENCE_FOR_A_CHECKPOINT);
        while (!request.isConfirmed() && !running.isDone() && Instant.now().isBefore(deadline)) {
          LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(POLL_MILLIS));
        }
        display.status(
            request.isConfirmed()
                ? "Stopped at a checkpoint; the same command resumes the job"
                : "Stopped without a new checkpoint; the same command resumes the job, and may write some rows again");
      }
    } catch (IOException e) {
      display.status("wearline: cannot stop at a checkpoint: " + InputException.describe(e));
    }
    stopping = true;
    engine.stop();
  }

  /** A run without an end is over when it is stopped, so its summary is brought up to date then. */
  private synchronized void onStop() {
    stopping = true;
    try {
      if (!stopsAtEnd && !finished) {
        collect();
        summarizeSoFar();
      }
      for (AnalysisRun run : runs) {
        run.outputs().close();
      }
    } catch (IOException e) {
      display.status("wearline: summary.json is not up to date: " + InputException.describe(e));
    } finally {
      Exit.soon();
    }
  }
}
