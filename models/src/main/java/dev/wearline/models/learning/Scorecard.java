package dev.wearline.models.learning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Tallies how a model does on rows that it has not seen, at every threshold at once. Rows are
 * counted by narrow levels of the log odds, so only the failures take more room as they come.
 */
final class Scorecard {
  static final int LEVELS = 3000;

  private static final double LOWEST = -20;
  private static final double WIDTH = 0.01;
  private static final double YEAR = 365 * 24;

  /** An alert within this many horizons of a failure is early, and not false. */
  private static final double EARLY = 3;

  private static final double[] BUCKETS = {0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 0.6, 1};

  private final boolean hasClock;
  private final DoubleUnaryOperator weightOfHour;
  private final double[] failing = new double[LEVELS];
  private final double[] surviving = new double[LEVELS];

  /** The weights of the healthy stretches of a life, of a year at most, by their highest level. */
  private final double[] stretches = new double[LEVELS];

  /**
   * For each failure, the levels that its rows reached, each with the horizons left when it first
   * did.
   */
  private final List<NavigableMap<Integer, Double>> failures = new ArrayList<>();

  private double years;
  private double weightedYears;
  private int life = -1;
  private int failingLife = -1;
  private int highest;
  private long readings;
  private double firstHour;
  private double lastHour;

  /**
   * Without a clock, each life counts as a year. In the share of false alarms, a healthy stretch
   * has the weight of its middle hour.
   */
  Scorecard(boolean hasClock, DoubleUnaryOperator weightOfHour) {
    this.hasClock = hasClock;
    this.weightOfHour = weightOfHour;
  }

  /** The highest probability of a level. */
  static double thresholdOf(int level) {
    return LogisticModel.sigmoid(LOWEST + WIDTH * (level + 1));
  }

  static int levelOf(double logOdds) {
    return (int) Math.max(0, Math.min(LEVELS - 1, (logOdds - LOWEST) / WIDTH));
  }

  /** Takes the next row that fails or survives. What is left is in horizons. */
  void add(
      FleetHistory.Observation row,
      boolean fails,
      double leftToFailure,
      double weight,
      double logOdds) {
    int level = levelOf(logOdds);
    (fails ? failing : surviving)[level] += weight;
    if (fails) {
      if (row.life() != failingLife) {
        failingLife = row.life();
        failures.add(new TreeMap<>());
      }
      NavigableMap<Integer, Double> own = failures.get(failures.size() - 1);
      if (own.ceilingKey(level) == null) {
        own.put(level, leftToFailure);
      }
    } else if (leftToFailure > EARLY) {
      if (row.life() != life || (hasClock && row.hour() - firstHour >= YEAR)) {
        finish();
        life = row.life();
        firstHour = row.hour();
      }
      lastHour = row.hour();
      highest = Math.max(highest, level);
      readings++;
    }
  }

  /** Ends the present stretch. */
  void finish() {
    if (readings > 0) {
      double length =
          hasClock
              ? (lastHour - firstHour)
                  / YEAR
                  * (double) readings
                  / (double) Math.max(1, readings - 1)
              : 1;
      double weight = weightOfHour.applyAsDouble((firstHour + lastHour) / 2);
      stretches[highest] += weight;
      years += length;
      weightedYears += weight * length;
    }
    readings = 0;
    highest = 0;
  }

  int failures() {
    return failures.size();
  }

  double healthyYears() {
    return years;
  }

  /** The lowest level that no more than this share of healthy assets pass in a year. */
  int levelFor(double falseAlarms) {
    int level = LEVELS - 1;
    double allowed = falseAlarms * weightedYears;
    for (double passed = 0; level > 0 && passed + stretches[level] <= allowed; level--) {
      passed += stretches[level];
    }
    return level;
  }

  RiskReport.Point at(int level, Horizon horizon) {
    double[] leads =
        failures.stream()
            .map(own -> own.higherEntry(level))
            .filter(Objects::nonNull)
            .mapToDouble(
                first -> first.getValue() * horizon.length() / (horizon.inHours() ? 24 : 1))
            .toArray();
    double alerted = Arrays.stream(stretches, level + 1, LEVELS).sum();
    return new RiskReport.Point(
        thresholdOf(level),
        alerted == 0 ? 0 : Math.min(1, alerted / weightedYears),
        (double) leads.length / Math.max(1, failures.size()),
        leads.length == 0 ? 0 : StatUtils.percentile(leads, 50));
  }

  double averagePrecision() {
    double found = 0;
    double flagged = 0;
    double sum = 0;
    for (int level = LEVELS - 1; level >= 0; level--) {
      found += failing[level];
      flagged += failing[level] + surviving[level];
      sum += failing[level] == 0 ? 0 : failing[level] * found / flagged;
    }
    return sum / found;
  }

  /** The failing rows that were predicted, over those that were seen. */
  double predictedOverSeen() {
    return calibration().stream().mapToDouble(each -> each.rows() * each.predicted()).sum()
        / Arrays.stream(failing).sum();
  }

  List<RiskReport.Bucket> calibration() {
    List<RiskReport.Bucket> buckets = new ArrayList<>();
    int level = 0;
    for (double upTo : BUCKETS) {
      double rows = 0;
      double predicted = 0;
      double seen = 0;
      for (; level < LEVELS && thresholdOf(level) <= upTo; level++) {
        rows += failing[level] + surviving[level];
        predicted +=
            (failing[level] + surviving[level])
                * LogisticModel.sigmoid(LOWEST + WIDTH * (level + 0.5));
        seen += failing[level];
      }
      if (rows > 0) {
        buckets.add(new RiskReport.Bucket(predicted / rows, seen / rows, rows));
      }
    }
    return buckets;
  }
}
