package dev.wearline.models.life;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import java.io.Serializable;

/**
 * The distribution of the age at which an asset fails. All figures follow from the cumulative
 * hazard H = -ln(1 - F). A life or an age is infinite where it does not exist, as when some assets
 * never fail.
 */
public sealed interface LifeDistribution extends Serializable
    permits CompetingModes, Defective, LogLogistic, Lognormal, PowerLaw, Weibull {
  double cumulativeHazard(double age);

  /** The rate of failure among the survivors of this age. */
  double hazard(double age);

  /** The age at which the cumulative hazard reaches this value. */
  double ageAt(double cumulativeHazard);

  /** The life that a survivor of this age has left on average. */
  double meanResidualLife(double age);

  /** F(age): the share of a population that has failed by that age. */
  default double failureProbability(double age) {
    return -Math.expm1(-cumulativeHazard(age));
  }

  /** R(age) = 1 - F(age). */
  default double reliability(double age) {
    return Math.exp(-cumulativeHazard(age));
  }

  /** The probability density, hazard times reliability. */
  default double density(double age) {
    double surviving = reliability(age);
    return surviving == 0 ? 0 : hazard(age) * surviving;
  }

  /** The chance that a survivor of this age fails within the horizon. */
  default double failureProbabilityWithin(double age, double horizon) {
    double now = cumulativeHazard(age);
    return Double.isInfinite(now)
        ? 1
        : Math.max(0, -Math.expm1(now - cumulativeHazard(age + horizon)));
  }

  /** The age by which this share has failed; 0.1 gives the B10 life. */
  default double quantile(double probability) {
    return ageAt(-Math.log1p(-probability));
  }

  /** The mean time to failure. */
  default double mean() {
    return meanResidualLife(0);
  }

  /** The further life within which this share of the survivors of this age fails. */
  default double residualQuantile(double age, double probability) {
    return Math.max(0, ageAt(cumulativeHazard(age) - Math.log1p(-probability)) - age);
  }

  /** The mean residual life of a survivor of this age, with its 5% and 95% quantiles. */
  default RemainingLife remainingLife(double age) {
    return new RemainingLife(
        meanResidualLife(age), residualQuantile(age, 0.05), residualQuantile(age, 0.95));
  }

  /** The mean time in service if survivors are replaced at this age: the integral of R up to it. */
  default double meanService(double age) {
    double mean = mean();
    return mean < 1e6 * age
        ? mean - reliability(age) * meanResidualLife(age)
        : SurvivalIntegral.upTo(this, age);
  }

  /** Whether an asset is repaired when it fails, and runs on as old as it was. */
  default boolean isRepaired() {
    return false;
  }

  /** The failures that a survivor of this age is expected to have within the horizon. */
  default double expectedFailures(double age, double horizon) {
    return failureProbabilityWithin(age, horizon);
  }

  /** A Weibull distribution starts with its scale, and any other with a negative tag. */
  void pack(Packer out);

  static LifeDistribution unpack(Unpacker in) {
    double first = in.getDouble();
    if (first > 0) {
      return new Weibull(first, in.getDouble(), in.getDouble());
    }
    return switch ((int) first) {
      case Lognormal.TAG -> new Lognormal(in.getDouble(), in.getDouble());
      case LogLogistic.TAG -> new LogLogistic(in.getDouble(), in.getDouble());
      case Defective.TAG -> new Defective(in.getDouble(), unpack(in));
      case CompetingModes.TAG -> new CompetingModes(in.getAll(LifeDistribution::unpack));
      case PowerLaw.TAG -> new PowerLaw(Weibull.unpack(in));
      default -> throw new IllegalStateException("no distribution has the tag " + first);
    };
  }
}
