package dev.wearline.models.health;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * By how much an asset differs for good from the one whose behaviour it has borrowed. Over its
 * first readings the means are moved so that the residuals vanish on average, each by no more than
 * its room.
 */
final class Offsets {
  private static final int READINGS = 100;
  private static final int SWEEPS = 20;

  /** An asset may differ by this many times as much as the most different of its peers. */
  private static final double ROOM = 1.5;

  // All these are in deviations from the lender's means.
  private final double[] rooms;
  private final double[] offsets;
  private final double[] means;
  private int readings = READINGS;

  Offsets(int size) {
    rooms = new double[size];
    offsets = new double[size];
    means = new double[size];
  }

  /** Takes the standardised means of a peer. */
  void allowLike(double[] peer) {
    Arrays.setAll(rooms, i -> Math.max(rooms[i], ROOM * Math.abs(peer[i])));
    readings = 0;
  }

  boolean isOpen() {
    return readings < READINGS;
  }

  /** Takes a row that the relations have standardised, and moves their means. */
  void follow(double[] row, Relations relations) {
    readings++;
    Arrays.setAll(means, i -> means[i] + (row[i] + offsets[i] - means[i]) / readings);
    double[] left =
        IntStream.range(0, row.length).mapToDouble(i -> means[i] - offsets[i]).toArray();
    for (int step = 0; step < SWEEPS * row.length; step++) {
      int i = step % row.length;
      double move =
          Math.max(-rooms[i], Math.min(rooms[i], offsets[i] + relations.residual(i, left)))
              - offsets[i];
      offsets[i] += move;
      left[i] -= move;
      relations.means[i] += move * relations.deviations[i];
    }
  }

  void pack(Packer out) {
    out.putDoubles(rooms).putDoubles(offsets).putDoubles(means).putLong(readings);
  }

  void restore(Unpacker in) {
    readings = in.fill(rooms).fill(offsets).fill(means).getInt();
  }
}
