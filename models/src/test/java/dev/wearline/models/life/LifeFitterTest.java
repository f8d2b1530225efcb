package dev.wearline.models.life;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.hamcrest.Matchers.startsWith;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Fits on odd lives exist and are peaks, or say why they do not. */
class LifeFitterTest {
  private static final LifeFitter ALL = Fleets.fitter(Family.values());

  private record Life(double entry, double lastGood, double age, boolean failed, double count) {
    double logLikelihood(LifeDistribution model) {
      double own =
          !failed
              ? 1
              : lastGood == age
                  ? model.hazard(age)
                  : model.failureProbabilityWithin(lastGood, age - lastGood);
      return count
          * (Math.log(own) - model.cumulativeHazard(lastGood) + model.cumulativeHazard(entry));
    }
  }

  private static Life anyLife(SplittableRandom random, double unit) {
    double age = unit * (1 + random.nextInt(12));
    double entry = random.nextInt(3) == 0 ? age * random.nextDouble() / 2 : 0;
    boolean failed = random.nextBoolean();
    double lastGood = failed && random.nextInt(3) == 0 ? Math.max(entry, age - 3 * unit) : age;
    return new Life(
        entry, lastGood, age, failed, random.nextBoolean() ? 1 : 3 * random.nextDouble());
  }

  @Test
  void everyFitOfAnyKindOfCensoringIsAPeakOrGivesItsReason() {
    SplittableRandom random = new SplittableRandom(7);
    int fitted = 0;
    for (int table = 0; table < 400; table++) {
      double unit = Math.pow(10, random.nextInt(-6, 9));
      List<Life> lives =
          Stream.generate(() -> anyLife(random, unit)).limit(random.nextInt(12)).toList();
      LifeTable counted = new LifeTable();
      for (Life life : lives) {
        if (life.failed) {
          counted.addWeightedInterval(life.entry, life.lastGood, life.age, life.count);
        } else {
          counted.addWeighted(life.entry, life.age, false, life.count);
        }
      }
      for (LifeFit fit : ALL.fit(counted).all()) {
        if (fit.distribution().isEmpty()) {
          assertThat(fit.note(), startsWith("no fit: "));
        } else {
          assertPeak(fit, lives);
          fitted++;
        }
      }
    }
    assertThat(fitted, greaterThan(1000));
  }

  private static void assertPeak(LifeFit fit, List<Life> lives) {
    LifeParameters found = fit.parameters();
    DoubleBinaryOperator near =
        (scale, shape) -> {
          LifeDistribution model =
              new LifeParameters(
                      found.form(), scale * found.scale(), shape * found.shape(), 0, found.share())
                  .toDistribution();
          return lives.stream().mapToDouble(life -> life.logLikelihood(model)).sum();
        };
    String what = found + " of " + lives;
    assertThat(what, near.applyAsDouble(1, 1), closeTo(fit.logLikelihood(), 1e-6));
    for (double factor : List.of(0.99, 1.01)) {
      assertThat(what, near.applyAsDouble(factor, 1), lessThan(fit.logLikelihood() + 1e-9));
      if (!found.form().equals("exponential")) {
        assertThat(what, near.applyAsDouble(1, factor), lessThan(fit.logLikelihood() + 1e-9));
      }
    }
  }

  @Test
  void aRareModeCountsAtAConstantRateAndOneWithoutFailuresSaysSo() {
    CohortLives lives =
        Fleets.competing(List.of(new Weibull(100, 3, 0)), 50, 200, new SplittableRandom(1));
    lives.table().add(0, 250, true, 1);
    lives.addMode("rare", 0, 250, 250, 1);
    lives.addMode("unseen", 0, 0, 0, 0);

    LifeFits fits = Fleets.fitter(Family.WEIBULL).fitModes(lives);

    assertThat(
        fits.modes().get("rare").used().orElseThrow().parameters().scale(),
        closeTo(lives.table().exposure(Weibull.UNIT), 1e-6));
    assertThat(fits.modes().get("unseen").all().get(0).note(), is("no fit: no failures"));
    assertThat(
        ((CompetingModes) fits.used().orElseThrow().distribution().orElseThrow()).modes(),
        hasSize(2));
  }

  private static String noteOf(IntFunction<List<Double>> condition, IntPredicate failed) {
    CovariateLives lives = new CovariateLives(List.of(Covariate.parse("x"), Covariate.parse("y")));
    for (int life = 0; life < 24; life++) {
      lives.add(0, 10 + life, 10 + life, failed.test(life), 1, condition.apply(life));
    }
    Regression fit = Fleets.fitter(Family.WEIBULL).fitCovariates(lives, List.of(1.0, 1.0));
    assertThat(fit.coefficients(0.95), is(empty()));
    return fit.fits().all().get(0).note();
  }

  @Test
  void covariatesThatSettleNothingGiveAReasonAndNoNumbers() {
    assertThat(
        noteOf(life -> List.of(life % 3.0, 5 + 2 * (life % 3.0)), life -> true),
        containsString("collinear"));
    assertThat(noteOf(life -> List.of(life % 3.0, 4.0), life -> true), containsString("y "));
    assertThat(
        noteOf(life -> List.of(life % 3.0, life % 2.0), life -> life % 2 == 0),
        containsString("one end of a covariate"));
  }
}
