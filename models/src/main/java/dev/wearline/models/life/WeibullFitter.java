package dev.wearline.models.life;

import java.util.Optional;

/** Fits one sample by maximum likelihood, and says why when that cannot be done. */
final class WeibullFitter {

  private final SortedLives sample;

  private final Fitting fitting;

  WeibullFitter(SortedLives sample, Fitting fitting) {
    this.sample = sample;
    this.fitting = fitting;
  }

  WeibullFit twoParameter() {
    Form form = Form.TWO_PARAMETER;
    if (!FitNotes.lack(sample).isEmpty()) {
      return none(form, FitNotes.lack(sample));
    }
    if (fitting.hasFixedShape()) {
      return fitAt(form, 0, fitting.fixedShape, "the shape is fixed");
    }
    double shape = new ShapeProfile(sample, 0).bestShape(1.5);
    if (shape == 0) {
      return none(form, "the shape runs to 0: the failures are too young for the ages watched");
    }
    if (Double.isInfinite(shape)) {
      return none(form, FitNotes.ONE_AGE);
    }
    return fitAt(form, 0, shape, "");
  }

  WeibullFit threeParameter(WeibullFit twoParameter) {
    Form form = Form.THREE_PARAMETER;
    if (twoParameter.model().isEmpty()) {
      return new WeibullFit(form, sample, null, twoParameter.note());
    }
    if (!sample.intervals.isEmpty()) {
      return none(form, "a location needs exact ages of failure");
    }
    Optional<LocationSearch.Peak> found =
        LocationSearch.bestPeak(sample, twoParameter.model().get().shape());
    if (found.isEmpty()) {
      String firstFailure = Double.toString(sample.firstFailure()).replaceFirst("\\.0$", "");
      return none(
          form,
          "the likelihood is unbounded as the location nears the first failure, at "
              + firstFailure);
    }
    LocationSearch.Peak peak = found.get();
    String note = peak.location() == 0 ? "the location would be negative, so it is held at 0" : "";
    return fitAt(form, peak.location(), peak.shape(), note);
  }

  private WeibullFit fitAt(Form form, double location, double shape, String note) {
    ShapeProfile profile = new ShapeProfile(sample, location);
    double scale = profile.scale(shape);
    if (!(scale >= Double.MIN_NORMAL && Double.isFinite(scale))) {
      return none(form, "the scale runs out of the range of numbers");
    }
    Weibull model = new Weibull(scale, shape, location);
    Optional<FisherBounds> bounds =
        FisherBounds.of(sample, model, location > 0 ? 3 : fitting.hasFixedShape() ? 1 : 2);
    if (bounds.isEmpty()) {
      return none(form, "the likelihood is too flat to settle the parameters");
    }
    boolean byRatio = fitting.likelihoodRatio && location == 0;
    WeibullFit.Estimate estimate =
        new WeibullFit.Estimate(
            bounds.get(),
            byRatio
                ? new LikelihoodRatioBounds(
                    new ShapeProfile(sample, 0),
                    Family.WEIBULL,
                    model.scale(),
                    shape,
                    fitting.hasFixedShape(),
                    Normal.USUAL_CONFIDENCE)
                : bounds.get(),
            profile.logLikelihood(shape),
            fitting.hasFixedShape());
    return new WeibullFit(
        form,
        sample,
        estimate,
        FitNotes.of(
            sample,
            fitting.likelihoodRatio && !byRatio ? "with a location the bounds are Fisher's" : note,
            FitNotes.reach(sample, scale, location)));
  }

  private WeibullFit none(Form form, String reason) {
    return new WeibullFit(form, sample, null, FitNotes.of(sample, "no fit: " + reason));
  }
}
