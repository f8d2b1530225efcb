package dev.wearline.models.life;

import java.util.List;
import java.util.Locale;

/**
 * The kinds of distribution that can be fitted. In each, ln(age) = ln(scale) + z / shape, where z
 * has one standard distribution: the smallest extreme value, the normal or the logistic.
 */
public enum Family {
  WEIBULL,
  LOGNORMAL,
  LOGLOGISTIC,
  /** The Weibull distribution with a shape of 1, whose hazard is constant. */
  EXPONENTIAL;

  /** The hazard of z at one value, with the first two derivatives of its logarithm. */
  static final class Hazard {
    double cumulative;
    double value;
    double log;
    double slope;
    double bend;
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  public LifeDistribution of(double scale, double shape) {
    return switch (this) {
      case WEIBULL, EXPONENTIAL -> new Weibull(scale, shape, 0);
      case LOGNORMAL -> new Lognormal(scale, shape);
      case LOGLOGISTIC -> new LogLogistic(scale, shape);
    };
  }

  /** The distribution with this ln(scale) and ln(1 / shape), each cut to the range of numbers. */
  LifeDistribution ofLogs(double mu, double logSigma) {
    return of(
        Math.exp(Math.max(-700, Math.min(700, mu))),
        Math.exp(-Math.max(-700, Math.min(700, logSigma))));
  }

  double cumulativeHazard(double z) {
    return switch (this) {
      case WEIBULL, EXPONENTIAL -> Math.exp(z);
      case LOGNORMAL -> Normal.cumulativeHazard(z);
      case LOGLOGISTIC -> Math.max(0, z) + Math.log1p(Math.exp(-Math.abs(z)));
    };
  }

  /** The inverse of {@link #cumulativeHazard}. */
  double valueAt(double cumulativeHazard) {
    return switch (this) {
      case WEIBULL, EXPONENTIAL -> Math.log(cumulativeHazard);
      case LOGNORMAL -> Normal.valueAt(cumulativeHazard);
      case LOGLOGISTIC -> cumulativeHazard + Math.log(-Math.expm1(-cumulativeHazard));
    };
  }

  /** Fills the caller's object, since a fit asks for each life in each of its steps. */
  void hazardAt(double z, Hazard into) {
    into.cumulative = cumulativeHazard(z);
    switch (this) {
      case WEIBULL, EXPONENTIAL -> {
        into.log = z;
        into.value = into.cumulative;
        into.slope = 1;
        into.bend = 0;
      }
      case LOGNORMAL -> {
        into.log = Normal.logHazard(z, into.cumulative);
        into.value = Math.exp(into.log);
        into.slope = into.value - z;
        into.bend = into.value * into.slope - 1;
      }
      case LOGLOGISTIC -> {
        into.log = z - into.cumulative;
        into.value = Math.exp(into.log);
        into.slope = 1 - into.value;
        into.bend = -into.value * into.slope;
      }
    }
  }

  static void check(double scale, double shape) {
    if (!(scale > 0 && shape > 0 && Double.isFinite(scale + shape))) {
      throw new IllegalArgumentException(
          "scale and shape must be above 0, not " + List.of(scale, shape));
    }
  }
}
