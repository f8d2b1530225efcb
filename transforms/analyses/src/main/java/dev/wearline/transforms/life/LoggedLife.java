package dev.wearline.transforms.life;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.time.Micros;

/**
 * A life of an asset or a component, as a lane tells it to the lane of its cohort.
 *
 * @param since {@link LogEntry#NO_TIME} if its start is unknown
 * @param origin the time at which its age was 0. That is before its start if it follows a repair.
 * @param end for a running life, the time at which the register retires it
 * @param entry NaN, as is the age, unless the readings' ages tell it
 * @param mode that of its failure; empty if it is not known
 * @param heardAt the time of its asset's latest reading
 */
record LoggedLife(
    String name,
    String cohort,
    int number,
    long since,
    long origin,
    long end,
    Outcome outcome,
    String mode,
    double entry,
    double age,
    long heardAt) {
  enum Outcome {
    RUNNING,
    FAILED,
    REPLACED,
    RETIRED
  }

  /** Hears how lives change. */
  interface Changes {
    /** A life has ended, or takes the place of the running life of its name. */
    void add(LoggedLife life, Outlook outlook);

    /** A life that was added is none after all. */
    void takeBack(LoggedLife life);
  }

  /** An age by the clock. */
  static double hoursBetween(long start, long end) {
    return (double) (end - start) / Micros.HOUR;
  }

  void pack(Packer out) {
    out.putString(name)
        .putString(cohort)
        .putLong(number)
        .putLong(since)
        .putLong(origin - since)
        .putLong(end - since)
        .putEnum(outcome)
        .putString(mode)
        .putDouble(entry)
        .putDouble(age)
        .putLong(heardAt);
  }

  static LoggedLife unpack(Unpacker in) {
    String name = in.getString();
    String cohort = in.getString();
    int number = in.getInt();
    long since = in.getLong();
    return new LoggedLife(
        name,
        cohort,
        number,
        since,
        since + in.getLong(),
        since + in.getLong(),
        in.getEnum(Outcome.values()),
        in.getString(),
        in.getDouble(),
        in.getDouble(),
        in.getLong());
  }
}
