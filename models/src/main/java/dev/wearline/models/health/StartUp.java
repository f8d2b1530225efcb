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

  private static final double FAR = 3;
  private static final int PATIENCE = 5;

  private boolean isOn = true;
  private long offAt;
  private int readings;
  private double closest;
  private int sinceClosest;

  void stop(long time) {
    isOn = false;
    offAt = time;
    readings = 0;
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
      double now = distance.getAsDouble();
      sinceClosest = now < closest ? 0 : sinceClosest + 1;
      closest = Math.min(closest, now);
      isOn =
          now < FAR || sinceClosest >= PATIENCE || (readings == 1 && time - offAt > SETTLED_AFTER);
    }
    return !isOn;
  }

  void pack(Packer out) {
    out.putBoolean(isOn).putLong(offAt).putLong(readings).putDouble(closest).putLong(sinceClosest);
  }

  void restore(Unpacker in) {
    isOn = in.getBoolean();
    offAt = in.getLong();
    readings = in.getInt();
    closest = in.getDouble();
    sinceClosest = in.getInt();
  }
}
