package dev.wearline.transforms.clock;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import java.util.NavigableMap;
import java.util.TreeMap;

/** What the clock of a topic knows of one partition. */
final class Partition {
  final PartitionClock furthest = new PartitionClock();
  final Reporters assets;

  /** How many rows had been read when it reached each time that the slowest partition has not. */
  final NavigableMap<Long, Long> rowsAt = new TreeMap<>();

  /** The time that its assets, or those of the fleet, agree on. It is never beyond the furthest. */
  long agreed = PartitionClock.UNKNOWN;

  /** The time that it was moved up to while it was idle. */
  long credit = PartitionClock.UNKNOWN;

  /** The wall time of its last row. */
  long heardAt;

  long rows;
  boolean ended;

  /** Whether another reader reads it, so that only that reader's posts tell of it. */
  boolean isRemote;

  /** Whether that reader last said that it has unread messages. */
  boolean hasBacklog;

  /** Added to its elapsed time, this gives the fleet's. */
  long elapsedBefore;

  /** Its number of rows at the last vote of the fleet. */
  long rowsAtVote;

  /** The ticks of all partitions at the last vote before which it had rows. */
  long activeAtTick;

  Partition(Reporters assets) {
    this.assets = assets;
  }

  long time() {
    return Math.max(agreed, credit);
  }

  void agreeOn(long time) {
    agreed = Math.max(agreed, Math.min(time, furthest.time()));
  }

  /** Saves all but the assets. */
  void pack(Packer out) {
    furthest.pack(out);
    TimeMaps.pack(rowsAt, out);
    out.putLong(credit).putLong(heardAt).putLong(rows).putBoolean(ended);
    out.putLong(agreed).putLong(elapsedBefore).putLong(rowsAtVote).putLong(activeAtTick);
  }

  void restore(Unpacker in, boolean isFormat1) {
    furthest.restore(in);
    TimeMaps.restore(rowsAt, in);
    credit = in.getLong();
    heardAt = in.getLong();
    rows = in.getLong();
    ended = in.getBoolean();
    agreed = isFormat1 ? furthest.time() : in.getLong();
    if (!isFormat1) {
      elapsedBefore = in.getLong();
      rowsAtVote = in.getLong();
      activeAtTick = in.getLong();
    }
  }
}
