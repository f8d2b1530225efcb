package dev.wearline.models.life;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/** A life table as sorted arrays, without the ages of 0, which have no place on a log scale. */
final class SortedLives {
  /** Fractional counts leave a remainder where they cancel. It is under this share of all lives. */
  private static final double ROUNDING = 1e-14;

  final double[] failureAges;
  final double[] failureCounts;

  final Steps steps;
  final List<Between> intervals;
  final List<Watched> watchedFailures = new ArrayList<>();

  /** Failures of both kinds. */
  final double failures;

  final double exactFailures;
  final double firstAgeAtRisk;
  final double censored;
  final double failuresAtZero;
  final double highestAge;

  /**
   * The first age after which no life was at risk, though some were later; NaN if there is none.
   */
  final double firstGap;

  /** Lives that failed after one age and by another. */
  record Between(double low, double high, double count) {}

  /** The failures at an age among the lives that were at risk just before it. */
  record Watched(double age, double atRisk, double failures) {}

  /** What one walk up the ages gathers. */
  private final class Walk implements AgeCounts.Visitor {
    final DoubleStream.Builder failedAt = DoubleStream.builder();
    final DoubleStream.Builder failedCounts = DoubleStream.builder();
    final DoubleStream.Builder stepAt = DoubleStream.builder();
    final DoubleStream.Builder stepCounts = DoubleStream.builder();
    double atRisk;
    double firstAtRisk = Double.NaN;
    double failureTotal;
    double censoredTotal;
    double atZero;
    double highest;
    double enteredTotal;
    double emptySince = Double.NaN;
    double firstGap = Double.NaN;

    @Override
    public void visit(
        double age, double entered, double failed, double censored, double failedOnEntry) {
      double watched = failed - failedOnEntry;
      if (watched > 0) {
        watchedFailures.add(
            new Watched(age, isNothing(atRisk - watched) ? watched : atRisk, watched));
      }
      enteredTotal += entered;
      double leaving = failed + censored - entered;
      atRisk = isNothing(atRisk - leaving) ? 0 : atRisk - leaving;
      emptySince = Double.isNaN(emptySince) && atRisk == 0 && leaving > 0 ? age : emptySince;
      firstGap = atRisk > 0 ? emptySince : firstGap;
      firstAtRisk = Double.isNaN(firstAtRisk) && atRisk > 0 ? age : firstAtRisk;
      if (age == 0) {
        atZero = failed;
        return;
      }
      highest = age;
      failureTotal += failed;
      censoredTotal += censored;
      if (failed != 0) {
        failedAt.add(age);
        failedCounts.add(failed);
      }
      if (leaving != 0) {
        stepAt.add(age);
        stepCounts.add(leaving);
      }
    }

    private boolean isNothing(double count) {
      return count < Math.min(0.5, ROUNDING * enteredTotal) || count <= 0;
    }
  }

  SortedLives(LifeTable table) {
    Walk walk = new Walk();
    table.forEachRising(walk);
    failureAges = walk.failedAt.build().toArray();
    failureCounts = walk.failedCounts.build().toArray();
    steps = new Steps(walk.stepAt.build().toArray(), walk.stepCounts.build().toArray());
    intervals = table.intervals();
    exactFailures = walk.failureTotal;
    firstAgeAtRisk = walk.firstAtRisk;
    failures = exactFailures + intervals.stream().mapToDouble(Between::count).sum();
    censored =
        walk.censoredTotal
            - intervals.stream().filter(lives -> lives.low() > 0).mapToDouble(Between::count).sum();
    failuresAtZero = walk.atZero;
    firstGap = walk.firstGap;
    highestAge =
        Math.max(walk.highest, intervals.stream().mapToDouble(Between::high).max().orElse(0));
  }

  /** The lowest age by which a life is known to have failed. */
  double firstFailure() {
    return DoubleStream.concat(
            Arrays.stream(failureAges).limit(1), intervals.stream().mapToDouble(Between::high))
        .min()
        .orElse(Double.NaN);
  }

  /** Whether all lives could have failed at one and the same age. */
  boolean oneAgeExplainsAll() {
    return highestAgeAtRisk() <= firstFailure();
  }

  /** The highest age up to which a life was at risk, or 0 if none ever was. */
  double highestAgeAtRisk() {
    return steps.ages.length == 0 ? 0 : steps.ages[steps.ages.length - 1];
  }

  /** On the scale of the age, with all constants. */
  double logLikelihood(LifeDistribution model) {
    double sum = -exposure(model);
    for (int i = 0; i < failureAges.length; i++) {
      sum += failureCounts[i] * Math.log(model.hazard(failureAges[i]));
    }
    for (Between lives : intervals) {
      sum +=
          lives.count
              * Math.log(
                  -Math.expm1(
                      model.cumulativeHazard(lives.low) - model.cumulativeHazard(lives.high)));
    }
    return sum;
  }

  /** The failures that the model expects over the ages at which lives were seen to run. */
  double exposure(LifeDistribution model) {
    double sum = 0;
    for (int i = 0; i < steps.ages.length; i++) {
      sum += steps.counts[i] * model.cumulativeHazard(steps.ages[i]);
    }
    return sum;
  }
}
