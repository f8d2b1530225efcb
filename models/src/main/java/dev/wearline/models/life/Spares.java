package dev.wearline.models.life;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.LongToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.numbers.gamma.RegularizedGamma;

/**
 * How many failures the running assets will have within a horizon. Their replacements are not
 * counted, but an asset that is repaired may fail again.
 *
 * <p>The range mixes chance with the fit's own uncertainty. Parameters are drawn, without
 * randomness, from the fit's normal approximation; for each draw the count is binomial with the
 * right mean and variance, or Poisson for repaired assets. Counts are whole, so each end is the one
 * whose tail comes closest to 5%.
 */
public final class Spares {
  private static final int MOST_AGES = 200;
  private static final double TAIL = 0.05;
  private static final long MOST_REPAIRS = 1_000_000_000;

  private final List<Group> running;

  /**
   * Stands in for the running assets in the draws, so that their cost does not grow with the fleet.
   */
  private final DoubleFunction<List<Group>> fewWithin;

  /** The expected number of failures under the fitted model, and a 90% range. */
  public record Forecast(double expected, long low, long high) {}

  /** Running assets of one age and one distribution, with the draws of that. */
  record Group(
      LifeDistribution life, double age, double count, Supplier<List<LifeDistribution>> draws) {
    double expected(double horizon) {
      return life.expectedFailures(age, horizon);
    }
  }

  /** Takes a fit that has a model, and the number of running assets at each age. */
  public Spares(WeibullFit fit, Map<Double, Long> runningByAge) {
    this(fit.asLifeFit(), runningByAge);
  }

  /** Takes a fit that has a distribution, and the number of running assets at each age. */
  public Spares(LifeFit fit, Map<Double, ? extends Number> runningByAge) {
    LifeFit.Estimate estimate =
        fit.estimate().orElseThrow(() -> new IllegalArgumentException("the fit has no model"));
    List<LifeDistribution> draws = estimate.draws().spread();
    running =
        runningByAge.entrySet().stream()
            .map(
                each ->
                    new Group(
                        estimate.model(),
                        each.getKey(),
                        each.getValue().doubleValue(),
                        () -> draws))
            .sorted(Comparator.comparingDouble(Group::age))
            .toList();
    List<Group> binned =
        bin(
            running,
            some -> {
              double assets = countOf(some);
              double age =
                  some.stream().mapToDouble(each -> each.age * each.count).sum()
                      / (assets > 0 ? assets : 1);
              return new Group(estimate.model(), age, assets, () -> draws);
            });
    fewWithin = horizon -> binned;
  }

  /**
   * Assets with like chances are stood in for by the middle one, in a number that keeps their sum.
   */
  Spares(List<Group> running) {
    this.running = running;
    fewWithin =
        horizon ->
            bin(
                running.stream()
                    .map(each -> Map.entry(each.expected(horizon), each))
                    .sorted(Map.Entry.comparingByKey())
                    .map(Map.Entry::getValue)
                    .toList(),
                some -> {
                  Group middle = some.get(some.size() / 2);
                  double chance = middle.expected(horizon);
                  return new Group(
                      middle.life,
                      middle.age,
                      chance > 0 ? expected(some, horizon) / chance : countOf(some),
                      middle.draws);
                });
  }

  /**
   * For a cohort without any failure. None is expected, and the high end is the count that a
   * constant rate exceeds with a chance of 5%, given a flat prior on that rate.
   *
   * @param exposure the total age that was watched, which must be above 0
   */
  public static Forecast withoutFailures(double exposure, long running, double horizon) {
    return withoutFailures(running * horizon / exposure, running);
  }

  /**
   * The same for any known shape.
   *
   * @param ratio the cumulative hazard that the running assets will add within the horizon, over
   *     that of all ages watched
   * @param most the failures that there can be
   */
  public static Forecast withoutFailures(double ratio, long most) {
    double high = Math.ceil(Math.log(TAIL) / -Math.log1p(1 / ratio)) - 1;
    return new Forecast(0, 0, (long) Math.max(0, Math.min((double) most, high)));
  }

  public Forecast within(double horizon) {
    // These are the sums of the assets' chances to fail, and of their squares, in each draw.
    double[] sums = new double[Draws.COUNT];
    double[] squares = new double[Draws.COUNT];
    for (Group group : fewWithin.apply(horizon)) {
      List<LifeDistribution> draws = group.draws.get();
      for (int i = 0; i < sums.length; i++) {
        double chance = draws.get(i).expectedFailures(group.age, horizon);
        sums[i] += group.count * chance;
        squares[i] += group.count * chance * chance;
      }
    }
    boolean isRepaired = running.stream().limit(1).anyMatch(group -> group.life.isRepaired());
    LongToDoubleFunction atMost =
        count ->
            count < 0
                ? 0
                : IntStream.range(0, sums.length)
                    .mapToDouble(
                        i ->
                            isRepaired
                                ? poissonAtMost(count, sums[i])
                                : binomialAtMost(count, sums[i], squares[i]))
                    .average()
                    .orElseThrow();
    long most = isRepaired ? MOST_REPAIRS : (long) Math.ceil(countOf(running));
    long low = closest(atMost, TAIL, most) + 1;
    long high = Math.max(0, closest(atMost, 1 - TAIL, most));
    return new Forecast(expected(running, horizon), Math.min(low, high), high);
  }

  private static double expected(List<Group> groups, double horizon) {
    double sum = 0;
    for (Group group : groups) {
      sum += group.count * group.expected(horizon);
    }
    return sum;
  }

  private static double countOf(List<Group> groups) {
    return groups.stream().mapToDouble(Group::count).sum();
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

  private static double poissonAtMost(long count, double mean) {
    return mean < MOST_REPAIRS ? RegularizedGamma.Q.value(count + 1.0, mean) : 0;
  }

  private static double binomialAtMost(long count, double mean, double squares) {
    double chance = squares / mean;
    double trials = mean / chance;
    if (!(chance > 1e-12) || count >= trials) {
      return 1;
    }
    return chance >= 1 ? 0 : 1 - Beta.regularizedBeta(chance, count + 1.0, trials - count, 1e-8);
  }

  /** Joins neighbours in the list, if it is long. */
  private static List<Group> bin(List<Group> all, Function<List<Group>, Group> join) {
    return all.size() <= MOST_AGES
        ? all
        : LongStream.range(0, MOST_AGES)
            .mapToObj(
                bin ->
                    join.apply(
                        all.subList(
                            (int) (bin * all.size() / MOST_AGES),
                            (int) ((bin + 1) * all.size() / MOST_AGES))))
            .toList();
  }
}
