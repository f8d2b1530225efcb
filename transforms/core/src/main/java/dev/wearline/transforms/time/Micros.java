package dev.wearline.transforms.time;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.TimeUnit;
import org.apache.beam.sdk.annotations.Internal;

/** Converts between {@code java.time} and the microseconds in which readings are timed. */
@Internal
public final class Micros {
  public static final long SECOND = 1_000_000;
  public static final long HOUR = 3600 * SECOND;
  public static final long DAY = 24 * HOUR;

  private static final Instant EARLIEST = Instant.parse("0000-01-01T00:00:00Z");
  private static final Instant LATEST = Instant.parse("9999-12-31T23:59:59.999999Z");

  /** The last millisecond that a reading may have. */
  public static final long LATEST_MILLIS = LATEST.toEpochMilli();

  private Micros() {}

  /** Drops what is finer than a microsecond, and refuses years outside 0 to 9999. */
  public static long of(Instant time) {
    if (time.isBefore(EARLIEST) || time.isAfter(LATEST)) {
      throw new DateTimeException(time + " is outside the years 0 to 9999");
    }
    return since1970(time);
  }

  /** As {@link #of(Instant)}, for the edges of windows, which may lie outside those years. */
  public static long since1970(Instant time) {
    return time.getEpochSecond() * SECOND + time.getNano() / 1000;
  }

  public static long of(Duration duration) {
    return TimeUnit.MICROSECONDS.convert(duration);
  }

  public static double toHours(long time) {
    return (double) time / HOUR;
  }

  public static Instant toInstant(long time) {
    return Instant.ofEpochSecond(Math.floorDiv(time, SECOND), Math.floorMod(time, SECOND) * 1000);
  }

  /** The first multiple of the step, counted from the origin, that lies after the time. */
  public static long nextMultiple(long time, long step, long origin) {
    return origin + (Math.floorDiv(time - origin, step) + 1) * step;
  }
}
