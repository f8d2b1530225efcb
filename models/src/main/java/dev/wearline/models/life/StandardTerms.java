package dev.wearline.models.life;

import dev.wearline.models.statistics.Interval;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * The covariates of some lives, each with a mean of 0 and a deviation of 1, which keeps a fit's
 * steps well scaled.
 */
final class StandardTerms {
  private final CovariateLives lives;
  private final double[] means;
  private final double[] deviations;

  /** By term, and then by row. */
  private final double[][] values;

  private final RealMatrix correlation;

  StandardTerms(CovariateLives lives) {
    this.lives = lives;
    int terms = lives.terms().size();
    means = new double[terms];
    deviations = new double[terms];
    values = new double[terms][lives.size()];
    correlation = MatrixUtils.createRealMatrix(terms, terms);
    for (int i = 0; i < terms; i++) {
      int term = i;
      double[] own = values[term];
      Arrays.setAll(own, row -> lives.term(row, term));
      means[term] = lives.mean(row -> own[row]);
      deviations[term] =
          Math.sqrt(lives.mean(row -> (own[row] - means[term]) * (own[row] - means[term])));
      Arrays.setAll(own, row -> (own[row] - means[term]) / deviations[term]);
      for (int j = 0; j <= term; j++) {
        double[] earlier = values[j];
        correlation.setEntry(j, term, lives.mean(row -> own[row] * earlier[row]));
      }
    }
  }

  /** Why the terms' effects cannot be told apart; empty if they can. */
  String fault() {
    for (int i = 0; i < means.length; i++) {
      String term = lives.terms().get(i).term();
      Interval range = lives.range(lives.columnOf(i));
      if (!(range.low() < range.high() && deviations[i] > 0)) {
        return term + " is the same in all lives";
      }
      if (Peak.invert(correlation.getSubMatrix(0, i, 0, i), 0).isEmpty()) {
        return term + " is collinear with the covariates before it";
      }
    }
    return "";
  }

  double of(int row, int term) {
    return values[term][row];
  }

  double[] ofRow(int row) {
    double[] own = new double[means.length];
    Arrays.setAll(own, term -> values[term][row]);
    return own;
  }

  /** The weights that give mu from a fit's coefficients, where the terms have these values. */
  RealVector weights(double[] terms) {
    return new ArrayRealVector(
        DoubleStream.concat(
                DoubleStream.of(1),
                IntStream.range(0, terms.length)
                    .mapToDouble(i -> (terms[i] - means[i]) / deviations[i]))
            .toArray());
  }

  /**
   * Whether these values lie further from the lives' centre than any life does, by Mahalanobis's
   * distance.
   */
  boolean isBeyondAll(double[] terms) {
    double[] own = weights(terms).getSubVector(1, terms.length).toArray();
    return Peak.invert(correlation, 0)
        .filter(
            inverse -> {
              double reach = distance(inverse, own) * (1 - 1e-9);
              return IntStream.range(0, lives.size())
                  .allMatch(row -> distance(inverse, ofRow(row)) < reach);
            })
        .isPresent();
  }

  private static double distance(RealMatrix inverse, double[] values) {
    return new ArrayRealVector(inverse.operate(values), false)
        .dotProduct(new ArrayRealVector(values, false));
  }

  double deviation(int term) {
    return deviations[term];
  }
}
