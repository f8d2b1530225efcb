package dev.wearline.run;

import dev.wearline.engine.Engine;
import dev.wearline.engine.EngineLog;
import dev.wearline.engine.Failures;
import dev.wearline.engine.Restarts;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.storage.Location;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.PipelineResult;
import org.apache.beam.sdk.options.PipelineOptions;

/** An engine for one run: its options, its scratch folder and its log. */
public final class EngineRun implements Closeable {
  final Engine engine;
  private final Path scratch;
  private final List<Location> toRemove = new CopyOnWriteArrayList<>();
  private final Engine.Run run;
  private final PipelineOptions options;
  private final Supplier<PipelineOptions> freshOptions;
  private volatile boolean stopped;
  private volatile Runnable beforeShutdown = () -> {};

  /**
   * Makes the scratch folder and the options.
   *
   * @param overDefaults adds what the user typed to the engine's defaults, and refuses a bad value
   * @param inScratch describes the run, given its scratch folder
   */
  public EngineRun(
      Engine engine,
      Function<Map<String, String>, PipelineOptions> overDefaults,
      Function<Path, Engine.Run> inScratch)
      throws IOException {
    this.engine = engine;
    scratch = Files.createTempDirectory("wearline-");
    toRemove.add(Location.of(scratch));
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  stopped = true;
                  beforeShutdown.run();
                  close();
                }));
    run = inScratch.apply(scratch);
    Map<String, String> defaults = engine.defaults(run);
    freshOptions = () -> overDefaults.apply(defaults);
    options = freshOptions.get();
  }

  /** Runs when the process is stopped, while the temporary folders still exist. */
  void beforeShutdown(Runnable work) {
    beforeShutdown = work;
  }

  /** Where workers leave rows for this process. On a cluster both must reach it. */
  Location workFolder(Outputs outputs) {
    if (!outputs.folders().isEmpty()) {
      return outputs.folders().get(0).staged().folder();
    }
    String shared = options.getTempLocation();
    if (shared == null) {
      return Location.of(scratch);
    }
    Location own = Location.of(shared).child("wearline-" + UUID.randomUUID());
    toRemove.add(own);
    return own;
  }

  Engine.Bucketing bucketing() {
    return engine.bucketing(options, run);
  }

  /**
   * Builds the pipeline and runs it to its end. A failure comes back in the user's words.
   *
   * @param status receives a line whenever the job has to be started again
   */
  void execute(Location logFile, Consumer<Pipeline> build, Consumer<String> status) {
    try {
      EngineLog.sendTo(logFile.create());
      PipelineResult.State state = runThroughFaults(build, status);
      if (state != PipelineResult.State.DONE) {
        throw new IllegalStateException("the engine stopped in the state " + state);
      }
    } catch (IOException | RuntimeException | OutOfMemoryError | LinkageError failure) {
      EngineLog.record(failure);
      throw Failures.refusal(failure)
          .<RuntimeException>map(InputException::new)
          .orElse(
              new RunFailed(
                  "the run failed: "
                      + Failures.describe(failure)
                      + "\nThe engine's log is "
                      + logFile,
                  failure));
    }
  }

  private PipelineResult.State runThroughFaults(Consumer<Pipeline> build, Consumer<String> status)
      throws IOException {
    Restarts restarts = new Restarts();
    for (PipelineOptions own = options; ; own = freshOptions.get()) {
      engine.prepare(own, run);
      Pipeline pipeline = Pipeline.create(own);
      build.accept(pipeline);
      PipelineResult started = pipeline.run();
      Instant startedAt = Instant.now();
      try {
        return started.waitUntilFinish();
      } catch (RuntimeException thrown) {
        RuntimeException fault = engine.explain(thrown);
        boolean mayPass =
            engine.endsAtAFault()
                && run.checkpoints().isPresent()
                && !stopped
                && Failures.mayPass(fault);
        Duration delay =
            restarts
                .delayAfter(Duration.between(startedAt, Instant.now()))
                .filter(unused -> mayPass)
                .orElseThrow(() -> fault);
        EngineLog.record(fault);
        status.accept(
            String.format(
                Locale.ROOT,
                "Warning: the job restarts from its checkpoint in %.0f s, after this fault: %s",
                delay.toMillis() / 1000.0,
                Failures.describe(fault)));
        engine.clearAfterFault();
        LockSupport.parkNanos(delay.toNanos());
        if (stopped) {
          throw fault;
        }
      }
    }
  }

  void stop() {
    stopped = true;
    engine.stop(options);
  }

  @Override
  public void close() {
    try {
      for (Location folder : toRemove) {
        folder.delete();
      }
    } catch (IOException stillBeingWritten) {
      // A failure to delete does no harm, since these files are temporary.
    }
  }
}
