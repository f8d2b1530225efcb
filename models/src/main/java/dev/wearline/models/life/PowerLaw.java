package dev.wearline.models.life;

import dev.wearline.models.binary.Packer;

/**
 * An asset that a repair leaves as old as it was, and that has (age / scale)^shape failures by an
 * age on average. This is also known as the Crow-AMSAA model. As a distribution it is that of the
 * first failure, so the figures for a survivor are those of its next one.
 */
public record PowerLaw(Weibull first) implements LifeDistribution {
  static final int TAG = -5;

  @Override
  public double cumulativeHazard(double age) {
    return first.cumulativeHazard(age);
  }

  @Override
  public double hazard(double age) {
    return first.hazard(age);
  }

  @Override
  public double ageAt(double cumulativeHazard) {
    return first.ageAt(cumulativeHazard);
  }

  @Override
  public double meanResidualLife(double age) {
    return first.meanResidualLife(age);
  }

  @Override
  public boolean isRepaired() {
    return true;
  }

  @Override
  public double expectedFailures(double age, double horizon) {
    return cumulativeHazard(age + horizon) - cumulativeHazard(age);
  }

  @Override
  public void pack(Packer out) {
    first.pack(out.putDouble(TAG));
  }
}
