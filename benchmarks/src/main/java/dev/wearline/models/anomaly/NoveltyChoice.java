package dev.wearline.models.anomaly;

import static dev.wearline.models.anomaly.NearbySettings.FACTORS;
import static dev.wearline.models.anomaly.NearbySettings.list;

import dev.wearline.bench.Product;
import dev.wearline.bench.accuracy.NabScore;
import dev.wearline.bench.accuracy.Series;
import dev.wearline.models.anomaly.NoveltyDetector.Evidence;
import dev.wearline.models.anomaly.NoveltyDetector.Tuning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Shows how much the score of {@code novelty} hangs on its design and settings. It also chooses
 * them without each family of series in turn, and scores that family with the choice.
 */
public final class NoveltyChoice {
  private static final DetectorSettings USUAL = DetectorKind.NOVELTY.defaults();
  private static final Set<Evidence> ALL = Set.of(Evidence.values());
  private static final double[] THRESHOLD_FACTORS =
      IntStream.rangeClosed(-8, 6).mapToDouble(step -> Math.pow(1.08, step)).toArray();

  private final List<Series> all;

  /** For each design, setting and threshold that was tried, the score of each series. */
  private final List<List<NabScore>> candidates = new ArrayList<>();

  private NoveltyChoice(List<Series> all) {
    this.all = all;
  }

  public static void print(List<Series> all, List<String> families) {
    NoveltyChoice choice = new NoveltyChoice(all);
    Tuning chosen = Tuning.CHOSEN;
    choice.vary("floor", by -> new Tuning(by * chosen.floor(), chosen.memory(), chosen.rest()));
    choice.vary("memory", by -> new Tuning(chosen.floor(), by * chosen.memory(), chosen.rest()));
    choice.vary(
        "rest", by -> new Tuning(chosen.floor(), chosen.memory(), (int) (by * chosen.rest())));
    List<double[]> scores = choice.scores(chosen, ALL);
    Product.say(
        "  novelty's threshold times %s: %s",
        Arrays.toString(FACTORS),
        list("%.1f", by -> total(choice.judged(scores, chosen, by), series -> true).percent()));
    for (Evidence kind : Evidence.values()) {
      Product.say(
          "  novelty without the evidence %s: %.1f",
          kind, choice.tryOut(chosen, EnumSet.complementOf(EnumSet.of(kind))));
    }
    Product.say(
        "  novelty, with each family left out of the choice among %d designs, settings and thresholds: %.1f",
        choice.candidates.size(), choice.leftOut(families).percent());
  }

  private void vary(String name, DoubleFunction<Tuning> tuning) {
    Product.say(
        "  novelty's %s times %s: %s",
        name, Arrays.toString(FACTORS), list("%.1f", by -> tryOut(tuning.apply(by), ALL)));
  }

  /** Adds a candidate for each threshold, and gives the score at the default one. */
  private double tryOut(Tuning tuning, Set<Evidence> kinds) {
    List<double[]> scores = scores(tuning, kinds);
    Arrays.stream(THRESHOLD_FACTORS).forEach(by -> candidates.add(judged(scores, tuning, by)));
    return total(judged(scores, tuning, 1), series -> true).percent();
  }

  private NabScore leftOut(List<String> families) {
    NabScore sum = NabScore.NONE;
    for (String family : families.stream().distinct().toList()) {
      IntPredicate own = series -> families.get(series).equals(family);
      List<NabScore> best =
          Collections.max(
              candidates, Comparator.comparingDouble(scores -> total(scores, own.negate()).sum()));
      sum = sum.plus(total(best, own));
    }
    return sum;
  }

  /** The scores of each series from some kinds of evidence, before any rest. */
  private List<double[]> scores(Tuning tuning, Set<Evidence> kinds) {
    List<Evidence> inOrder = kinds.stream().sorted().toList();
    return all.parallelStream()
        .map(
            series -> {
              NoveltyDetector detector = new NoveltyDetector(USUAL, tuning);
              double[] scores = new double[series.points().size()];
              int row = 0;
              for (Series.Point point : series.points()) {
                detector.next(point.time(), point.value());
                scores[row++] =
                    NoveltyDetector.SCALE * inOrder.stream().mapToDouble(detector::oddness).sum();
              }
              return scores;
            })
        .toList();
  }

  private List<NabScore> judged(List<double[]> scores, Tuning tuning, double thresholdFactor) {
    DetectorSettings settings = USUAL.withThreshold(thresholdFactor * USUAL.threshold());
    List<NabScore> judged = new ArrayList<>();
    for (int series = 0; series < all.size(); series++) {
      HoldOff rest = new HoldOff(tuning.rest());
      boolean[] flags = new boolean[scores.get(series).length];
      for (int row = 0; row < flags.length; row++) {
        flags[row] = rest.judge(settings, scores.get(series)[row], 0, 0, "").flagged();
      }
      judged.add(NabScore.of(flags.length, all.get(series).windows(), row -> flags[row]));
    }
    return judged;
  }

  private static NabScore total(List<NabScore> scores, IntPredicate counts) {
    return IntStream.range(0, scores.size())
        .filter(counts)
        .mapToObj(scores::get)
        .reduce(NabScore.NONE, NabScore::plus);
  }
}
