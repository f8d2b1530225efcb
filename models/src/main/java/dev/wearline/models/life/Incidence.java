package dev.wearline.models.life;

import dev.wearline.models.statistics.Interval;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Aalen and Johansen's estimate of the share that has failed by one mode, while the others take
 * their part. Over all modes these add up to Kaplan-Meier's share that has failed.
 */
public final class Incidence {
  private Incidence() {}

  /**
   * The estimate just after the failures at an age. Its error is by the delta method, and its
   * bounds are on the log-log scale.
   */
  public record Step(double age, double incidence, double error, Interval bounds) {}

  /**
   * For each mode, a step at each age with a failure of any mode; none if failures lie in
   * intervals.
   */
  public static SortedMap<String, List<Step>> of(CohortLives lives, double confidence) {
    SortedLives all = new SortedLives(lives.table());
    SortedMap<String, List<Step>> byMode = new TreeMap<>();
    for (String mode : all.intervals.isEmpty() ? lives.modes() : Set.<String>of()) {
      Map<Double, Double> own = new HashMap<>();
      lives
          .failuresOf(mode)
          .forEachRising(
              (age, entered, failed, censored, failedOnEntry) ->
                  own.put(age, failed - failedOnEntry));
      byMode.put(mode, steps(all.watchedFailures, own, Normal.twoSided(confidence)));
    }
    return byMode;
  }

  /**
   * The variance at an incidence F is a F^2 - 2 b F + c, and each earlier age adds to a, b and c.
   */
  private static List<Step> steps(
      List<SortedLives.Watched> watched, Map<Double, Double> own, double errors) {
    List<Step> steps = new ArrayList<>();
    double survival = 1;
    double incidence = 0;
    double a = 0;
    double b = 0;
    double c = 0;
    for (SortedLives.Watched at : watched) {
      double share = own.getOrDefault(at.age(), 0.0) / at.atRisk();
      incidence += survival * share;
      double greenwood =
          at.failures() < at.atRisk()
              ? at.failures() / (at.atRisk() * (at.atRisk() - at.failures()))
              : 0;
      double cross = survival * share / at.atRisk();
      a += greenwood;
      b += greenwood * incidence + cross;
      c += (greenwood * incidence + 2 * cross) * incidence + cross * survival * (1 - share);
      survival *= 1 - at.failures() / at.atRisk();
      double error = Math.sqrt(Math.max(0, (a * incidence - 2 * b) * incidence + c));
      steps.add(
          new Step(at.age(), incidence, error, Normal.aroundLogLog(incidence, errors * error)));
    }
    return steps;
  }
}
