package dev.wearline.models.life;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/**
 * The log-likelihood at one location. With x the age past the location, shape b and rate k, the
 * cumulative hazard is k x^b. With r exact failures and S(b) the sum of x^b over exits less that
 * over entries, it is r ln(b k) + (b - 1) sum(ln x over failures) - k S, and each failure within an
 * interval adds ln(1 - exp(-k (high^b - low^b))).
 *
 * <p>Without intervals the best rate is r / S. As S(b) / b is a Laplace transform, the likelihood
 * at the best rate is concave in b. Ages are in units of the highest one, so no power overflows.
 */
final class ShapeProfile implements LikelihoodRatioBounds.Profile {
  static final double LOWEST_SHAPE = 0.01;
  private static final double HIGHEST_SHAPE = 1e8;

  private final SortedLives sample;
  private final Steps steps;
  private final double location;
  private final double unit;
  private final int firstStep;
  private final double[] logAges;
  private final double sumOfLogFailureAges;

  /** The location must lie below the first failure and the highest age at risk. */
  ShapeProfile(SortedLives sample, double location) {
    this(sample, sample.steps, location);
  }

  ShapeProfile(SortedLives sample, Steps steps, double location) {
    this.sample = sample;
    this.steps = steps;
    this.location = location;
    unit = (sample.intervals.isEmpty() ? sample.highestAgeAtRisk() : sample.highestAge) - location;
    int found = Arrays.binarySearch(steps.ages, location);
    firstStep = found >= 0 ? found + 1 : -found - 1;
    logAges = new double[steps.ages.length];
    for (int i = firstStep; i < logAges.length; i++) {
      logAges[i] = logAge(steps.ages[i]);
    }
    double sum = 0;
    for (int i = 0; i < sample.failureAges.length; i++) {
      sum += sample.failureCounts[i] * logAge(sample.failureAges[i]);
    }
    sumOfLogFailureAges = sum;
  }

  /** The shape at the peak; 0 or infinity when the likelihood keeps rising that way. */
  double bestShape(double guess) {
    if (sample.intervals.isEmpty() ? sumOfLogFailureAges >= 0 : sample.oneAgeExplainsAll()) {
      return Double.POSITIVE_INFINITY;
    }
    // The solver asks again for the ends of the bracket, and each slope is a pass over the ages.
    Map<Double, Double> slopes = new HashMap<>();
    DoubleUnaryOperator slope = shape -> slopes.computeIfAbsent(shape, this::slope);
    boolean rising = slope.applyAsDouble(guess) > 0;
    double near = guess;
    for (double stride = 1.25; ; stride = Math.min(4, stride * stride)) {
      double far =
          rising ? Math.min(HIGHEST_SHAPE, near * stride) : Math.max(LOWEST_SHAPE, near / stride);
      if (rising ? slope.applyAsDouble(far) <= 0 : slope.applyAsDouble(far) > 0) {
        return new BrentSolver(1e-13, 0, 0)
            .solve(500, slope::applyAsDouble, Math.min(near, far), Math.max(near, far));
      }
      if (far == HIGHEST_SHAPE || far == LOWEST_SHAPE) {
        return rising ? Double.POSITIVE_INFINITY : 0;
      }
      near = far;
    }
  }

  double scale(double shape) {
    return Math.exp(Math.log(unit) - Math.log(bestRate(shape, powerSum(shape))) / shape);
  }

  @Override
  public double logLikelihood(double shape) {
    double sum = powerSum(shape);
    return logLikelihood(shape, Math.log(bestRate(shape, sum)), sum);
  }

  @Override
  public double logLikelihoodThrough(double age, double logHazard, double shape) {
    return logLikelihood(shape, logHazard - shape * logAge(age), powerSum(shape));
  }

  /** A number with the sign and the roots of the likelihood's slope along the location. */
  double locationSlope(double shape) {
    double inverseAges = 0;
    for (int i = 0; i < sample.failureAges.length; i++) {
      inverseAges += sample.failureCounts[i] * unit / (sample.failureAges[i] - location);
    }
    return shape * powerSum(shape - 1) / powerSum(shape)
        - (shape - 1) * inverseAges / sample.exactFailures;
  }

  private double logLikelihood(double shape, double logRate, double powerSum) {
    double rate = Math.exp(logRate);
    double sum =
        sample.exactFailures * (Math.log(shape) + logRate - Math.log(unit))
            + (shape - 1) * sumOfLogFailureAges
            - rate * powerSum;
    for (SortedLives.Between lives : sample.intervals) {
      sum += lives.count() * Math.log(-Math.expm1(-rate * width(lives, shape)));
    }
    return sum;
  }

  private double bestRate(double shape, double powerSum) {
    double most = sample.failures / powerSum;
    if (sample.intervals.isEmpty() || !Double.isFinite(most)) {
      return most;
    }
    double[] widths = sample.intervals.stream().mapToDouble(lives -> width(lives, shape)).toArray();
    UnivariateFunction slope =
        logRate -> {
          double rate = Math.exp(logRate);
          double sum = sample.exactFailures - rate * powerSum;
          for (int i = 0; i < widths.length; i++) {
            sum +=
                sample.intervals.get(i).count()
                    * (rate * widths[i] == 0 ? 1 : rate * widths[i] / Math.expm1(rate * widths[i]));
          }
          return sum;
        };
    // Each width is at most 1, which bounds the root from below.
    double least = sample.failures / (powerSum + sample.failures);
    return Math.exp(
        new BrentSolver(1e-15, 1e-14, 0)
            .solve(500, slope, Math.log(least) - 1, Math.log(most) + 1));
  }

  private double slope(double shape) {
    double sum = 0;
    double weightedLogs = 0;
    for (int i = firstStep; i < logAges.length; i++) {
      double term = steps.counts[i] * Math.exp(shape * logAges[i]);
      sum += term;
      weightedLogs += term * logAges[i];
    }
    double rate = bestRate(shape, sum);
    double slope = sample.exactFailures / shape + sumOfLogFailureAges - rate * weightedLogs;
    for (SortedLives.Between lives : sample.intervals) {
      double growth = timesLog(lives.high(), shape) - timesLog(lives.low(), shape);
      slope += lives.count() * rate * growth / Math.expm1(rate * width(lives, shape));
    }
    return slope;
  }

  private double width(SortedLives.Between lives, double shape) {
    return Math.exp(shape * logAge(lives.high())) - Math.exp(shape * logAge(lives.low()));
  }

  private double timesLog(double age, double shape) {
    return age == 0 ? 0 : Math.exp(shape * logAge(age)) * logAge(age);
  }

  private double powerSum(double power) {
    double sum = 0;
    for (int i = firstStep; i < logAges.length; i++) {
      sum += steps.counts[i] * Math.exp(power * logAges[i]);
    }
    return sum;
  }

  private double logAge(double age) {
    double ratio = (age - location) / unit;
    return ratio >= Double.MIN_NORMAL && Double.isFinite(ratio)
        ? Math.log(ratio)
        : Math.log(age - location) - Math.log(unit);
  }
}
