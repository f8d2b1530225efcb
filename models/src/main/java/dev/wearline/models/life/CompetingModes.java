package dev.wearline.models.life;

import dev.wearline.models.binary.Packer;
import java.util.List;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.jspecify.annotations.Nullable;

/**
 * An asset that fails by whichever of some independent modes comes first, so that their hazards add
 * up.
 */
public final class CompetingModes implements LifeDistribution {
  static final int TAG = -4;
  private static final long serialVersionUID = 1;
  private static final double LARGEST_LOG = 700;

  private final List<LifeDistribution> modes;

  /** Made when it is first needed. Threads may each make their own, which are equal. */
  private transient @Nullable SurvivalIntegral integral;

  public CompetingModes(List<LifeDistribution> modes) {
    if (modes.isEmpty()) {
      throw new IllegalArgumentException("there must be at least one mode");
    }
    this.modes = List.copyOf(modes);
  }

  public List<LifeDistribution> modes() {
    return modes;
  }

  @Override
  public double cumulativeHazard(double age) {
    double sum = 0;
    for (LifeDistribution mode : modes) {
      sum += mode.cumulativeHazard(age);
    }
    return sum;
  }

  @Override
  public double hazard(double age) {
    double sum = 0;
    for (LifeDistribution mode : modes) {
      sum += mode.hazard(age);
    }
    return sum;
  }

  /** At the root no mode has more than all of the hazard, and one has at least an even part. */
  @Override
  public double ageAt(double cumulativeHazard) {
    double low = earliest(cumulativeHazard / modes.size());
    double high = earliest(cumulativeHazard);
    if (low >= high) {
      return high;
    }
    UnivariateFunction excess =
        log -> Math.min(1e100, cumulativeHazard(Math.exp(log)) / cumulativeHazard) - 1;
    double from = Math.max(-LARGEST_LOG, Math.log(low));
    double to = Math.min(LARGEST_LOG, Math.log(high));
    if (excess.value(to) <= 0) {
      return high;
    }
    return excess.value(from) >= 0
        ? low
        : Math.exp(new BrentSolver(1e-15, 1e-13, 0).solve(1000, excess, from, to));
  }

  @Override
  public double meanResidualLife(double age) {
    SurvivalIntegral known = integral;
    if (known == null) {
      known = new SurvivalIntegral(this, 0);
      integral = known;
    }
    return known.meanResidualLife(age);
  }

  @Override
  public void pack(Packer out) {
    out.putDouble(TAG).putAll(modes, LifeDistribution::pack);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof CompetingModes all && modes.equals(all.modes);
  }

  @Override
  public int hashCode() {
    return modes.hashCode();
  }

  @Override
  public String toString() {
    return "CompetingModes" + modes;
  }

  private double earliest(double cumulativeHazard) {
    double age = Double.POSITIVE_INFINITY;
    for (LifeDistribution mode : modes) {
      age = Math.min(age, mode.ageAt(cumulativeHazard));
    }
    return age;
  }
}
