package dev.wearline.runners.flink;

import dev.wearline.engine.EngineLog;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.api.common.restartstrategy.RestartStrategies;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.core.execution.JobListener;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;

/**
 * The environments that {@code flink run} provides. Beam takes them as they come, without its
 * options for retries and savepoints, so they are prepared here and put back for Beam to find.
 */
@SuppressWarnings("deprecation") // Beam runs files on the DataSet API.
final class Submission {
  private static final int RESTARTS = 5;
  private static final long RESTART_AFTER_MILLIS = 10_000;

  private static final int CANCEL_PATIENCE_SECONDS = 10;
  private static final AtomicReference<@Nullable JobClient> RUNNING = new AtomicReference<>();

  private Submission() {}

  static boolean exists() {
    return !StreamExecutionEnvironment.areExplicitEnvironmentsAllowed();
  }

  /** Without restarts, Flink gives up a batch job when it loses a worker. */
  static void restartOnFailure() {
    ExecutionEnvironment batch = ExecutionEnvironment.getExecutionEnvironment();
    batch.setRestartStrategy(
        RestartStrategies.fromConfiguration(batch.getConfiguration())
            .orElse(RestartStrategies.fixedDelayRestart(RESTARTS, RESTART_AFTER_MILLIS)));
    BatchContext.set(batch);
  }

  static int parallelism() {
    return StreamExecutionEnvironment.getExecutionEnvironment().getParallelism();
  }

  /** Prepares a stream, which resumes from the checkpoint if there is one. */
  static void stream(@Nullable String checkpoint, boolean hasOtherSteps, boolean incremental) {
    Configuration settings = new Configuration();
    if (checkpoint != null) {
      settings.set(StateRecoveryOptions.SAVEPOINT_PATH, checkpoint);
    }
    if (hasOtherSteps) {
      settings.set(StateRecoveryOptions.SAVEPOINT_IGNORE_UNCLAIMED_STATE, true);
    }
    if (incremental) {
      settings.set(CheckpointingOptions.INCREMENTAL_CHECKPOINTS, true);
    }
    StreamExecutionEnvironment prepared =
        StreamExecutionEnvironment.getExecutionEnvironment(settings);
    prepared.registerJobListener(
        new JobListener() {
          @Override
          public void onJobSubmitted(@Nullable JobClient job, @Nullable Throwable failure) {
            RUNNING.set(job);
          }

          @Override
          public void onJobExecuted(
              @Nullable JobExecutionResult result, @Nullable Throwable failure) {
            RUNNING.set(null);
          }
        });
    StreamContext.set(prepared);
  }

  /** Cancels the stream that was submitted, if it is still running. */
  static void cancel() {
    JobClient job = RUNNING.getAndSet(null);
    if (job != null) {
      try {
        job.cancel().orTimeout(CANCEL_PATIENCE_SECONDS, TimeUnit.SECONDS).join();
      } catch (CompletionException failed) {
        EngineLog.record(failed);
      }
    }
  }

  /** Only a subclass may set the context. */
  private static final class BatchContext extends ExecutionEnvironment {
    static void set(ExecutionEnvironment prepared) {
      initializeContextEnvironment(() -> prepared);
    }
  }

  private static final class StreamContext extends StreamExecutionEnvironment {
    static void set(StreamExecutionEnvironment prepared) {
      initializeContextEnvironment(unused -> prepared);
    }
  }
}
