package dev.wearline.models.anomaly;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;

/** The range that a signal has had in each hour of a day or a week. */
final class Rhythm {
  private static final long MICROS_IN_AN_HOUR = 3_600_000_000L;
  private static final int VISITS_TO_TRUST = 2;

  private final double[] lows;
  private final double[] highs;
  private final byte[] visits;
  private long hour = Long.MIN_VALUE;
  private double low;
  private double high;

  Rhythm(int hours) {
    lows = new double[hours];
    highs = new double[hours];
    visits = new byte[hours];
  }

  /**
   * How far the value lies outside the range of this hour in earlier periods; NaN if there are too
   * few.
   */
  double next(long time, double value) {
    long now = hourOf(time);
    if (now != hour) {
      closeHour();
      hour = now;
      low = value;
      high = value;
    }
    low = Math.min(low, value);
    high = Math.max(high, value);
    int slot = slot();
    return visits[slot] < VISITS_TO_TRUST
        ? Double.NaN
        : Math.max(0, Math.max(value - highs[slot], lows[slot] - value));
  }

  static long hourOf(long time) {
    return Math.floorDiv(time, MICROS_IN_AN_HOUR);
  }

  double usual() {
    return (lows[slot()] + highs[slot()]) / 2;
  }

  void pack(Packer out) {
    out.putLong(hour)
        .putDouble(low)
        .putDouble(high)
        .putDoubles(lows)
        .putDoubles(highs)
        .putBytes(visits);
  }

  void restore(Unpacker in) {
    hour = in.getLong();
    low = in.getDouble();
    high = in.getDouble();
    System.arraycopy(in.fill(lows).fill(highs).getBytes(), 0, visits, 0, visits.length);
  }

  private void closeHour() {
    if (hour != Long.MIN_VALUE) {
      int slot = slot();
      lows[slot] = visits[slot] == 0 ? low : Math.min(lows[slot], low);
      highs[slot] = visits[slot] == 0 ? high : Math.max(highs[slot], high);
      visits[slot] = (byte) Math.min(VISITS_TO_TRUST, visits[slot] + 1);
    }
  }

  private int slot() {
    return Math.floorMod(hour, visits.length);
  }
}
