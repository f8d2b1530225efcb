package dev.wearline.models.health;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.jspecify.annotations.Nullable;

/**
 * What each measure is expected to be, given the others. That is a ridge regression of each on all
 * the rest, and one inverse of the correlation matrix gives them all.
 */
final class Relations {
  private static final double RIDGE = 0.01;

  /** The expectation is trusted within so many deviations of the mean, and ever less beyond. */
  private static final double NEAR = 1.5;

  private static final double SMALL_DRIFT = 0.5;
  private static final double DOUBT_BEYOND = 8;

  final double[] means;

  /** It is 0 for a measure that is left out. */
  final double[] deviations;

  private final double[][] precision;

  // These follow from the set of missing measures, which seldom changes, and are not saved.
  private int[] missing = {};
  private @Nullable DecompositionSolver ofMissing;

  Relations(int size) {
    means = new double[size];
    deviations = new double[size];
    precision = new double[size][size];
  }

  void fit(Moments moments, IntPredicate isUsable) {
    int size = means.length;
    System.arraycopy(moments.means, 0, means, 0, size);
    Arrays.setAll(deviations, i -> isUsable.test(i) ? Math.sqrt(moments.covariance(i, i)) : 0);

    double[][] correlations = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < i; j++) {
        correlations[i][j] =
            isUsed(i) && isUsed(j)
                ? (1 - RIDGE) * moments.covariance(i, j) / deviations[i] / deviations[j]
                : 0;
        correlations[j][i] = correlations[i][j];
      }
      correlations[i][i] = 1;
    }
    RealMatrix inverse =
        new CholeskyDecomposition(new Array2DRowRealMatrix(correlations, false))
            .getSolver()
            .getInverse();
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        precision[i][j] = inverse.getEntry(i, j);
        precision[j][i] = precision[i][j];
      }
    }
    missing = new int[0];
  }

  boolean isUsed(int measure) {
    return deviations[measure] > 0;
  }

  int used() {
    return (int) IntStream.range(0, means.length).filter(this::isUsed).count();
  }

  /**
   * Each value in deviations from its mean. One that is NaN becomes what the others expect of it.
   */
  double[] standardised(IntToDoubleFunction values) {
    double[] row = new double[means.length];
    int gaps = 0;
    for (int i = 0; i < row.length; i++) {
      row[i] = isUsed(i) ? (values.applyAsDouble(i) - means[i]) / deviations[i] : 0;
      gaps += Double.isNaN(row[i]) ? 1 : 0;
    }
    if (gaps > 0) {
      fillGaps(row);
    }
    return row;
  }

  /** Replaces each NaN of a standardised row, which must have one, by what the others expect. */
  void fillGaps(double[] row) {
    int[] gaps = IntStream.range(0, row.length).filter(i -> Double.isNaN(row[i])).toArray();
    DecompositionSolver solver = ofMissing;
    if (solver == null || !Arrays.equals(gaps, missing)) {
      solver =
          new CholeskyDecomposition(
                  new Array2DRowRealMatrix(precision, false).getSubMatrix(gaps, gaps))
              .getSolver();
      ofMissing = solver;
      missing = gaps;
    }
    Arrays.stream(gaps).forEach(i -> row[i] = 0);
    RealVector filled =
        solver.solve(
            new ArrayRealVector(
                Arrays.stream(gaps).mapToDouble(i -> -pull(i, row)).toArray(), false));
    IntStream.range(0, gaps.length).forEach(i -> row[gaps[i]] = filled.getEntry(i));
  }

  /** How far each of a standardised row's values lies from what the others expect of it. */
  double[] residuals(double[] row) {
    double[] sums = new double[row.length];
    for (int j = 0; j < row.length; j++) {
      double value = row[j];
      double[] column = precision[j];
      for (int i = 0; i < sums.length; i++) {
        sums[i] += value * column[i];
      }
    }
    for (int i = 0; i < sums.length; i++) {
      sums[i] /= precision[i][i];
    }
    return sums;
  }

  /**
   * The part of each residual that counts. A loose relation says little under a load or in a season
   * that it was not learned in.
   */
  double[] beyondDoubt(double[] row, double[] residuals, double[] drifts) {
    double[] doubts = new double[row.length];
    for (int j = 0; j < row.length; j++) {
      double far = Math.abs(drifts[j]) - SMALL_DRIFT;
      for (int i = 0; far > 0 && i < row.length; i++) {
        doubts[i] += i == j ? 0 : far * Math.abs(precision[j][i]);
      }
    }
    double[] sure = new double[row.length];
    for (int i = 0; i < row.length; i++) {
      double looseness = 1 / precision[i][i];
      double beyond = Math.max(0, Math.abs(row[i] - residuals[i]) - NEAR) + looseness * doubts[i];
      sure[i] =
          Math.copySign(
              Math.max(0, Math.abs(residuals[i]) - DOUBT_BEYOND * looseness * beyond),
              residuals[i]);
    }
    return sure;
  }

  double residual(int measure, double[] row) {
    return pull(measure, row) / precision[measure][measure];
  }

  /** The share of a measure's variance that the others explain. */
  double explained(int measure) {
    return 1 - 1 / precision[measure][measure];
  }

  /** The measure that says most about this one, if the others explain over half of its variance. */
  OptionalInt closestTo(int measure) {
    double[] own = precision[measure];
    return own[measure] < 2
        ? OptionalInt.empty()
        : IntStream.range(0, own.length)
            .filter(i -> i != measure)
            .reduce((best, next) -> Math.abs(own[next]) > Math.abs(own[best]) ? next : best);
  }

  private double pull(int measure, double[] row) {
    double sum = 0;
    for (int j = 0; j < row.length; j++) {
      sum += precision[measure][j] * row[j];
    }
    return sum;
  }

  void pack(Packer out) {
    out.putDoubles(means).putDoubles(deviations);
    IntStream.range(0, means.length)
        .forEach(i -> out.putDoubles(Arrays.copyOf(precision[i], i + 1)));
  }

  void restore(Unpacker in) {
    in.fill(means);
    in.fill(deviations);
    for (int i = 0; i < means.length; i++) {
      double[] lower = new double[i + 1];
      in.fill(lower);
      for (int j = 0; j <= i; j++) {
        precision[i][j] = lower[j];
        precision[j][i] = lower[j];
      }
    }
  }
}
