package dev.wearline.transforms.log;

import dev.wearline.models.binary.Codec;
import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.reading.Reading;
import org.apache.beam.sdk.annotations.Internal;

/** What a lane is told from the maintenance log and the register. */
@Internal
public sealed interface LogEntry {
  /** The name of the sender. A log has one, however many readers the readings have. */
  String SENDER = "log";

  /** The time of what is known before any reading or event. */
  long BEFORE_ALL = Reading.HISTORY_END - 1;

  /** Stands for a time that is not known. */
  long NO_TIME = Long.MIN_VALUE;

  Codec<LogEntry> CODEC = Codec.of(LogEntry::pack, LogEntry::unpack);

  void pack(Packer out);

  private static LogEntry unpack(Unpacker in) {
    return switch (in.getByte()) {
      case Event.TAG -> Event.unpack(in);
      case Registration.TAG -> Registration.unpack(in);
      case Component.TAG -> new Component(in.getString(), in.getString());
      default -> new Activity(in.getLong());
    };
  }

  /** In the order in which events of one time apply. */
  enum Kind {
    FAILURE,
    RETIREMENT,
    REPLACEMENT
  }

  /**
   * What befell an asset. Its time is before that of its delivery if it came late.
   *
   * @param component empty if it befell all of the asset
   * @param cohort empty if its source names none
   * @param mode that of a failure; empty if its source names none
   * @param mergeWithin for so many microseconds after a failure, this is the same one
   */
  record Event(
      long time,
      String asset,
      String component,
      Kind kind,
      String cohort,
      String mode,
      long mergeWithin)
      implements LogEntry {
    private static final int TAG = 0;

    /** The name of the life that it is about. */
    public String subject() {
      return component.isEmpty() ? asset : asset + "/" + component;
    }

    @Override
    public void pack(Packer out) {
      out.putByte(TAG)
          .putLong(time)
          .putString(asset)
          .putString(component)
          .putEnum(kind)
          .putString(cohort)
          .putString(mode)
          .putLong(mergeWithin);
    }

    private static Event unpack(Unpacker in) {
      return new Event(
          in.getLong(),
          in.getString(),
          in.getString(),
          in.getEnum(Kind.values()),
          in.getString(),
          in.getString(),
          in.getLong());
    }
  }

  /**
   * An asset's row in the register. A cohort or group that it does not give is empty, and a time is
   * {@link #NO_TIME}.
   */
  record Registration(String asset, String cohort, String group, long installed, long retired)
      implements LogEntry {
    private static final int TAG = 1;

    @Override
    public void pack(Packer out) {
      out.putByte(TAG)
          .putString(asset)
          .putString(cohort)
          .putString(group)
          .putLong(installed)
          .putLong(retired);
    }

    private static Registration unpack(Unpacker in) {
      return new Registration(
          in.getString(), in.getString(), in.getString(), in.getLong(), in.getLong());
    }
  }

  /**
   * Every asset of the cohort has this component. The cohort is the register's or the log's, and
   * empty if those give none.
   */
  record Component(String cohort, String name) implements LogEntry {
    private static final int TAG = 2;

    @Override
    public void pack(Packer out) {
      out.putByte(TAG).putString(cohort).putString(name);
    }
  }

  /** The log was being kept at this time, as a row of another kind shows. */
  record Activity(long time) implements LogEntry {
    private static final int TAG = 3;

    @Override
    public void pack(Packer out) {
      out.putByte(TAG).putLong(time);
    }
  }
}
