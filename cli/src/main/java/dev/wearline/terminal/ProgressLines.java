package dev.wearline.terminal;

import dev.wearline.transforms.job.Display;
import dev.wearline.transforms.table.Plurals;
import dev.wearline.transforms.time.WorkMeter;
import dev.wearline.transforms.train.SpilledHistory;
import java.util.function.DoubleSupplier;

/** Tells how far a long piece of work has come, every few seconds. A short one says nothing. */
public final class ProgressLines implements SpilledHistory.Progress {
  private static final double SECONDS_BETWEEN = 5;

  private final Display display;
  private final DoubleSupplier seconds;
  private final WorkMeter meter;
  private double toldAt;
  private String latestPurpose = "";
  private long latestDone;

  public ProgressLines(Display display, DoubleSupplier seconds) {
    this.display = display;
    this.seconds = seconds;
    meter = new WorkMeter(seconds);
    toldAt = seconds.getAsDouble();
  }

  @Override
  public void report(String purpose, long done, long total) {
    if (!purpose.equals(latestPurpose) || done < latestDone) {
      latestPurpose = purpose;
      latestDone = 0;
      meter.start(total);
    }
    meter.add(done - latestDone, 0);
    latestDone = done;
    if (seconds.getAsDouble() - toldAt >= SECONDS_BETWEEN) {
      toldAt = seconds.getAsDouble();
      display.status(purpose + ": " + (total == 0 ? Plurals.count(done, "row") : meter.describe()));
    }
  }
}
