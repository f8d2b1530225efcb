package dev.wearline.transforms.fleet;

import dev.wearline.transforms.opinion.Testimony;
import dev.wearline.transforms.table.Alerts;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import java.util.Optional;

/**
 * What one analysis makes of one asset: ACT, WATCH or OK. A number that it lacks is NaN.
 *
 * @param words a sentence without its full stop
 */
record Assessment(
    Dossier.Source by,
    Verdict.State state,
    long since,
    double risk,
    double rul,
    double score,
    String words) {
  private static final MathContext SHOWN = new MathContext(2);

  /**
   * The one that decides comes first: the gravest, then one from sensors, then one with numbers.
   */
  static final Comparator<Assessment> WEIGHT =
      Comparator.comparing(Assessment::state)
          .thenComparing(assessment -> assessment.by.isByAge())
          .thenComparing(assessment -> Double.isNaN(assessment.risk))
          .thenComparing(assessment -> Double.isNaN(assessment.rul))
          .thenComparing(assessment -> !assessment.isOfAllSensors())
          .thenComparing(assessment -> assessment.by.name());

  /** ACT becomes WATCH, and anything less is dropped. */
  Optional<Assessment> oneStepLower() {
    return state == Verdict.State.ACT
        ? Optional.of(new Assessment(by, Verdict.State.WATCH, since, risk, rul, score, words))
        : Optional.empty();
  }

  boolean hasNumbers() {
    return !Double.isNaN(risk) || !Double.isNaN(rul);
  }

  boolean isOfAllSensors() {
    return by.basis() == Testimony.Basis.SENSORS;
  }

  /** An estimate bears no more than two digits. */
  static String rough(double value) {
    return Alerts.readable(BigDecimal.valueOf(value).round(SHOWN).doubleValue());
  }

  static String percent(double share) {
    if (share < 0.001) {
      return "under 0.1%";
    }
    return share > 0.99 ? "over 99%" : rough(100 * share) + "%";
  }
}
