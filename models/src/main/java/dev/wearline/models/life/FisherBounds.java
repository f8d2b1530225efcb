package dev.wearline.models.life;

import dev.wearline.models.statistics.Interval;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * Bounds from the curvature of the log-likelihood at its peak. They are normal on the logarithms of
 * scale, shape, quantile and cumulative hazard, and on the location, which is cut to the range from
 * 0 to the first failure. The covariance is that of (ln scale, shape, location / scale).
 */
final class FisherBounds implements Bounds {

  final Weibull model;
  final RealMatrix covariance;
  final double firstFailure;
  private final double errors;

  private FisherBounds(
      Weibull model, RealMatrix covariance, double firstFailure, double confidence) {
    errors = Normal.twoSided(confidence);
    this.model = model;
    this.covariance = covariance;
    this.firstFailure = firstFailure;
  }

  /** Empty if the likelihood does not curve down along each of the first so many parameters. */
  static Optional<FisherBounds> of(SortedLives sample, Weibull model, int parameters) {
    return invert(information(sample, model), parameters)
        .map(
            covariance ->
                new FisherBounds(
                    model, covariance, sample.firstFailure(), Normal.USUAL_CONFIDENCE));
  }

  Bounds at(double confidence) {
    return new FisherBounds(model, covariance, firstFailure, confidence);
  }

  /**
   * The scale's error is tied to the shape's along a curve, which a normal cannot follow. So what
   * is drawn is the cumulative hazard at the age where it is independent of the shape.
   */
  Draws draws() {
    int size = (int) IntStream.range(0, 3).filter(i -> covariance.getEntry(i, i) > 0).count();
    RealMatrix root =
        new CholeskyDecomposition(covariance.getSubMatrix(0, size - 1, 0, size - 1), 1e-6, 0)
            .getL();
    double pivot =
        size == 1 ? 0 : model.shape() * covariance.getEntry(0, 1) / covariance.getEntry(1, 1);
    return new Draws(
        size,
        point -> {
          double[] error = Arrays.copyOf(root.operate(point), 3);
          double shape =
              model.shape() * Math.exp(Math.max(-5, Math.min(5, error[1] / model.shape())));
          double logHazard = model.shape() * (pivot - error[0]) + error[1] * pivot;
          double logScale =
              Math.max(-700, Math.min(700, Math.log(model.scale()) + pivot - logHazard / shape));
          return new Weibull(
              Math.exp(logScale),
              shape,
              Math.max(0, Math.min(firstFailure, model.location() + error[2] * model.scale())));
        });
  }

  @Override
  public Interval scale() {
    return aroundLog(model.scale(), error(1, 0, 0));
  }

  @Override
  public Interval shape() {
    return error(0, 1, 0) == 0
        ? Interval.UNKNOWN
        : aroundLog(model.shape(), error(0, 1 / model.shape(), 0));
  }

  @Override
  public Interval location() {
    double reach = errors * error(0, 0, model.scale());
    return reach == 0
        ? Interval.UNKNOWN
        : new Interval(
            Math.max(0, model.location() - reach),
            Math.min(firstFailure, model.location() + reach));
  }

  @Override
  public Interval quantile(double probability) {
    double age = model.quantile(probability);
    double share = (age - model.location()) / age;
    double logHazard = Math.log(-Math.log1p(-probability));
    return aroundLog(
        age,
        error(share, -share * logHazard / (model.shape() * model.shape()), model.scale() / age));
  }

  @Override
  public Interval reliability(double age) {
    double x = (age - model.location()) / model.scale();
    if (x <= 0) {
      return new Interval(1, 1);
    }
    Interval hazard =
        aroundLog(
            Math.pow(x, model.shape()), error(-model.shape(), Math.log(x), -model.shape() / x));
    return new Interval(Math.exp(-hazard.high()), Math.exp(-hazard.low()));
  }

  /** The standard error of a function with this gradient. */
  private double error(double... gradient) {
    double[] weighted = covariance.operate(gradient);
    return Math.sqrt(
        Math.max(0, IntStream.range(0, 3).mapToDouble(i -> gradient[i] * weighted[i]).sum()));
  }

  private Interval aroundLog(double value, double error) {
    return Normal.aroundLog(value, errors * error);
  }

  /** The upper triangle of minus the Hessian in (ln scale, shape, location / scale). */
  private static double[][] information(SortedLives sample, Weibull model) {
    double shape = model.shape();
    double[][] matrix = new double[3][3];
    for (int i = 0; i < sample.steps.ages.length; i++) {
      double x = (sample.steps.ages[i] - model.location()) / model.scale();
      if (x > 0) {
        double log = Math.log(x);
        double hazard = sample.steps.counts[i] * Math.exp(shape * log);
        matrix[0][0] += hazard * shape * shape;
        matrix[0][1] -= hazard * (1 + shape * log);
        matrix[0][2] += hazard * shape * shape / x;
        matrix[1][1] += hazard * log * log;
        matrix[1][2] -= hazard * (1 + shape * log) / x;
        matrix[2][2] += hazard * shape * (shape - 1) / (x * x);
      }
    }
    for (int i = 0; i < sample.failureAges.length; i++) {
      double x = (sample.failureAges[i] - model.location()) / model.scale();
      double count = sample.failureCounts[i];
      matrix[0][1] += count;
      matrix[1][1] += count / (shape * shape);
      matrix[1][2] += count / x;
      matrix[2][2] += count * (shape - 1) / (x * x);
    }
    addIntervals(sample, model, matrix);
    return matrix;
  }

  /** Intervals come only without a location. */
  private static void addIntervals(SortedLives sample, Weibull model, double[][] matrix) {
    double shape = model.shape();
    for (SortedLives.Between lives : sample.intervals) {
      // The hazard within the interval, times the powers 0 to 2 of the logarithm of the age.
      double[] within = new double[3];
      for (int power = 0; power < 3; power++) {
        within[power] =
            hazardTimesLog(model, lives.high(), power) - hazardTimesLog(model, lives.low(), power);
      }
      double slope = 1 / Math.expm1(within[0]);
      double bend = slope * (1 + slope);
      double alongScale = -shape * within[0];
      matrix[0][0] +=
          lives.count() * (bend * alongScale * alongScale - slope * shape * shape * within[0]);
      matrix[0][1] +=
          lives.count() * (bend * alongScale * within[1] + slope * (within[0] + shape * within[1]));
      matrix[1][1] += lives.count() * (bend * within[1] * within[1] - slope * within[2]);
    }
  }

  private static double hazardTimesLog(Weibull model, double age, int power) {
    return age == 0
        ? 0
        : Math.pow(age / model.scale(), model.shape())
            * Math.pow(Math.log(age / model.scale()), power);
  }

  private static Optional<RealMatrix> invert(double[][] information, int size) {
    return Peak.invert(
            MatrixUtils.createRealMatrix(information).getSubMatrix(0, size - 1, 0, size - 1), 0)
        .map(
            inverse -> {
              RealMatrix covariance = MatrixUtils.createRealMatrix(3, 3);
              covariance.setSubMatrix(inverse.getData(), 0, 0);
              return covariance;
            });
  }
}
