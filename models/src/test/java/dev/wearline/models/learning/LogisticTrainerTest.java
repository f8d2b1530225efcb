package dev.wearline.models.learning;

import static dev.wearline.models.Near.near;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.both;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LogisticTrainerTest {
  private static final LogisticTrainer PLAIN = new LogisticTrainer(0, 1, 1);
  private static final LogisticTrainer USUAL = new LogisticTrainer(LogisticTrainer.USUAL_L2, 1, 1);

  /** Each line is a value, its failures and its other rows. */
  private static Examples table(Map<String, List<String>> categories, double[]... lines) {
    List<Examples.Example> rows = new ArrayList<>();
    for (double[] line : lines) {
      for (int i = 0; i < line[1] + line[2]; i++) {
        rows.add(new Examples.Example("", new double[] {line[0]}, i < line[1]));
      }
    }
    return new Examples(List.of("x"), categories, rows);
  }

  private static double probability(LogisticModel model, double value) {
    return model.probability(new double[] {value});
  }

  @Test
  void coefficientsAreLogOddsInTheUsersUnits() {
    LogisticModel model =
        PLAIN.train(
            table(Map.of(), new double[] {1000, 10, 30}, new double[] {3000, 30, 10}), Map.of());
    assertThat(model.features().get(0).coefficient(), near(Math.log(9) / 2000, 1e-9));
    assertThat(model.intercept(), near(-2 * Math.log(3), 1e-9));
    assertThat(model.training().warnings(), is(empty()));
  }

  @Test
  void categoriesAndMissingValuesGetTheirOwnRates() {
    LogisticModel model =
        PLAIN.train(
            table(
                Map.of("x", List.of("a", "b")),
                new double[] {0, 10, 30},
                new double[] {1, 30, 20},
                new double[] {Double.NaN, 4, 16}),
            Map.of());
    assertThat(
        List.of(probability(model, 0), probability(model, 1), probability(model, Double.NaN)),
        contains(near(0.25, 1e-9), near(0.6, 1e-9), near(0.2, 1e-9)));
    assertThat(
        probability(model, LogisticModel.UNKNOWN_CATEGORY),
        both(greaterThan(0.25)).and(lessThan(0.6)));
    LogisticModel numeric =
        PLAIN.train(
            table(
                Map.of(),
                new double[] {5, 10, 30},
                new double[] {9, 30, 20},
                new double[] {Double.NaN, 4, 16}),
            Map.of());
    assertThat(probability(numeric, Double.NaN), near(0.2, 1e-9));
  }

  @Test
  void balancedWeightsEvenOutTheClasses() {
    Examples rare = table(Map.of(), new double[] {0, 5, 95}, new double[] {1, 5, 95});
    assertThat(
        probability(new LogisticTrainer(0, LogisticTrainer.BALANCED, 1).train(rare, Map.of()), 0),
        near(0.5, 1e-9));
    assertThat(
        probability(new LogisticTrainer(0, 2, 1).train(rare, Map.of()), 0), near(10 / 105.0, 1e-9));
  }

  @Test
  void separableDataStaysFiniteAndIsReported() {
    Examples apart = table(Map.of(), new double[] {1, 0, 6}, new double[] {2, 6, 0});
    assertThat(
        USUAL.train(apart, Map.of()).training().warnings(),
        contains(containsString("feature x may give the label away")));
    LogisticModel model = PLAIN.train(apart, Map.of());
    assertThat(model.training().warnings(), hasItem(containsString("l2 is 0.1 instead")));
    assertThat(model.features().get(0).coefficient(), both(greaterThan(1.0)).and(lessThan(20.0)));
  }

  @Test
  void aFlagThatOnlyFailuresHaveIsALeak() {
    assertThat(
        Leaks.warnings(table(Map.of(), new double[] {0, 80, 900}, new double[] {1, 20, 0})),
        contains(containsString("20 failures")));
  }

  @Test
  void rowsOfOneAssetAreHeldOutTogether() {
    Random random = new Random(1);
    List<Examples.Example> rows = new ArrayList<>();
    for (int asset = 0; asset < 40; asset++) {
      double[] fingerprint = random.doubles(30).toArray();
      rows.addAll(
          Collections.nCopies(10, new Examples.Example("a" + asset, fingerprint, asset % 2 == 0)));
    }
    Training training =
        USUAL
            .train(
                new Examples(
                    IntStream.range(0, 30).mapToObj(i -> "x" + i).toList(), Map.of(), rows),
                Map.of())
            .training();
    assertThat(training.validation(), containsString("by asset"));
    assertThat(training.figures().get("training_accuracy"), is(1.0));
    assertThat(training.figures().get("auc"), lessThan(0.75));
  }

  @Test
  void aucCountsTiesAsHalves() {
    assertThat(Ranking.auc(new double[] {3, 2}, new double[] {2, 1, 4}), near(3.5 / 6, 1e-12));
  }

  @Test
  void oneClassIsRefused() {
    assertThrows(
        IllegalArgumentException.class,
        () -> USUAL.train(table(Map.of(), new double[] {1, 0, 9}), Map.of()));
  }

  @Test
  void aFileForEachLabelIsSplitByRow() {
    Examples rows = table(Map.of(), new double[] {1, 5, 45}, new double[] {2, 45, 5});
    Training training =
        USUAL
            .train(
                rows.with(
                    rows.rows().stream()
                        .map(
                            row ->
                                new Examples.Example(
                                    row.failed() ? "bad" : "good", row.values(), row.failed()))
                        .toList()),
                Map.of())
            .training();

    assertThat(training.figures().get("accuracy"), is(0.9));
    assertThat(training.warnings(), contains(containsString("one asset only")));
  }
}
