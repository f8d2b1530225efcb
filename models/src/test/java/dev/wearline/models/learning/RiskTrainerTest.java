package dev.wearline.models.learning;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.both;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasItems;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.hamcrest.Matchers.lessThanOrEqualTo;
import static org.hamcrest.Matchers.startsWith;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RiskTrainerTest {
  private static final Horizon TEN_DAYS = new Horizon(240, true);
  private static final RiskTrainer TRAINER =
      new RiskTrainer(DailyFleet.INPUTS, Map.of(), TEN_DAYS, 0.1, 1);

  /** Only a fifth of the rows fit into its sample. */
  private static final RiskModel MODEL =
      TRAINER.train(DailyFleet.wearing(1, 500, 365), Map.of(), 30_000).model();

  private static void predict(
      RiskModel model, DailyFleet fleet, ObjDoubleConsumer<RiskLabels.Labelled> scores) {
    new RiskLabels(fleet, TEN_DAYS)
        .replay(
            "", row -> scores.accept(row, model.probability(row.history(), row.row().cohort())));
  }

  private static List<String> warnings(DailyFleet fleet) {
    return TRAINER.train(fleet, Map.of()).model().training().warnings();
  }

  @Test
  void aSampledModelIsCalibratedOnNewAssetsAndKeepsItsFalseAlarms() {
    DailyFleet fresh = DailyFleet.wearing(2, 1000, 365);
    double[] predictedAndSeen = new double[2];
    Set<Integer> alerted = new HashSet<>();
    Set<Integer> caught = new HashSet<>();
    predict(
        MODEL,
        fresh,
        (row, probability) -> {
          boolean fails = row.outcome() == RiskLabels.Outcome.FAILS;
          predictedAndSeen[0] += row.outcome() == RiskLabels.Outcome.UNUSED ? 0 : probability;
          predictedAndSeen[1] += fails ? 1 : 0;
          if (probability > MODEL.threshold()
              && row.outcome() != RiskLabels.Outcome.UNUSED
              && (fails || !fresh.lives().get(row.row().life()).failed())) {
            (fails ? caught : alerted).add(row.row().life());
          }
        });
    double failed = fresh.lives().stream().filter(FleetHistory.Life::failed).count();
    Map<String, Double> figures = MODEL.training().figures();

    assertThat(figures.get("rows_sampled"), lessThan(figures.get("rows") / 4));
    assertThat(predictedAndSeen[0] / predictedAndSeen[1], closeTo(1, 0.15));
    assertThat(alerted.size() / (1000 - failed), closeTo(0.1, 0.05));
    assertThat(
        caught.size() / failed, both(greaterThan(0.8)).and(closeTo(figures.get("caught"), 0.1)));
    assertThat(
        figures.get("later_average_precision"),
        greaterThan(10 * figures.get("later_average_precision_of_age")));
    assertThat(MODEL.training().warnings(), is(empty()));
    assertThat(MODEL.report().importance().get("errors"), greaterThan(0.7));
  }

  @Test
  void anAlertNamesItsCauseAndAnUnknownCohortIsAverage() {
    RiskHistory history = MODEL.newHistory();
    IntStream.range(0, 60)
        .forEach(
            day ->
                history.add(24 * day, day, new double[] {Math.max(0, day - 48) / 2, Double.NaN}));

    assertThat(MODEL.drivers(history, "c0").get(0).input(), is("errors"));
    assertThat(MODEL.drivers(history, "c0").get(0).how(), is("rising"));
    assertThat(MODEL.probability(history, "other"), closeTo(MODEL.probability(history, "c0"), 0.2));
    assertThat(MODEL.unknownCategories(history, "other"), contains("cohort"));
  }

  @Test
  void rowsAreLabelledOnlyWhereTheirHorizonWasWatched() {
    DailyFleet fleet = new DailyFleet();
    fleet.add(0, 0, Collections.nCopies(13, new double[2]), true, "");
    fleet.add(0, 0, Collections.nCopies(13, new double[2]), false, "");
    fleet.add(17, 0, Collections.nCopies(14, new double[2]), true, "");
    StringBuilder outcomes = new StringBuilder();
    new RiskLabels(fleet, TEN_DAYS)
        .replay("", row -> outcomes.append(row.outcome().name().charAt(0)));

    assertThat(outcomes.toString(), is("SSFFFFFFFFFFU" + "SSSCCCCCCCCCU" + "SSSFUUUUUUUUUU"));
  }

  /** Past the age of 90 only failures have a label, though the risk is the same at every age. */
  @Test
  void replacementOnScheduleMakesNoAgeLookRisky() {
    Random random = new Random(3);
    DailyFleet fleet = new DailyFleet();
    for (int asset = 0; asset < 400; asset++) {
      int failure = 1 + (int) (-200 * Math.log(random.nextDouble()));
      fleet.add(
          random.nextInt(600),
          0,
          Collections.nCopies(1 + Math.min(100, failure), new double[2]),
          failure <= 100,
          "");
    }
    RiskModel model = TRAINER.train(fleet, Map.of()).model();
    DoubleSummaryStatistics all = new DoubleSummaryStatistics();
    predict(model, fleet, (row, probability) -> all.accept(probability));

    assertThat(all.getMax(), lessThan(0.1));
    assertThat(all.getAverage(), closeTo(1 - Math.exp(-10 / 200.0), 0.008));
  }

  @Test
  void noiseIsSaidToBeNoBetterThanAge() {
    Random random = new Random(4);
    assertThat(
        warnings(DailyFleet.wearing(4, 150, 200, (left, errors) -> random.doubles(2).toArray())),
        hasItems(
            containsString("no better than the baseline of age alone"),
            containsString("rest on only")));
  }

  @Test
  void featuresThatGiveTheAnswerAwayAreNamed() {
    assertThat(
        warnings(
            DailyFleet.wearing(
                5,
                150,
                200,
                (left, errors) -> new double[] {Math.min(left, 50), left <= 7 ? 1 : 0})),
        hasItems(
            startsWith("feature errors may give the answer away: it counts down"),
            startsWith("feature heat may give the answer away: it switches")));
  }

  @Test
  void tooLittleToLearnFromIsRefused() {
    DailyFleet few = DailyFleet.wearing(6, 30, 200);
    assertThat(
        assertThrows(IllegalArgumentException.class, () -> warnings(few)).getMessage(),
        allOf(
            containsString(
                "but has " + few.lives().stream().filter(FleetHistory.Life::failed).count()),
            containsString("wearline life"),
            containsString("wearline health")));
    assertThat(
        assertThrows(IllegalArgumentException.class, () -> warnings(DailyFleet.wearing(6, 5000, 8)))
            .getMessage(),
        containsString("a shorter --horizon"));
  }

  @Test
  void aWeightedSampleIsBoundedAndKeepsSums() {
    WeightedSample<Integer> sample = new WeightedSample<>(2000, 1);
    IntStream.range(0, 100_000).forEach(i -> sample.offer(i % 100 == 0 ? 1000 : 1, () -> i));
    double[] sums = new double[3];
    sample.forEach(
        (i, weight) -> {
          sums[i % 100 == 0 ? 0 : 1] += weight;
          sums[2]++;
        });

    assertThat(sums[0], is(1000.0));
    assertThat(sums[1], closeTo(99_000, 10_000));
    assertThat(sums[2], lessThanOrEqualTo(2000.0));
  }

  @Test
  void aLogisticModelOfASampleIsThatOfAllRows() {
    Random random = new Random(7);
    List<Examples.Example> all = new ArrayList<>();
    for (int i = 0; i < 20_000; i++) {
      double x = random.nextGaussian();
      all.add(
          new Examples.Example(
              "a" + i, new double[] {x}, random.nextDouble() < LogisticModel.sigmoid(2 * x - 4)));
    }
    LogisticTrainer trainer = new LogisticTrainer(0.1, 1, 1);
    LogisticModel whole = trainer.train(new Examples(List.of("x"), Map.of(), all), Map.of());
    all.removeIf(row -> !row.failed() && random.nextInt(5) > 0);
    LogisticModel sampled =
        trainer.train(
            new Examples(List.of("x"), Map.of(), all), new LogisticTrainer.Weights(1, 5), Map.of());

    assertThat(sampled.intercept(), closeTo(whole.intercept(), 0.15));
    assertThat(
        sampled.training().figures().get("log_loss"),
        closeTo(whole.training().figures().get("log_loss"), 0.01));
  }

  @Test
  void aDeadOrStrangeSensorThatMattersIsDoubted() {
    RiskHistory history = MODEL.newHistory();
    history.add(0, 0, new double[] {1, 1e6});
    assertThat(MODEL.doubts(history), is(empty()));
    history.add(241, 10, new double[] {Double.NaN, 0});
    assertThat(MODEL.doubts(history), contains("no value of errors within a horizon"));
    history.add(242, 10, new double[] {-40, 0});
    assertThat(MODEL.doubts(history), contains(containsString("errors outside the range")));
  }

  @Test
  void withPlentyOfFailuresTheLatestCountMost() {
    Random random = new Random(8);
    DailyFleet fleet = new DailyFleet();
    for (int asset = 0; asset < 2000; asset++) {
      boolean isLate = asset % 2 == 0;
      fleet.add(
          (isLate ? 300 : 0) + random.nextInt(100),
          0,
          Collections.nCopies(11, new double[2]),
          random.nextDouble() < (isLate ? 0.4 : 0.1),
          "");
    }
    RiskTable table = new RiskSample(TRAINER, fleet, List.of(), 100_000).table();
    int[] early = table.rows(each -> !each.fails() && each.hour() < 24 * 10);
    int[] late = table.rows(each -> !each.fails() && each.hour() > 24 * 390);
    assertThat(table.weights[late[0]] / table.weights[early[0]], closeTo(500 / 50.0, 1.5));
  }

  /** A high value is risky, and the assets of the second year have higher ones. */
  @Test
  void theThresholdHoldsForTheLatestAssetsOfAFleetThatChanges() {
    Random random = new Random(9);
    DailyFleet fleet = new DailyFleet();
    for (int asset = 0; asset < 3000; asset++) {
      int year = asset % 2;
      double value = random.nextGaussian() + year;
      fleet.add(
          365 * year,
          0,
          Collections.nCopies(40, new double[] {value, 0}),
          random.nextDouble() < LogisticModel.sigmoid(value - 1),
          "");
    }
    RiskModel model =
        new RiskTrainer(DailyFleet.INPUTS, Map.of(), TEN_DAYS, 0.9, 1)
            .train(fleet, Map.of(), 20_000)
            .model();
    Map<Integer, Boolean> alerted = new HashMap<>();
    predict(
        model,
        fleet,
        (row, probability) -> {
          int life = row.row().life();
          if (life % 2 == 1
              && !fleet.lives().get(life).failed()
              && row.outcome() == RiskLabels.Outcome.SURVIVES) {
            alerted.merge(life, probability > model.threshold(), Boolean::logicalOr);
          }
        });

    double years = alerted.size() * 30 / 365.0;
    assertThat(Collections.frequency(alerted.values(), true) / years, closeTo(0.9, 0.3));
  }
}
