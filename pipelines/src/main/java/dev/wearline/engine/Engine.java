package dev.wearline.engine;

import dev.wearline.transforms.storage.Location;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.ServiceLoader;
import org.apache.beam.sdk.options.PipelineOptions;

/** A runner and its defaults. Each runner's module provides one, through {@link ServiceLoader}. */
public interface Engine {
  /**
   * What kind of run is to start.
   *
   * @param live whether the input is a stream
   * @param scratch a folder that lasts as long as the run
   * @param checkpoints where a stream's checkpoints are, or are to be kept
   * @param hasOtherSteps whether those may hold the state of steps that the job no longer has
   */
  record Run(
      OptionalInt typedParallelism,
      boolean live,
      Path scratch,
      Optional<Location> checkpoints,
      boolean hasOtherSteps) {
    public int parallelism() {
      return parallelism(typedParallelism);
    }

    public static int parallelism(OptionalInt typed) {
      return typed.orElse(Runtime.getRuntime().availableProcessors());
    }
  }

  /** Which of a stream's state is kept in buckets, with only a reference in the checkpoints. */
  enum Bucketing {
    NOTHING,
    THE_SOURCE,
    EVERYTHING
  }

  /** The value of {@code --runner}. */
  String name();

  /** The runner's options that users need not type; what they do type wins. */
  Map<String, String> defaults(Run run) throws IOException;

  /** Sets what the runner takes from outside its options. */
  default void prepare(PipelineOptions options, Run run) throws IOException {}

  /** How many workers read a stream, unless the user says. */
  default int usualReaders(OptionalInt typedParallelism) {
    return Math.max(1, Run.parallelism(typedParallelism) / 2);
  }

  /** Buckets can be tidied only if the engine's checkpoints are in the run's folder. */
  default Bucketing bucketing(PipelineOptions options, Run run) {
    return Bucketing.NOTHING;
  }

  /** The runner's options that a checkpoint depends on, and that do not have their defaults. */
  default Map<String, String> fixedByCheckpoints(Map<String, String> typed) {
    return Map.of();
  }

  /** Whether a job resumes with the steps that its checkpoint holds, whatever steps it is given. */
  default boolean resumesItsOldGraph() {
    return false;
  }

  /**
   * Once a source has been saved this often, a whole checkpoint holds the state of every lane after
   * all that it gave before.
   */
  default int savesUntilDurable() {
    return 2;
  }

  /**
   * Whether one of these new files shows that a checkpoint is whole, for an engine that may go on
   * after one has failed.
   */
  default boolean hasCheckpointed(List<Path> newFiles) {
    return true;
  }

  /** Whether a job with checkpoints ends at a fault, so that the driver has to start it again. */
  default boolean endsAtAFault() {
    return false;
  }

  /** The failure to report for a fault, where the engine's own hides the cause. */
  default RuntimeException explain(RuntimeException fault) {
    return fault;
  }

  /** Clears what a job that ended at a fault has left in this process. */
  default void clearAfterFault() {}

  /** How long a stream's rows gather before they are handed to the runner. */
  default Duration pollTime() {
    return Duration.ofMillis(100);
  }

  /**
   * Whether the runner computes a batch graph's outputs one after another. Such a runner is given a
   * graph with a single output, so that one analysis can use the cores that another leaves idle.
   */
  default boolean computesOutputsInTurn() {
    return false;
  }

  /** Whether a streaming job stops by itself once its source has ended. */
  default boolean stopsWithItsSource() {
    return true;
  }

  /** Ends a streaming job that is still running, so that its workers write no more. */
  default void stop(PipelineOptions options) {}

  /** On a worker, marks a failure as one that a restart cannot mend. */
  default RuntimeException withoutRestart(RuntimeException failure) {
    return failure;
  }

  /** Empty where a graph is only built, and never run. */
  static Optional<Engine> find() {
    return ServiceLoader.load(Engine.class, Engine.class.getClassLoader()).findFirst();
  }

  static Engine installed() {
    return find()
        .orElseThrow(
            () ->
                new IllegalStateException(
                    "no runner is on the classpath; start Wearline with bin/wearline"));
  }
}
