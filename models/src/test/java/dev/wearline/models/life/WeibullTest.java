package dev.wearline.models.life;

import static dev.wearline.models.Near.near;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.analysis.integration.SimpsonIntegrator;
import org.apache.commons.math3.special.Gamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WeibullTest {
  private static final Weibull TURBOFANS = new Weibull(87.18045, 1.959206, 124.3717);

  /** Computed with SciPy. */
  @ParameterizedTest
  @CsvSource({
    "1, 0, 0, 200.6667",
    "130, 0.00464993, 0.155121, 72.01035",
    "203, 0.558184, 0.514136, 36.05782",
    "300, 0.980630, 0.760168, 20.59513"
  })
  void forecastsMatchTheReference(double age, double failed, double within30, double left) {
    assertThat(TURBOFANS.failureProbability(age), near(failed, 1e-4));
    assertThat(TURBOFANS.failureProbabilityWithin(age, 30), near(within30, 1e-4));
    assertThat(TURBOFANS.meanResidualLife(age), near(left, 1e-5));
  }

  @Property(seed = "6", tries = 60)
  void residualFiguresAgreeWithEachOther(@ForAll long seed) {
    Random random = new Random(seed);
    Weibull model = new Weibull(100, random.nextDouble(1, 6), random.nextInt(2) * 40);
    double age = random.nextDouble(0, 900);
    assertThat(
        model.failureProbabilityWithin(age, model.residualQuantile(age, 0.95)), near(0.95, 1e-9));
    double integral =
        new SimpsonIntegrator(1e-8, 0, 8, 40)
            .integrate(
                1 << 24,
                further -> 1 - model.failureProbabilityWithin(age, further),
                0,
                model.residualQuantile(age, 1 - 1e-12));
    assertThat(model.meanResidualLife(age), near(integral, 1e-6));
  }

  @Test
  void theFarTailStaysFinite() {
    Weibull steep = new Weibull(10, 300, 0);
    assertThat(steep.failureProbabilityWithin(1e6, 1), is(1.0));
    assertThat(steep.meanResidualLife(1e6), is(0.0));
    assertThat(steep.residualQuantile(1e6, 0.5), is(0.0));
    assertThat(new Weibull(10, 1, 0).meanResidualLife(1e6), near(10, 1e-12));
  }

  @Test
  void impossibleParametersAreRefused() {
    assertThrows(IllegalArgumentException.class, () -> new Weibull(0, 1, 0));
    assertThrows(IllegalArgumentException.class, () -> new Weibull(1, Double.NaN, 0));
  }

  @Property(seed = "47", tries = 300)
  void theMeanResidualLifeIsThatOfTheLibrarysGammaFunction(@ForAll long seed) {
    Random random = new Random(seed);
    Weibull life = new Weibull(1000, Math.exp(random.nextDouble(-2, 4)), 50);
    double age = life.quantile(random.nextDouble(0.001, 0.999));
    double order = 1 / life.shape();
    double hazard = life.cumulativeHazard(age);

    assertThat(
        life.remainingLife(age).expected(),
        near(
            1000
                * Math.exp(Gamma.logGamma(1 + order) + hazard)
                * Gamma.regularizedGammaQ(order, hazard),
            1e-10));
  }
}
