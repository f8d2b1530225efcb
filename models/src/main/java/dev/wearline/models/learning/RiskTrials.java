package dev.wearline.models.learning;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Scores every labelled row of a fleet by forests that have not seen it: one blind to its asset,
 * and one blind to its time. Forests of the age alone stand beside those as the baseline.
 */
final class RiskTrials {
  private static final String OTHER_ASSETS = "other assets";
  private static final String LATER_TIME = "later time";
  private static final String AGE_ALONE = ", age alone";
  private static final double EARLIER_SHARE = 0.7;
  private static final int FEWEST_FAILURES_ON_A_SIDE = 5;
  private static final int BATCH = 2048;
  private static final double[] FALSE_ALARMS = {0.001, 0.003, 0.01, 0.03, 0.1, 0.3};

  private final RiskSample sample;
  private final RiskTable table;
  private final Horizon horizon;
  private final List<Trial> trials = new ArrayList<>();
  private final List<Pending> pending = new ArrayList<>();

  /** For each group, by how much the model's loss is lower than the baseline's. */
  private final double[] gains;

  @SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
  private record Pending(RiskLabels.Labelled row, float[] features, double[] logOdds) {}

  /** The forests go by fold, and score the rows after the given hour. */
  private record Trial(
      String name, List<ToDoubleFunction<float[]>> forests, double after, Scorecard card) {}

  RiskTrials(RiskSample sample, RiskTable table, CrossFit fits, CrossFit ofAge) {
    this.sample = sample;
    this.table = table;
    horizon = sample.settings.horizon();
    gains = new double[sample.folds.length];
    add(OTHER_ASSETS, fold -> fits.blindTo(fold)::logOdds, Double.NEGATIVE_INFINITY);
    add(OTHER_ASSETS + AGE_ALONE, fold -> byAge(ofAge.blindTo(fold)), Double.NEGATIVE_INFINITY);
    double[] hours =
        sample.failureHours.stream().mapToDouble(Double::doubleValue).sorted().toArray();
    double cut = hours[(int) (EARLIER_SHARE * hours.length)];
    Predicate<RiskTable.Case> isEarlier = each -> each.hour() + horizon.length() <= cut;
    if (horizon.inHours() && hasFailures(isEarlier) && hasFailures(each -> each.hour() > cut)) {
      Forest earlier = fits.calibrated(fits.fit(isEarlier).forest);
      ToDoubleFunction<float[]> baseline = byAge(ofAge.calibrated(ofAge.fit(isEarlier).forest));
      add(LATER_TIME, fold -> earlier::logOdds, cut);
      add(LATER_TIME + AGE_ALONE, fold -> baseline, cut);
    }
    sample.labels.replay("Scoring held-out rows", this::take);
    score();
    trials.forEach(trial -> trial.card.finish());
  }

  private void add(String name, IntFunction<ToDoubleFunction<float[]>> byFold, double after) {
    trials.add(
        new Trial(
            name,
            IntStream.range(0, Folds.USUAL).mapToObj(byFold).toList(),
            after,
            new Scorecard(sample.fleet.hasClock(), sample::recency)));
  }

  /** Whether some rows have a few failures, and rows without one. */
  private boolean hasFailures(Predicate<RiskTable.Case> side) {
    return table.cases.stream().filter(side).anyMatch(each -> !each.fails())
        && table.cases.stream()
                .filter(side.and(RiskTable.Case::fails))
                .map(RiskTable.Case::group)
                .distinct()
                .count()
            >= FEWEST_FAILURES_ON_A_SIDE;
  }

  /** A forest of the age alone has one value for each bin of ages, so it need not be walked. */
  private ToDoubleFunction<float[]> byAge(Forest forest) {
    float[] edges = table.edgesOf(RiskHistory.AGE);
    double[] values = new double[edges.length + 1];
    float[] row = table.typical.clone();
    for (int bin = 0; bin < values.length; bin++) {
      row[RiskHistory.AGE] = bin < edges.length ? edges[bin] : RiskHistory.LARGEST;
      values[bin] = forest.logOdds(row);
    }
    float ifMissing = table.ifMissing[RiskHistory.AGE];
    return features ->
        values[
            Bins.placeOf(
                edges,
                Float.isNaN(features[RiskHistory.AGE]) ? ifMissing : features[RiskHistory.AGE])];
  }

  private void take(RiskLabels.Labelled row) {
    if (row.outcome() == RiskLabels.Outcome.FAILS || row.outcome() == RiskLabels.Outcome.SURVIVES) {
      pending.add(new Pending(row, sample.featuresOf(row), new double[trials.size()]));
    }
    if (pending.size() == BATCH) {
      score();
    }
  }

  private void score() {
    pending.parallelStream()
        .forEach(each -> Arrays.setAll(each.logOdds, trial -> logOdds(trials.get(trial), each)));
    for (Pending each : pending) {
      FleetHistory.Observation row = each.row.row();
      boolean fails = each.row.outcome() == RiskLabels.Outcome.FAILS;
      double left =
          sample.fleet.lives().get(row.life()).failed()
              ? each.row.left()
              : Double.POSITIVE_INFINITY;
      double weight =
          fails ? sample.censoring.weightOfFailing(each.features[RiskHistory.AGE], left) : 1;
      for (int trial = 0; trial < trials.size(); trial++) {
        if (!Double.isNaN(each.logOdds[trial])) {
          trials.get(trial).card.add(row, fails, left, weight, each.logOdds[trial]);
        }
      }
      gains[sample.groupOf(row.life())] +=
          weight
              * (LogisticModel.loss(each.logOdds[1], fails)
                  - LogisticModel.loss(each.logOdds[0], fails));
    }
    pending.clear();
  }

  private double logOdds(Trial trial, Pending each) {
    FleetHistory.Observation row = each.row.row();
    return row.hour() > trial.after
        ? trial.forests.get(sample.folds[sample.groupOf(row.life())]).applyAsDouble(each.features)
        : Double.NaN;
  }

  /**
   * If the healthy years are too few to allow even one alert, the level lies halfway from the
   * highest that they reached to even odds.
   */
  int levelFor(double falseAlarms) {
    Scorecard card = trials.get(0).card;
    int level = card.levelFor(falseAlarms);
    int even = Scorecard.levelOf(0);
    if (card.healthyYears() == 0) {
      return even;
    }
    return falseAlarms * card.healthyYears() < 1 ? Math.max(level, (level + even) / 2) : level;
  }

  String validation() {
    return Folds.USUAL
        + "-fold cross-validation, split by "
        + (sample.byAsset ? "asset" : "life")
        + (trials.size() > 2 ? ", and a later time" : "");
  }

  void addFigures(int level, Map<String, Double> figures) {
    figures.put("healthy_years", trials.get(0).card.healthyYears());
    figures.put("threshold", Scorecard.thresholdOf(level));
    for (int i = 0; i < trials.size(); i += 2) {
      String prefix = i == 0 ? "" : "later_";
      Scorecard card = trials.get(i).card;
      RiskReport.Point point = card.at(level, horizon);
      figures.put(prefix + "caught", point.caught());
      figures.put(prefix + (horizon.inHours() ? "warning_days" : "warning_age"), point.warning());
      figures.put(prefix + "false_alarms", point.falseAlarms());
      figures.put(prefix + "predicted_over_seen", card.predictedOverSeen());
      figures.put(prefix + "average_precision", card.averagePrecision());
      figures.put(prefix + "average_precision_of_age", trials.get(i + 1).card.averagePrecision());
    }
  }

  RiskReport report(int chosen, Map<String, Double> importance) {
    Map<String, List<RiskReport.Point>> points = new LinkedHashMap<>();
    for (Trial trial : trials) {
      IntStream own = trial.name.endsWith(AGE_ALONE) ? IntStream.empty() : IntStream.of(chosen);
      points.put(
          trial.name,
          IntStream.concat(own, Arrays.stream(FALSE_ALARMS).mapToInt(trial.card::levelFor))
              .distinct()
              .mapToObj(level -> trial.card.at(level, horizon))
              .sorted(Comparator.comparingDouble(point -> -point.threshold()))
              .toList());
    }
    return new RiskReport(points, trials.get(0).card.calibration(), importance);
  }

  List<String> warnings(int level, double falseAlarms) {
    List<String> warnings = new ArrayList<>();
    Scorecard card = trials.get(0).card;
    // The gain must be twice its standard error over the assets.
    if (Arrays.stream(gains).sum() <= 2 * Math.sqrt(Vectors.dot(gains, gains))) {
      warnings.add(
          "on other assets the model is no better than the baseline of age alone; wearline life gives that risk with bounds");
    } else if (trials.size() > 2
        && trials.get(2).card.averagePrecision() <= trials.get(3).card.averagePrecision()) {
      warnings.add(
          "at a later time the model was no better than the baseline of age alone, so what comes before a failure may be changing");
    }
    if (falseAlarms * card.healthyYears() < 1) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "healthy assets were watched for only %.1f %s in all, too few to show false alarms as rare as %s; the threshold lies above all that they reached",
              card.healthyYears(),
              sample.fleet.hasClock() ? "years" : "lives",
              BigDecimal.valueOf(falseAlarms).toPlainString()));
    }
    if (card.at(level, horizon).caught() == 0) {
      warnings.add(
          "at this threshold no held-out failure was caught; a higher --falseAlarms lowers it");
    }
    double ratio = trials.size() > 2 ? trials.get(2).card.predictedOverSeen() : 1;
    if (trials.size() > 2
        && Math.abs(StrictMath.log(ratio)) > 0.3 + 2 / Math.sqrt(trials.get(2).card.failures())) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "at a later time it predicted %.2f times the failures that came; the fleet changes, so train often",
              ratio));
    }
    return warnings;
  }
}
