package dev.wearline.models.life;

import dev.wearline.models.statistics.Interval;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The maximum-likelihood fit of one form, or the reason why there is none. Without a model every
 * figure but the counts is NaN.
 */
public final class WeibullFit {
  private final Form form;
  private final SortedLives sample;
  private final @Nullable Estimate estimate;
  private final String note;

  /** What exists only if there is a model. */
  record Estimate(
      FisherBounds curvature, Bounds bounds, double logLikelihood, boolean fixedShape) {}

  WeibullFit(Form form, SortedLives sample, @Nullable Estimate estimate, String note) {
    this.form = form;
    this.sample = sample;
    this.estimate = estimate;
    this.note = note;
  }

  public Form form() {
    return form;
  }

  public Optional<Weibull> model() {
    return curvature().map(curvature -> curvature.model);
  }

  public Optional<Bounds> bounds() {
    return Optional.ofNullable(estimate).map(Estimate::bounds);
  }

  /** Whether the risk rises with age: the fixed shape, or else its lower bound, is above 1. */
  public boolean showsWearOut() {
    return estimate != null
        && (estimate.fixedShape ? estimate.curvature.model.shape() : estimate.bounds.shape().low())
            > 1;
  }

  public double logLikelihood() {
    return estimate == null ? Double.NaN : estimate.logLikelihood;
  }

  /** Akaike's criterion for small samples; NaN unless lives outnumber parameters by two. */
  public double aicc() {

    return LifeFit.aicc(logLikelihood(), parameters(), sample);
  }

  public double bic() {
    return parameters() * Math.log(sample.failures + sample.censored) - 2 * logLikelihood();
  }

  /**
   * The number of lives times the integral of (K - F)^2 / (F (1 - F)) dF over the ages watched,
   * where K is the Kaplan-Meier estimate. For complete lives that is the usual statistic. Lower is
   * better.
   */
  public double andersonDarling() {
    return model().map(model -> KaplanMeier.distance(sample, model)).orElse(Double.NaN);
  }

  /** The failures in the fit, which leaves out those at age 0. */
  public long failures() {
    return Math.round(sample.failures);
  }

  /** The censored lives in the fit, which leaves out those at age 0. */
  public long censored() {
    return Math.round(sample.censored);
  }

  public double highestAge() {
    return sample.highestAge;
  }

  /** Why there is no model, or what to know about it; empty when all is well. */
  public String note() {
    return note;
  }

  Optional<FisherBounds> curvature() {
    return Optional.ofNullable(estimate).map(Estimate::curvature);
  }

  /** The same fit, as one among those of other distributions. */
  LifeFit asLifeFit() {
    if (estimate == null) {
      return new LifeFit(form.label(), sample, null, note);
    }
    Weibull model = estimate.curvature.model;
    Interval wearOut =
        showsWearOut() ? new Interval(0, Double.POSITIVE_INFINITY) : Interval.UNKNOWN;
    LifeFit.Estimate own =
        new LifeFit.Estimate(
            model,
            parameters(),
            estimate.logLikelihood,
            estimate.curvature.draws(),
            confidence -> boundsAt(estimate, confidence),
            () -> wearOut);
    return new LifeFit(form.label(), sample, own, note);
  }

  private Bounds boundsAt(Estimate found, double confidence) {
    return found.bounds instanceof LikelihoodRatioBounds byRatio
        ? byRatio.at(confidence)
        : found.curvature.at(confidence);
  }

  private int parameters() {
    return estimate != null && estimate.fixedShape ? 1 : form.parameters();
  }
}
