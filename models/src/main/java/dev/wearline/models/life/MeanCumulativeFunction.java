package dev.wearline.models.life;

import dev.wearline.models.statistics.Interval;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Nelson's estimate of the failures that an asset has had by an age: the sum of d / Y over the ages
 * of failures, where Y assets were watched and had d failures.
 *
 * <p>Its variance is that of Lawless and Nadeau, which holds even if some assets fail more often
 * than others. It is the sum over the assets of the square of the sum of (d_i - Y_i d / Y) / Y.
 * With C as the running sum of d / Y^2, an asset's sum is a - Y_i C, where a changes only with the
 * asset's own events. So three sums over the assets are enough to follow.
 */
public final class MeanCumulativeFunction {
  private final double[] offsets;
  private final double[] watched;
  private double squaredOffsets;
  private double products;
  private double squaredWatched;
  private double compensator;

  /** The estimate just after the failures at an age. A single asset gives no error or bounds. */
  public record Step(
      double age, long atRisk, double failures, double mean, double error, Interval bounds) {}

  /** At this age an asset had so many failures, and then came under watch or left it. */
  private record Change(double age, int asset, double failures, int joins) {}

  private MeanCumulativeFunction(int assets) {
    offsets = new double[assets];
    watched = new double[assets];
  }

  /** A step for each age with failures. The bounds are normal on the logarithm. */
  public static List<Step> of(Repairs repairs, double confidence) {
    List<List<Repairs.Stretch>> assets = repairs.byAsset();
    SortedMap<Double, List<Change>> byAge = new TreeMap<>();
    for (int asset = 0; asset < assets.size(); asset++) {
      for (Repairs.Stretch stretch : assets.get(asset)) {
        for (Change change :
            List.of(
                new Change(stretch.entry(), asset, 0, 1),
                new Change(stretch.age(), asset, stretch.failures(), -1))) {
          byAge.computeIfAbsent(change.age, unused -> new ArrayList<>()).add(change);
        }
      }
    }
    return new MeanCumulativeFunction(assets.size()).walk(byAge, Normal.twoSided(confidence));
  }

  private List<Step> walk(SortedMap<Double, List<Change>> byAge, double errors) {
    List<Step> steps = new ArrayList<>();
    long atRisk = 0;
    double mean = 0;
    for (List<Change> changes : byAge.values()) {
      double failures = 0;
      for (Change change : changes) {
        if (change.failures > 0 && watched[change.asset] > 0) {
          failures += change.failures;
          move(change.asset, change.failures / atRisk, 0);
        }
      }
      if (failures > 0) {
        mean += failures / atRisk;
        compensator += failures / atRisk / atRisk;
        double variance =
            squaredOffsets
                - 2 * compensator * products
                + compensator * compensator * squaredWatched;
        double error =
            variance > 1e-12 * squaredOffsets && offsets.length > 1
                ? Math.sqrt(variance)
                : Double.NaN;
        steps.add(
            new Step(
                changes.get(0).age,
                atRisk,
                failures,
                mean,
                error,
                Normal.aroundLog(mean, errors * error / mean)));
      }
      for (Change change : changes) {
        move(change.asset, change.joins * compensator, change.joins);
        atRisk += change.joins;
      }
    }
    return steps;
  }

  private void move(int asset, double offset, int joins) {
    count(asset, -1);
    offsets[asset] += offset;
    watched[asset] += joins;
    count(asset, 1);
  }

  private void count(int asset, int sign) {
    squaredOffsets += sign * offsets[asset] * offsets[asset];
    products += sign * offsets[asset] * watched[asset];
    squaredWatched += sign * watched[asset] * watched[asset];
  }
}
