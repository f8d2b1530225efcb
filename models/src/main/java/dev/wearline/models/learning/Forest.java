package dev.wearline.models.learning;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * The log odds of a failure, as a sum of trees.
 *
 * @param ifMissing what stands for each feature where it is missing
 * @param rates for a feature that is a category, the failure rate of each in a row, and last that
 *     of an unknown one; empty for a number
 * @param slope the factor of the trees' sum, which calibrates it together with the intercept
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
public record Forest(
    double intercept, double slope, float[] ifMissing, float[][] rates, List<Tree> trees)
    implements Serializable {
  public Forest {
    trees = List.copyOf(trees);
    Shapes.require(
        Double.isFinite(intercept + slope) && rates.length == ifMissing.length, "features");
    for (Tree tree : trees) {
      Shapes.require(
          Arrays.stream(tree.features())
              .allMatch(feature -> feature >= 0 && feature < rates.length),
          "trees");
    }
  }

  double logOdds(float[] features) {
    float[] row = features.clone();
    for (int i = 0; i < row.length; i++) {
      row[i] = encoded(row[i], ifMissing[i], rates[i]);
    }
    double sum = 0;
    for (Tree tree : trees) {
      sum += tree.valueOf(row);
    }
    return intercept + slope * sum;
  }

  static float encoded(float feature, float ifMissing, float[] rates) {
    if (rates.length == 0) {
      return Float.isNaN(feature) ? ifMissing : feature;
    }
    return rates[feature >= 0 && feature < rates.length ? (int) feature : rates.length - 1];
  }

  /** The first trees alone, with their sum scaled and then shifted. */
  Forest calibrated(int count, double shift, double factor) {
    return new Forest(intercept + shift, factor, ifMissing, rates, trees.subList(0, count));
  }
}
