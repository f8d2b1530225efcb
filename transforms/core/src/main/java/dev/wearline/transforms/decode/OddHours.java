package dev.wearline.transforms.decode;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.time.Micros;
import java.time.zone.ZoneOffsetTransition;
import java.util.HashMap;
import java.util.Map;
import org.apache.beam.sdk.annotations.Internal;

/**
 * Places the local times of the hour that clocks repeat in autumn. Within one asset's rows, a time
 * that does not move on has entered the second pass. Rows may also run from the newest to the
 * oldest.
 */
@Internal
public final class OddHours {
  private final Map<String, Pass> passes = new HashMap<>();
  private long row;

  /** How far one series has come around a change of the clocks. */
  private static final class Pass {
    long change;
    boolean backwards;
    boolean second;
    long latest = Long.MIN_VALUE;
    long row = -1;
    long answer;
  }

  /** Moves to the next row. One row may be decoded several times. */
  public void nextRow() {
    row++;
  }

  boolean isFollowing() {
    return !passes.isEmpty();
  }

  /** The series is far from any change of the clocks. */
  void leave(String series) {
    passes.remove(series);
  }

  /**
   * The true time of a row near a change of the clocks.
   *
   * @param time the time, where a repeated one is taken as in the first pass
   */
  long place(String series, long time, ZoneOffsetTransition change) {
    long at = Micros.of(change.getInstant());
    long length = -Micros.of(change.getDuration());
    Pass pass = passes.computeIfAbsent(series, unused -> new Pass());
    if (pass.row == row) {
      return pass.answer;
    }
    boolean repeated = time >= at - length && time < at;
    if (pass.change != at || !repeated) {
      pass.change = at;
      pass.backwards = time >= at;
      pass.second = false;
      pass.latest = Long.MIN_VALUE;
    }
    pass.row = row;
    pass.answer = time;
    if (repeated) {
      // A row that only comes twice must not move all that follow it.
      pass.second |=
          pass.latest != Long.MIN_VALUE
              && (pass.backwards ? time > pass.latest : time < pass.latest);
      boolean again = pass.second || time == pass.latest;
      pass.latest = time;
      pass.answer = again != pass.backwards ? time + length : time;
    }
    return pass.answer;
  }

  public void pack(Packer out) {
    out.putNamed(
        passes,
        (pass, to) ->
            to.putLong(pass.change)
                .putBoolean(pass.backwards)
                .putBoolean(pass.second)
                .putFixedLong(pass.latest));
  }

  public void restore(Unpacker in) {
    passes.putAll(
        in.getNamed(
            from -> {
              Pass pass = new Pass();
              pass.change = from.getLong();
              pass.backwards = from.getBoolean();
              pass.second = from.getBoolean();
              pass.latest = from.getFixedLong();
              return pass;
            }));
  }
}
