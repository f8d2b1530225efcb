package dev.wearline.models.learning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Goes through a fleet's labelled rows and keeps a weighted sample of them. If the healthy ones do
 * not all fit, a small model is fitted first, and those that look risky to it are kept more often.
 */
final class RiskSample {
  static final int MOST_ROWS = 200_000;

  private static final int MOST_VALUES = 32_000_000;
  private static final int FEWEST_FAILURES = 10;
  private static final double FAILURES_FOR_RECENCY = 50;
  private static final double MOST_RECENCY = 64;
  private static final int FIRST_TREES = 70;

  final RiskTrainer settings;
  final FleetHistory fleet;
  final RiskLabels labels;

  /** Whether whole assets are held out. If too few have failed, lives are. */
  final boolean byAsset;

  /** The fold of each group. */
  final int[] folds;

  /** The times of the failures that have a row within the horizon before. */
  final List<Double> failureHours = new ArrayList<>();

  final List<String> giveaways;
  final List<DoubleSummaryStatistics> ranges;
  final Censoring censoring;
  long labelled;
  long censored;
  long inputRows;
  double oldestAge = Double.NaN;

  private final List<String> cohorts;
  private final int[] assets;
  private final int most;
  private final WeightedSample<Entry> failing;
  private WeightedSample<Entry> others;
  private final DoubleSummaryStatistics hours = new DoubleSummaryStatistics();
  private int failingLife = -1;
  private long failingRows;

  private record Entry(RiskTable.Case row, RiskLabels.Outcome outcome, double left) {
    float age() {
      return row.features()[RiskHistory.AGE];
    }
  }

  RiskSample(RiskTrainer settings, FleetHistory fleet, List<String> cohorts, int mostRows) {
    this.settings = settings;
    this.fleet = fleet;
    this.cohorts = cohorts;
    labels = new RiskLabels(fleet, settings.horizon());
    List<FleetHistory.Life> lives = fleet.lives();
    assets = new int[lives.size()];
    for (int i = 1; i < assets.length; i++) {
      assets[i] = assets[i - 1] + (lives.get(i).asset().equals(lives.get(i - 1).asset()) ? 0 : 1);
    }
    byAsset =
        lives.stream()
                .filter(FleetHistory.Life::failed)
                .map(FleetHistory.Life::asset)
                .distinct()
                .count()
            >= Folds.USUAL;
    List<Boolean> failed =
        new ArrayList<>(
            Collections.nCopies(lives.isEmpty() ? 0 : groupOf(lives.size() - 1) + 1, false));
    IntStream.range(0, lives.size())
        .filter(i -> lives.get(i).failed())
        .forEach(i -> failed.set(groupOf(i), true));
    folds = Folds.deal(failed, settings.seed());
    most = Math.min(mostRows, MOST_VALUES / RiskHistory.featureCount(settings.inputs().size()));
    failing = new WeightedSample<>(most / 4, settings.seed());
    others = new WeightedSample<>(most - most / 4, settings.seed() + 1);
    ranges = Stream.generate(DoubleSummaryStatistics::new).limit(settings.inputs().size()).toList();
    Giveaways leaks = new Giveaways(fleet, settings.inputs(), settings.horizon());
    labels.replay(
        "Sampling",
        row -> {
          leaks.add(row.row());
          survey(row);
        });
    giveaways = leaks.warnings();
    requireEnough();
    censoring = censoringOfSample();
  }

  int groupOf(int life) {
    return byAsset ? assets[life] : life;
  }

  float[] featuresOf(RiskLabels.Labelled row) {
    return row.history().features(RiskModel.placeOf(row.row().cohort(), cohorts));
  }

  /** A fit of the first features. */
  Boosting.Task task(RiskTable table, int features) {
    return new Boosting.Task(
        table,
        IntStream.range(0, features).filter(i -> !RiskHistory.isIdle(i, table.typical)).toArray(),
        (double) failingRows / failureHours.size(),
        settings.seed());
  }

  RiskTable table() {
    if (others.usualWeight() > 1) {
      Forest first = firstForest();
      double usual = LogisticModel.sigmoid(first.intercept());
      others = new WeightedSample<>(most - most / 4, settings.seed() + 2);
      labels.replay(
          "Sampling by risk",
          row -> {
            if (row.outcome() == RiskLabels.Outcome.SURVIVES) {
              Entry entry = entryOf(row);
              others.offer(
                  usual + LogisticModel.sigmoid(first.logOdds(entry.row.features())), () -> entry);
            }
          });
    }
    return tableOfSample();
  }

  private Forest firstForest() {
    RiskTable table = tableOfSample();
    return new Boosting(
            task(table, table.typical.length), table.rows(each -> true), new int[0], FIRST_TREES)
        .forest;
  }

  private void survey(RiskLabels.Labelled row) {
    oldestAge =
        row.history().age() <= oldestAge || Double.isNaN(row.history().age())
            ? oldestAge
            : row.history().age();
    double[] values = row.row().values();
    for (int i = 0; i < values.length; i++) {
      if (!Double.isNaN(values[i])) {
        ranges.get(i).accept(values[i]);
      }
    }
    RiskLabels.Outcome outcome = row.outcome();
    if (outcome == RiskLabels.Outcome.UNUSED) {
      return;
    }
    (outcome == RiskLabels.Outcome.FAILS ? failing : others).offer(1, () -> entryOf(row));
    if (outcome == RiskLabels.Outcome.CENSORED) {
      censored++;
      return;
    }
    labelled++;
    hours.accept(row.row().hour());
    inputRows += row.row().inputRows();
    if (outcome == RiskLabels.Outcome.FAILS) {
      failingRows++;
      if (row.row().life() != failingLife) {
        failingLife = row.row().life();
        failureHours.add(fleet.lives().get(failingLife).endHour());
      }
    }
  }

  private Entry entryOf(RiskLabels.Labelled row) {
    int life = row.row().life();
    return new Entry(
        new RiskTable.Case(
            featuresOf(row),
            row.outcome() == RiskLabels.Outcome.FAILS,
            assets[life],
            groupOf(life),
            row.row().hour()),
        row.outcome(),
        row.left());
  }

  private void requireEnough() {
    long failures = fleet.lives().stream().filter(FleetHistory.Life::failed).count();
    String horizon = settings.horizon().inWords();
    if (failures >= FEWEST_FAILURES && labelled == failingRows) {
      throw new IllegalArgumentException(
          "no asset was watched for "
              + horizon
              + " after a reading without failing or being renewed; pass a shorter --horizon");
    }
    if (failureHours.size() < FEWEST_FAILURES) {
      throw new IllegalArgumentException(
          "training needs at least "
              + FEWEST_FAILURES
              + " failures, but has "
              + failures
              + (failureHours.size() < failures
                  ? ", and only "
                      + failureHours.size()
                      + " with a reading in the "
                      + horizon
                      + " before"
                  : "")
              + (failures == 0
                  ? "; check --failure and --failureValues, or the names in the log"
                  : "")
              + Training.WITH_FEW_FAILURES);
    }
  }

  private Censoring censoringOfSample() {
    List<Entry> all = new ArrayList<>();
    List.of(failing, others).forEach(part -> part.forEach((entry, weight) -> all.add(entry)));
    float[] ages = new float[all.size()];
    for (int i = 0; i < ages.length; i++) {
      ages[i] = Float.isNaN(all.get(i).age()) ? 0 : all.get(i).age();
    }
    Censoring table = new Censoring(Bins.edgesOf(ages, row -> all.get(row).row.fails()));
    for (WeightedSample<Entry> part : List.of(failing, others)) {
      part.forEach(
          (entry, weight) ->
              table.add(
                  entry.age(), entry.left, entry.outcome == RiskLabels.Outcome.CENSORED, weight));
    }
    return table;
  }

  /** A fleet changes, so late rows count more than early ones, by as much as the failures allow. */
  double recency(double hour) {
    double span = hours.getMax() - hours.getMin();
    double ratio = Math.min(MOST_RECENCY, failureHours.size() / FAILURES_FOR_RECENCY);
    return fleet.hasClock() && ratio > 1 && span > 0
        ? StrictMath.pow(ratio, (hour - hours.getAverage()) / span)
        : 1;
  }

  private RiskTable tableOfSample() {
    List<Map.Entry<RiskTable.Case, Double>> rows = new ArrayList<>();
    failing.forEach(
        (entry, weight) ->
            rows.add(
                Map.entry(entry.row, weight * censoring.weightOfFailing(entry.age(), entry.left))));
    others.forEach(
        (entry, weight) -> {
          if (entry.outcome == RiskLabels.Outcome.SURVIVES) {
            rows.add(Map.entry(entry.row, weight));
          }
        });
    rows.sort(Comparator.comparingInt(row -> row.getKey().group()));
    int[] categories = new int[RiskHistory.featureCount(settings.inputs().size())];
    Arrays.fill(categories, -1);
    categories[RiskHistory.COHORT] = cohorts.size();
    settings
        .categories()
        .forEach(
            (input, names) ->
                categories[RiskHistory.levelOf(settings.inputs().indexOf(input))] = names.size());
    return new RiskTable(
        rows.stream().map(Map.Entry::getKey).toList(),
        rows.stream().mapToDouble(row -> row.getValue() * recency(row.getKey().hour())).toArray(),
        categories);
  }
}
