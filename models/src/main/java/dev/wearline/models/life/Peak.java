package dev.wearline.models.life;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.NonPositiveDefiniteMatrixException;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * The highest point of a log-likelihood, found by Newton's method with Levenberg's damping.
 *
 * @param root a square root of the parameters' covariance: it turns standard normal values into
 *     their errors
 */
record Peak(RealVector at, double value, RealMatrix root) {
  private static final int MOST_STEPS = 200;
  private static final double SETTLED = 1e-7;
  private static final double NUDGE = 1e-4;

  /** A log-likelihood at one point, with its gradient and minus its Hessian. */
  record Slope(double value, RealVector gradient, RealMatrix information) {}

  /**
   * Empty unless the steps settle where the function curves down in every direction. Along a
   * parameter that runs to infinity the gradient vanishes too, but the steps do not.
   */
  static Optional<Peak> find(Function<RealVector, Slope> function, RealVector start) {
    RealVector at = start;
    Slope here = function.apply(at);
    double damping = 0;
    for (int steps = 0; steps < MOST_STEPS && damping < 1e12; steps++) {
      Optional<RealMatrix> covariance = invert(here.information, 0);
      RealVector gradient = here.gradient;
      Optional<RealVector> whole = covariance.map(inverse -> inverse.operate(gradient));
      if (whole.isPresent() && whole.get().getLInfNorm() < SETTLED) {
        RealMatrix even = covariance.get().add(covariance.get().transpose()).scalarMultiply(0.5);
        return Optional.of(
            new Peak(
                at.add(whole.get()), here.value, new CholeskyDecomposition(even, 1e-6, 0).getL()));
      }
      Optional<RealVector> step =
          damping == 0
              ? whole
              : invert(here.information, damping).map(inverse -> inverse.operate(gradient));
      Optional<Slope> there = step.map(at::add).map(function);
      if (there.isPresent()
          && there.get().value >= here.value - 1e-11 * (1 + Math.abs(here.value))
          && Double.isFinite(there.get().value)) {
        at = at.add(step.orElseThrow());
        here = there.get();
        damping = damping < 1e-6 ? 0 : damping / 10;
      } else {
        damping = Math.max(1e-4, damping * 10);
      }
    }
    return Optional.empty();
  }

  /** The slopes of a function that has no formula for them, by central differences. */
  static Function<RealVector, Slope> byDifferences(ToDoubleFunction<RealVector> function) {
    return at -> {
      int size = at.getDimension();
      RealMatrix nudges = MatrixUtils.createRealIdentityMatrix(size).scalarMultiply(NUDGE);
      double value = function.applyAsDouble(at);
      RealVector gradient = new ArrayRealVector(size);
      RealMatrix information = MatrixUtils.createRealMatrix(size, size);
      for (int i = 0; i < size; i++) {
        double above = function.applyAsDouble(at.add(nudges.getRowVector(i)));
        double below = function.applyAsDouble(at.subtract(nudges.getRowVector(i)));
        gradient.setEntry(i, (above - below) / (2 * NUDGE));
        information.setEntry(i, i, (2 * value - above - below) / (NUDGE * NUDGE));
        for (int j = 0; j < i; j++) {
          RealVector both = nudges.getRowVector(i).add(nudges.getRowVector(j));
          double along =
              (2 * value
                      - function.applyAsDouble(at.add(both))
                      - function.applyAsDouble(at.subtract(both)))
                  / (NUDGE * NUDGE);
          double cross = (along - information.getEntry(i, i) - information.getEntry(j, j)) / 2;
          information.setEntry(i, j, cross);
          information.setEntry(j, i, cross);
        }
      }
      return new Slope(value, gradient, information);
    };
  }

  /**
   * Inverts a symmetric matrix whose diagonal is raised by this share; empty unless it is positive
   * definite.
   */
  static Optional<RealMatrix> invert(RealMatrix matrix, double damping) {
    // A unit diagonal lets one threshold judge parameters of any magnitude.
    int size = matrix.getRowDimension();
    double[] units =
        IntStream.range(0, size)
            .mapToDouble(i -> 1 / Math.sqrt(Math.abs(matrix.getEntry(i, i))))
            .toArray();
    RealMatrix scaled = MatrixUtils.createRealMatrix(size, size);
    for (int row = 0; row < size; row++) {
      for (int column = row; column < size; column++) {
        double entry =
            matrix.getEntry(row, column) * units[row] * units[column]
                + (row == column ? damping : 0);
        if (!Double.isFinite(entry)) {
          return Optional.empty();
        }
        scaled.setEntry(row, column, entry);
        scaled.setEntry(column, row, entry);
      }
    }
    try {
      RealMatrix unit = MatrixUtils.createRealDiagonalMatrix(units);
      return Optional.of(
          unit.multiply(new CholeskyDecomposition(scaled).getSolver().getInverse()).multiply(unit));
    } catch (NonPositiveDefiniteMatrixException flat) {
      return Optional.empty();
    }
  }
}
