package dev.wearline.runners.spark;

import dev.wearline.engine.Engine;
import dev.wearline.engine.S3FileSystem;
import dev.wearline.transforms.storage.HadoopSettings;
import dev.wearline.transforms.storage.Location;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.beam.runners.spark.SparkContextOptions;
import org.apache.beam.runners.spark.SparkPipelineOptions;
import org.apache.beam.runners.spark.io.MicrobatchSource;
import org.apache.beam.runners.spark.metrics.MetricsAccumulator;
import org.apache.beam.runners.spark.util.GlobalWatermarkHolder;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.spark.streaming.StreamingContext;
import scala.Option;

/** Spark: embedded and on loopback, unless {@code spark-submit} started the job. */
public final class SparkEngine implements Engine {
  private static final String BATCH_MILLIS = Long.toString(BatchClock.BATCH_MILLIS);
  private static final String READ_MILLIS = "700";

  @Override
  public String name() {
    return "spark";
  }

  @Override
  public Map<String, String> defaults(Run run) {
    Map<String, String> defaults =
        new HashMap<>(
            Map.of(
                "runner",
                "SparkRunner",
                "storageLevel",
                "MEMORY_AND_DISK",
                "enableSparkMetricSinks",
                "false",
                "experiments",
                "use_deprecated_read"));
    // Reading a stream takes up a worker, mostly waiting.
    int workers = run.live() ? run.parallelism() + 1 : run.parallelism();
    defaults.put("sparkMaster", System.getProperty("spark.master", "local[" + workers + "]"));
    // Beam would send the whole classpath to the workers, and that includes Spark itself.
    String submitted = System.getProperty("spark.jars", "");
    if (!submitted.isEmpty()) {
      defaults.put(
          "filesToStage",
          Stream.of(submitted.split(",", -1))
              .map(URI::create)
              .map(URI::getPath)
              .collect(Collectors.joining(",")));
    }
    if (run.live()) {
      defaults.putAll(
          Map.of(
              "streaming",
              "true",
              "batchIntervalMillis",
              BATCH_MILLIS,
              "minReadTimeMillis",
              READ_MILLIS,
              "checkpointDir",
              checkpointsIn(run.checkpoints().orElse(Location.of(run.scratch())))));
      // A micro-batch that Spark computes again reads other rows than before, and its output is
      // not written again. So Spark must checkpoint after every one.
      run.checkpoints().ifPresent(folder -> defaults.put("checkpointDurationMillis", BATCH_MILLIS));
    }
    return defaults;
  }

  @Override
  public int usualReaders(OptionalInt typedParallelism) {
    if (System.getProperty("spark.master", "local").startsWith("local")) {
      return Engine.super.usualReaders(typedParallelism);
    }
    int cores =
        Integer.getInteger(
            "spark.cores.max",
            Integer.getInteger("spark.executor.instances", 1)
                * Integer.getInteger("spark.executor.cores", 1));
    return Math.max(2, typedParallelism.orElse(cores) / 2);
  }

  @Override
  public Bucketing bucketing(PipelineOptions options, Run run) {
    String used = options.as(SparkPipelineOptions.class).getCheckpointDir();
    return run.checkpoints()
            .filter(folder -> folder.local().isPresent() && used.equals(checkpointsIn(folder)))
            .isPresent()
        ? Bucketing.EVERYTHING
        : Bucketing.NOTHING;
  }

  @Override
  public boolean resumesItsOldGraph() {
    return true;
  }

  /**
   * Spark saves the lanes after every tenth micro-batch, and writes that while the next one runs.
   */
  @Override
  public int savesUntilDurable() {
    return 13;
  }

  @Override
  public boolean endsAtAFault() {
    return true;
  }

  @Override
  public RuntimeException explain(RuntimeException fault) {
    return FirstFault.ofTheJob().<RuntimeException>map(IllegalStateException::new).orElse(fault);
  }

  /** Beam keeps a job's readers, metrics and watermarks in static fields. */
  @Override
  @SuppressWarnings("deprecation") // Beam streams on DStreams.
  public void clearAfterFault() {
    StreamingContext.getActive()
        .foreach(
            running -> {
              running.stop(true, false);
              return running;
            });
    try {
      MicrobatchSource.clearCache();
    } catch (NullPointerException noReaderInThisProcess) {
      // Beam makes its cache with the first reader.
    }
    MetricsAccumulator.clear();
    GlobalWatermarkHolder.clear();
  }

  @Override
  public Duration pollTime() {
    return Duration.ofMillis(Long.parseLong(READ_MILLIS));
  }

  @Override
  public boolean computesOutputsInTurn() {
    return true;
  }

  @Override
  public boolean stopsWithItsSource() {
    return false;
  }

  @Override
  public void prepare(PipelineOptions options, Run run) throws IOException {
    if (run.live()) {
      FirstFault.endsTheJob();
      BatchClock.resume(Location.of(options.as(SparkPipelineOptions.class).getCheckpointDir()));
      System.setProperty("spark.streaming.clock", BatchClock.class.getName());
      options.as(SparkContextOptions.class).setListeners(List.of(new BatchClock.Listener()));
    }
    Map<String, String> forHadoop = new HashMap<>(HadoopSettings.ofLogin());
    if (S3FileSystem.isNeededFor(run.checkpoints())) {
      forHadoop.put(S3FileSystem.SETTING, S3FileSystem.class.getName());
    }
    forHadoop.forEach(
        (name, value) -> System.getProperties().putIfAbsent("spark.hadoop." + name, value));
    boolean isEmbedded = isEmbedded(options);
    if (!isEmbedded && run.live()) {
      PasswordPlugin.register();
    }

    if (isEmbedded ? run.live() : run.typedParallelism().isPresent()) {
      System.getProperties()
          .putIfAbsent("spark.default.parallelism", Integer.toString(run.parallelism()));
    }
    if (isEmbedded) {
      Map.of(
              "spark.driver.host",
              "127.0.0.1",
              "spark.driver.bindAddress",
              "127.0.0.1",
              "spark.ui.enabled",
              "false")
          .forEach(System.getProperties()::putIfAbsent);
    }
  }

  /** Embedded workers end with the process. */
  @Override
  @SuppressWarnings("deprecation") // Beam streams on DStreams.
  public void stop(PipelineOptions options) {
    Option<StreamingContext> running = StreamingContext.getActive();
    if (!isEmbedded(options) && running.isDefined()) {
      running.get().stop(true, false);
    }
  }

  /** Without a scheme, Spark would look for a path in a cluster's HDFS. */
  private static String checkpointsIn(Location folder) {
    return folder.child("spark").url();
  }

  private static boolean isEmbedded(PipelineOptions options) {
    return options.as(SparkPipelineOptions.class).getSparkMaster().startsWith("local");
  }
}
