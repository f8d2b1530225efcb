package dev.wearline.models.life;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/**
 * How to fit a Weibull distribution: by maximum likelihood, with censoring and late entry. {@link
 * LifeFitter} adds the other distributions.
 */
public final class Fitting implements Serializable {
  private static final long serialVersionUID = 1;

  private final FormChoice form;
  final double fixedShape;
  final boolean likelihoodRatio;

  /** The fits that were made, and the one to use if any of them has a model. */
  public record Fits(List<WeibullFit> all, Optional<WeibullFit> chosen) {}

  private Fitting(FormChoice form, double fixedShape, boolean likelihoodRatio) {
    this.form = form;
    this.fixedShape = fixedShape;
    this.likelihoodRatio = likelihoodRatio;
  }

  public static Fitting of(FormChoice form) {
    return new Fitting(form, Double.NaN, false);
  }

  /** Takes the shape as known and fits the scale alone, which one failure is enough for. */
  public Fitting withShape(double shape) {
    if (!(shape >= ShapeProfile.LOWEST_SHAPE && shape <= 1000)) {
      throw new IllegalArgumentException("shape is " + shape + ", but must be from 0.01 to 1000");
    }
    if (form == FormChoice.THREE_PARAMETER) {
      throw new IllegalArgumentException("shape can be fixed only in the form 2p");
    }
    return new Fitting(FormChoice.TWO_PARAMETER, shape, likelihoodRatio);
  }

  /** Gives fits without a location likelihood-ratio bounds, in place of Fisher bounds. */
  public Fitting withLikelihoodRatioBounds() {
    return new Fitting(form, fixedShape, true);
  }

  public FormChoice form() {
    return form;
  }

  public boolean hasFixedShape() {
    return !Double.isNaN(fixedShape);
  }

  /** Never fails on odd data: a fit without a model says why. */
  public Fits fit(LifeTable lives) {
    return fit(new SortedLives(lives));
  }

  Fits fit(SortedLives lives) {
    WeibullFitter fitter = new WeibullFitter(lives, this);
    WeibullFit two = fitter.twoParameter();
    Optional<WeibullFit> fallback = two.model().map(model -> two);
    if (form == FormChoice.TWO_PARAMETER) {
      return new Fits(List.of(two), fallback);
    }
    WeibullFit three = fitter.threeParameter(two);
    if (form == FormChoice.THREE_PARAMETER && three.model().isPresent()) {
      return new Fits(List.of(three), Optional.of(three));
    }
    return new Fits(List.of(two, three), three.aicc() < two.aicc() ? Optional.of(three) : fallback);
  }
}
