package dev.wearline.models.life;

import dev.wearline.models.statistics.Interval;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the ages at which a fit shows wear-out: its hazard rises there in at least 97.5% of its
 * draws. For a Weibull fit, that is a shape whose lower 95% bound is above 1.
 */
final class WearOut {
  private static final double ONE_TAIL = 0.025;
  private static final int MOST_AGAINST = (int) (Draws.COUNT * ONE_TAIL);

  /** The search covers the ages between these cumulative hazards. Its ends stand for all beyond. */
  private static final double LEAST_HAZARD = 1e-4;

  private static final double MOST_HAZARD = 5;
  private static final int PLACES = 30;

  private final List<LifeDistribution> draws;

  private WearOut(Draws draws) {
    this.draws = draws.spread();
  }

  /**
   * Unknown if there are none. Of several ranges it is the last, as age is a reason to act there.
   */
  static Interval agesOf(LifeDistribution model, Draws draws) {
    double[] ages =
        IntStream.rangeClosed(0, PLACES)
            .mapToDouble(
                i ->
                    model.ageAt(
                        LEAST_HAZARD * Math.pow(MOST_HAZARD / LEAST_HAZARD, (double) i / PLACES)))
            .filter(age -> age > 0 && Double.isFinite(age))
            .toArray();
    WearOut evidence = new WearOut(draws);
    int last = ages.length - 1;
    while (last >= 0 && !evidence.isShownAt(ages[last])) {
      last--;
    }
    if (last < 0) {
      return Interval.UNKNOWN;
    }
    int first = last;
    while (first > 0 && evidence.isShownAt(ages[first - 1])) {
      first--;
    }
    return new Interval(
        first == 0 ? 0 : evidence.edge(ages[first], ages[first - 1]),
        last == PLACES
            ? Double.POSITIVE_INFINITY
            : evidence.edge(ages[last], last + 1 < ages.length ? ages[last + 1] : 2 * ages[last]));
  }

  /**
   * Whether all lives together, or those of one mode, wear out beyond chance. The sum of many
   * poorly known hazards rises in old age even if each is constant, so its draws alone are no
   * evidence.
   */
  static boolean isBeyondChance(SortedLives all, List<SortedLives> modes) {
    return chanceOfRise(all) < ONE_TAIL / 2
        || modes.stream().anyMatch(mode -> chanceOfRise(mode) < ONE_TAIL / 2 / modes.size());
  }

  /**
   * The one-sided p-value of a Weibull shape above 1, by likelihood ratio with a correction for few
   * failures.
   */
  private static double chanceOfRise(SortedLives lives) {
    Fitting free = Fitting.of(FormChoice.TWO_PARAMETER);
    WeibullFit fit = free.fit(lives).all().get(0);
    if (fit.model().filter(model -> model.shape() > 1).isEmpty()) {
      return 1;
    }
    double gain = fit.logLikelihood() - free.withShape(1).fit(lives).all().get(0).logLikelihood();
    return Normal.chiSquareTail(2 * gain / (1 + 2 / lives.failures), 1) / 2;
  }

  private double edge(double shown, double notShown) {
    double inside = shown;
    double outside = notShown;
    for (int step = 0; step < 10; step++) {
      double middle = Math.sqrt(inside) * Math.sqrt(outside);
      if (isShownAt(middle)) {
        inside = middle;
      } else {
        outside = middle;
      }
    }
    return inside;
  }

  private boolean isShownAt(double age) {
    return draws.stream().filter(draw -> !rises(draw, age)).limit(MOST_AGAINST + 1L).count()
        <= MOST_AGAINST;
  }

  /** A hazard that is too small to be a number has only begun. */
  private static boolean rises(LifeDistribution life, double age) {
    double now = life.hazard(age);
    return now == 0
        ? life.cumulativeHazard(age) == 0
        : life.hazard(age * 1.001) > now * (1 + 1e-12);
  }
}
