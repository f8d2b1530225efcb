package dev.wearline.run;

import dev.wearline.engine.Engine;
import dev.wearline.engine.Failures;
import dev.wearline.results.KeptRows;
import dev.wearline.results.ResultFolder;
import dev.wearline.results.RunSummary;
import dev.wearline.terminal.Terminal;
import dev.wearline.terminal.Uptime;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.kafka.ReadTopic;
import dev.wearline.transforms.kafka.StreamTables;
import dev.wearline.transforms.sink.WriteParts;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.MeterRows;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.RowBlock;
import java.io.IOException;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.values.PCollection;

/** Runs a job over a topic, shows its alerts and progress, and notices when its input has ended. */
public final class LiveRun {
  private static final long POLL_MILLIS = 100;
  private static final long SUMMARY_EVERY_MILLIS = 10_000;

  private final Outputs outputs;
  private final Terminal terminal;
  private final boolean stopsAtEnd;
  private final Function<Counts, RunSummary> summarize;
  private final Ledger ledger;
  private long beatsWhenAllFinished = -1;
  private boolean finished;
  private volatile boolean stopping;

  public LiveRun(
      Outputs outputs,
      Terminal terminal,
      boolean stopsAtEnd,
      Function<Counts, RunSummary> summarize,
      Ledger ledger) {
    this.outputs = outputs;
    this.terminal = terminal;
    this.stopsAtEnd = stopsAtEnd;
    this.summarize = summarize;
    this.ledger = ledger;
  }

  /** Returns only if the input ends. */
  public KeptRows execute(EngineRun engine, Job job, ReadTopic source) throws IOException {
    WriteParts sink =
        WriteParts.to(
            Stream.concat(
                    outputs.folders().stream().map(folder -> folder.parts(!stopsAtEnd)),
                    Stream.of(ledger.inbox()))
                .toList());
    Consumer<Pipeline> build =
        pipeline -> {
          PCollection<RowBlock> rows = job.rows(pipeline, source).apply("Meter", new MeterRows());
          outputs.writeToServers(rows, stopsAtEnd);
          rows.apply("WriteFiles", sink);
        };
    CompletableFuture<Void> running =
        CompletableFuture.runAsync(
            () -> engine.execute(outputs.logFile(), build),
            work -> new Thread(work, "engine").start());
    engine.beforeShutdown(this::onStop);
    try {
      KeptRows results = follow(running, engine.engine);
      engine.stop();
      return results;
    } catch (IOException | RuntimeException failure) {
      // What breaks while the process is being stopped is no news to whoever stopped it.
      while (stopping) {
        LockSupport.park();
      }
      throw failure;
    }
  }

  private KeptRows follow(CompletableFuture<Void> running, Engine engine) throws IOException {
    long summarizedAt = 0;
    while (true) {
      boolean stopped = hasStopped(running);
      Counts counts = collect();
      if (stopped || (!engine.stopsWithItsSource() && hasDrained(counts))) {
        return ledger.rows();
      }
      if (!stopsAtEnd && System.currentTimeMillis() - summarizedAt > SUMMARY_EVERY_MILLIS) {
        writeSummary(summarize.apply(counts));
        summarizedAt = System.currentTimeMillis();
      }
    }
  }

  public synchronized void finish(RunSummary summary) throws IOException {
    writeSummary(summary);
    outputs.publish(summary);
    finished = true;
  }

  private synchronized void writeSummary(RunSummary summary) throws IOException {
    for (ResultFolder folder : outputs.folders()) {
      folder.updateSummary(summary.toJson(outputs.tables()));
    }
  }

  private synchronized Counts collect() throws IOException {
    ledger.collect(this::show);
    return ledger.rows().counts();
  }

  /** Batches run one after another, so a later beat shows that every sink is done with the last. */
  private boolean hasDrained(Counts counts) {
    long beats = counts.get(StreamTables.BEATS_AFTER_END);
    if (beats == 0
        || counts.get(Counts.LANES_FINISHED) == 0
        || counts.get(Counts.LANES_FINISHED) < counts.get(Counts.LANES_STARTED)) {
      return false;
    }
    beatsWhenAllFinished = beatsWhenAllFinished < 0 ? beats : beatsWhenAllFinished;
    return beats > beatsWhenAllFinished;
  }

  private static boolean hasStopped(CompletableFuture<Void> running) {
    try {
      running.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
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

  private void show(Row row) {
    if (row.table().equals(Alerts.TABLE) && !stopsAtEnd) {
      terminal.say("ALERT " + row.get("ts") + " " + row.get("asset") + ": " + row.get("message"));
    } else if (row.table().equals(StreamTables.PROGRESS)) {
      Double latency = (Double) row.get("latency_p99");
      terminal.status(
          String.format(
              Locale.ROOT,
              "%.0f s: %,d rows read, %,.0f a second; %,d rejected, %,d of them late; lag %,d; p99 latency %s; complete before %s",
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

  /** A run without an end is over when it is stopped, so its summary is brought up to date then. */
  private synchronized void onStop() {
    stopping = true;
    try {
      if (!stopsAtEnd && !finished) {
        writeSummary(summarize.apply(collect()));
      }
      outputs.close();
    } catch (IOException e) {
      terminal.status("wearline: summary.json is not up to date: " + InputException.describe(e));
    } finally {
      Exit.soon();
    }
  }
}
