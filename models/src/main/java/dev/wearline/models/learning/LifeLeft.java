package dev.wearline.models.learning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How much of the capped life is really left when a model predicts some share of it. For each level
 * of held-out predictions, that is Kaplan and Meier's estimate, in which a running asset counts as
 * "at least this long".
 */
final class LifeLeft {
  /** A distribution is kept as the means of this many equally likely parts. */
  static final int PARTS = 50;

  private static final int LEVELS = 20;
  private static final int FEWEST_CASES = 200;

  /** The mean prediction of each level, in rising order. */
  private final List<Double> levels = new ArrayList<>();

  private final List<double[]> parts = new ArrayList<>();

  /** The predictions are for the sample's cases. */
  LifeLeft(WearSample sample, double[] predictions) {
    List<Integer> order =
        IntStream.range(0, predictions.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> predictions[i]))
            .toList();
    int start = 0;
    for (int end = 1; end <= order.size(); end++) {
      boolean isFull =
          end - start >= FEWEST_CASES
              && (end - start >= order.size() / LEVELS
                  || predictions[order.get(end - 1)] - predictions[order.get(start)]
                      >= 1.0 / LEVELS);
      if (end == order.size() || (isFull && order.size() - end >= FEWEST_CASES)) {
        List<Integer> level = order.subList(start, end);
        levels.add(level.stream().mapToDouble(i -> predictions[i]).average().orElseThrow());
        parts.add(estimate(sample, level));
        start = end;
      }
    }
  }

  /** The mean share that is left in each part, given a prediction. */
  double[] partsAt(double prediction) {
    int found = Collections.binarySearch(levels, prediction);
    int above = Math.min(levels.size() - 1, found < 0 ? -found - 1 : found);
    int below = Math.max(0, above - 1);
    double apart = levels.get(above) - levels.get(below);
    double toward = apart > 0 ? Math.min(1, (prediction - levels.get(below)) / apart) : 0;
    return IntStream.range(0, PARTS)
        .mapToDouble(
            part ->
                parts.get(below)[part] + toward * (parts.get(above)[part] - parts.get(below)[part]))
        .toArray();
  }

  private static double[] estimate(WearSample sample, List<Integer> level) {
    List<Integer> order = new ArrayList<>(level);
    order.sort(
        Comparator.<Integer>comparingDouble(i -> sample.cases.get(i).share())
            .thenComparing(i -> sample.cases.get(i).isCensored()));
    double atRisk = order.stream().mapToDouble(i -> sample.weights[i]).sum();
    double[] parts = new double[PARTS];
    double ended = 0;
    double share = 0;
    for (int i : order) {
      share = sample.cases.get(i).share();
      if (!sample.cases.get(i).isCensored()) {
        double next =
            Math.min(
                1, ended + (1 - ended) * sample.weights[i] / Math.max(atRisk, sample.weights[i]));
        spread(parts, ended, next, share);
        ended = next;
      }
      atRisk -= sample.weights[i];
    }
    spread(parts, ended, 1, beyond(share, sample, level));
    Arrays.setAll(parts, part -> parts[part] > 1 - 1e-9 ? 1 : parts[part]);
    return parts;
  }

  /**
   * The mean share of those that outlast every watch. They go on failing at the rate seen so far.
   */
  private static double beyond(double watched, WearSample sample, List<Integer> level) {
    double failures = 0;
    double exposure = Double.MIN_NORMAL;
    for (int i : level) {
      WearSample.Case each = sample.cases.get(i);
      failures += each.isCensored() || each.share() == 1 ? 0 : sample.weights[i];
      exposure += sample.weights[i] * each.share();
    }
    double rate = failures / exposure;
    return rate == 0 ? 1 : watched - StrictMath.expm1(-rate * (1 - watched)) / rate;
  }

  private static void spread(double[] parts, double from, double to, double share) {
    for (int part = (int) (from * PARTS); part < Math.min(PARTS, to * PARTS); part++) {
      parts[part] += share * (Math.min(to * PARTS, part + 1) - Math.max(from * PARTS, part));
    }
  }
}
