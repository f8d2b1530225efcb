package dev.wearline.models.life;

import dev.wearline.models.binary.Packer;

/**
 * The life distribution whose ln(age) is normal, with the mean ln(scale) and the deviation 1 /
 * shape.
 */
public record Lognormal(double scale, double shape) implements LifeDistribution {
  static final int TAG = -1;

  public Lognormal {
    Family.check(scale, shape);
  }

  @Override
  public double cumulativeHazard(double age) {
    return age <= 0 ? 0 : Normal.cumulativeHazard(standard(age));
  }

  @Override
  public double hazard(double age) {
    double z = standard(age);
    return age <= 0 ? 0 : shape / age * Math.exp(Normal.logHazard(z, Normal.cumulativeHazard(z)));
  }

  @Override
  public double ageAt(double cumulativeHazard) {
    return scale * Math.exp(Normal.valueAt(cumulativeHazard) / shape);
  }

  /**
   * The mean of the survivors is the whole mean times Q(z - sigma) / Q(z), where Q is the normal
   * tail.
   */
  @Override
  public double meanResidualLife(double age) {
    double sigma = 1 / shape;
    double z = standard(age);
    if (z > sigma) {
      return age * (Normal.scaledTail(z - sigma) / Normal.scaledTail(z) - 1);
    }
    return scale
            * Math.exp(
                sigma * sigma / 2 - Normal.cumulativeHazard(z - sigma) + Normal.cumulativeHazard(z))
        - age;
  }

  @Override
  public void pack(Packer out) {
    out.putDouble(TAG).putDouble(scale).putDouble(shape);
  }

  private double standard(double age) {
    return shape * Math.log(age / scale);
  }
}
