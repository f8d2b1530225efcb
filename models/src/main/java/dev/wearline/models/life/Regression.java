package dev.wearline.models.life;

import static java.util.Objects.requireNonNull;

import dev.wearline.models.statistics.Interval;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealVector;
import org.jspecify.annotations.Nullable;

/**
 * An accelerated failure time model: ln(age) = b0 + b1 x1 + ... + sigma z. A condition stretches
 * all of a life by one factor, so the shape is the same under every condition.
 *
 * <p>Its fits are for one stated condition. They are checked against the lives with their ages
 * rescaled to that.
 */
public final class Regression {
  private static final int MOST_LEVELS = 25;

  private final CovariateLives lives;
  private final List<Double> condition;
  private final StandardTerms terms;
  private final LifeFits fits;
  private final @Nullable Found chosen;

  /**
   * A term's estimate, with its standard error and bounds. Those of sigma are normal on its
   * logarithm.
   */
  public record Coefficient(
      String term, double estimate, double error, Interval bounds, double chance) {}

  /** Running assets of one age under one condition. */
  public record Running(double age, double count, List<Double> condition) {}

  private record Found(Family family, double fixedShape, Peak peak, LifeTable rescaled) {}

  Regression(CovariateLives lives, List<Double> condition, LifeFitter fitter) {
    this.lives = lives;
    this.condition = List.copyOf(condition);
    terms = new StandardTerms(lives);
    Fitting fitting = fitter.fitting();
    boolean hasFailures = lives.mean(lives::failed) > 0;
    String fault = hasFailures ? terms.fault() : "no failures";
    LogAges ages =
        fault.isEmpty() ? lives.logAges(lives.terms().size(), terms::ofRow) : new LogAges(0);
    IdentityHashMap<LifeFit, Found> found = new IdentityHashMap<>();
    List<LifeFit> all = new ArrayList<>();
    for (Family family : fitter.families()) {
      String form = family == Family.WEIBULL ? Form.TWO_PARAMETER.label() : family.label();
      double fixedShape = FamilyFitter.fixedShape(family, fitting);
      Peak peak = fault.isEmpty() ? ages.peak(family, fixedShape).orElse(null) : null;
      if (peak == null || !(Math.abs(mu(peak, condition)) < 700)) {
        String noPeak =
            peak == null
                ? FamilyFitter.NO_PEAK + ", as when all failures are at one end of a covariate"
                : "the scale at this condition is out of the range of numbers";
        all.add(
            LifeFit.none(
                form, new SortedLives(lives.rescaled(row -> 1)), fault.isEmpty() ? noPeak : fault));
      } else {
        Found own =
            new Found(family, fixedShape, peak, lives.rescaled(factors(peak, term -> true)));
        LifeFit fit =
            new LifeFit(
                form,
                new SortedLives(own.rescaled),
                estimate(own, condition),
                FitNotes.join(
                    fitting.hasFixedShape() ? "the shape is fixed" : "",
                    fitting.likelihoodRatio ? FitNotes.FISHER : ""));
        found.put(fit, own);
        all.add(fit);
      }
    }
    fits = LifeFits.bestOf(all);
    chosen = fits.chosen().map(found::get).orElse(null);
  }

  /** The fits at the stated condition. */
  public LifeFits fits() {
    return fits;
  }

  /**
   * The lives as the chosen fit says they would have been under the stated condition, to three or
   * four digits.
   */
  public Optional<LifeTable> rescaled() {
    return Optional.ofNullable(chosen).map(Found::rescaled);
  }

  /**
   * Whether the stated condition's values, taken together, lie further out than those of any life.
   */
  public boolean extrapolates() {
    return chosen != null && terms.isBeyondAll(lives.termsAt(condition));
  }

  /**
   * The intercept, each term and sigma; none without a fit. The chance is that of Wald's test
   * against 0.
   */
  public List<Coefficient> coefficients(double confidence) {
    if (chosen == null) {
      return List.of();
    }
    double errors = Normal.twoSided(confidence);
    int count = lives.terms().size();
    int size = chosen.peak.at().getDimension();
    RealVector origin = terms.weights(new double[count]);
    List<Coefficient> all = new ArrayList<>();
    for (int i = -1; i < count; i++) {
      RealVector weights = new ArrayRealVector(size);
      if (i < 0) {
        weights.setSubVector(0, origin);
      } else {
        weights.setEntry(i + 1, 1 / terms.deviation(i));
      }
      double estimate = weights.dotProduct(chosen.peak.at());
      double error = chosen.peak.root().preMultiply(weights).getNorm();
      all.add(
          new Coefficient(
              i < 0 ? "(intercept)" : lives.terms().get(i).term(),
              estimate,
              error,
              new Interval(estimate - errors * error, estimate + errors * error),
              Normal.bothTails(estimate / error)));
    }
    boolean isFixed = size == count + 1;
    double sigma = isFixed ? 1 / chosen.fixedShape : Math.exp(chosen.peak.at().getEntry(count + 1));
    double ofLog = isFixed ? Double.NaN : chosen.peak.root().getRowVector(count + 1).getNorm();
    all.add(
        new Coefficient(
            "sigma", sigma, sigma * ofLog, Normal.aroundLog(sigma, errors * ofLog), Double.NaN));
    return all;
  }

  /** Twice the gain in log-likelihood over the same family without covariates. */
  public double likelihoodRatio() {
    if (chosen == null) {
      return Double.NaN;
    }
    double[] none = {};
    double best = chosen.peak.value();
    return lives
        .logAges(0, row -> none)
        .peak(chosen.family, chosen.fixedShape)
        .map(plain -> 2 * (best - plain.value()))
        .orElse(Double.NaN);
  }

  /** The chosen distribution under another condition. There must be a fit. */
  public LifeDistribution at(List<Double> other) {
    return requireNonNull(chosen)
        .family
        .of(
            Math.exp(Math.max(-700, Math.min(700, mu(chosen.peak, other)))),
            fits.chosen().orElseThrow().parameters().shape());
  }

  /** The bounds under another condition. There must be a fit. */
  public Bounds boundsAt(List<Double> other, double confidence) {
    return estimate(requireNonNull(chosen), other).bounds().apply(confidence);
  }

  /**
   * The lives by one column's value, with their ages rescaled to the stated values of the other
   * columns. There must be a fit.
   */
  public List<CovariateLives.Level> levels(int column) {
    return lives.levels(
        column,
        MOST_LEVELS,
        factors(requireNonNull(chosen).peak, term -> lives.columnOf(term) != column));
  }

  /**
   * The failures to expect among assets that each run under their own condition. There must be a
   * fit.
   */
  public Spares spares(List<Running> running) {
    Found found = requireNonNull(chosen);
    return new Spares(
        running.stream()
            .map(
                each ->
                    new Spares.Group(
                        at(each.condition),
                        each.age,
                        each.count,
                        () -> estimate(found, each.condition).draws().spread()))
            .toList());
  }

  private LifeFit.Estimate estimate(Found found, List<Double> under) {
    return LifeFit.Estimate.of(
        found.peak.at().getDimension(),
        found.peak.value(),
        FamilyFitter.draws(
            found.family, found.peak, terms.weights(lives.termsAt(under)), found.fixedShape));
  }

  private double mu(Peak peak, List<Double> under) {
    RealVector weights = terms.weights(lives.termsAt(under));
    return weights.dotProduct(peak.at().getSubVector(0, weights.getDimension()));
  }

  /** For each row, how much longer it would have lived had some terms had their stated values. */
  private IntToDoubleFunction factors(Peak peak, IntPredicate isMoved) {
    double[] stated = terms.weights(lives.termsAt(condition)).toArray();
    int[] moved = IntStream.range(0, stated.length - 1).filter(isMoved).toArray();
    return row -> {
      double log = 0;
      for (int term : moved) {
        log += peak.at().getEntry(term + 1) * (stated[term + 1] - terms.of(row, term));
      }
      return Math.exp(Math.max(-600, Math.min(600, log)));
    };
  }
}
