package dev.wearline.models.learning;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/** Grows one tree by Newton's method, from histograms of some rows' gradients and hessians. */
final class TreeGrower {
  private static final int DEPTH = 5;
  private static final int LEAVES = 1 << DEPTH;

  /** Where failures are rare, Newton's step overshoots. */
  private static final double LONGEST_STEP = 4;

  private final List<Bins> columns;
  private final double penalty;
  private final int[] rows;
  private final int[] nodes;
  private final double[] gradients;
  private final double[] hessians;
  private final int[] features = new int[LEAVES - 1];
  private final int[] lastLeftBins = new int[LEAVES - 1];
  private final double[] gains = new double[LEAVES - 1];
  private final double[] histogram = new double[LEAVES * Bins.MOST];
  private int size;

  /** The penalty is on the squares of the leaves. */
  TreeGrower(List<Bins> columns, double penalty) {
    this.columns = columns;
    this.penalty = penalty;
    rows = new int[columns.get(0).ofRows.length];
    nodes = new int[rows.length];
    gradients = new double[rows.length];
    hessians = new double[rows.length];
  }

  void add(int row, double gradient, double hessian) {
    rows[size] = row;
    nodes[size] = 0;
    gradients[size] = gradient;
    hessians[size++] = hessian;
  }

  /**
   * Grows a tree from the rows that were added since the last one.
   *
   * @param candidates gives the features to try at each level
   * @param gainByFeature each split's gain is added to it
   */
  Tree grow(Supplier<int[]> candidates, double rate, double[] gainByFeature) {
    Arrays.fill(features, 0);
    Arrays.fill(gains, 0);
    Arrays.fill(lastLeftBins, Bins.MOST);
    for (int first = 0; first < features.length; first = 2 * first + 1) {
      for (int feature : candidates.get()) {
        tryFeature(feature, first);
      }
      for (int i = 0; i < size; i++) {
        nodes[i] = childOf(nodes[i], rows[i]);
      }
    }
    double[] gradientSums = new double[LEAVES];
    double[] hessianSums = new double[LEAVES];
    for (int i = 0; i < size; i++) {
      gradientSums[nodes[i] - features.length] += gradients[i];
      hessianSums[nodes[i] - features.length] += hessians[i];
    }
    size = 0;
    float[] leaves = new float[LEAVES];
    for (int leaf = 0; leaf < LEAVES; leaf++) {
      leaves[leaf] =
          (float)
              (rate
                  * Vectors.clip(
                      -gradientSums[leaf] / (hessianSums[leaf] + penalty), LONGEST_STEP));
    }
    float[] thresholds = new float[features.length];
    for (int node = 0; node < features.length; node++) {
      thresholds[node] =
          gains[node] > 0 ? columns.get(features[node]).edges[lastLeftBins[node]] : Float.MAX_VALUE;
      gainByFeature[features[node]] += gains[node];
    }
    return new Tree(features.clone(), thresholds, leaves);
  }

  /** A row's leaf in the latest tree. */
  int leafOf(int row) {
    int node = 0;
    while (node < features.length) {
      node = childOf(node, row);
    }
    return node - features.length;
  }

  private int childOf(int node, int row) {
    return 2 * node + (columns.get(features[node]).ofRows[row] > lastLeftBins[node] ? 2 : 1);
  }

  /** Tries the splits of one feature in the level that begins with this node. */
  private void tryFeature(int feature, int first) {
    byte[] bins = columns.get(feature).ofRows;
    Arrays.fill(histogram, 0);
    for (int i = 0; i < size; i++) {
      int at = 2 * ((nodes[i] - first) * Bins.MOST + bins[rows[i]]);
      histogram[at] += gradients[i];
      histogram[at + 1] += hessians[i];
    }
    for (int node = first; node <= 2 * first; node++) {
      int start = 2 * (node - first) * Bins.MOST;
      double gradient = 0;
      double hessian = 0;
      for (int bin = 0; bin < Bins.MOST; bin++) {
        gradient += histogram[start + 2 * bin];
        hessian += histogram[start + 2 * bin + 1];
      }
      double leftGradient = 0;
      double leftHessian = 0;
      for (int bin = 0; bin < columns.get(feature).edges.length; bin++) {
        leftGradient += histogram[start + 2 * bin];
        leftHessian += histogram[start + 2 * bin + 1];
        double gain =
            fitOf(leftGradient, leftHessian)
                + fitOf(gradient - leftGradient, hessian - leftHessian)
                - fitOf(gradient, hessian);
        if (gain > gains[node] && Math.min(leftHessian, hessian - leftHessian) >= penalty / 10) {
          gains[node] = gain;
          features[node] = feature;
          lastLeftBins[node] = bin;
        }
      }
    }
  }

  private double fitOf(double gradient, double hessian) {
    return gradient * gradient / (hessian + penalty);
  }
}
