package dev.wearline.models.life;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * The log-rank test of whether some cohorts have the same hazard, with the hypergeometric variance.
 *
 * @param expected each cohort's failures if all had the same hazard, in the order of the cohorts
 * @param chiSquare NaN, as is the chance, if there is no test
 * @param note why there is no test; empty if there is one
 */
public record LogRank(
    List<Double> observed,
    List<Double> expected,
    double chiSquare,
    int degrees,
    double chance,
    String note) {
  /** The test's cost grows with the square of the cohorts. */
  private static final int MOST_COHORTS = 200;

  public static LogRank of(List<LifeTable> cohorts) {
    LifeTable together = new LifeTable();
    cohorts.forEach(together::merge);
    SortedLives all = new SortedLives(together);
    List<SortedLives> samples = cohorts.stream().map(SortedLives::new).toList();
    if (!all.intervals.isEmpty()) {
      return none(
          samples.stream().map(own -> own.failures).toList(),
          Collections.nCopies(cohorts.size(), Double.NaN),
          "it needs exact ages of failure");
    }
    NavigableMap<Double, Double> hazard = new TreeMap<>(Map.of(0.0, 0.0));
    all.watchedFailures.forEach(
        at -> hazard.put(at.age(), hazard.lastEntry().getValue() + at.failures() / at.atRisk()));
    List<Double> observed =
        samples.stream()
            .map(
                own ->
                    own.watchedFailures.stream().mapToDouble(SortedLives.Watched::failures).sum())
            .toList();
    List<Double> expected =
        samples.stream()
            .map(
                own ->
                    Math.max(
                        0,
                        IntStream.range(0, own.steps.ages.length)
                            .mapToDouble(
                                i ->
                                    own.steps.counts[i]
                                        * requireNonNull(hazard.floorEntry(own.steps.ages[i]))
                                            .getValue())
                            .sum()))
            .toList();
    if (cohorts.size() > MOST_COHORTS) {
      return none(observed, expected, "there are over " + MOST_COHORTS + " cohorts");
    }
    SingularValueDecomposition variance = new SingularValueDecomposition(variance(all, samples));
    RealVector excess =
        new ArrayRealVector(
            IntStream.range(0, samples.size())
                .mapToDouble(i -> observed.get(i) - expected.get(i))
                .toArray());
    double[] along = variance.getU().preMultiply(excess).toArray();
    double[] sizes = variance.getSingularValues();
    int degrees =
        (int) Arrays.stream(sizes).filter(size -> size > 1e-10 * Math.max(1e-2, sizes[0])).count();
    if (degrees == 0) {
      return none(
          observed, expected, "no failure came at an age at which two cohorts were at risk");
    }
    double chiSquare =
        IntStream.range(0, degrees).mapToDouble(i -> along[i] * along[i] / sizes[i]).sum();
    return new LogRank(
        observed, expected, chiSquare, degrees, Normal.chiSquareTail(chiSquare, degrees), "");
  }

  private static LogRank none(List<Double> observed, List<Double> expected, String reason) {
    return new LogRank(observed, expected, Double.NaN, 0, Double.NaN, "no test: " + reason);
  }

  private static RealMatrix variance(SortedLives all, List<SortedLives> samples) {
    int size = samples.size();
    double[][] variance = new double[size][size];
    double[] atRisk =
        samples.stream().mapToDouble(own -> Arrays.stream(own.steps.counts).sum()).toArray();
    int[] next = new int[size];
    for (SortedLives.Watched at : all.watchedFailures) {
      for (int i = 0; i < size; i++) {
        Steps steps = samples.get(i).steps;
        for (; next[i] < steps.ages.length && steps.ages[next[i]] < at.age(); next[i]++) {
          atRisk[i] -= steps.counts[next[i]];
        }
      }
      double weight =
          at.atRisk() > 1
              ? at.failures() * (at.atRisk() - at.failures()) / (at.atRisk() - 1) / at.atRisk()
              : 0;
      for (int i = 0; i < size; i++) {
        double own = weight * atRisk[i];
        variance[i][i] += own;
        for (int j = 0; j < size && own > 0; j++) {
          variance[i][j] -= own / at.atRisk() * atRisk[j];
        }
      }
    }
    return MatrixUtils.createRealMatrix(variance);
  }
}
