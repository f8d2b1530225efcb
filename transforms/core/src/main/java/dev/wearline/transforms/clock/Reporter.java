package dev.wearline.transforms.clock;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.time.Leaps;
import dev.wearline.transforms.time.Micros;
import org.jspecify.annotations.Nullable;

/**
 * One asset, as one partition knows it.
 *
 * <p>Clocks may be wrong, but they run at the right rate. So the steps of an asset's rows tell how
 * much time has elapsed, whatever their dates. Its patience is measured in that elapsed time.
 */
final class Reporter {
  private static final int PAUSES_OF_PATIENCE = 3;
  private static final int STEADY_ROWS = 3;

  /** How long an asset is waited for after its only row. */
  private static final long FIRST_PATIENCE = 300 * Micros.SECOND;

  final String asset;

  /** The latest time of its rows. A leap counts only from its second row on. */
  long latest;

  /** The partition's elapsed time when its last row came. */
  long heardAt;

  /** How often the partition's elapsed time had moved by then. */
  long heardAtTick;

  /** Whether it is among the assets now reporting. */
  boolean reporting;

  /** How many of its last rows were refused in a row. */
  int refused;

  /** The asset whose row came after its last one. */
  @Nullable Reporter follower;

  private long last;
  private long step;
  private long pause;
  private long elapsed;
  private int steadyRows;

  Reporter(String asset, long time, long partitionElapsed) {
    this.asset = asset;
    latest = time;
    last = time;
    elapsed = partitionElapsed;
    heardAt = partitionElapsed;
  }

  /** Notes a further row, and returns the partition's elapsed time after it. */
  long take(long time, long partitionElapsed) {
    if (Leaps.isLeap(time - latest, step)) {
      if (last <= latest) {
        last = time;
        return partitionElapsed;
      }
      latest = Math.min(last, time);
      elapsed = Math.max(elapsed, partitionElapsed);
    }
    last = time;
    long moved = time - latest;
    if (moved <= 0) {
      return partitionElapsed;
    }
    // A long step may be a clock that was set, so it counts as a usual one.
    boolean isLong = moved > Leaps.STEPS * step;
    elapsed = isLong ? Math.max(elapsed + step, partitionElapsed) : elapsed + moved;
    step = step == 0 ? moved : Math.max(Math.min(moved, Leaps.STEPS * step), step / 2);
    latest = time;
    long now = Math.max(elapsed, partitionElapsed);
    pause = Math.max(now - heardAt, pause - pause / 16);
    steadyRows =
        Math.abs(now - heardAt - moved) <= moved / 2 ? Math.min(STEADY_ROWS, steadyRows + 1) : 0;
    return now;
  }

  /** The time that it vouches for. After a leap or a step back, that is the lower of the two. */
  long vote() {
    return Math.min(last, latest);
  }

  long step() {
    return step;
  }

  /** Whether its rows come at the pace of their own times, unlike those of a late upload. */
  boolean isSteady() {
    return steadyRows >= STEADY_ROWS;
  }

  /** How long it may be silent and still count as reporting. */
  long patience(long maxDelay) {
    return Math.max(
        maxDelay, step == 0 ? FIRST_PATIENCE : PAUSES_OF_PATIENCE * Math.max(step, pause));
  }

  /** The difference between two assets' origins is that between their clocks. */
  long origin() {
    return latest - heardAt;
  }

  /** One asset in 2^level is in the sample of that level, and it is the same on every reader. */
  boolean isInSample(int level) {
    return Long.numberOfLeadingZeros(asset.hashCode() * 0xC2B2AE3D27D4EB4FL + 0x165667B19E3779F9L)
        >= level;
  }

  /** Values are saved as differences from the other reporter's, which are small. */
  void pack(Reporter before, Packer out) {
    out.putString(asset)
        .putLong(latest - before.latest)
        .putLong(heardAt - before.heardAt)
        .putLong(heardAtTick - before.heardAtTick)
        .putLong(step - before.step)
        .putLong(pause - before.pause)
        .putLong(last - latest)
        .putLong(elapsed - heardAt)
        .putByte(refused)
        .putByte(steadyRows)
        .putBoolean(reporting);
  }

  static Reporter unpack(Reporter before, Unpacker in) {
    Reporter own =
        new Reporter(in.getString(), before.latest + in.getLong(), before.heardAt + in.getLong());
    own.heardAtTick = before.heardAtTick + in.getLong();
    own.step = before.step + in.getLong();
    own.pause = before.pause + in.getLong();
    own.last += in.getLong();
    own.elapsed += in.getLong();
    own.refused = in.getByte();
    own.steadyRows = in.getByte();
    own.reporting = in.getBoolean();
    return own;
  }
}
