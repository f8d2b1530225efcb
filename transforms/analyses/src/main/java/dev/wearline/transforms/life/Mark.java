package dev.wearline.transforms.life;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.log.LogEntry;
import dev.wearline.transforms.reading.Reading;
import java.util.Comparator;

/**
 * Something in an asset's past that bears on its lives.
 *
 * @param component empty if it applies to all
 * @param mode that of a failure; empty if it is not known
 * @param counter what the asset's counter of age showed; NaN if that is not known
 * @param counterAfter differs from that only where the counter fell
 */
record Mark(
    long time,
    Type type,
    String component,
    String mode,
    long mergeWithin,
    double counter,
    double counterAfter) {
  /** Marks of one time apply in this order. */
  enum Type {
    /** The asset's first reading that has an age. */
    FIRST_AGE,
    /** From here on, the counter runs while failures are recorded. */
    WATCHED,
    /** The counter has fallen for good. */
    FALL,
    FAILURE,
    RETIREMENT,
    REPLACEMENT
  }

  static final Comparator<Mark> ORDER =
      Comparator.comparingLong(Mark::time).thenComparing(Mark::type);

  static Mark of(long time, Type type, double counter) {
    return new Mark(time, type, "", "", 0, counter, counter);
  }

  static Mark ofFailure(Reading reading, double counter) {
    return new Mark(reading.time(), Type.FAILURE, "", reading.mode(), 0, counter, counter);
  }

  static Mark of(LogEntry.Event event, double counter) {
    Type type =
        switch (event.kind()) {
          case FAILURE -> Type.FAILURE;
          case RETIREMENT -> Type.RETIREMENT;
          case REPLACEMENT -> Type.REPLACEMENT;
        };
    return new Mark(
        event.time(), type, event.component(), event.mode(), event.mergeWithin(), counter, counter);
  }

  void pack(Packer out) {
    out.putLong(time)
        .putEnum(type)
        .putString(component)
        .putString(mode)
        .putLong(mergeWithin)
        .putDouble(counter)
        .putDouble(counterAfter);
  }

  static Mark unpack(Unpacker in) {
    return new Mark(
        in.getLong(),
        in.getEnum(Type.values()),
        in.getString(),
        in.getString(),
        in.getLong(),
        in.getDouble(),
        in.getDouble());
  }
}
