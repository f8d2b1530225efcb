package dev.wearline.models.life;

import dev.wearline.models.statistics.Interval;
import java.util.ArrayList;
import java.util.List;

/**
 * The product-limit estimate of survival. A life is at risk after its entry and up to its end, so
 * with late entry the estimate is for those that reached the first age watched.
 */
public final class KaplanMeier {
  private KaplanMeier() {}

  /**
   * The estimate just after the failures at an age.
   *
   * @param bounds from Greenwood's variance on the scale of ln(-ln survival)
   */
  public record Step(double age, long atRisk, long failures, double survival, Interval bounds) {}

  /**
   * A step for each age with failures; none if some failures are only known to lie in intervals.
   */
  public static List<Step> of(LifeTable lives) {
    return of(new SortedLives(lives), Normal.USUAL_CONFIDENCE);
  }

  /**
   * As {@link #of(LifeTable)}, with bounds at another confidence than 95%, and with Turnbull's
   * estimate where failures lie in intervals.
   */
  public static List<Step> orTurnbull(LifeTable lives, double confidence) {
    SortedLives sample = new SortedLives(lives);
    return sample.intervals.isEmpty()
        ? of(sample, confidence)
        : new Turnbull(sample).steps(confidence);
  }

  private static List<Step> of(SortedLives sample, double confidence) {
    return sample.intervals.isEmpty() ? multiply(sample.watchedFailures, confidence) : List.of();
  }

  static List<Step> multiply(List<SortedLives.Watched> watched, double confidence) {
    double errors = Normal.twoSided(confidence);
    List<Step> steps = new ArrayList<>();
    double survival = 1;
    double greenwood = 0;
    for (SortedLives.Watched at : watched) {
      survival *= 1 - at.failures() / at.atRisk();
      greenwood += at.failures() / (at.atRisk() * (at.atRisk() - at.failures()));
      Interval bounds = Normal.aroundLogLog(survival, errors * survival * Math.sqrt(greenwood));
      steps.add(
          new Step(at.age(), Math.round(at.atRisk()), Math.round(at.failures()), survival, bounds));
    }
    return steps;
  }

  /** Anderson and Darling's distance of a model from the estimate, over the ages watched. */
  static double distance(SortedLives sample, LifeDistribution model) {
    List<Step> steps = of(sample, Normal.USUAL_CONFIDENCE);
    if (steps.isEmpty()) {
      return Double.NaN;
    }
    double start = model.cumulativeHazard(sample.firstAgeAtRisk);
    double sum = 0;
    double from = 0;
    double survival = 1;
    for (Step step : steps) {
      double to = model.cumulativeHazard(step.age()) - start;
      sum += integral(survival, to) - integral(survival, from);
      from = to;
      survival = step.survival();
    }
    double end =
        survival == 0
            ? Double.POSITIVE_INFINITY
            : model.cumulativeHazard(sample.highestAgeAtRisk()) - start;
    return (sample.failures + sample.censored)
        * (sum + integral(survival, end) - integral(survival, from));
  }

  /** The antiderivative while the estimate stands still, at a cumulative hazard of the model. */
  private static double integral(double survival, double hazard) {
    double failed = -Math.expm1(-hazard);
    return (survival == 1 ? 0 : (1 - survival) * (1 - survival) * Math.log(failed))
        + (survival == 0 ? 0 : survival * survival * hazard)
        - failed;
  }
}
