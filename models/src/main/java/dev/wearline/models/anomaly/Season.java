package dev.wearline.models.anomaly;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;

/** Compares a series with what it did at the same hour of earlier days or weeks. */
final class Season {
  /** An hour's usual value is a mean over about this many earlier periods. */
  private static final int PERIODS = 10;

  /**
   * Earlier periods say nothing of a series that a trend takes this much further from them than
   * from its own long mean.
   */
  private static final double OUTRUN = 10;

  final Rhythm ranges;
  final Aspect outOfRange;
  private final Views departures;
  private final double[] means;
  private final byte[] visits;
  private long hour = Long.MIN_VALUE;
  private double meanOfHour;
  private long readingsInHour;
  private double usualDeparture;
  private double usualDeviation;

  Season(int hours, double memory) {
    ranges = new Rhythm(hours);
    outOfRange = new Aspect(memory);
    departures = new Views(memory);
    means = new double[hours];
    visits = new byte[hours];
  }

  /** The oddness of a value for its hour. The views must have seen the value already. */
  double next(long time, double value, Views values, double grain, double floor) {
    long now = Rhythm.hourOf(time);
    if (now != hour) {
      closeHour();
      hour = now;
    }
    meanOfHour += (value - meanOfHour) / ++readingsInHour;
    double departure = visits[slot()] == 0 ? Double.NaN : value - means[slot()];
    boolean outrun = usualDeparture > OUTRUN * usualDeviation;
    double level = values.trace(Views.SHORT).mean();
    double oddness =
        departures.next(departure, grain, floor)
            + outOfRange.oddness(ranges.next(time, level), floor);
    if (!Double.isNaN(departure)) {
      double rate = 1 / departures.aspect(Views.NOW).measured();
      usualDeparture += rate * (Math.abs(departure) - usualDeparture);
      usualDeviation += rate * (Math.abs(value - values.trace(Views.LONG).mean()) - usualDeviation);
    }
    return outrun ? 0 : oddness;
  }

  /** The usual value at the hour of the last reading. */
  double usual() {
    return visits[slot()] == 0 ? ranges.usual() : means[slot()];
  }

  void pack(Packer out) {
    out.putLong(hour).putDouble(meanOfHour).putLong(readingsInHour);
    out.putDouble(usualDeparture).putDouble(usualDeviation);
    ranges.pack(out.putDoubles(means).putBytes(visits));
    outOfRange.pack(out);
    departures.pack(out);
  }

  void restore(Unpacker in) {
    hour = in.getLong();
    meanOfHour = in.getDouble();
    readingsInHour = in.getLong();
    usualDeparture = in.getDouble();
    usualDeviation = in.getDouble();
    System.arraycopy(in.fill(means).getBytes(), 0, visits, 0, visits.length);
    ranges.restore(in);
    outOfRange.restore(in);
    departures.restore(in);
  }

  private void closeHour() {
    if (readingsInHour > 0) {
      int slot = slot();
      visits[slot] = (byte) Math.min(PERIODS, visits[slot] + 1);
      means[slot] += (meanOfHour - means[slot]) / visits[slot];
    }
    meanOfHour = 0;
    readingsInHour = 0;
  }

  private int slot() {
    return Math.floorMod(hour, visits.length);
  }
}
