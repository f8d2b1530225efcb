package dev.wearline.models.life;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.anything;
import static org.hamcrest.Matchers.both;
import static org.hamcrest.Matchers.everyItem;
import static org.hamcrest.Matchers.greaterThanOrEqualTo;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.lessThanOrEqualTo;

import dev.wearline.models.statistics.Interval;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.integration.IterativeLegendreGaussIntegrator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** On simulated fleets, each kind of 95% bound holds the truth from 92% to 98% of the time. */
class CoverageTest {
  private static final int FLEETS = 1000;
  private static final double CONFIDENCE = 0.95;

  private final SplittableRandom random = new SplittableRandom(18);
  private final Map<String, Integer> held = new TreeMap<>();

  private void check(String what, Interval bounds, double truth) {
    held.merge(what, bounds.contains(truth) ? 1 : 0, Integer::sum);
  }

  private void simulate(Runnable fleet) {
    IntStream.range(0, FLEETS).forEach(unused -> fleet.run());
    assertThat(held.toString(), held.values(), hasItem(anything()));
    assertThat(
        held.toString(),
        held.values(),
        everyItem(both(greaterThanOrEqualTo(920)).and(lessThanOrEqualTo(980))));
  }

  private static Bounds boundsOf(LifeFits fits) {
    return fits.used().orElseThrow().bounds(CONFIDENCE).orElseThrow();
  }

  @ParameterizedTest
  @EnumSource(Family.class)
  void eachFamily(Family family) {
    double shape = family == Family.EXPONENTIAL ? 1 : 2;
    LifeDistribution truth = family.of(100, shape);
    LifeFitter byRatio =
        LifeFitter.of(
            Fitting.of(FormChoice.TWO_PARAMETER).withLikelihoodRatioBounds(), List.of(family));
    simulate(
        () -> {
          LifeTable lives = Fleets.censored(truth, 80, 200, random);
          Bounds bounds = boundsOf(Fleets.fitter(family).fit(lives));
          check("scale", bounds.scale(), 100);
          check("B10", bounds.quantile(0.1), truth.quantile(0.1));
          check("B50", bounds.quantile(0.5), truth.quantile(0.5));
          check("reliability", bounds.reliability(60), truth.reliability(60));
          if (family != Family.EXPONENTIAL) {
            check("shape", bounds.shape(), shape);
            check("shape by likelihood ratio", boundsOf(byRatio.fit(lives)).shape(), shape);
          }
        });
  }

  @Test
  void inspectedParts() {
    LifeDistribution truth = new Lognormal(100, 2);
    simulate(
        () -> {
          LifeTable lives = Fleets.inspected(truth, 100, 30, 180, random);
          check(
              "B10",
              boundsOf(Fleets.fitter(Family.LOGNORMAL).fit(lives)).quantile(0.1),
              truth.quantile(0.1));
          KaplanMeier.Step step =
              KaplanMeier.orTurnbull(lives, CONFIDENCE).stream()
                  .filter(each -> each.age() == 90)
                  .findFirst()
                  .orElseThrow();
          check("Turnbull", step.bounds(), truth.reliability(90));
        });
  }

  @Test
  void competingModes() {
    List<LifeDistribution> modes = List.of(new Weibull(600, 0.7, 0), new Weibull(200, 4, 0));
    LifeDistribution truth = new CompetingModes(modes);
    double incidence =
        new IterativeLegendreGaussIntegrator(8, 1e-9, 1e-9)
            .integrate(10_000, age -> modes.get(1).hazard(age) * truth.reliability(age), 0, 170);
    simulate(
        () -> {
          CohortLives lives = Fleets.competing(modes, 200, 350, random);
          Bounds bounds = boundsOf(Fleets.fitter(Family.WEIBULL).fitModes(lives));
          check("B10", bounds.quantile(0.1), truth.quantile(0.1));
          check("B50", bounds.quantile(0.5), truth.quantile(0.5));
          check("reliability", bounds.reliability(170), truth.reliability(170));
          check(
              "incidence",
              Incidence.of(lives, CONFIDENCE).get("1").stream()
                  .filter(step -> step.age() <= 170)
                  .reduce((first, last) -> last)
                  .orElseThrow()
                  .bounds(),
              incidence);
        });
  }

  @Test
  void repairs() {
    Weibull truth = new Weibull(100, 1.8, 0);
    simulate(
        () -> {
          Bounds bounds =
              boundsOf(
                  Fleets.fitter(Family.WEIBULL)
                      .fitRepairs(Fleets.repaired(truth, 10, 300, false, random).table()));
          check("beta", bounds.shape(), 1.8);
          check("eta", bounds.scale(), 100);
          check(
              "the mean cumulative function of unlike assets",
              MeanCumulativeFunction.of(
                      Fleets.repaired(truth, 50, 300, true, random).repairs(), CONFIDENCE)
                  .stream()
                  .filter(step -> step.age() <= 200)
                  .reduce((first, last) -> last)
                  .orElseThrow()
                  .bounds(),
              truth.cumulativeHazard(200));
        });
  }

  @Test
  void covariates() {
    Covariate heat = Covariate.parse("arrhenius(heat)");
    DoubleFunction<LifeDistribution> truth =
        celsius -> new Weibull(Math.exp(-10 + 0.6 * heat.of(celsius)), 2.5, 0);
    simulate(
        () -> {
          CovariateLives lives = new CovariateLives(List.of(heat));
          for (int life = 0; life < 90; life++) {
            double celsius = 120 + 30 * (life % 3);
            double age = Fleets.lifeOf(truth.apply(celsius), random);
            lives.add(0, Math.min(age, 2000), Math.min(age, 2000), age < 2000, 1, List.of(celsius));
          }
          Regression fit = Fleets.fitter(Family.WEIBULL).fitCovariates(lives, List.of(90.0));
          List<Regression.Coefficient> terms = fit.coefficients(CONFIDENCE);
          check("intercept", terms.get(0).bounds(), -10);
          check("energy", terms.get(1).bounds(), 0.6);
          check("sigma", terms.get(2).bounds(), 0.4);
          check("B10 in use", boundsOf(fit.fits()).quantile(0.1), truth.apply(90).quantile(0.1));
        });
  }

  @Test
  void aDefectiveShare() {
    LifeDistribution truth = new Defective(0.1, new Weibull(100, 1.5, 0));
    simulate(
        () -> {
          Bounds bounds =
              boundsOf(
                  Fleets.fitter(Family.WEIBULL).fit(Fleets.censored(truth, 600, 1500, random)));
          check("share", bounds.share(), 0.1);
          check("scale", bounds.scale(), 100);
          check("shape", bounds.shape(), 1.5);
        });
  }

  /** The bound is exact where a test without a failure is as rare as it allows. */
  @ParameterizedTest
  @EnumSource(Family.class)
  void theWorstCaseWithoutFailures(Family family) {
    Fitting fitting = Fitting.of(FormChoice.TWO_PARAMETER);
    LifeDistribution worst =
        LifeFitter.of(
                family == Family.EXPONENTIAL ? fitting : fitting.withShape(2), List.of(family))
            .worstWithoutFailures(new LifeTable().add(0, 1500, false, 8), CONFIDENCE)
            .orElseThrow();
    simulate(
        () ->
            check(
                "first failure",
                new Interval(0, 1500),
                DoubleStream.generate(() -> Fleets.lifeOf(worst, random))
                    .limit(8)
                    .min()
                    .orElseThrow()));
  }

  @Test
  void testsKeepTheirLevel() {
    Weibull truth = new Weibull(100, 1, 0);
    Interval notRejected = new Interval(1 - CONFIDENCE, 1);
    simulate(
        () -> {
          check(
              "log-rank",
              notRejected,
              LogRank.of(
                      Stream.generate(() -> Fleets.censored(truth, 40, 200, random))
                          .limit(3)
                          .toList())
                  .chance());
          check(
              "Laplace",
              notRejected,
              Fleets.repaired(truth, 5, 600, false, random).repairs().trendTest().chance());
          Repairs untilTheLast = new Repairs();
          for (int asset = 0; asset < 15; asset++) {
            double age = 0;
            for (int repair = 0; repair < 4; repair++) {
              double next = age + Fleets.lifeOf(truth, random);
              untilTheLast.put(
                  new Repairs.Key("a" + asset, 0, repair), new Repairs.Stretch(age, next, 1));
              age = next;
            }
          }
          check(
              "Laplace, where each watch ends in a failure",
              notRejected,
              untilTheLast.trendTest().chance());
        });
  }
}
