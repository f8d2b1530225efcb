package dev.wearline.runners.spark;

import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.spark.FetchFailed;
import org.apache.spark.SparkContext$;
import org.apache.spark.scheduler.JobFailed;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerExecutorRemoved;
import org.apache.spark.scheduler.SparkListenerJobEnd;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.jspecify.annotations.Nullable;

/**
 * Ends a stream at its first fault, so that all its parts go back to one checkpoint.
 *
 * <p>Spark would compute only the lost parts again, and go on with the next micro-batch. But a
 * second reading of a topic is cut into other polls than the first, so those parts would not fit
 * the ones that survived. Spark makes this class by name, and its checkpoints hold that name.
 */
public final class FirstFault extends SparkListener {
  private static final String LISTENERS = "spark.extraListeners";
  private static final String LOST_WORKER = "Spark lost a worker";
  private static final AtomicReference<@Nullable Exception> FAULT = new AtomicReference<>();

  /** Applies to the next job that this process starts. */
  static void endsTheJob() {
    FAULT.set(null);
    String name = FirstFault.class.getName();
    String others = System.getProperty(LISTENERS, name);
    System.setProperty(LISTENERS, others.contains(name) ? others : others + "," + name);
    System.setProperty("spark.task.maxFailures", "1");
  }

  static Optional<Exception> ofTheJob() {
    return Optional.ofNullable(FAULT.get());
  }

  @Override
  public void onExecutorRemoved(SparkListenerExecutorRemoved removed) {
    stop(new IOException(LOST_WORKER));
  }

  @Override
  public void onTaskEnd(SparkListenerTaskEnd task) {
    if (task.reason() instanceof FetchFailed) {
      stop(new IOException(LOST_WORKER));
    }
  }

  @Override
  public void onJobEnd(SparkListenerJobEnd job) {
    if (job.jobResult() instanceof JobFailed failed) {
      stop(failed.exception());
    }
  }

  /** Spark refuses to be stopped by a listener's thread, or by one that inherits from that. */
  private static void stop(Exception fault) {
    SparkContext$.MODULE$
        .getActive()
        .foreach(
            running -> {
              if (!running.isStopped() && FAULT.compareAndSet(null, fault)) {
                running.cancelAllJobs();
                new Thread(
                        null, running::stop, "wearline-stop", 0, /* inheritThreadLocals= */ false)
                    .start();
              }
              return running;
            });
  }
}
