package dev.wearline.models.learning;

import java.io.Serializable;

/**
 * A full binary tree, level by level. From node n, a row goes to node 2n + 2 if its feature is
 * above the threshold, and else to 2n + 1.
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
public record Tree(int[] features, float[] thresholds, float[] leaves) implements Serializable {
  public Tree {
    Shapes.require(
        Integer.bitCount(leaves.length) == 1
            && features.length == leaves.length - 1
            && thresholds.length == features.length,
        "trees");
    Shapes.finite(leaves, "trees");
  }

  float valueOf(float[] row) {
    int node = 0;
    while (node < features.length) {
      node = 2 * node + (row[features[node]] > thresholds[node] ? 2 : 1);
    }
    return leaves[node - features.length];
  }
}
