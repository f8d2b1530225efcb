package dev.wearline.models.life;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.LongToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.random.SobolSequenceGenerator;
import org.apache.commons.math3.special.Beta;

/**
 * How many of the running assets will fail within a horizon. Their replacements are not counted.
 *
 * <p>The range mixes chance with the fit's own uncertainty. Parameters are drawn, without
 * randomness, from the fit's normal approximation; for each draw the count is binomial with the
 * right mean and variance. Counts are whole, so each end is the one whose tail comes closest to 5%.
 */
public final class Spares {
  private static final int DRAWS = 511;
  private static final int MOST_AGES = 200;
  private static final double TAIL = 0.05;
  private static final List<double[]> NORMAL_POINTS = normalPoints();

  private final Weibull model;
  private final NavigableMap<Double, Long> running;
  private final NavigableMap<Double, Long> binned;
  private final List<Weibull> draws;

  /** The expected number of failures under the fitted model, and a 90% range. */
  public record Forecast(double expected, long low, long high) {}

  /** Takes a fit that has a model, and the number of running assets at each age. */
  public Spares(WeibullFit fit, Map<Double, Long> runningByAge) {
    FisherBounds curvature =
        fit.curvature().orElseThrow(() -> new IllegalArgumentException("the fit has no model"));
    model = curvature.model;
    running = new TreeMap<>(runningByAge);
    binned = running.size() > MOST_AGES ? bin(running) : running;
    draws = draws(curvature);
  }

  /**
   * For a cohort without any failure. None is expected, and the high end is the count that a
   * constant rate exceeds with a chance of 5%, given a flat prior on that rate.
   *
   * @param exposure the total age that was watched, which must be above 0
   */
  public static Forecast withoutFailures(double exposure, long running, double horizon) {
    double high = Math.ceil(Math.log(TAIL) / -Math.log1p(exposure / (running * horizon))) - 1;
    return new Forecast(0, 0, (long) Math.max(0, Math.min((double) running, high)));
  }

  public Forecast within(double horizon) {
    List<double[]> counts = draws.stream().map(draw -> moments(draw, binned, horizon)).toList();
    long assets = running.values().stream().mapToLong(Long::longValue).sum();
    LongToDoubleFunction atMost =
        count ->
            count < 0
                ? 0
                : counts.stream()
                    .mapToDouble(each -> binomialAtMost(count, each[0], each[1]))
                    .average()
                    .orElseThrow();
    long low = closest(atMost, TAIL, assets) + 1;
    long high = Math.max(0, closest(atMost, 1 - TAIL, assets));
    return new Forecast(moments(model, running, horizon)[0], Math.min(low, high), high);
  }

  /** The count from -1 up whose cumulative probability is closest to the target. */
  private static long closest(LongToDoubleFunction atMost, double target, long assets) {
    long below = -1;
    long above = assets;
    while (above - below > 1) {
      long middle = (below + above) / 2;
      if (atMost.applyAsDouble(middle) < target) {
        below = middle;
      } else {
        above = middle;
      }
    }
    return target - atMost.applyAsDouble(below) < atMost.applyAsDouble(above) - target
        ? below
        : above;
  }

  /** The sums of the assets' chances to fail, and of their squares. */
  private static double[] moments(Weibull life, Map<Double, Long> ages, double horizon) {
    double[] sums = new double[2];
    ages.forEach(
        (age, assets) -> {
          double chance = life.failureProbabilityWithin(age, horizon);
          sums[0] += assets * chance;
          sums[1] += assets * chance * chance;
        });
    return sums;
  }

  private static double binomialAtMost(long count, double mean, double squares) {
    double chance = squares / mean;
    double trials = mean / chance;
    if (!(chance > 1e-12) || count >= trials) {
      return 1;
    }
    return chance >= 1 ? 0 : 1 - Beta.regularizedBeta(chance, count + 1.0, trials - count, 1e-8);
  }

  /**
   * The scale's error is tied to the shape's along a curve, which a normal cannot follow. So what
   * is drawn is the cumulative hazard at the age where it is independent of the shape.
   */
  private static List<Weibull> draws(FisherBounds fit) {
    Weibull best = fit.model;
    int size = (int) IntStream.range(0, 3).filter(i -> fit.covariance.getEntry(i, i) > 0).count();
    RealMatrix root =
        new CholeskyDecomposition(fit.covariance.getSubMatrix(0, size - 1, 0, size - 1), 1e-6, 0)
            .getL();
    double pivot =
        size == 1
            ? 0
            : best.shape() * fit.covariance.getEntry(0, 1) / fit.covariance.getEntry(1, 1);
    List<Weibull> draws = new ArrayList<>();
    for (double[] point : NORMAL_POINTS) {
      double[] error = Arrays.copyOf(root.operate(Arrays.copyOf(point, size)), 3);
      double shape = best.shape() * Math.exp(Math.max(-5, Math.min(5, error[1] / best.shape())));
      double logHazard = best.shape() * (pivot - error[0]) + error[1] * pivot;
      double logScale =
          Math.max(-700, Math.min(700, Math.log(best.scale()) + pivot - logHazard / shape));
      draws.add(
          new Weibull(
              Math.exp(logScale),
              shape,
              Math.max(0, Math.min(fit.firstFailure, best.location() + error[2] * best.scale()))));
    }
    return draws;
  }

  /** Neighbouring ages at their mean, so that a draw's cost does not grow with the fleet. */
  private static NavigableMap<Double, Long> bin(NavigableMap<Double, Long> ages) {
    List<Map.Entry<Double, Long>> all = List.copyOf(ages.entrySet());
    NavigableMap<Double, Long> bins = new TreeMap<>();
    for (long bin = 0; bin < MOST_AGES; bin++) {
      List<Map.Entry<Double, Long>> some =
          all.subList(
              (int) (bin * all.size() / MOST_AGES), (int) ((bin + 1) * all.size() / MOST_AGES));
      long assets = some.stream().mapToLong(Map.Entry::getValue).sum();
      bins.merge(
          some.stream().mapToDouble(age -> age.getKey() * age.getValue()).sum()
              / Math.max(1, assets),
          assets,
          Long::sum);
    }
    return bins;
  }

  private static List<double[]> normalPoints() {
    SobolSequenceGenerator points = new SobolSequenceGenerator(3);
    NormalDistribution normal = new NormalDistribution();
    // The first point is the corner, which has no normal quantile.
    return Stream.generate(points::nextVector)
        .skip(1)
        .limit(DRAWS)
        .map(point -> Arrays.stream(point).map(normal::inverseCumulativeProbability).toArray())
        .toList();
  }
}
