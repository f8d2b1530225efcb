package dev.wearline.runners.spark;

import dev.wearline.transforms.storage.Location;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.apache.spark.streaming.StreamingContext;
import org.apache.spark.streaming.api.java.JavaStreamingListener;
import org.apache.spark.streaming.api.java.JavaStreamingListenerBatchCompleted;
import org.apache.spark.util.Clock;

/**
 * The clock by which Spark starts micro-batches. It stands still while Spark is behind or down.
 *
 * <p>By the real clock, slow batches queue up without bound, and a resumed job first works through
 * a batch for every second that it was down. No result depends on a batch's time. Spark makes this
 * class by name, in the driver, so its state is static.
 */
public final class BatchClock implements Clock {
  static final long BATCH_MILLIS = 1000;
  private static final int MOST_UNFINISHED = 2;

  private static final AtomicLong BEHIND_REAL_TIME = new AtomicLong();
  private static final AtomicLong FINISHED_UP_TO = new AtomicLong();

  /** Goes on from the latest checkpoint under the folder, if there is one. */
  static void resume(Location folder) throws IOException {
    FINISHED_UP_TO.set(0);
    BEHIND_REAL_TIME.set(0);
    List<Location> files = new ArrayList<>(folder.entries());
    for (Location inner : List.copyOf(files)) {
      files.addAll(inner.entries());
    }
    files.stream()
        .map(Location::name)
        .filter(name -> name.matches("checkpoint-\\d+(\\.bk)?"))
        .mapToLong(name -> Long.parseLong(name.replaceAll("\\D", "")))
        .max()
        .ifPresent(FINISHED_UP_TO::set);
  }

  public BatchClock() {
    if (FINISHED_UP_TO.get() > 0) {
      setTo(FINISHED_UP_TO.get());
    }
  }

  @Override
  public long getTimeMillis() {
    return Math.min(System.currentTimeMillis() - BEHIND_REAL_TIME.get(), limit());
  }

  @Override
  public long nanoTime() {
    return System.nanoTime();
  }

  @Override
  @SuppressWarnings("deprecation") // Beam streams on DStreams.
  public long waitTillTime(long target) {
    FINISHED_UP_TO.compareAndSet(0, target - BATCH_MILLIS);
    while (getTimeMillis() < target && !Thread.currentThread().isInterrupted()) {
      // A failed batch never finishes, and Spark stops only once this wait is over. So its failure
      // is thrown here.
      StreamingContext.getActive().foreach(running -> running.awaitTerminationOrTimeout(0));
      LockSupport.parkNanos(5_000_000);
    }
    setTo(target);
    return target;
  }

  private static long limit() {
    return FINISHED_UP_TO.get() == 0
        ? Long.MAX_VALUE
        : FINISHED_UP_TO.get() + MOST_UNFINISHED * BATCH_MILLIS;
  }

  private static void setTo(long time) {
    BEHIND_REAL_TIME.set(System.currentTimeMillis() - time);
  }

  /** Tells the clock of finished batches. */
  static final class Listener extends JavaStreamingListener {
    @Override
    public void onBatchCompleted(JavaStreamingListenerBatchCompleted batch) {
      FINISHED_UP_TO.accumulateAndGet(batch.batchInfo().batchTime().milliseconds(), Math::max);
    }
  }
}
