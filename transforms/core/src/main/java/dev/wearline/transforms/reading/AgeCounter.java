package dev.wearline.transforms.reading;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.time.Micros;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Follows the ages that one asset states, mends the faults of its counter, and tells when its part
 * was replaced. Every analysis that follows lives uses this one rule.
 *
 * <p>Wraps and spikes are mended first. Then an age under half the highest, in two readings
 * running, is a replacement that dates from the first of the two.
 */
@Internal
public final class AgeCounter {
  /**
   * A new part often comes at an age near a small power of two, or shows exactly 0. There a wrap
   * must fit the counter's pace closely.
   */
  private static final double SMALLEST_WRAP = 1 << 10;

  private static final double SMALLEST_USUAL_WRAP = 1 << 15;
  private static final double CLOSELY = 0.02;

  private static final int RISES_TO_KNOW_THE_PACE = 3;
  private static final double TIMES_THE_PACE = 20;
  private static final double TIMES_A_LATER_PACE = 1000;
  private static final double SLACK_HOURS = 48;

  /** A counter is believed once it has outrun the clock in so many readings. */
  private static final int READINGS_TO_BELIEVE = 3;

  private static final double HUGE = 1e9;
  private static final double TIMES_THE_AGE = 1e4;
  private static final long NEVER = Long.MIN_VALUE;

  private double highest = Double.NaN;
  private double age = Double.NaN;

  /** What the counter has lost by wrapping. */
  private double wrapped;

  private long readAt = NEVER;
  private long roseAt = NEVER;

  /** The rise in an hour, over the latest step and over the fastest. */
  private double pace;

  private double fastest;
  private int rises;
  private int readingsAhead;

  /** The latest age that outran the clock. */
  private double aheadAge = Double.NaN;

  private double lowAge = Double.NaN;
  private long lowAt;
  private double firstAge;

  /** The highest age before the latest rise, and that of the life before a replacement. */
  private double earlier = Double.NaN;

  private double replacedAt = Double.NaN;
  private CounterFaults.@Nullable Fault fault;

  /** What a reading meant. */
  public enum Step {
    ONWARD,
    NO_AGE,
    /** The counter shows a little less than before, and the highest age stands. */
    BACK,
    /** The age is under half the highest. The next reading tells a replacement from a glitch. */
    LOW,
    /** A new life began at {@link AgeCounter#lowAt}. */
    REPLACED,
    /** As {@link #REPLACED}, but the one age that came before was a spike and no life. */
    AFTER_A_SPIKE,
    WRAPPED,
    /**
     * The age outran the clock. It is replaced by one at the counter's pace, or is missing if that
     * is unknown.
     */
    SPIKE;

    public boolean startsALife() {
      return this == REPLACED || this == AFTER_A_SPIKE;
    }
  }

  /** Goes on from saved state that knew only the highest age. */
  public static AgeCounter at(double highest) {
    AgeCounter counter = new AgeCounter();
    counter.highest = highest;
    return counter;
  }

  /** The highest mended age of the present life; NaN before the first. */
  public double highest() {
    return highest;
  }

  /** The mended age of the latest reading. */
  public double age() {
    return age;
  }

  /** After a step that starts a life, the age of its first reading. */
  public double firstAge() {
    return firstAge;
  }

  /** After a step that starts a life, the time of its first reading. */
  public long lowAt() {
    return lowAt;
  }

  /** What was wrong with the latest reading, if anything. */
  public CounterFaults.@Nullable Fault fault() {
    return fault;
  }

  /** The time of the latest reading whose age was not low. */
  public long readAt() {
    return readAt;
  }

  /** Whether this age is under half of the highest that the counter has shown. */
  public boolean isLow(double stated) {
    return isLowFor(stated, highest - wrapped);
  }

  private static boolean isLowFor(double age, double highest) {
    return age < highest / 2;
  }

  /**
   * Takes the next reading.
   *
   * @param hasClock false if the time only gives the order, so that no age can outrun it
   */
  public Step take(long time, double stated, boolean hasClock) {
    fault = null;
    age = stated + wrapped;
    if (Double.isNaN(stated)) {
      return Step.NO_AGE;
    }
    if (Double.isNaN(highest)) {
      startOver(time, stated);
      return Step.ONWARD;
    }
    if (isLow(stated)) {
      return takeLow(time, stated, hasClock);
    }
    lowAge = Double.NaN;
    if (age < highest) {
      fault = age < 0.9 * highest ? CounterFaults.Fault.FAR_BACK : null;
      readAt = time;
      return Step.BACK;
    }
    if (isAbsurd(age, highest) || (hasClock && outruns(time))) {
      age = rises == 0 ? Double.NaN : highest + pace * hoursSince(readAt, time);
      highest = rises == 0 ? highest : age;
      readAt = time;
      fault = CounterFaults.Fault.SPIKE;
      return Step.SPIKE;
    }
    if (rises < RISES_TO_KNOW_THE_PACE && age >= replacedAt && isLowFor(highest, replacedAt)) {
      fault = CounterFaults.Fault.CAME_BACK;
    }
    riseTo(time);
    return Step.ONWARD;
  }

  /** Begins a new life with this reading. */
  public void startOver(long time, double stated) {
    highest = stated;
    age = stated;
    wrapped = 0;
    readAt = time;
    pace = 0;
    fastest = 0;
    rises = 0;
    earlier = Double.NaN;
    replacedAt = Double.NaN;
    roseAt = time;
    readingsAhead = 0;
    lowAge = Double.NaN;
  }

  private Step takeLow(long time, double stated, boolean hasClock) {
    double shown = highest - wrapped;
    double size = Math.scalb(1.0, Math.getExponent(shown) + 1);
    if (Double.isNaN(lowAge) && isWrap(size, stated, time, hasClock)) {
      wrapped += size;
      age += size;
      fault = CounterFaults.Fault.WRAP;
      riseTo(time);
      return Step.WRAPPED;
    }
    age = stated;
    if (Double.isNaN(lowAge)) {
      lowAge = stated;
      lowAt = time;
      return Step.LOW;
    }
    double newPace = (stated - lowAge) / hoursSince(lowAt, time);
    if (hasClock
        && rises < RISES_TO_KNOW_THE_PACE
        && lowAge >= earlier
        && newPace > 0
        && pace > TIMES_A_LATER_PACE * newPace) {
      // The last rise came too early for the pace to show it up, and the counter goes on from
      // before it.
      startOver(time, stated);
      fault = CounterFaults.Fault.SPIKE;
      return Step.SPIKE;
    }
    boolean wasSpike = rises == 0 && isAbsurd(highest, Math.max(lowAge, stated));
    firstAge = lowAge;
    startOver(time, Math.max(lowAge, stated));
    age = stated;
    replacedAt = shown;
    fault = wasSpike ? CounterFaults.Fault.SPIKE : null;
    return wasSpike ? Step.AFTER_A_SPIKE : Step.REPLACED;
  }

  /** Before its pace is known, a counter is taken to count hours. */
  private boolean isWrap(double size, double stated, long time, boolean hasClock) {
    double rise = size - (highest - wrapped) + stated;
    double hours = hoursSince(readAt, time);
    if (rises < RISES_TO_KNOW_THE_PACE && isLowFor(earlier, highest)) {
      return false;
    }
    if (size >= SMALLEST_USUAL_WRAP && stated > 0) {
      return rise <= 1.5 * hours * (rises == 0 && hasClock ? 1 : fastest);
    }
    return size >= SMALLEST_WRAP && Math.abs(rise - pace * hours) <= CLOSELY * pace * hours;
  }

  private boolean outruns(long time) {
    double rise = age - highest;
    double hours = hoursSince(roseAt, time);
    if (rises > 0 && Math.abs(fastest - 1) < 0.1) {
      if (rise <= 2 * hours + SLACK_HOURS || (rises < RISES_TO_KNOW_THE_PACE && rise <= highest)) {
        return false;
      }
      // After a single jump, hours go on with the clock. What keeps outrunning it counts something
      // else.
      readingsAhead += readingsAhead == 0 || age - aheadAge > 2 * hoursSince(readAt, time) ? 1 : 0;
      aheadAge = age;
      return readingsAhead < READINGS_TO_BELIEVE;
    }
    return rises >= RISES_TO_KNOW_THE_PACE
        && rise > highest / 10
        && hours > 0
        && rise > TIMES_THE_PACE * fastest * hours
        && ++readingsAhead < READINGS_TO_BELIEVE;
  }

  /** Such as a field into which a disk has packed other counts. */
  private static boolean isAbsurd(double age, double usual) {
    return age > HUGE && usual > 0 && age > TIMES_THE_AGE * usual;
  }

  private void riseTo(long time) {
    double hours = hoursSince(readAt, time);
    if (hours > 0) {
      pace = (age - highest) / hours;
      fastest = Math.max(fastest, pace);
      rises += age > highest && rises < RISES_TO_KNOW_THE_PACE ? 1 : 0;
    }
    roseAt = age > highest ? time : roseAt;
    earlier = highest;
    readAt = time;
    highest = age;
    readingsAhead = 0;
  }

  private static double hoursSince(long earlier, long time) {
    return earlier == NEVER ? 0 : Math.max(0, time - earlier) / (double) Micros.HOUR;
  }

  public void pack(Packer out) {
    out.putDouble(highest).putDouble(wrapped).putLong(readAt).putLong(readAt - roseAt);
    out.putDouble(pace).putDouble(fastest).putLong(rises).putLong(readingsAhead).putDouble(lowAge);
    out.putLong(Double.isNaN(lowAge) ? 0 : lowAt)
        .putDouble(earlier)
        .putDouble(replacedAt)
        .putDouble(aheadAge);
  }

  public static AgeCounter unpack(Unpacker in) {
    AgeCounter counter = at(in.getDouble());
    counter.wrapped = in.getDouble();
    counter.readAt = in.getLong();
    counter.roseAt = counter.readAt - in.getLong();
    counter.pace = in.getDouble();
    counter.fastest = in.getDouble();
    counter.rises = in.getInt();
    counter.readingsAhead = in.getInt();
    counter.lowAge = in.getDouble();
    counter.lowAt = in.getLong();
    counter.earlier = in.getDouble();
    counter.replacedAt = in.getDouble();
    counter.aheadAge = in.getDouble();
    return counter;
  }
}
