package dev.wearline.models.life;

import dev.wearline.models.binary.Packer;

/**
 * A population of which only a share is defective and can fail: F = share G, where G is their life.
 */
public record Defective(double share, LifeDistribution life) implements LifeDistribution {
  static final int TAG = -3;

  public Defective {
    if (!(share > 0 && share < 1)) {
      throw new IllegalArgumentException("share is " + share + ", but must be between 0 and 1");
    }
  }

  @Override
  public double cumulativeHazard(double age) {
    return -Math.log1p(-share * life.failureProbability(age));
  }

  @Override
  public double hazard(double age) {
    return share * life.density(age) / (1 - share * life.failureProbability(age));
  }

  @Override
  public double ageAt(double cumulativeHazard) {
    double failed = -Math.expm1(-cumulativeHazard) / share;
    return failed < 1 ? life.quantile(failed) : Double.POSITIVE_INFINITY;
  }

  @Override
  public double failureProbabilityWithin(double age, double horizon) {
    double left = share * life.reliability(age);
    return left * life.failureProbabilityWithin(age, horizon) / (1 - share + left);
  }

  @Override
  public double meanResidualLife(double age) {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  public double meanService(double age) {
    return (1 - share) * age + share * life.meanService(age);
  }

  @Override
  public void pack(Packer out) {
    life.pack(out.putDouble(TAG).putDouble(share));
  }
}
