package dev.wearline.run;

import dev.wearline.transforms.job.Display;
import dev.wearline.transforms.table.Plurals;
import dev.wearline.transforms.time.WorkMeter;
import java.util.Locale;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** Says every five seconds how far a run on files has come, and how long its step will take. */
public final class ProgressTicker implements AutoCloseable {
  private static final long MILLIS_BETWEEN = 5000;
  private static final long SHORTEST_WAIT = 1000;

  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
  private final Future<?> ticks;

  /** The first line comes once the process has run for five seconds. */
  public ProgressTicker(Display display) {
    ticks =
        timer.scheduleAtFixedRate(
            () ->
                display.status(
                    String.format(
                        Locale.ROOT,
                        "%.0f s: %s",
                        Uptime.seconds(),
                        describe(WorkMeter.READING, WorkMeter.ANALYSING))),
            Math.max(SHORTEST_WAIT, MILLIS_BETWEEN - (long) (1000 * Uptime.seconds())),
            MILLIS_BETWEEN,
            TimeUnit.MILLISECONDS);
  }

  static String describe(WorkMeter reading, WorkMeter analysing) {
    if (reading.rows() == 0) {
      return "running";
    }
    String rows = Plurals.count(reading.rows(), "row") + " read";
    if (!reading.isDone()) {
      return rows
          + (reading.isRepeat() ? "; reading again with wider types is at " : "; reading is at ")
          + reading.describe();
    }
    return rows
        + (analysing.isDone()
            ? "; finishing the results"
            : "; the analysis is at " + analysing.describe());
  }

  @Override
  public void close() {
    ticks.cancel(false);
    timer.shutdown();
  }
}
