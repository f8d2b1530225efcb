package dev.wearline.models.health;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import java.util.function.DoubleSupplier;

/**
 * The time after a machine was off, in which it has not settled. That is two hours or 20 readings,
 * whichever is shorter, and then for as long as it is far from normal and coming closer.
 */
final class StartUp {
  private static final long HOUR = 3_600_000_000L;
  private static final int FIXED_READINGS = 20;

  /** A machine that was last seen off this long ago is taken to have settled. */
  private static final long SETTLED_AFTER = 4 * HOUR;

  private static final double FAR = 2.5;

  /** It must come this much closer within so many readings. */
  private static final double CLOSER = 0.95;

  private static final int PATIENCE = 10;

  private boolean isOn = true;
  private long offAt;
  private int readings;
  private double smoothed;
  private double closest;
  private int sinceClosest;

  void stop(long time) {
    isOn = false;
    offAt = time;
    readings = 0;
    smoothed = Double.NaN;
    closest = Double.POSITIVE_INFINITY;
    sinceClosest = 0;
  }

  /** Takes a reading of the running machine, with its largest residual in deviations. */
  boolean goesOn(long time, DoubleSupplier distance) {
    if (isOn) {
      return false;
    }
    readings++;
    if (readings > FIXED_READINGS || time - offAt > 2 * HOUR) {
      double latest = distance.getAsDouble();
      smoothed = Double.isNaN(smoothed) ? latest : smoothed + (latest - smoothed) / PATIENCE;
      boolean isCloser = smoothed < CLOSER * closest;
      sinceClosest = isCloser ? 0 : sinceClosest + 1;
      closest = isCloser ? smoothed : closest;
      isOn =
          smoothed < FAR
              || sinceClosest >= PATIENCE
              || (readings == 1 && time - offAt > SETTLED_AFTER);
    }
    return !isOn;
  }

  void pack(Packer out) {
    out.putBoolean(isOn)
        .putLong(offAt)
        .putLong(readings)
        .putDouble(smoothed)
        .putDouble(closest)
        .putLong(sinceClosest);
  }

  void restore(Unpacker in) {
    isOn = in.getBoolean();
    offAt = in.getLong();
    readings = in.getInt();
    smoothed = in.getDouble();
    closest = in.getDouble();
    sinceClosest = in.getInt();
  }
}
