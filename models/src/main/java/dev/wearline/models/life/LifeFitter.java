package dev.wearline.models.life;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/**
 * Fits lives by maximum likelihood, with any kind of censoring and late entry. It never fails on
 * odd data: a fit without a distribution says why.
 *
 * <pre>{@code
 * LifeFits fits = LifeFitter.of(Fitting.of(FormChoice.TWO_PARAMETER), List.of(Family.values())).fit(lives);
 * double b10 = fits.used().orElseThrow().distribution().orElseThrow().quantile(0.1);
 * }</pre>
 */
public final class LifeFitter implements Serializable {
  /** A column with more values than this names no kinds of failure. */
  public static final int MOST_MODES = 100;

  /** A mode with fewer failures says too little about a shape, and so counts at a constant rate. */
  public static final int LEAST_FOR_A_MODE = 3;

  private static final long serialVersionUID = 1;

  /** From this difference in AICc, one form is clearly better than another. */
  private static final double CLEAR = 6;

  private static final Fitting PLAIN = Fitting.of(FormChoice.TWO_PARAMETER);

  private final Fitting fitting;
  private final List<Family> families;

  private LifeFitter(Fitting fitting, List<Family> families) {
    this.fitting = fitting;
    this.families = families;
  }

  /**
   * Of several families the one with the lowest AICc is chosen. The fitting's form is for Weibull's
   * alone.
   */
  public static LifeFitter of(Fitting fitting, List<Family> families) {
    if (families.isEmpty()) {
      throw new IllegalArgumentException("distribution must name at least one family");
    }
    if (fitting.hasFixedShape() && families.contains(Family.EXPONENTIAL)) {
      throw new IllegalArgumentException(
          "shape can be fixed only in one of the distributions weibull, lognormal and loglogistic");
    }
    return new LifeFitter(fitting, families.stream().distinct().toList());
  }

  public Fitting fitting() {
    return fitting;
  }

  public List<Family> families() {
    return families;
  }

  /**
   * If the failures have all but stopped among many survivors, a defective subpopulation is fitted
   * too, and is used.
   */
  public LifeFits fit(LifeTable lives) {
    SortedLives sample = new SortedLives(lives);
    LifeFits fits =
        families.size() == 1
            ? fit(families.get(0), sample)
            : LifeFits.bestOf(
                families.stream().flatMap(family -> fit(family, sample).all().stream()).toList());
    return fits.chosen().flatMap(this::defective).map(fits::withStandIn).orElse(fits);
  }

  /** Fits each mode with the failures of the others as censored, and then all modes together. */
  public LifeFits fitModes(CohortLives lives) {
    SortedLives sample = new SortedLives(lives.table());
    if (lives.modes().size() > MOST_MODES) {
      return LifeFits.bestOf(
          List.of(
              LifeFit.none(
                  LifeParameters.MODES,
                  sample,
                  "there are over "
                      + MOST_MODES
                      + " modes; name a column with a few kinds of failure")));
    }
    SortedMap<String, LifeFits> modes = new TreeMap<>();
    lives.modes().forEach(mode -> modes.put(mode, fitMode(lives.ofMode(mode))));
    List<LifeFit.Estimate> parts =
        modes.values().stream()
            .flatMap(fits -> fits.used().flatMap(LifeFit::estimate).stream())
            .toList();
    LifeFit together;
    if (parts.isEmpty()) {
      together =
          LifeFit.none(
              LifeParameters.MODES,
              sample,
              sample.failures == 0 ? FitNotes.lack(sample) : "no mode has one");
    } else {
      together =
          new LifeFit(
              LifeParameters.MODES,
              sample,
              LifeFit.Estimate.of(
                      parts.stream().mapToInt(LifeFit.Estimate::parameters).sum(),
                      parts.stream().mapToDouble(LifeFit.Estimate::logLikelihood).sum(),
                      Draws.ofModes(parts.stream().map(LifeFit.Estimate::draws).toList()))
                  .wearingOutOnlyIf(
                      () ->
                          fitting.hasFixedShape()
                              || WearOut.isBeyondChance(
                                  sample,
                                  modes.values().stream()
                                      .map(fits -> fits.all().get(0).sample)
                                      .filter(own -> own.failures >= LEAST_FOR_A_MODE)
                                      .toList())),
              FitNotes.of(
                  sample,
                  fitting.likelihoodRatio ? FitNotes.FISHER : "",
                  sample.intervals.isEmpty()
                      ? ""
                      : "a failure in an interval censors the other modes in its middle"));
    }
    Optional<LifeFit> chosen = together.distribution().map(found -> together);
    return new LifeFits(List.of(together), chosen, chosen, modes);
  }

  /**
   * Fits the power-law process. Each of the table's lives is a stretch of an asset's age from one
   * failure to the next, since the likelihood is then Weibull's with late entry.
   */
  public LifeFits fitRepairs(LifeTable stretches) {
    SortedLives sample = new SortedLives(stretches);
    LifeFit first = new WeibullFitter(sample, fitting).twoParameter().asLifeFit();
    LifeFit.Estimate estimate =
        first
            .estimate()
            .map(
                found ->
                    new LifeFit.Estimate(
                        new PowerLaw((Weibull) found.model()),
                        found.parameters(),
                        found.logLikelihood(),
                        new Draws(
                            found.draws().dimensions(),
                            found.draws().at().andThen(life -> new PowerLaw((Weibull) life))),
                        found.bounds(),
                        found.wearOutAges()))
            .orElse(null);
    return LifeFits.bestOf(
        List.of(new LifeFit(LifeParameters.POWER_LAW, sample, estimate, first.note())));
  }

  /**
   * Fits each family with ln(age) linear in the covariates. The condition has a value for each of
   * their columns.
   */
  public Regression fitCovariates(CovariateLives lives, List<Double> condition) {
    return new Regression(lives, condition, this);
  }

  /** A family that was not asked for, and fits these lives clearly better and well. */
  public Optional<LifeFit> betterFamily(LifeFit fit) {
    if (fit.sample.failures < FitCheck.LEAST_FAILURES) {
      return Optional.empty();
    }
    return others(fit.sample)
        .filter(other -> other.aicc() < fit.aicc() - CLEAR && !other.fitsBadly())
        .min(Comparator.comparingDouble(LifeFit::aicc));
  }

  /**
   * For lives without a failure, where the shape is known: the distribution with the lowest scale
   * that they leave possible, at a one-sided confidence. For Weibull's this is called Weibayes.
   */
  public Optional<LifeDistribution> worstWithoutFailures(LifeTable lives, double confidence) {
    double shape = FamilyFitter.fixedShape(families.get(0), fitting);
    if (families.size() > 1 || Double.isNaN(shape)) {
      return Optional.empty();
    }
    SortedLives sample = new SortedLives(lives);
    if (sample.failures > 0 || sample.highestAgeAtRisk() == 0) {
      return Optional.empty();
    }
    Family family = families.get(0);
    UnivariateFunction excess =
        mu -> sample.exposure(family.ofLogs(mu, -Math.log(shape))) + Math.log1p(-confidence);
    double middle = Math.log(sample.highestAgeAtRisk());
    double low = middle - 40 / shape;
    double high = middle + 40 / shape;
    return excess.value(low) > 0 && excess.value(high) < 0
        ? Optional.of(
            family.of(
                Math.exp(new BrentSolver(1e-15, 1e-13, 0).solve(1000, excess, low, high)), shape))
        : Optional.empty();
  }

  private LifeFits fit(Family family, SortedLives sample) {
    if (family != Family.WEIBULL) {
      return LifeFits.bestOf(List.of(new FamilyFitter(family, sample).fit(fitting)));
    }
    Fitting.Fits fits = fitting.fit(sample);
    List<LifeFit> all = fits.all().stream().map(WeibullFit::asLifeFit).toList();
    return LifeFits.of(all, fits.chosen().map(chosen -> all.get(fits.all().indexOf(chosen))));
  }

  private LifeFits fitMode(LifeTable lives) {
    LifeFits fits = fit(lives);
    SortedLives sample = fits.all().get(0).sample;
    boolean isFirm =
        fits.chosen().isPresent()
            && (fitting.hasFixedShape() || sample.failures >= LEAST_FOR_A_MODE);
    if (isFirm || sample.failures == 0) {
      return fits;
    }
    Optional<LifeFit> made =
        fits.all().stream()
            .filter(fit -> fit.form().equals(Family.EXPONENTIAL.label()))
            .findFirst();
    return made.isPresent()
        ? new LifeFits(
            fits.all(),
            fits.chosen(),
            made.filter(fit -> fit.distribution().isPresent()),
            fits.modes())
        : Optional.of(new FamilyFitter(Family.EXPONENTIAL, sample).fit(PLAIN))
            .filter(fit -> fit.distribution().isPresent())
            .map(
                fit ->
                    fits.withStandIn(
                        fit.withNote(
                            "the mode counts at this constant rate, as its failures do not settle a shape")))
            .orElse(fits);
  }

  /**
   * The defective fit, if it is the reason why the chosen one fits badly: it fits well, beats every
   * family clearly, and says that nine in ten of the defective would have failed by the highest
   * age.
   */
  private Optional<LifeFit> defective(LifeFit chosen) {
    if (fitting.hasFixedShape()
        || !(chosen.check().lateShare() < 0.3 && chosen.check().chance() < 0.05)) {
      return Optional.empty();
    }
    Family family =
        families.stream()
            .filter(each -> each.label().equals(chosen.form()))
            .findFirst()
            .orElse(Family.WEIBULL);
    LifeFit fit =
        new FamilyFitter(family, chosen.sample).fitDefective(chosen.distribution().orElseThrow());
    if (!(fit.distribution().orElse(null) instanceof Defective found)) {
      return Optional.empty();
    }
    boolean isTheReason =
        found.life().failureProbability(chosen.sample.highestAgeAtRisk()) > 0.9
            && fit.aicc() < chosen.aicc() - CLEAR
            && !fit.fitsBadly()
            && others(chosen.sample).noneMatch(other -> other.aicc() < fit.aicc() + CLEAR);
    return isTheReason
        ? Optional.of(
            fit.withNote(
                FitNotes.join(
                    "only "
                        + FitNotes.rounded(100 * found.share())
                        + "% seem able to fail; wear-out beyond the ages seen is not foreseen",
                    fitting.likelihoodRatio ? FitNotes.FISHER : "")))
        : Optional.empty();
  }

  private Stream<LifeFit> others(SortedLives sample) {
    return Stream.of(Family.values())
        .filter(family -> !families.contains(family))
        .map(family -> new FamilyFitter(family, sample).fit(PLAIN));
  }
}
