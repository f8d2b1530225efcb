package dev.wearline.transforms.anomaly;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.order.Outbox;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.time.Leaps;
import java.util.List;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Follows when one asset last reported, and raises one alert for each of its silences. */
final class Presence {
  private Mark last;

  /** A later reading that leapt ahead, and that no further one has borne out yet. */
  private @Nullable Mark leap;

  private record Mark(long time, long position, boolean mayFallSilent) {
    void pack(Packer out) {
      out.putLong(time).putLong(position).putBoolean(mayFallSilent);
    }

    static Mark unpack(Unpacker in) {
      return new Mark(in.getLong(), in.getLong(), in.getBoolean());
    }
  }

  Presence(long time, long position, boolean failed) {
    last = new Mark(time, position, !failed);
  }

  Presence(Unpacker in) {
    last = Mark.unpack(in);
    leap = in.getBoolean() ? Mark.unpack(in) : null;
  }

  /** Takes the next reading, and raises an alert if it ends a silence that has none yet. */
  void take(
      Reading reading,
      long position,
      long usualStep,
      long aheadOfTheFleet,
      long silentAfter,
      Outbox<?> out) {
    Mark next = new Mark(reading.time(), position, !reading.failed());
    if (leap != null && next.time >= leap.time) {
      moveTo(leap, reading.asset(), silentAfter, out);
    }
    leap = null;
    long gap = next.time - last.time;
    if ((last.position > 0 && Leaps.isLeap(gap, usualStep))
        || Math.min(gap, aheadOfTheFleet) > silentAfter) {
      leap = next;
    } else if (next.time >= last.time || last.time - next.time > Leaps.SMALLEST) {
      moveTo(next, reading.asset(), silentAfter, out);
    }
  }

  /**
   * Raises the alerts that are due once the fleet has passed this time. Returns the time after
   * which the next will be.
   */
  long check(
      String asset, long fleetTime, LongUnaryOperator heardAt, long silentAfter, Outbox<?> out) {
    if (leap != null && fleetTime >= leap.time) {
      moveTo(leap, asset, silentAfter, out);
      leap = null;
    }
    long due = heardAt.applyAsLong(last.time) + silentAfter;
    if (fleetTime > due) {
      raise(asset, silentAfter, out);
    }
    return Math.min(
        last.mayFallSilent ? due : Long.MAX_VALUE, leap == null ? Long.MAX_VALUE : leap.time);
  }

  /** The silence after the last reading raises no alert. */
  void excuse() {
    last = new Mark(last.time, last.position, false);
  }

  List<LastReading> lastReadings(String asset, LongUnaryOperator heardAt) {
    LastReading steady =
        new LastReading(
            asset,
            last.time,
            last.position,
            heardAt.applyAsLong(last.time),
            last.position > 0,
            last.mayFallSilent);
    return leap == null
        ? List.of(steady)
        : List.of(
            steady,
            new LastReading(asset, leap.time, leap.position, leap.time, false, leap.mayFallSilent));
  }

  void pack(Packer out) {
    last.pack(out);
    out.putBoolean(leap != null);
    if (leap != null) {
      leap.pack(out);
    }
  }

  private void moveTo(Mark next, String asset, long silentAfter, Outbox<?> out) {
    if (next.time - last.time > silentAfter) {
      raise(asset, silentAfter, out);
    }
    last = next;
  }

  private void raise(String asset, long silentAfter, Outbox<?> out) {
    if (last.mayFallSilent) {
      out.row(LastReading.alert(asset, last.time, last.position, silentAfter));
      excuse();
    }
  }
}
