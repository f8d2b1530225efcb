package dev.wearline.models.life;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/**
 * The age at which to replace a running asset so that the long-run cost per unit of age is lowest.
 * At age T that cost is (planned R(T) + failure F(T)) over the integral of R from 0 to T.
 *
 * @param age infinite if it is best to run to failure
 */
public record ReplacementPolicy(double age, double costRate, double runToFailureRate) {
  private static final double NEARLY_ALL = 1 - 1e-9;

  /** The failure cost is the whole cost of a replacement after a failure. */
  public static ReplacementPolicy best(Weibull life, double plannedCost, double failureCost) {
    checkCosts(plannedCost, failureCost);
    // Without wear-out only the age at which failures begin can be worth a replacement.
    double[] ages =
        life.shape() > 1 && plannedCost < failureCost
            ? dips(
                life,
                new double[] {life.location(), life.quantile(NEARLY_ALL)},
                plannedCost,
                failureCost)
            : new double[] {life.location()};
    return cheapest(life, ages, plannedCost, failureCost);
  }

  /** The same for any distribution, whose cost may dip at several ages. */
  public static ReplacementPolicy best(
      LifeDistribution life, double plannedCost, double failureCost) {
    if (life instanceof Weibull weibull) {
      return best(weibull, plannedCost, failureCost);
    }
    checkCosts(plannedCost, failureCost);
    if (life.isRepaired()) {
      throw new IllegalArgumentException(
          "an asset that is repaired has a policy of its own; call withRepairs");
    }
    double[] places =
        IntStream.rangeClosed(-160, 24)
            .mapToDouble(step -> life.ageAt(Math.exp(step / 8.0)))
            .filter(age -> age > 0 && Double.isFinite(age))
            .distinct()
            .toArray();
    return cheapest(
        life,
        plannedCost < failureCost && Double.isFinite(life.mean())
            ? dips(life, places, plannedCost, failureCost)
            : new double[0],
        plannedCost,
        failureCost);
  }

  /**
   * For an asset that is repaired until it is replaced at age T, at a cost of (planned + repair
   * H(T)) / T. If failures come ever faster, running on has no steady cost. So the policy is
   * compared with replacing at the age up to which assets have been kept.
   */
  public static ReplacementPolicy withRepairs(
      PowerLaw life, double plannedCost, double repairCost, double keptUntil) {
    checkCosts(plannedCost, repairCost);
    double asKept = costRate(life, keptUntil, plannedCost, repairCost);
    double shape = life.first().shape();
    double age =
        shape > 1 ? life.ageAt(plannedCost / repairCost / (shape - 1)) : Double.POSITIVE_INFINITY;
    return new ReplacementPolicy(
        age, Double.isFinite(age) ? costRate(life, age, plannedCost, repairCost) : asKept, asKept);
  }

  /** The long-run cost per unit of age if assets are replaced at this age. */
  public static double costRate(
      LifeDistribution life, double age, double plannedCost, double failureCost) {
    return life.isRepaired()
        ? (plannedCost + failureCost * life.cumulativeHazard(age)) / age
        : (plannedCost + (failureCost - plannedCost) * life.failureProbability(age))
            / life.meanService(age);
  }

  /** As {@link #costRate(LifeDistribution, double, double, double)}. */
  public static double costRate(Weibull life, double age, double plannedCost, double failureCost) {
    return costRate((LifeDistribution) life, age, plannedCost, failureCost);
  }

  public boolean runsToFailure() {
    return Double.isInfinite(age);
  }

  /** The share of the cost of running to failure that the policy saves. */
  public double saving() {
    return runsToFailure() ? 0 : 1 - costRate / runToFailureRate;
  }

  /** The ages at which the cost stops falling, each between two of the places. */
  private static double[] dips(
      LifeDistribution life, double[] places, double plannedCost, double failureCost) {
    UnivariateFunction slope =
        at ->
            life.hazard(at) * life.meanService(at)
                - life.failureProbability(at)
                - plannedCost / (failureCost - plannedCost);
    double[] slopes = Arrays.stream(places).map(slope::value).toArray();
    return IntStream.range(1, places.length)
        .filter(i -> slopes[i - 1] <= 0 && slopes[i] > 0)
        .mapToDouble(i -> new BrentSolver(1e-13, 0, 0).solve(1000, slope, places[i - 1], places[i]))
        .toArray();
  }

  private static ReplacementPolicy cheapest(
      LifeDistribution life, double[] ages, double plannedCost, double failureCost) {
    double untended = failureCost / life.mean();
    return Arrays.stream(ages)
        .filter(age -> age > 0)
        .mapToObj(
            age ->
                new ReplacementPolicy(age, costRate(life, age, plannedCost, failureCost), untended))
        .filter(policy -> policy.costRate < untended)
        .min(Comparator.comparingDouble(ReplacementPolicy::costRate))
        .orElse(new ReplacementPolicy(Double.POSITIVE_INFINITY, untended, untended));
  }

  private static void checkCosts(double plannedCost, double failureCost) {
    if (!(plannedCost > 0 && failureCost > 0 && Double.isFinite(plannedCost + failureCost))) {
      throw new IllegalArgumentException("plannedCost and the failure cost must be above 0");
    }
  }
}
