package dev.wearline.models.life;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.polynomials.PolynomialFunction;
import org.apache.commons.math3.analysis.polynomials.PolynomialsUtils;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealVector;

/**
 * A test of a fit against the estimate without a model, which holds under censoring and late entry.
 *
 * <p>The ages are cut into bins in each of which the fit expects as many failures. If the fit is
 * true, those seen differ from that only by chance. Neyman's smooth test looks for a slope or a
 * bend in the differences, beyond what other values of the parameters could take up.
 *
 * @param chance the test's p-value; NaN with too few failures
 * @param distance about the mean square of the relative error in the hazard
 * @param lateShare the failures seen in the last tenth of the bins, over those expected there
 */
record FitCheck(double chance, double distance, double lateShare) {
  static final FitCheck NONE = new FitCheck(Double.NaN, Double.NaN, Double.NaN);
  static final int LEAST_FAILURES = 10;

  private static final int BINS = 30;
  private static final int DEGREE = 3;

  /**
   * What the parameters leave of a direction must be this much of it. A smaller rest follows the
   * chance in the lives at risk, and would seem to be a fault of the fit.
   */
  private static final double LEAST_NEW = 0.15;

  /** The effect of a parameter on a bin is its mean effect at so many ages in it. */
  private static final int PLACES = 8;

  /** A failure within an interval is spread over so many ages in it. */
  private static final int PIECES = 16;

  /**
   * Large fleets show the slightest difference, so the hazard must also be off by about a tenth.
   */
  boolean isBad() {
    return chance < 0.01 && distance > 0.01;
  }

  static FitCheck of(SortedLives lives, LifeDistribution model, Draws draws) {
    if (lives.failures < LEAST_FAILURES) {
      return NONE;
    }
    SortedLives sample = lives.intervals.isEmpty() ? lives : spread(lives, model);
    double[] seen = new double[BINS];
    double[] places = new double[BINS * PLACES];
    double expected = fillBins(sample, model, seen, places);
    if (!(expected > 0 && Double.isFinite(expected))) {
      return NONE;
    }
    List<RealVector> basis = new ArrayList<>();

    for (Draws.Neighbours pair : draws.neighbours()) {
      addDirection(
          basis,
          bin ->
              pair.slopeOf(
                  life ->
                      Arrays.stream(places, bin * PLACES, (bin + 1) * PLACES)
                          .map(age -> Math.log(life.hazard(age)))
                          .sum()),
          1e-4);
    }
    int taken = basis.size();
    for (int degree = 0; degree <= DEGREE; degree++) {
      PolynomialFunction legendre = PolynomialsUtils.createLegendrePolynomial(degree);
      addDirection(basis, bin -> legendre.value((2 * bin + 1.0) / BINS - 1), LEAST_NEW);
    }
    RealVector residuals =
        new ArrayRealVector(seen).mapSubtract(expected).mapDivide(Math.sqrt(expected));
    double statistic =
        basis.stream()
            .skip(taken)
            .mapToDouble(direction -> Math.pow(direction.dotProduct(residuals), 2))
            .sum();
    int degrees = basis.size() - taken;
    return new FitCheck(
        Normal.chiSquareTail(statistic, degrees),
        (statistic - degrees) / sample.failures,
        Arrays.stream(seen, BINS - BINS / 10, BINS).average().orElseThrow() / expected);
  }

  /**
   * Counts the failures in each bin, finds ages that are spread evenly over it, and returns what
   * each expects.
   */
  private static double fillBins(
      SortedLives sample, LifeDistribution model, double[] seen, double[] places) {
    double[] ages = sample.steps.ages;
    double[] hazards = Arrays.stream(ages).map(model::cumulativeHazard).toArray();
    double perBin =
        IntStream.range(0, ages.length).mapToDouble(i -> sample.steps.counts[i] * hazards[i]).sum()
            / BINS;
    double atRisk = Arrays.stream(sample.steps.counts).sum();
    double before = 0;
    int failure = 0;
    int filled = 0;
    for (int step = 0; step < ages.length; step++) {
      double start = step == 0 ? 0 : hazards[step - 1];
      for (;
          failure < sample.failureAges.length && sample.failureAges[failure] <= ages[step];
          failure++) {
        double place =
            before + atRisk * (model.cumulativeHazard(sample.failureAges[failure]) - start);
        seen[Math.max(0, Math.min(BINS - 1, (int) (place / perBin)))] +=
            sample.failureCounts[failure];
      }
      double after = before + atRisk * (hazards[step] - start);
      for (; filled < places.length && (filled + 0.5) * perBin / PLACES <= after; filled++) {
        places[filled] = model.ageAt(start + ((filled + 0.5) * perBin / PLACES - before) / atRisk);
      }
      before = after;
      atRisk -= sample.steps.counts[step];
    }
    return perBin;
  }

  /**
   * Adds the part of a function of the bin that is at right angles to all before, if its share of
   * the length is above the least.
   */
  private static void addDirection(
      List<RealVector> basis, IntToDoubleFunction ofBin, double least) {
    RealVector direction =
        new ArrayRealVector(IntStream.range(0, BINS).mapToDouble(ofBin).toArray());
    double length = direction.getNorm();
    for (RealVector earlier : basis) {
      direction = direction.subtract(earlier.mapMultiply(earlier.dotProduct(direction)));
    }
    if (direction.getNorm() > least * length) {
      basis.add(direction.unitVector());
    }
  }

  /** Failures in intervals are placed where the fit expects them, which makes the test cautious. */
  private static SortedLives spread(SortedLives sample, LifeDistribution model) {
    LifeTable table = new LifeTable();
    for (int i = 0; i < sample.steps.ages.length; i++) {
      table.addWeighted(0, sample.steps.ages[i], false, sample.steps.counts[i]);
    }
    for (int i = 0; i < sample.failureAges.length; i++) {
      table.addWeighted(
          sample.failureAges[i], sample.failureAges[i], true, sample.failureCounts[i]);
    }
    for (SortedLives.Between lives : sample.intervals) {
      double within = model.failureProbabilityWithin(lives.low(), lives.high() - lives.low());
      for (int piece = 0; piece < PIECES; piece++) {
        double age =
            lives.low() + model.residualQuantile(lives.low(), within * (piece + 0.5) / PIECES);
        table.addWeighted(
            lives.low(),
            age > lives.low() && age < lives.high() ? age : lives.high(),
            true,
            lives.count() / PIECES);
      }
    }
    return new SortedLives(table);
  }
}
