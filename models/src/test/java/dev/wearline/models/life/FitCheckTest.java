package dev.wearline.models.life;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;

import dev.wearline.models.statistics.Interval;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** A fit is doubted when it is wrong, and seldom when it is right. */
class FitCheckTest {
  private static final LifeFitter WEIBULL = Fleets.fitter(Family.WEIBULL);
  private static final int FLEETS = 300;

  private final SplittableRandom random = new SplittableRandom(4);

  private static boolean isDoubted(LifeFits fits) {
    LifeFit chosen = fits.chosen().orElse(null);
    return chosen != null
        && (chosen.fitsBadly()
            || !fits.used().equals(fits.chosen())
            || WEIBULL.betterFamily(chosen).isPresent());
  }

  private double share(Supplier<LifeTable> fleet, Predicate<LifeFits> test) {
    return Stream.generate(fleet).limit(FLEETS).map(WEIBULL::fit).filter(test).count()
        / (double) FLEETS;
  }

  @ParameterizedTest
  @CsvSource({
    "0.6, 15, 1000",
    "1, 30, 300",
    "3, 30, 1000",
    "2, 100, 150",
    "0.7, 2000, 0.5",
    "5, 1000, 200"
  })
  void aTrueWeibullIsSeldomDoubted(double shape, int lives, double longest) {
    assertThat(
        share(
            () -> Fleets.censored(new Weibull(100, shape, 0), lives, longest, random),
            FitCheckTest::isDoubted),
        lessThan(0.04));
  }

  @Test
  void neitherInspectionsNorLateEntryNorRoundedAgesRaiseDoubt() {
    Weibull truth = new Weibull(100, 2, 0);
    assertThat(
        share(() -> Fleets.inspected(truth, 200, 30, 180, random), FitCheckTest::isDoubted),
        lessThan(0.04));
    assertThat(
        share(
            () -> {
              LifeTable lives = new LifeTable();
              for (int life = 0; life < 200; life++) {
                double entry = random.nextInt(150);
                double age =
                    Math.max(
                        entry + 1,
                        Math.rint(entry + truth.residualQuantile(entry, random.nextDouble())));
                lives.add(entry, Math.min(age, entry + 40), age <= entry + 40, 1);
              }
              return lives;
            },
            FitCheckTest::isDoubted),
        lessThan(0.04));
  }

  @ParameterizedTest
  @EnumSource(Family.class)
  void thePValueOfATrueFamilyIsSpreadEvenly(Family family) {
    LifeDistribution truth = family.of(100, family == Family.EXPONENTIAL ? 1 : 2);
    double[] chances =
        Stream.generate(() -> Fleets.censored(truth, 50, 400, random))
            .limit(FLEETS)
            .mapToDouble(
                lives -> Fleets.fitter(family).fit(lives).chosen().orElseThrow().goodnessOfFit())
            .sorted()
            .toArray();
    assertThat(chances[FLEETS / 20], closeTo(0.06, 0.04));
    assertThat(chances[FLEETS / 2], closeTo(0.5, 0.12));
  }

  @ParameterizedTest
  @CsvSource({"5, 40", "15, 150"})
  void manyConstantModesSeldomShowWearOut(int modes, int lives) {
    List<LifeDistribution> truth = Collections.nCopies(modes, new Weibull(100.0 * modes, 1, 0));
    assertThat(
        Stream.generate(() -> Fleets.competing(truth, lives, 300, random))
            .limit(FLEETS)
            .filter(fleet -> WEIBULL.fitModes(fleet).used().orElseThrow().wearOutAges().low() >= 0)
            .count(),
        lessThan(FLEETS / 20L));
  }

  @Test
  void aBathtubIsDoubted() {
    LifeDistribution truth =
        new CompetingModes(List.of(new Weibull(600, 0.6, 0), new Weibull(200, 6, 0)));
    assertThat(
        share(
            () -> Fleets.censored(truth, 150, 400, random),
            fits -> fits.chosen().orElseThrow().fitsBadly()),
        greaterThan(0.9));
  }

  @Test
  void aDefectiveShareStandsInButIsNeverTheChosenForm() {
    LifeDistribution truth = new Defective(0.1, new Weibull(100, 1.5, 0));
    assertThat(
        share(
            () -> Fleets.censored(truth, 400, 1500, random),
            fits ->
                fits.chosen().orElseThrow().form().equals("2p")
                    && fits.used().orElseThrow().form().equals("defective-weibull")),
        greaterThan(0.9));
  }

  @Test
  void aLognormalFleetIsToldItsFamily() {
    assertThat(
        share(
            () -> Fleets.censored(new Lognormal(100, 1), 400, 2000, random),
            fits ->
                WEIBULL
                    .betterFamily(fits.chosen().orElseThrow())
                    .filter(fit -> fit.form().startsWith("log"))
                    .isPresent()),
        greaterThan(0.9));
  }

  @Test
  void aLognormalHazardIsShownToRiseOnlyBeforeItsPeak() {
    LifeDistribution truth = new Lognormal(100, 2);
    Interval ages =
        Fleets.fitter(Family.LOGNORMAL)
            .fit(Fleets.censored(truth, 500, 600, random))
            .used()
            .orElseThrow()
            .wearOutAges();

    assertThat(ages.contains(80), is(true));
    assertThat(ages.high(), lessThan(200.0));
    assertThat(truth.hazard(201), lessThan(truth.hazard(200)));
  }
}
