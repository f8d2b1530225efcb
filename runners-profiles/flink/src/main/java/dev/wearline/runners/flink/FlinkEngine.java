package dev.wearline.runners.flink;

import dev.wearline.engine.Engine;
import dev.wearline.engine.Restarts;
import dev.wearline.engine.S3FileSystem;
import dev.wearline.transforms.storage.Location;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.apache.beam.runners.flink.FlinkPipelineOptions;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.runtime.execution.SuppressRestartsException;

/** Flink: embedded and on loopback, unless {@code flink run} started the job. */
public final class FlinkEngine implements Engine {
  private static final String EMBEDDED = "[local]";
  private static final String SUBMITTED = "[auto]";

  private static final List<String> EMBEDDED_SETTINGS =
      List.of(
          "jobmanager.bind-host: 127.0.0.1",
          "taskmanager.bind-host: 127.0.0.1",
          "rest.bind-address: 127.0.0.1",
          "rest.address: 127.0.0.1",
          "taskmanager.memory.managed.size: 256m",
          "execution.buffer-timeout.interval: 20ms");

  /** A cluster has its own settings. */
  private static final List<String> EMBEDDED_RESTARTS =
      List.of(
          "restart-strategy.type: exponential-delay",
          "restart-strategy.exponential-delay.initial-backoff: " + Restarts.FIRST_DELAY.toMillis(),
          "restart-strategy.exponential-delay.backoff-multiplier: " + Restarts.GROWTH,
          "restart-strategy.exponential-delay.max-backoff: " + Restarts.LONGEST_DELAY.toMillis(),
          "restart-strategy.exponential-delay.reset-backoff-threshold: "
              + Restarts.QUIET_SPELL.toMillis(),
          "restart-strategy.exponential-delay.attempts-before-reset-backoff: "
              + Restarts.MOST_IN_A_ROW);

  private static final String STATE_BACKEND = "stateBackend";
  private static final String ROCKSDB = "rocksdb";

  @Override
  public String name() {
    return "flink";
  }

  @Override
  public Map<String, String> defaults(Run run) throws IOException {
    boolean isSubmitted = Submission.exists();
    Map<String, String> defaults =
        new HashMap<>(
            Map.of(
                "runner",
                "FlinkRunner",
                "flinkMaster",
                isSubmitted ? SUBMITTED : EMBEDDED,
                "experiments",
                "use_deprecated_read"));
    if (!isSubmitted || run.typedParallelism().isPresent()) {
      defaults.put("parallelism", Integer.toString(run.parallelism()));
    }
    if (!run.live()) {
      defaults.put("fasterCopy", "true");
      return defaults;
    }
    // A stream must not use fasterCopy. Lanes change their state in place, and a checkpoint that
    // is under way needs a real copy.
    defaults.putAll(
        Map.of(
            "streaming",
            "true",
            "objectReuse",
            "true",
            "maxParallelism",
            "128",
            "maxBundleSize",
            "100000",
            "maxBundleTimeMills",
            "500",
            "shutdownSourcesAfterIdleMs",
            "0"));
    if (run.checkpoints().isPresent()) {
      Location folder = run.checkpoints().get().child("flink");
      defaults.putAll(
          Map.of(
              "checkpointingInterval",
              "2000",
              "minPauseBetweenCheckpoints",
              "1000",
              "externalizedCheckpointsEnabled",
              "true",
              "retainExternalizedCheckpointsOnCancellation",
              "true",
              STATE_BACKEND,
              "filesystem",
              "stateBackendStoragePath",
              folder.url()));
      defaults.put("allowNonRestoredState", Boolean.toString(run.hasOtherSteps()));
      FlinkCheckpoints.keepLatest(folder)
          .ifPresent(latest -> defaults.put("savepointPath", latest.url()));
    }
    return defaults;
  }

  @Override
  public int usualReaders(OptionalInt typedParallelism) {
    return Submission.exists()
        ? typedParallelism.orElseGet(Submission::parallelism)
        : Engine.super.usualReaders(typedParallelism);
  }

  /** RocksDB writes only what has changed by itself. */
  @Override
  public Bucketing bucketing(PipelineOptions options, Run run) {
    FlinkPipelineOptions flink = options.as(FlinkPipelineOptions.class);
    if (run.checkpoints()
        .filter(
            folder ->
                folder.local().isPresent()
                    && folder.child("flink").url().equals(flink.getStateBackendStoragePath()))
        .isEmpty()) {
      return Bucketing.NOTHING;
    }
    return ROCKSDB.equalsIgnoreCase(flink.getStateBackend())
        ? Bucketing.THE_SOURCE
        : Bucketing.EVERYTHING;
  }

  @Override
  public Map<String, String> fixedByCheckpoints(Map<String, String> typed) {
    return ROCKSDB.equalsIgnoreCase(typed.get(STATE_BACKEND))
        ? Map.of(STATE_BACKEND, ROCKSDB)
        : Map.of();
  }

  @Override
  public boolean hasCheckpointed(List<Path> newFiles) {
    return newFiles.stream().anyMatch(file -> file.endsWith(FlinkCheckpoints.METADATA));
  }

  /** An embedded job ends with the process. */
  @Override
  public void stop(PipelineOptions options) {
    Submission.cancel();
  }

  @Override
  public RuntimeException withoutRestart(RuntimeException failure) {
    return new SuppressRestartsException(failure);
  }

  @Override
  public void prepare(PipelineOptions options, Run run) throws IOException {
    FlinkPipelineOptions flink = options.as(FlinkPipelineOptions.class);
    boolean onDisk = ROCKSDB.equalsIgnoreCase(flink.getStateBackend());
    if (onDisk && flink.getStateBackendStoragePath() == null) {
      flink.setStateBackendStoragePath("file://" + run.scratch());
    }
    if (flink.getFlinkMaster().equals(SUBMITTED)) {
      if (!run.live()) {
        Submission.restartOnFailure();
      } else {
        Submission.stream(flink.getSavepointPath(), flink.getAllowNonRestoredState(), onDisk);
      }
    } else if (flink.getFlinkMaster().equals(EMBEDDED) && flink.getFlinkConfDir() == null) {
      List<String> settings = new ArrayList<>(EMBEDDED_SETTINGS);
      if (run.checkpoints().isPresent()) {
        settings.addAll(EMBEDDED_RESTARTS);
      }
      if (run.checkpoints().filter(folder -> folder.local().isEmpty()).isPresent()) {
        useHadoopsFileSystems();
      }
      if (onDisk) {
        settings.add("execution.checkpointing.incremental: true");
      }
      // Beam passes its own options on to a remote cluster only.
      settings.add(
          "execution.state-recovery.ignore-unclaimed-state: " + flink.getAllowNonRestoredState());
      if (flink.getSavepointPath() != null) {
        settings.add(
            "execution.savepoint.path: '" + flink.getSavepointPath().replace("'", "''") + "'");
      }
      Files.write(run.scratch().resolve("config.yaml"), settings);
      flink.setFlinkConfDir(run.scratch().toString());
    }
  }

  /** An embedded Flink has none of the plugins with which a cluster reaches S3. */
  private static void useHadoopsFileSystems() {
    Map<String, String> settings =
        Map.of(
            "fs.allowed-fallback-filesystems",
            "s3",
            "flink.hadoop." + S3FileSystem.SETTING,
            S3FileSystem.class.getName());
    FileSystem.initialize(Configuration.fromMap(settings), null);
  }
}
