package dev.wearline.models.life;

import dev.wearline.models.statistics.Interval;
import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.Erfcx;
import org.apache.commons.numbers.gamma.InverseErfc;
import org.apache.commons.numbers.gamma.RegularizedGamma;

/** The standard normal distribution, and the bounds that rest on it. */
final class Normal {
  static final double USUAL_CONFIDENCE = 0.95;

  private static final double USUAL_ERRORS = 1.959963984540054;
  private static final double ROOT_OF_2 = Math.sqrt(2);
  private static final double LOG_ROOT_OF_2_PI = Math.log(2 * Math.PI) / 2;

  private Normal() {}

  /** How many standard errors reach to either end of bounds with this confidence. */
  static double twoSided(double confidence) {
    if (!(confidence > 0 && confidence < 1)) {
      throw new IllegalArgumentException(
          "confidence is " + confidence + ", but must be between 0 and 1");
    }
    return confidence == USUAL_CONFIDENCE
        ? USUAL_ERRORS
        : ROOT_OF_2 * InverseErfc.value(1 - confidence);
  }

  /** The chance of a value at least this far from 0. */
  static double bothTails(double z) {
    return Erfc.value(Math.abs(z) / ROOT_OF_2);
  }

  /** The chance that a sum of so many squared normal values is at least this. */
  static double chiSquareTail(double value, int degrees) {
    return degrees > 0 && value >= 0
        ? RegularizedGamma.Q.value(degrees / 2.0, value / 2)
        : Double.NaN;
  }

  /** Bounds that reach this far to either side of the value's logarithm. */
  static Interval aroundLog(double value, double reach) {
    return new Interval(value * Math.exp(-reach), value * Math.exp(reach));
  }

  /** Bounds on a share that are normal on ln(-ln share). The reach is on the share's own scale. */
  static Interval aroundLogLog(double share, double reach) {
    double power = Math.exp(reach / share / -Math.log(share));
    return share == 0 || share == 1
        ? Interval.UNKNOWN
        : new Interval(Math.pow(share, power), Math.pow(share, 1 / power));
  }

  /** Minus the logarithm of the upper tail, which stays exact where the tail underflows. */
  static double cumulativeHazard(double z) {
    return z < 0
        ? -Math.log1p(-Erfc.value(-z / ROOT_OF_2) / 2)
        : z * z / 2 - Math.log(scaledTail(z));
  }

  /** The upper tail times exp(z^2 / 2). */
  static double scaledTail(double z) {
    return Erfcx.value(z / ROOT_OF_2) / 2;
  }

  static double logHazard(double z, double cumulativeHazard) {
    return (z < 30 ? cumulativeHazard - z * z / 2 : -Math.log(scaledTail(z))) - LOG_ROOT_OF_2_PI;
  }

  /** The inverse of {@link #cumulativeHazard}. */
  static double valueAt(double cumulativeHazard) {
    if (cumulativeHazard < 700) {
      return cumulativeHazard < 0.5
          ? -ROOT_OF_2 * InverseErfc.value(-2 * Math.expm1(-cumulativeHazard))
          : ROOT_OF_2 * InverseErfc.value(2 * Math.exp(-cumulativeHazard));
    }
    double z = Math.sqrt(2 * cumulativeHazard);
    for (int step = 0; step < 5 && Double.isFinite(z); step++) {
      z = Math.sqrt(2 * (cumulativeHazard + Math.log(scaledTail(z))));
    }
    return z;
  }
}
