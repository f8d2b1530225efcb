package dev.wearline.models.life;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealVector;

/** Fits one family to one sample, with a scale and a shape, or with a defective share as well. */
record FamilyFitter(Family family, SortedLives sample) implements LikelihoodRatioBounds.Profile {
  static final String NO_PEAK =
      "the likelihood has no peak, so the lives do not settle the parameters";

  LifeFit fit(Fitting fitting) {
    double fixedShape = fixedShape(family, fitting);
    boolean isFixed = !Double.isNaN(fixedShape);
    if (!FitNotes.lack(sample).isEmpty()) {
      return LifeFit.none(family.label(), sample, FitNotes.lack(sample));
    }
    if (!isFixed && sample.oneAgeExplainsAll()) {
      return LifeFit.none(family.label(), sample, FitNotes.ONE_AGE);
    }
    Peak peak =
        LogAges.of(sample)
            .peak(family, fixedShape)
            .filter(found -> Math.abs(found.at().getEntry(0)) < 700)
            .orElse(null);
    if (peak == null) {
      return LifeFit.none(family.label(), sample, NO_PEAK);
    }
    LifeFit.Estimate estimate =
        LifeFit.Estimate.of(
            isFixed ? 1 : 2,
            peak.value(),
            draws(family, peak, new ArrayRealVector(1, 1), fixedShape));
    LifeParameters best = LifeParameters.of("", estimate.model());
    if (fitting.likelihoodRatio) {
      estimate =
          estimate.withBounds(
              confidence ->
                  new LikelihoodRatioBounds(
                      this, family, best.scale(), best.shape(), isFixed, confidence));
    }
    return new LifeFit(
        family.label(),
        sample,
        estimate,
        FitNotes.of(
            sample,
            fitting.hasFixedShape() ? "the shape is fixed" : "",
            FitNotes.reach(sample, best.scale(), 0)));
  }

  /** NaN if the shape is to be fitted. */
  static double fixedShape(Family family, Fitting fitting) {
    return family == Family.EXPONENTIAL ? 1 : fitting.fixedShape;
  }

  /**
   * The draws where mu is the peak's first parameters times these weights. The errors of mu and
   * sigma are tied along a curve, which a normal cannot follow. So what is drawn is z at the age
   * where it is independent of sigma.
   */
  static Draws draws(Family family, Peak peak, RealVector weights, double fixedShape) {
    int size = peak.at().getDimension();
    int count = weights.getDimension();
    double mu = peak.at().getSubVector(0, count).dotProduct(weights);
    RealVector ofMu = peak.root().getSubMatrix(0, count - 1, 0, size - 1).preMultiply(weights);
    if (!Double.isNaN(fixedShape)) {
      return new Draws(
          size,
          point ->
              family.of(
                  Math.exp(
                      Math.max(
                          -700, Math.min(700, mu + ofMu.dotProduct(new ArrayRealVector(point))))),
                  fixedShape));
    }
    double logSigma = peak.at().getEntry(count);
    RealVector ofSigma = peak.root().getRowVector(count);
    double pivot = -ofMu.dotProduct(ofSigma) / ofSigma.dotProduct(ofSigma);
    return new Draws(
        size,
        point -> {
          RealVector normal = new ArrayRealVector(point, false);
          double change = Math.max(-5, Math.min(5, ofSigma.dotProduct(normal)));
          double atPivot = ofMu.dotProduct(normal) + pivot * ofSigma.dotProduct(normal);
          return family.ofLogs(
              mu - pivot * Math.expm1(change) + atPivot * Math.exp(change), logSigma + change);
        });
  }

  /**
   * The fit of F = share G. The search starts from the failures alone, as if no more were to come.
   */
  LifeFit fitDefective(LifeDistribution whole) {
    String form = LifeParameters.DEFECTIVE + family.label();
    boolean isFixed = family == Family.EXPONENTIAL;
    double last =
        Math.max(
            Arrays.stream(sample.failureAges).max().orElse(0),
            sample.intervals.stream().mapToDouble(SortedLives.Between::high).max().orElse(0));
    double share = Math.min(0.95, whole.failureProbability(sample.highestAge));
    double middle = Math.min(last, whole.quantile(whole.failureProbability(last) / 2));
    RealVector start =
        new ArrayRealVector(
                new double[] {
                  Math.log(middle), Math.log(Math.max(0.1, Math.log(last / middle) / 2))
                })
            .getSubVector(0, isFixed ? 1 : 2)
            .append(Math.log(share / (1 - share)));
    Function<RealVector, LifeDistribution> model =
        at -> defective(family.ofLogs(at.getEntry(0), isFixed ? 0 : at.getEntry(1)), at);
    return Optional.of(start)
        .filter(at -> !at.isNaN() && !at.isInfinite())
        .flatMap(
            at ->
                Peak.find(
                    Peak.byDifferences(
                        each ->
                            each.isNaN() ? Double.NaN : sample.logLikelihood(model.apply(each))),
                    at))
        .map(
            peak -> {
              Draws draws =
                  new Draws(
                      start.getDimension(),
                      point ->
                          model.apply(
                              peak.at().add(peak.root().operate(new ArrayRealVector(point)))));
              return new LifeFit(
                  form,
                  sample,
                  LifeFit.Estimate.of(start.getDimension(), peak.value(), draws),
                  FitNotes.of(sample));
            })
        .orElseGet(() -> LifeFit.none(form, sample, NO_PEAK));
  }

  /** The last parameter is the log odds of the share. */
  private static LifeDistribution defective(LifeDistribution life, RealVector parameters) {
    double logOdds = parameters.getEntry(parameters.getDimension() - 1);
    return new Defective(1 / (1 + Math.exp(-Math.max(-100, Math.min(30, logOdds)))), life);
  }

  @Override
  public double logLikelihood(double shape) {
    return LogAges.of(sample).peak(family, shape).map(Peak::value).orElse(Double.NaN);
  }

  @Override
  public double logLikelihoodThrough(double age, double logHazard, double shape) {
    double mu = Math.log(age) - family.valueAt(Math.exp(logHazard)) / shape;
    return Double.isNaN(mu)
        ? Double.NaN
        : sample.logLikelihood(family.ofLogs(mu, -Math.log(shape)));
  }
}
