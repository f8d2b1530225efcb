package dev.wearline.models.life;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThanOrEqualTo;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.integration.SimpsonIntegrator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What holds for every distribution, checked against numerical integrals. */
class LifeDistributionTest {
  static Stream<LifeDistribution> all() {
    return Stream.of(
        new Weibull(100, 2, 10),
        new Lognormal(100, 0.8),
        new Lognormal(100, 6),
        new LogLogistic(100, 3),
        new PowerLaw(new Weibull(100, 1.5, 0)),
        new CompetingModes(List.of(new Weibull(450, 0.5, 0), new Weibull(340, 4, 0))),
        new CompetingModes(
            List.of(
                new Lognormal(200, 1),
                new LogLogistic(300, 0.9),
                new Defective(0.2, new Weibull(10, 1, 0)))),
        new Defective(0.7, new Lognormal(100, 1)));
  }

  /** Simpson's rule on the logarithm of the age. */
  private static double integral(DoubleUnaryOperator function, double from, double to) {
    return new SimpsonIntegrator(1e-9, 1e-12, 10, 30)
        .integrate(
            10_000_000,
            log -> Math.exp(log) * function.applyAsDouble(Math.exp(log)),
            Math.log(from),
            Math.log(to));
  }

  @ParameterizedTest
  @MethodSource("all")
  void itsFiguresAgreeWithEachOther(LifeDistribution life) {
    for (double share : List.of(0.001, 0.1, 0.6)) {
      double age = life.quantile(share);
      assertThat(life.failureProbability(age), closeTo(share, 1e-9));
      assertThat(
          integral(life::density, age, 2 * age),
          closeTo(life.failureProbability(2 * age) - share, 1e-6));
      assertThat(
          life.failureProbabilityWithin(age, life.residualQuantile(age, 0.05)),
          closeTo(0.05, 1e-8));
      assertThat(
          life.meanService(age), closeTo(integral(life::reliability, 1e-9 * age, age), 1e-5 * age));
      if (life instanceof Defective) {
        assertThat(life.meanResidualLife(age), is(Double.POSITIVE_INFINITY));
      } else {
        double left = integral(life::reliability, age, 1e9) / (1 - share);
        assertThat(life.meanResidualLife(age), closeTo(left, 1e-5 * left));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("all")
  void aSurvivorOfAnyAgeHasSomeLifeLeft(LifeDistribution life) {
    for (double age = 1e-30; age < 1e9; age *= 10) {
      RemainingLife left = life.remainingLife(age);
      assertThat("at " + age, left.expected(), greaterThan(0.0));
      assertThat("at " + age, left.low(), lessThanOrEqualTo(left.high()));
      assertThat(life.failureProbabilityWithin(age, 1), closeTo(0.5, 0.5));
    }
  }

  @ParameterizedTest
  @MethodSource("all")
  void noAgeIsCheaperThanThePolicys(LifeDistribution life) {
    ReplacementPolicy policy =
        life instanceof PowerLaw repaired
            ? ReplacementPolicy.withRepairs(repaired, 1, 10, 500)
            : ReplacementPolicy.best(life, 1, 10);
    for (double age = 1; age < 1e4; age *= 1.05) {
      assertThat(
          ReplacementPolicy.costRate(life, age, 1, 10),
          greaterThan(policy.costRate() * (1 - 1e-9)));
    }
  }

  @ParameterizedTest
  @MethodSource("all")
  void itUnpacksAsItWas(LifeDistribution life) {
    Packer out = new Packer();
    life.pack(out);
    assertThat(LifeDistribution.unpack(new Unpacker(out.toBytes())), is(life));
  }
}
