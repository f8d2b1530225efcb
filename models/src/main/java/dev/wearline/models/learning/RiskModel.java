package dev.wearline.models.learning;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The chance of a failure within a horizon, from a life's readings so far: boosted trees over the
 * features of a {@link RiskHistory}.
 *
 * @param cohorts those that training saw, in order; empty if it saw only one
 * @param threshold a higher probability raises an alert
 * @param ranges each input's lowest and highest value in training
 * @param typical each feature's median on healthy assets
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
public record RiskModel(
    List<String> inputs,
    Map<String, List<String>> categories,
    List<String> cohorts,
    Horizon horizon,
    double threshold,
    Training training,
    RiskReport report,
    List<List<Double>> ranges,
    float[] typical,
    Forest forest)
    implements Model {
  /** An input drives an alert if it raises the log odds by this much. */
  private static final double LEAST_EFFECT = 0.1;

  /** An input matters if it has this share of the importance. */
  private static final double MATTERS = 0.1;

  /** A value is strange this far beyond the range of training, as a share of that range. */
  private static final double BEYOND = 0.05;

  public RiskModel {
    inputs = List.copyOf(inputs);
    categories = Collections.unmodifiableMap(new TreeMap<>(categories));
    cohorts = List.copyOf(cohorts);
    ranges = ranges.stream().map(List::copyOf).toList();
    Shapes.require(
        ranges.size() == inputs.size() && ranges.stream().allMatch(range -> range.size() == 2),
        "ranges");
    Shapes.require(threshold > 0 && threshold < 1, "threshold and horizon");
    Shapes.require(
        typical.length == RiskHistory.featureCount(inputs.size())
            && forest.ifMissing().length == typical.length,
        "features");
  }

  public RiskHistory newHistory() {
    return new RiskHistory(horizon, inputs.size());
  }

  /**
   * The prediction at the last reading of a history. An unknown cohort counts as an average one.
   */
  public double probability(RiskHistory history, String cohort) {
    return LogisticModel.sigmoid(forest.logOdds(history.features(placeOf(cohort, cohorts))));
  }

  /** The inputs, and {@code cohort}, whose latest value is a category that training did not see. */
  public List<String> unknownCategories(RiskHistory history, String cohort) {
    List<String> unknown = new ArrayList<>();
    for (int i = 0; !categories.isEmpty() && i < inputs.size(); i++) {
      if (history.level(i) < 0 && categories.containsKey(inputs.get(i))) {
        unknown.add(inputs.get(i));
      }
    }
    if (!cohorts.isEmpty() && placeOf(cohort, cohorts) < 0) {
      unknown.add("cohort");
    }
    return unknown;
  }

  /**
   * What makes the latest prediction doubtful: an input that matters is missing, stale or strange.
   */
  public List<String> doubts(RiskHistory history) {
    List<String> doubts = new ArrayList<>();
    for (int i = 0; i < inputs.size(); i++) {
      double level = history.level(i);
      double low = ranges.get(i).get(0);
      double high = ranges.get(i).get(1);
      boolean isMissing =
          Double.isNaN(level) && forest.ifMissing()[RiskHistory.levelOf(i)] > -Float.MAX_VALUE;
      boolean isStrange =
          Math.max(low - level, level - high) > BEYOND * (high - low)
              && !categories.containsKey(inputs.get(i));
      if ((isMissing || isStrange || history.isStale(i))
          && report.importance().getOrDefault(inputs.get(i), 0.0) >= MATTERS) {
        doubts.add(
            isStrange
                ? "a value of " + inputs.get(i) + " outside the range that training saw"
                : "no value of " + inputs.get(i) + " within a horizon");
      }
    }
    return doubts;
  }

  /** The inputs that raise the risk most above what it would be if they were typical. */
  public List<Driver> drivers(RiskHistory history, String cohort) {
    float[] features = history.features(placeOf(cohort, cohorts));
    List<Driver> drivers = new ArrayList<>();
    drivers.add(
        new Driver(
            training.roles().getOrDefault("age", "age"),
            history.age() > typical[RiskHistory.AGE] ? "high" : "low",
            effect(features, RiskHistory.AGE, RiskHistory.AGE + 1)));
    drivers.add(
        new Driver("cohort", cohort, effect(features, RiskHistory.COHORT, RiskHistory.COHORT + 1)));
    for (int i = 0; i < inputs.size(); i++) {
      drivers.add(
          new Driver(
              inputs.get(i),
              how(history, i),
              effect(features, RiskHistory.levelOf(i), RiskHistory.levelOf(i + 1))));
    }
    double most = drivers.stream().mapToDouble(Driver::effect).max().orElseThrow();
    return Driver.strongest(
        drivers.stream()
            .filter(each -> each.effect() >= Math.min(most, Math.max(LEAST_EFFECT, most / 10))));
  }

  static int placeOf(String cohort, List<String> cohorts) {
    return Math.max(-1, Collections.binarySearch(cohorts, cohort));
  }

  private double effect(float[] features, int from, int to) {
    float[] usual = features.clone();
    for (int i = from; i < to; i++) {
      usual[i] = forest.rates()[i].length > 0 ? -1 : Float.isNaN(usual[i]) ? usual[i] : typical[i];
    }
    return forest.logOdds(features) - forest.logOdds(usual);
  }

  private String how(RiskHistory history, int input) {
    double level = history.level(input);
    List<String> names = categories.get(inputs.get(input));
    if (names != null) {
      return level >= 0 ? names.get((int) level) : "unknown";
    }
    double above = level - typical[RiskHistory.levelOf(input)];
    // A level that was mostly reached of late is told as a move.
    if (Math.abs(history.rise(input)) > Math.abs(above) / 2) {
      return history.rise(input) > 0 ? "rising" : "falling";
    }
    return above > 0 ? "high" : above < 0 ? "low" : "unsteady";
  }
}
