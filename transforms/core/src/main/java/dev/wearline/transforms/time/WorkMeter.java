package dev.wearline.transforms.time;

import java.util.function.DoubleSupplier;
import org.apache.beam.sdk.annotations.Internal;

/**
 * How much of one step of a run this process has done. It feeds the progress lines, and no result
 * depends on it. Workers in other processes are not seen.
 */
@Internal
public final class WorkMeter {
  /** In bytes of the input files. */
  public static final WorkMeter READING = new WorkMeter(() -> System.nanoTime() / 1e9);

  /** In bytes sent to the lanes. It grows as one stage sends to the next. */
  public static final WorkMeter ANALYSING = new WorkMeter(() -> System.nanoTime() / 1e9);

  private static final double SECONDS_FOR_A_PACE = 0.5;

  private final DoubleSupplier seconds;
  private long total;
  private long done;
  private long rows;
  private long doneAtFirst;
  private double firstAt;
  private boolean isRepeat;

  public WorkMeter(DoubleSupplier seconds) {
    this.seconds = seconds;
  }

  /** Starts the step anew, with so much work known. */
  public synchronized void start(long work) {
    total = work;
    done = 0;
    rows = 0;
    isRepeat = false;
  }

  /** Starts the same work once more. */
  public synchronized void repeat() {
    start(total);
    isRepeat = true;
  }

  public synchronized boolean isRepeat() {
    return isRepeat;
  }

  public synchronized void expect(long moreWork) {
    total += moreWork;
  }

  public synchronized void add(long work, long rowsInIt) {
    if (done == 0) {
      doneAtFirst = work;
      firstAt = seconds.getAsDouble();
    }
    done += work;
    rows += rowsInIt;
  }

  public synchronized long rows() {
    return rows;
  }

  public synchronized boolean isDone() {
    return done >= total;
  }

  /** As in "40%, about 12 s left in this step". The time needs a pace, and goes by that so far. */
  public synchronized String describe() {
    String share = Math.min(100, 100 * done / Math.max(1, total)) + "%";
    double elapsed = seconds.getAsDouble() - firstAt;
    if (done <= doneAtFirst || done >= total || elapsed < SECONDS_FOR_A_PACE) {
      return share;
    }
    double left = elapsed * (total - done) / (done - doneAtFirst);
    String time = left < 100 ? (long) Math.ceil(left) + " s" : Math.round(left / 60) + " min";
    return share + ", about " + time + " left in this step";
  }
}
