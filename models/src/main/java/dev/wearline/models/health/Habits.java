package dev.wearline.models.health;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import java.util.Arrays;
import java.util.List;

/**
 * How each sensor reports: how often, how long it rests at one value, and whether it only ever
 * rises.
 */
final class Habits {
  /** A sensor needs so many values, and a counter so many rises, to be known as one. */
  private static final int ENOUGH = 10;

  /**
   * A sensor that has rested for more than this share of its values, or more than ten, is never
   * called stuck.
   */
  private static final double RESTFUL = 0.1;

  private static final int RESTS_UNTIL_STUCK = 5;
  private static final int USUAL_WAITS = 3;

  /** The latest value of each measure; NaN if it has none that still holds. */
  final double[] held;

  private final double[] waits;
  private final double[] runs;
  private final double[] values;
  private final double[] longestRuns;
  private final double[] rises;
  private final double[] falls;
  private double rows;

  Habits(int size) {
    held = new double[size];
    waits = new double[size];
    runs = new double[size];
    values = new double[size];
    longestRuns = new double[size];
    rises = new double[size];
    falls = new double[size];
    pause();
  }

  void learn(double[] row) {
    rows++;
    for (int i = 0; i < row.length; i++) {
      values[i] += Double.isNaN(row[i]) ? 0 : 1;
      rises[i] += row[i] > held[i] ? 1 : 0;
      falls[i] += row[i] < held[i] ? 1 : 0;
    }
    follow(row);
    Arrays.setAll(longestRuns, i -> Math.max(longestRuns[i], runs[i]));
  }

  void follow(double[] row) {
    for (int i = 0; i < row.length; i++) {
      if (Double.isNaN(row[i])) {
        waits[i]++;
      } else {
        runs[i] = row[i] == held[i] ? runs[i] + 1 : 1;
        waits[i] = 0;
        held[i] = row[i];
      }
    }
  }

  /** Forgets the latest values, as after a gap. */
  void pause() {
    Arrays.fill(held, Double.NaN);
  }

  boolean isSlow(int measure) {
    return 2 * values[measure] <= rows;
  }

  boolean isRare(int measure) {
    return values[measure] < ENOUGH;
  }

  boolean isCounter(int measure) {
    return falls[measure] == 0 && rises[measure] >= ENOUGH;
  }

  /**
   * The value to go by. That of a slow tag holds until it is overdue. It is NaN if the sensor is
   * missing, or rests for longer than it ever has.
   */
  double trusted(int measure) {
    boolean holds =
        waits[measure] == 0
            || (isSlow(measure) && waits[measure] * values[measure] <= USUAL_WAITS * rows);
    return holds && !(isLively(measure) && runs[measure] > longestRuns[measure])
        ? held[measure]
        : Double.NaN;
  }

  boolean isFresh(int measure) {
    return waits[measure] == 0;
  }

  boolean isStuck(int measure) {
    return isLively(measure)
        && !Double.isNaN(held[measure])
        && waits[measure] * values[measure] <= USUAL_WAITS * rows
        && runs[measure] >= Math.max(ENOUGH, RESTS_UNTIL_STUCK * longestRuns[measure]);
  }

  private boolean isLively(int measure) {
    return longestRuns[measure] <= Math.min(ENOUGH, RESTFUL * values[measure]);
  }

  List<double[]> arrays() {
    return List.of(held, waits, runs, values, longestRuns, rises, falls);
  }

  void pack(Packer out) {
    arrays().forEach(out.putDouble(rows)::putDoubles);
  }

  void restore(Unpacker in) {
    rows = in.getDouble();
    arrays().forEach(in::fill);
  }
}
