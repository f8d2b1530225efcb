package dev.wearline.models.life;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import java.util.List;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.util.ContinuedFraction;

/**
 * The life distribution F(t) = 1 - exp(-((t - location) / scale)^shape), which is 0 up to the
 * location. Figures for a survivor stay accurate far into the tail, where 1 - F(t) underflows.
 */
public record Weibull(double scale, double shape, double location) implements LifeDistribution {
  private static final double PRECISION = 1e-14;
  private static final double HAZARD_OF_5_PERCENT = -Math.log1p(-0.05);
  private static final double HAZARD_OF_95_PERCENT = -Math.log1p(-0.95);

  /** A constant rate of one failure for each unit of age. */
  public static final Weibull UNIT = new Weibull(1, 1, 0);

  public Weibull {
    if (!(scale > 0 && shape > 0 && location >= 0 && Double.isFinite(scale + shape + location))) {
      throw new IllegalArgumentException(
          "scale and shape must be above 0 and location at least 0, not "
              + List.of(scale, shape, location));
    }
  }

  @Override
  public double failureProbability(double age) {
    return -Math.expm1(-cumulativeHazard(age));
  }

  @Override
  public double reliability(double age) {
    return Math.exp(-cumulativeHazard(age));
  }

  @Override
  public double hazard(double age) {
    return age < location ? 0 : shape / scale * Math.pow((age - location) / scale, shape - 1);
  }

  @Override
  public double density(double age) {
    double surviving = reliability(age);
    return surviving == 0 ? 0 : hazard(age) * surviving;
  }

  @Override
  public double failureProbabilityWithin(double age, double horizon) {
    double now = cumulativeHazard(age);
    double added =
        now < 1
            ? cumulativeHazard(age + horizon) - now
            : now * Math.expm1(shape * Math.log1p(horizon / (age - location)));
    return -Math.expm1(-added);
  }

  @Override
  public double quantile(double probability) {
    return residualQuantile(0, probability);
  }

  @Override
  public double mean() {
    return location + Math.exp(Math.log(scale) + Gamma.logGamma(1 + 1 / shape));
  }

  /**
   * The life that a survivor of this age has left on average: (scale / shape) e^H G(1 / shape, H),
   * where H is the cumulative hazard and G the upper incomplete gamma function.
   */
  @Override
  public double meanResidualLife(double age) {
    return meanResidualLife(age, cumulativeHazard(age));
  }

  @Override
  public double residualQuantile(double age, double probability) {
    return lifeUntil(age, cumulativeHazard(age), -Math.log1p(-probability));
  }

  @Override
  public RemainingLife remainingLife(double age) {
    double hazard = cumulativeHazard(age);
    return new RemainingLife(
        meanResidualLife(age, hazard),
        lifeUntil(age, hazard, HAZARD_OF_5_PERCENT),
        lifeUntil(age, hazard, HAZARD_OF_95_PERCENT));
  }

  @Override
  public void pack(Packer out) {
    out.putDouble(scale).putDouble(shape).putDouble(location);
  }

  public static Weibull unpack(Unpacker in) {
    return new Weibull(in.getDouble(), in.getDouble(), in.getDouble());
  }

  @Override
  public double ageAt(double cumulativeHazard) {
    return lifeUntil(0, 0, cumulativeHazard);
  }

  @Override
  public double cumulativeHazard(double age) {
    return age <= location ? 0 : Math.pow((age - location) / scale, shape);
  }

  private double meanResidualLife(double age, double hazard) {
    double order = 1 / shape;
    if (hazard == 0) {
      return mean() - age;
    }
    if (hazard < order + 1) {
      return Math.exp(Math.log(scale) + Gamma.logGamma(1 + order) + hazard)
          - (age - location) * gammaHead(order, hazard);
    }
    return (age - location) / shape / (hazard > 1e30 ? hazard : gammaTail(order, hazard));
  }

  /** The further life over which the cumulative hazard rises by so much. */
  private double lifeUntil(double age, double hazard, double added) {
    return hazard > added
        ? (age - location) * Math.expm1(Math.log1p(added / hazard) / shape)
        : location + scale * Math.pow(hazard + added, 1 / shape) - age;
  }

  /**
   * The series of the lower incomplete gamma function, without the factor x^order e^-x / order that
   * the library would compute only for the caller to take it out again.
   */
  private static double gammaHead(double order, double at) {
    double sum = 1;
    double term = 1;
    for (int n = 1; term > Math.ulp(sum); n++) {
      term *= at / (order + n);
      sum += term;
    }
    return sum;
  }

  /** Legendre's continued fraction for x^order e^-x / G(order, x). */
  private static double gammaTail(double order, double at) {
    return new ContinuedFraction() {
      @Override
      protected double getA(int n, double x) {
        return 2.0 * n + 1 - order + x;
      }

      @Override
      protected double getB(int n, double x) {
        return n * (order - n);
      }
    }.evaluate(at, PRECISION);
  }
}
