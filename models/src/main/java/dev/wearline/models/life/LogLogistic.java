package dev.wearline.models.life;

import dev.wearline.models.binary.Packer;
import org.apache.commons.numbers.gamma.RegularizedBeta;

/**
 * The life distribution R(t) = 1 / (1 + (t / scale)^shape). It has a mean only for a shape above 1.
 */
public record LogLogistic(double scale, double shape) implements LifeDistribution {
  static final int TAG = -2;

  public LogLogistic {
    Family.check(scale, shape);
  }

  @Override
  public double cumulativeHazard(double age) {
    return age <= 0 ? 0 : Family.LOGLOGISTIC.cumulativeHazard(shape * Math.log(age / scale));
  }

  @Override
  public double hazard(double age) {
    return age <= 0
        ? shape / scale * Math.pow(0, shape - 1)
        : shape / age / (1 + Math.pow(scale / age, shape));
  }

  @Override
  public double ageAt(double cumulativeHazard) {
    return scale * Math.exp(Family.LOGLOGISTIC.valueAt(cumulativeHazard) / shape);
  }

  /**
   * The integral of R beyond an age is the mean times the incomplete beta function I(R; 1 - sigma,
   * sigma).
   */
  @Override
  public double meanResidualLife(double age) {
    if (shape <= 1) {
      return Double.POSITIVE_INFINITY;
    }
    double sigma = 1 / shape;
    double mean = scale * Math.PI * sigma / Math.sin(Math.PI * sigma);
    double surviving = reliability(age);
    if (surviving < 1e-14) {
      return age / (shape - 1);
    }
    if (surviving > 1 - 1e-14) {
      return mean - age;
    }
    return mean
        / surviving
        * (surviving < 0.5
            ? RegularizedBeta.value(surviving, 1 - sigma, sigma)
            : RegularizedBeta.complement(failureProbability(age), sigma, 1 - sigma));
  }

  @Override
  public void pack(Packer out) {
    out.putDouble(TAG).putDouble(scale).putDouble(shape);
  }
}
