package dev.wearline.models.life;

import dev.wearline.models.statistics.Interval;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;

/**
 * Bounds for a fit without a location: the values at which the best likelihood that can still be
 * reached has fallen by half the confidence's quantile of chi-square. A bound that is never reached
 * is NaN.
 */
final class LikelihoodRatioBounds implements Bounds {

  private static final double FARTHEST_LOG = 300;

  private final Profile profile;
  private final Family family;
  private final double scale;
  private final double shape;
  private final LifeDistribution model;
  private final double floor;
  private final Interval shapes;
  private final boolean fixedShape;

  /** The log-likelihood of one family on one sample. */
  interface Profile {
    /** At the best scale for the shape. */
    double logLikelihood(double shape);

    /** Of the model with this shape whose cumulative hazard at the age has this logarithm. */
    double logLikelihoodThrough(double age, double logHazard, double shape);
  }

  LikelihoodRatioBounds(
      Profile profile,
      Family family,
      double scale,
      double shape,
      boolean fixedShape,
      double confidence) {
    this.profile = profile;
    this.family = family;
    this.scale = scale;
    this.shape = shape;
    model = family.of(scale, shape);
    this.fixedShape = fixedShape;
    floor = profile.logLikelihood(shape) - Math.pow(Normal.twoSided(confidence), 2) / 2;
    shapes =
        fixedShape
            ? Interval.UNKNOWN
            : around(
                shape,
                other -> profile.logLikelihood(Math.max(ShapeProfile.LOWEST_SHAPE, other)),
                floor);
  }

  Bounds at(double confidence) {
    return new LikelihoodRatioBounds(profile, family, scale, shape, fixedShape, confidence);
  }

  @Override
  public Interval scale() {
    return quantile(model.failureProbability(scale));
  }

  @Override
  public Interval shape() {
    return shapes;
  }

  @Override
  public Interval location() {
    return Interval.UNKNOWN;
  }

  @Override
  public Interval quantile(double probability) {
    double logHazard = Math.log(-Math.log1p(-probability));
    return around(model.quantile(probability), age -> bestThrough(age, logHazard), floor);
  }

  @Override
  public Interval reliability(double age) {
    double fitted = model.cumulativeHazard(age);
    if (fitted == 0) {
      return new Interval(1, 1);
    }
    Interval hazard = around(fitted, each -> bestThrough(age, Math.log(each)), floor);
    return new Interval(Math.exp(-hazard.high()), Math.exp(-hazard.low()));
  }

  /**
   * No shape outside its own bounds can lift the likelihood to the floor, so only those are tried.
   */
  private double bestThrough(double age, double logHazard) {
    if (fixedShape) {
      return profile.logLikelihoodThrough(age, logHazard, shape);
    }
    double low = Double.isNaN(shapes.low()) ? ShapeProfile.LOWEST_SHAPE : shapes.low();
    double high = Double.isNaN(shapes.high()) ? 100 * shape : shapes.high();
    return new BrentOptimizer(1e-9, 1e-12)
        .optimize(
            new MaxEval(1000),
            GoalType.MAXIMIZE,
            new SearchInterval(low, high, shape),
            new UnivariateObjectiveFunction(
                other -> finite(profile.logLikelihoodThrough(age, logHazard, other))))
        .getValue();
  }

  private static Interval around(double best, DoubleUnaryOperator logLikelihood, double floor) {
    UnivariateFunction excess =
        step -> finite(logLikelihood.applyAsDouble(best * Math.exp(step))) - floor;
    return new Interval(
        best * Math.exp(crossing(excess, -1)), best * Math.exp(crossing(excess, 1)));
  }

  private static double crossing(UnivariateFunction excess, int direction) {
    for (double near = 0, far = 0.125;
        far < FARTHEST_LOG && excess.value(direction * near) > 0;
        near = far, far *= 2) {
      if (excess.value(direction * far) <= 0) {
        return direction
            * new BrentSolver(1e-10).solve(1000, step -> excess.value(direction * step), near, far);
      }
    }
    return Double.NaN;
  }

  private static double finite(double logLikelihood) {
    return logLikelihood > -1e100 ? logLikelihood : -1e100;
  }
}
