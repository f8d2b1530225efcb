package dev.wearline.transforms.clock;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.time.Leaps;
import dev.wearline.transforms.time.Micros;

/**
 * The latest time that any asset of a partition has credibly reached.
 *
 * <p>A row that leaps far ahead may be a typo or a wrong clock, and believing it would make every
 * other row late. So it is kept, but moves the clock only once several rows in a row agree.
 */
final class PartitionClock {
  static final long UNKNOWN = Long.MIN_VALUE;

  private static final long CLOCK_TOLERANCE = 300 * Micros.SECOND;

  private long time = UNKNOWN;
  private long usualStep;
  private int leapingRows;
  private long lowestLeap;

  long time() {
    return time;
  }

  /**
   * Notes a row.
   *
   * @param elsewhere the time that other partitions have reached, to judge a first row by
   */
  void observe(long rowTime, long elsewhere, long wallTime) {
    long reference = time == UNKNOWN ? elsewhere : time;
    if (reference == UNKNOWN) {
      if (++leapingRows == 1) {
        lowestLeap = rowTime;
      } else {
        long later = Math.max(rowTime, lowestLeap);
        believe(Math.min(rowTime, lowestLeap));
        observe(later, elsewhere, wallTime);
      }
    } else if (!isLeap(rowTime, reference, wallTime)) {
      believe(rowTime);
    } else {
      lowestLeap = leapingRows == 0 ? rowTime : Math.min(lowestLeap, rowTime);
      if (++leapingRows >= Leaps.ROWS_TO_BELIEVE) {
        believe(lowestLeap);
      }
    }
  }

  private boolean isLeap(long rowTime, long reference, long wallTime) {
    long soon = wallTime + CLOCK_TOLERANCE;
    return Leaps.isLeap(rowTime - reference, usualStep) || (rowTime > soon && reference <= soon);
  }

  private void believe(long rowTime) {
    leapingRows = 0;
    if (rowTime > time) {
      usualStep = time == UNKNOWN ? 0 : Math.max(rowTime - time, usualStep / 2);
      time = rowTime;
    }
  }

  void pack(Packer out) {
    out.putLong(time).putLong(usualStep).putLong(leapingRows).putLong(lowestLeap);
  }

  void restore(Unpacker in) {
    time = in.getLong();
    usualStep = in.getLong();
    leapingRows = in.getInt();
    lowestLeap = in.getLong();
  }
}
