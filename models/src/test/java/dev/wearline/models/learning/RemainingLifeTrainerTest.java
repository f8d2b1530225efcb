package dev.wearline.models.learning;

import static dev.wearline.models.Near.near;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.both;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsInAnyOrder;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.endsWith;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.hamcrest.Matchers.lessThanOrEqualTo;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.wearline.models.binary.Codec;
import dev.wearline.models.life.RemainingLife;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RemainingLifeTrainerTest {
  private static final double CAP = 60;
  private static final RemainingLifeModel MODEL =
      new RemainingLifeTrainer(List.of("load"), List.of("up", "down", "noise", "flat"), CAP, 1)
          .train(fleet(1, 60), Map.of());

  /** The load moves every sensor far more than wear does. */
  private static List<SensorLife> fleet(long seed, int assets) {
    Random random = new Random(seed);
    List<SensorLife> lives = new ArrayList<>();
    for (int asset = 0; asset < assets; asset++) {
      int life = 70 + random.nextInt(90);
      List<double[]> readings = new ArrayList<>();
      for (int age = 1; age <= life; age++) {
        double wear = 8 * Math.exp((age - life) / 25.0);
        double load = 100 * random.nextInt(3);
        readings.add(
            new double[] {
              load + random.nextGaussian(),
              load + wear + random.nextGaussian(),
              load * load - wear + random.nextGaussian(),
              random.nextInt(20) == 0 ? Double.NaN : random.nextGaussian(),
              7
            });
      }
      lives.add(
          new SensorLife(
              "a" + asset,
              IntStream.rangeClosed(1, life).asDoubleStream().boxed().toList(),
              readings,
              true));
    }
    return lives;
  }

  @Test
  void sensorsTellTheLifeOfNewAssetsWithinTheInterval() {
    DoubleSummaryStatistics squares = new DoubleSummaryStatistics();
    DoubleSummaryStatistics covered = new DoubleSummaryStatistics();
    for (SensorLife life : fleet(2, 100)) {
      WearHistory history = MODEL.newHistory();
      for (int i = 0; i < life.ages().size(); i++) {
        history.add(life.ages().get(i), life.readings().get(i));
        double truth = Math.min(CAP, life.lastAge() - life.ages().get(i));
        RemainingLife predicted = MODEL.predict(history);
        squares.accept(Math.pow(predicted.expected() - truth, 2));
        covered.accept(predicted.low() <= truth && truth <= predicted.high() ? 1 : 0);
      }
      assertThat(
          MODEL.drivers(history).stream()
              .limit(2)
              .map(driver -> driver.input() + " " + driver.how())
              .toList(),
          containsInAnyOrder("up up", "down down"));
    }
    assertThat(MODEL.fusion().regimes().count(), is(3));
    assertThat(
        Math.sqrt(squares.getAverage()),
        both(lessThan(5.0)).and(near(MODEL.training().figures().get("rmse"), 0.15)));
    assertThat(covered.getAverage(), both(greaterThan(0.87)).and(lessThan(0.96)));
  }

  @Test
  void aRestoredHistoryGoesOnAlikeAndANewLifeStartsAfresh() {
    List<SensorLife> lives = fleet(3, 2);
    Codec<WearHistory> codec = Codec.of(WearHistory::pack, in -> MODEL.newHistory().restore(in));
    WearHistory reused = MODEL.newHistory();
    for (SensorLife life : lives) {
      WearHistory fresh = MODEL.newHistory();
      for (int i = 0; i < life.ages().size(); i++) {
        reused = codec.fromBytes(codec.toBytes(reused));
        reused.add(life.ages().get(i), life.readings().get(i));
        fresh.add(life.ages().get(i), life.readings().get(i));
        assertThat(MODEL.predict(reused), is(MODEL.predict(fresh)));
      }
    }
  }

  @Test
  void wildValuesGiveAPredictionWithinTheCap() {
    WearHistory history = MODEL.newHistory();
    for (double value : new double[] {Double.NaN, Double.MAX_VALUE, -Double.MAX_VALUE, 0}) {
      history.add(Math.abs(value), new double[] {value, value, value, value, value});
      RemainingLife life = MODEL.predict(history);
      assertThat(
          life.toString(),
          0 <= life.low()
              && life.low() <= life.expected()
              && life.expected() <= life.high()
              && life.high() <= CAP);
    }
  }

  @Test
  void tooFewFailuresAreRefused() {
    assertThrows(
        IllegalArgumentException.class,
        () ->
            new RemainingLifeTrainer(List.of(), List.of("x"), CAP, 1).train(fleet(4, 4), Map.of()));
  }

  /** Each life is watched up to a random age, so that most still run. */
  private static List<SensorLife> cut(List<SensorLife> lives) {
    Random random = new Random(4);
    return lives.stream()
        .map(
            life -> {
              int seen = Math.min(life.ages().size(), 20 + random.nextInt(120));
              return new SensorLife(
                  life.asset(),
                  life.ages().subList(0, seen),
                  life.readings().subList(0, seen),
                  seen == life.ages().size());
            })
        .toList();
  }

  @ParameterizedTest
  @ValueSource(ints = {160_000, 6000})
  void runningAssetsLeaveNoBiasWhetherOrNotAllRowsFit(int mostRows) {
    FleetHistory.Learned<RemainingLifeModel> learned =
        new RemainingLifeTrainer(List.of("load"), List.of("up", "down", "noise", "flat"), CAP, 1)
            .train(new LivesInMemory(cut(fleet(1, 150))), Map.of(), mostRows);
    DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
    DoubleSummaryStatistics covered = new DoubleSummaryStatistics();
    for (SensorLife life : fleet(2, 100)) {
      WearHistory history = learned.model().newHistory();
      for (int i = 0; i < life.ages().size(); i++) {
        history.add(life.ages().get(i), life.readings().get(i));
        double truth = Math.min(CAP, life.lastAge() - life.ages().get(i));
        RemainingLife left = learned.model().predict(history);
        errors.accept(left.expected() - truth);
        covered.accept(left.low() <= truth && truth <= left.high() ? 1 : 0);
      }
    }

    assertThat(errors.getAverage(), closeTo(0, 0.03 * CAP));
    assertThat(covered.getAverage(), greaterThan(0.84));
    assertThat(
        (double) learned.rowsUsed(),
        both(is(learned.model().training().figures().get("rows")))
            .and(lessThanOrEqualTo((double) mostRows)));
  }

  @Test
  void aFewMachinesWithManyLivesAndUselessSensorsAreTrainedWithAWarning() {
    Random random = new Random(5);
    List<SensorLife> lives = new ArrayList<>();
    for (SensorLife life : fleet(5, 20)) {
      double offset = random.nextGaussian();
      lives.add(
          new SensorLife(
              "m" + lives.size() % 3,
              life.ages(),
              life.ages().stream()
                  .map(age -> new double[] {offset + 0.1 * random.nextGaussian()})
                  .toList(),
              true));
    }
    Training training =
        new RemainingLifeTrainer(List.of(), List.of("noise"), CAP, 1)
            .train(lives, Map.of())
            .training();
    assertThat(training.validation(), endsWith("split by life"));
    assertThat(
        training.warnings(), contains(containsString("hardly better than one of age alone")));
  }

  /** Late in a short watch, only the readings of failing assets have a known outcome. */
  @Test
  void healthyAssetsKeepTheCapToTheEndOfAShortWatch() {
    DailyFleet fleet = DailyFleet.wearing(6, 1500, 20, (left, errors) -> new double[] {errors, 0});
    RemainingLifeModel model =
        new RemainingLifeTrainer(List.of(), DailyFleet.INPUTS, Double.NaN, 1)
            .train(fleet, Map.of())
            .model();
    WearHistory history = model.newHistory();
    IntStream.rangeClosed(500, 520).forEach(age -> history.add(age, new double[2]));
    assertThat(model.cap(), is(14.0));
    assertThat(model.predict(history).expected(), greaterThan(0.97 * 14));
  }
}
