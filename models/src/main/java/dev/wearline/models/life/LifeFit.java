package dev.wearline.models.life;

import dev.wearline.models.statistics.Interval;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The maximum-likelihood fit of one form, or the reason why there is none. Without a distribution
 * every figure but the counts is NaN.
 */
public final class LifeFit {
  private final String form;
  final SortedLives sample;
  private final @Nullable Estimate estimate;
  private final String note;

  // These two take a while, and so are kept once they are known.
  private @Nullable Interval wearOutAges;
  private @Nullable FitCheck check;

  /** What exists only if there is a distribution. The bounds are by their confidence. */
  record Estimate(
      LifeDistribution model,
      int parameters,
      double logLikelihood,
      Draws draws,
      DoubleFunction<Bounds> bounds,
      Supplier<Interval> wearOutAges) {
    /** One whose bounds and evidence of wear-out come from its draws. */
    static Estimate of(int parameters, double logLikelihood, Draws draws) {
      LifeDistribution model = draws.at().apply(new double[draws.dimensions()]);
      return new Estimate(
          model,
          parameters,
          logLikelihood,
          draws,
          confidence -> new DeltaBounds(model, draws, confidence),
          () -> WearOut.agesOf(model, draws));
    }

    /** The same, but without wear-out unless there is this further evidence of it. */
    Estimate wearingOutOnlyIf(BooleanSupplier evidence) {
      return new Estimate(
          model,
          parameters,
          logLikelihood,
          draws,
          bounds,
          () -> evidence.getAsBoolean() ? wearOutAges.get() : Interval.UNKNOWN);
    }

    Estimate withBounds(DoubleFunction<Bounds> other) {
      return new Estimate(model, parameters, logLikelihood, draws, other, wearOutAges);
    }
  }

  LifeFit(String form, SortedLives sample, @Nullable Estimate estimate, String note) {
    this.form = form;
    this.sample = sample;
    this.estimate = estimate;
    this.note = note;
  }

  static LifeFit none(String form, SortedLives sample, String reason) {
    return new LifeFit(form, sample, null, FitNotes.of(sample, "no fit: " + reason));
  }

  /** One of those that {@link LifeParameters} lists. */
  public String form() {
    return form;
  }

  public Optional<LifeDistribution> distribution() {
    return estimate().map(Estimate::model);
  }

  public LifeParameters parameters() {
    return estimate == null
        ? LifeParameters.unknown(form)
        : LifeParameters.of(form, estimate.model);
  }

  /** The confidence is two-sided, such as 0.95. */
  public Optional<Bounds> bounds(double confidence) {
    return estimate().map(found -> found.bounds.apply(confidence));
  }

  /** The standard error of a parameter's logarithm; NaN if it is not fitted. */
  public double errorOfLog(ToDoubleFunction<LifeParameters> parameter) {
    double error =
        estimate == null
            ? 0
            : Draws.error(
                estimate.draws.neighbours(),
                life -> Math.log(parameter.applyAsDouble(LifeParameters.of(form, life))));
    return error > 0 ? error : Double.NaN;
  }

  /**
   * The ages at which the hazard is shown to rise, with 95% confidence; unknown if there are none.
   */
  public Interval wearOutAges() {
    if (wearOutAges == null) {
      wearOutAges = estimate == null ? Interval.UNKNOWN : estimate.wearOutAges.get();
    }
    return wearOutAges;
  }

  public double logLikelihood() {
    return estimate == null ? Double.NaN : estimate.logLikelihood;
  }

  /** Akaike's criterion for small samples; NaN unless lives outnumber parameters by two. */
  public double aicc() {
    return estimate == null
        ? Double.NaN
        : aicc(estimate.logLikelihood, estimate.parameters, sample);
  }

  public double bic() {
    return estimate == null
        ? Double.NaN
        : estimate.parameters * Math.log(sample.failures + sample.censored)
            - 2 * estimate.logLikelihood;
  }

  /** As {@link WeibullFit#andersonDarling}. */
  public double andersonDarling() {
    return estimate == null || estimate.model.isRepaired()
        ? Double.NaN
        : KaplanMeier.distance(sample, estimate.model);
  }

  /**
   * The chance that the failures would stray as far from the fit if it were true; NaN with too few.
   */
  public double goodnessOfFit() {
    return check().chance();
  }

  /** Whether the failures stray from the fit beyond chance, and by enough to matter. */
  public boolean fitsBadly() {
    return check().isBad();
  }

  /** The failures in the fit, which leaves out those at age 0. Fractional counts are rounded. */
  public long failures() {
    return Math.round(sample.failures);
  }

  /** The censored lives in the fit, counted as the failures are. */
  public long censored() {
    return Math.round(sample.censored);
  }

  public double highestAge() {
    return sample.highestAge;
  }

  /**
   * The first age after which no life was at risk, though some were later; NaN if there is none.
   */
  public double firstGap() {
    return sample.intervals.isEmpty() ? sample.firstGap : Double.NaN;
  }

  /**
   * The step of the failures' ages, if they were rounded to one so wide that it bends the fit; else
   * NaN. That is so when one failure in twenty, and at least three, lie in the first step.
   */
  public double coarseStep() {
    double[] ages = sample.failureAges;
    if (ages.length < 2
        || !sample.intervals.isEmpty()
        || sample.failures < FitCheck.LEAST_FAILURES) {
      return Double.NaN;
    }
    double early = sample.failureCounts[0] + sample.failuresAtZero;
    return early >= Math.max(3, sample.failures / 20)
            && Arrays.stream(ages)
                .allMatch(age -> Math.abs(Math.IEEEremainder(age, ages[0])) < 1e-3 * ages[0])
        ? ages[0]
        : Double.NaN;
  }

  /** Why there is no distribution, or what to know about it; empty when all is well. */
  public String note() {
    return note;
  }

  Optional<Estimate> estimate() {
    return Optional.ofNullable(estimate);
  }

  LifeFit withNote(String more) {
    return new LifeFit(form, sample, estimate, FitNotes.join(note, more));
  }

  FitCheck check() {
    if (check == null) {
      check =
          estimate == null ? FitCheck.NONE : FitCheck.of(sample, estimate.model, estimate.draws);
    }
    return check;
  }

  static double aicc(double logLikelihood, int parameters, SortedLives sample) {
    double spare = sample.failures + sample.censored - parameters - 1;
    return spare <= 0
        ? Double.NaN
        : 2 * (parameters - logLikelihood) + 2.0 * parameters * (parameters + 1) / spare;
  }
}
