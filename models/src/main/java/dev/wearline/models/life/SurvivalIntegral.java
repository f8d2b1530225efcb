package dev.wearline.models.life;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/**
 * Integrals of a distribution's reliability, where no formula gives them. The ages are cut into
 * panels over which the cumulative hazard changes little, and each is integrated by Gauss's rule on
 * the logarithm of the age. The panels are kept, so a mean residual life costs only one more.
 */
final class SurvivalIntegral {
  private static final GaussIntegrator GAUSS = new GaussIntegratorFactory().legendre(8);

  /** Below this cumulative hazard, the reliability is taken as 1. */
  private static final double NEGLIGIBLE = 1e-12;

  /** The panels serve for ages up to this much further cumulative hazard, and reach well beyond. */
  private static final double SERVED = 10;

  private static final double ENDLESS = 1e300;

  private final LifeDistribution life;
  private final double startHazard;
  private final double[] ends;

  /** The mean residual life at each of the ends. */
  private final double[] residuals;

  SurvivalIntegral(LifeDistribution life, double start) {
    this.life = life;
    startHazard = life.cumulativeHazard(start);
    DoubleStream.Builder ages = DoubleStream.builder();
    double age = Math.max(start, firstAge(life));
    double served = life.ageAt(startHazard + SERVED);
    // What is left beyond an age is about that age times its reliability.
    while (age < ENDLESS
        && !(life.cumulativeHazard(age) - startHazard - Math.log(Math.max(1, age / served))
            > SERVED + 30)) {
      ages.add(age);
      age = endOfPanel(life, age);
    }
    ends = ages.add(Math.min(age, ENDLESS)).build().toArray();
    residuals = new double[ends.length];
    residuals[ends.length - 1] = age < ENDLESS ? 0 : Double.POSITIVE_INFINITY;
    for (int i = ends.length - 2; i >= 0; i--) {
      residuals[i] = residualBefore(ends[i], i + 1);
    }
  }

  /** The integral of the reliability from 0 to the age. */
  static double upTo(LifeDistribution life, double age) {
    double sum = Math.min(age, firstAge(life));
    for (double from = sum; from < age && life.reliability(from) > 0; ) {
      double to = Math.min(age, endOfPanel(life, from));
      sum += life.reliability(from) * panel(life, from, to);
      from = to;
    }
    return sum;
  }

  double meanResidualLife(double age) {
    double hazard = life.cumulativeHazard(age);
    if (hazard > 1e6) {
      return 1 / life.hazard(age);
    }
    if (hazard > startHazard + SERVED) {
      return new SurvivalIntegral(life, age).residuals[0];
    }
    if (age <= ends[0]) {
      return ends[0] - age + residuals[0];
    }
    int found = Arrays.binarySearch(ends, age);
    return found >= 0
        ? residuals[found]
        : residualBefore(age, Math.min(ends.length - 1, -found - 1));
  }

  private double residualBefore(double age, int end) {
    return panel(life, age, ends[end])
        + Math.exp(life.cumulativeHazard(age) - life.cumulativeHazard(ends[end])) * residuals[end];
  }

  private static double firstAge(LifeDistribution life) {
    return Math.max(1 / ENDLESS, life.ageAt(NEGLIGIBLE));
  }

  private static double endOfPanel(LifeDistribution life, double from) {
    double hazard = life.cumulativeHazard(from);
    double most = hazard + Math.min(2, Math.max(NEGLIGIBLE, 2 * hazard));
    double width = 1;
    while (width > 1e-12 && life.cumulativeHazard(from + from * width) > most) {
      width /= 2;
    }
    return from + from * width;
  }

  /** The mean time within the panel, of an asset that has survived to its start. */
  private static double panel(LifeDistribution life, double from, double to) {
    double half = Math.log(to / from) / 2;
    double hazard = life.cumulativeHazard(from);
    return half
        * GAUSS.integrate(
            place -> {
              double age = from * Math.exp(half * (1 + place));
              return age * Math.exp(hazard - life.cumulativeHazard(age));
            });
  }
}
