package dev.wearline.transforms.fleet;

import java.util.Comparator;

/**
 * The answer for one asset. A number that it lacks is NaN, and its basis may be empty.
 *
 * @param isOfAllSensors whether the deciding analysis judges all sensors together
 * @param score how far past its threshold the deciding analysis is
 */
record Verdict(
    Dossier of,
    State state,
    long since,
    double risk,
    double rul,
    boolean isOfAllSensors,
    double score,
    String basis,
    String reason) {

  /** In the order of rank. */
  enum State {
    ACT,
    WATCH,
    SILENT,
    OK,
    FAILED,
    RETIRED
  }

  static final Comparator<Verdict> RANK =
      Comparator.comparing(Verdict::state)
          .thenComparingDouble(verdict -> missingLast(-verdict.risk))
          .thenComparingDouble(verdict -> missingLast(verdict.rul))
          .thenComparing(verdict -> !verdict.isOfAllSensors)
          .thenComparingDouble(verdict -> missingLast(-verdict.score))
          .thenComparing(Verdict::since, Comparator.reverseOrder())
          .thenComparing(verdict -> verdict.of.asset);

  static Verdict withoutNumbers(Dossier of, State state, long since, String basis, String reason) {
    return new Verdict(of, state, since, Double.NaN, Double.NaN, false, Double.NaN, basis, reason);
  }

  private static double missingLast(double value) {
    return Double.isNaN(value) ? Double.POSITIVE_INFINITY : value;
  }
}
