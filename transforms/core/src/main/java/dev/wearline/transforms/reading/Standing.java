package dev.wearline.transforms.reading;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import java.util.List;
import org.apache.beam.sdk.annotations.Internal;

/**
 * How far a reader of a live source has got. A stamp is a reading of the reader's own wall clock,
 * which stands still while the input cannot be reached. All values are microseconds.
 *
 * @param readers the number of the source's readers
 * @param stamp the stamp of the readings that come with this
 * @param waited for each of its partitions, the last stamp whose readings have waited long enough
 * @param settled the last stamp whose readings no other partition is likely to precede
 * @param complete the fleet's time, less the allowed delay
 * @param caughtUp whether the source has no backlog, so that a missing reading means silence
 */
@Internal
public record Standing(
    int reader,
    int readers,
    long stamp,
    List<Long> waited,
    long settled,
    long maxDelay,
    long complete,
    boolean caughtUp) {
  /** Lies before every stamp and time. */
  public static final long NONE = Long.MIN_VALUE;

  /** Nothing is due by this standing. */
  static final Standing START = new Standing(0, 1, 0, List.of(), NONE, Long.MAX_VALUE, NONE, false);

  /** Whether a lane would release or conclude the same by both. */
  boolean tellsTheSameAs(Standing other) {
    return waited.equals(other.waited)
        && settled == other.settled
        && maxDelay == other.maxDelay
        && complete == other.complete
        && caughtUp == other.caughtUp;
  }

  void pack(Packer out) {
    out.putLong(reader)
        .putLong(readers)
        .putLong(stamp)
        .putAll(waited, (each, to) -> to.putLong(each))
        .putLong(settled)
        .putLong(maxDelay)
        .putLong(complete)
        .putBoolean(caughtUp);
  }

  static Standing unpack(Unpacker in) {
    return new Standing(
        in.getInt(),
        in.getInt(),
        in.getLong(),
        in.getAll(Unpacker::getLong),
        in.getLong(),
        in.getLong(),
        in.getLong(),
        in.getBoolean());
  }
}
