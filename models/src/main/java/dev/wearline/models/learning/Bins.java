package dev.wearline.models.learning;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * One feature of a sample, in a few ordered bins. They hold about equal shares of the rows and of
 * the failures, so that values which are rare but ominous keep bins of their own.
 */
final class Bins {
  static final int MOST = 32;

  /** A value above an edge lies in a later bin. */
  final float[] edges;

  final byte[] ofRows;

  /** No value may be NaN. */
  Bins(float[] values, IntPredicate fails) {
    edges = edgesOf(values, fails);
    ofRows = new byte[values.length];
    for (int row = 0; row < values.length; row++) {
      ofRows[row] = (byte) placeOf(edges, values[row]);
    }
  }

  /** The number of the sorted edges that lie below the value. */
  static int placeOf(float[] edges, float value) {
    int place = Arrays.binarySearch(edges, value);
    return place < 0 ? -place - 1 : place;
  }

  static float[] edgesOf(float[] values, IntPredicate fails) {
    float[] distinct = values.clone();
    Arrays.sort(distinct);
    double[] masses = new double[values.length];
    int count = 0;
    for (float value : distinct) {
      count += count == 0 || value > distinct[count - 1] ? 1 : 0;
      distinct[count - 1] = value;
      masses[count - 1] += 1.0 / values.length;
    }
    int[] failing = IntStream.range(0, values.length).filter(fails).toArray();
    distinct = Arrays.copyOf(distinct, count);
    for (int row : failing) {
      masses[Math.min(count - 1, placeOf(distinct, values[row]))] += 1.0 / failing.length;
    }
    return cut(distinct, Arrays.copyOf(masses, count));
  }

  private static float[] cut(float[] distinct, double[] masses) {
    // A value that most rows have fills only one bin, and leaves the others to the rest.
    for (int round = 0; round < 3; round++) {
      double most = Arrays.stream(masses).sum() / MOST;
      Arrays.setAll(masses, i -> Math.min(masses[i], most));
    }
    double full = distinct.length <= MOST ? 0 : Arrays.stream(masses).sum() / MOST;
    float[] edges = new float[MOST - 1];
    int count = 0;
    double sum = 0;
    for (int i = 0; i + 1 < distinct.length && count < edges.length; i++) {
      sum += masses[i];
      if (sum >= (count + 1) * full) {
        float middle = distinct[i] / 2 + distinct[i + 1] / 2;
        edges[count++] = middle < distinct[i + 1] ? middle : distinct[i];
      }
    }
    return Arrays.copyOf(edges, count);
  }
}
