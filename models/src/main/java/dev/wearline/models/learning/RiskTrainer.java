package dev.wearline.models.learning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Learns the chance of a failure within a horizon, and judges it on other assets and on a later
 * time.
 *
 * @param categories the names of the categories of each input that is not a number
 * @param falseAlarms the share of healthy assets that the threshold may alert in a year
 */
public record RiskTrainer(
    List<String> inputs,
    Map<String, List<String>> categories,
    Horizon horizon,
    double falseAlarms,
    long seed) {
  public static final double USUAL_FALSE_ALARMS = 0.01;

  private static final int MOST_COHORTS = 1000;
  private static final int FEW_FAILURES = 30;

  public RiskTrainer {
    if (!(falseAlarms > 0 && falseAlarms < 1)) {
      throw new IllegalArgumentException(
          "falseAlarms is " + falseAlarms + ", but must be between 0 and 1");
    }
  }

  /** Throws {@link IllegalArgumentException} if there is too little to learn from. */
  public FleetHistory.Learned<RiskModel> train(FleetHistory fleet, Map<String, String> roles) {
    return train(fleet, roles, RiskSample.MOST_ROWS);
  }

  FleetHistory.Learned<RiskModel> train(
      FleetHistory fleet, Map<String, String> roles, int mostRows) {
    int count = fleet.cohorts().size();
    List<String> cohorts = count > 1 && count <= MOST_COHORTS ? fleet.cohorts() : List.of();
    RiskSample sample = new RiskSample(this, fleet, cohorts, mostRows);
    RiskTable table = sample.table();
    CrossFit fits = new CrossFit(sample.task(table, table.typical.length), sample.folds);
    CrossFit ofAge = new CrossFit(sample.task(table, RiskHistory.AGE + 1), sample.folds);
    RiskTrials trials = new RiskTrials(sample, table, fits, ofAge);
    Boosting whole = fits.fit(each -> true);
    int level = trials.levelFor(falseAlarms);
    Map<String, Double> figures = new LinkedHashMap<>();
    figures.put("rows", (double) sample.labelled);
    figures.put("rows_sampled", (double) table.cases.size());
    figures.put("rows_censored", (double) sample.censored);
    figures.put("failures", (double) sample.failureHours.size());
    figures.put(Training.OLDEST_AGE, sample.oldestAge);
    figures.put("trees", (double) whole.forest.trees().size());
    trials.addFigures(level, figures);
    List<String> warnings = new ArrayList<>(sample.giveaways);
    warnings.addAll(trials.warnings(level, falseAlarms));
    if (sample.failureHours.size() < FEW_FAILURES) {
      warnings.add(
          "the model and its figures rest on only "
              + sample.failureHours.size()
              + " failures, so both are rough");
    }
    if (count > MOST_COHORTS) {
      warnings.add(
          "there are more cohorts than the limit of "
              + MOST_COHORTS
              + ", so the cohort is no feature");
    }
    RiskModel model =
        new RiskModel(
            inputs,
            categories,
            cohorts,
            horizon,
            Scorecard.thresholdOf(level),
            new Training(roles, trials.validation(), figures, warnings),
            trials.report(level, importance(whole.gainByFeature)),
            sample.ranges.stream()
                .map(
                    range ->
                        range.getCount() == 0
                            ? List.of(0.0, 0.0)
                            : List.of(range.getMin(), range.getMax()))
                .toList(),
            table.typical,
            fits.calibrated(whole.forest));
    return new FleetHistory.Learned<>(model, sample.inputRows);
  }

  private Map<String, Double> importance(double[] gains) {
    Map<String, Double> byInput =
        new TreeMap<>(
            Map.of(RiskReport.AGE, gains[RiskHistory.AGE], "(cohort)", gains[RiskHistory.COHORT]));
    for (int i = 0; i < inputs.size(); i++) {
      byInput.put(
          inputs.get(i),
          Arrays.stream(gains, RiskHistory.levelOf(i), RiskHistory.levelOf(i + 1)).sum());
    }
    double all = Arrays.stream(gains).sum();
    Map<String, Double> shares = new LinkedHashMap<>();
    byInput.entrySet().stream()
        .filter(gain -> gain.getValue() > 0)
        .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
        .forEachOrdered(gain -> shares.put(gain.getKey(), gain.getValue() / all));
    return shares;
  }
}
