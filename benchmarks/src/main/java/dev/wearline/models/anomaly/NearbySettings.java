package dev.wearline.models.anomaly;

import dev.wearline.bench.Product;
import dev.wearline.bench.accuracy.NabScore;
import dev.wearline.bench.accuracy.Series;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Shows how much the detectors' scores hang on their settings. */
public final class NearbySettings {
  private static final double[] FACTORS = {0.67, 0.8, 1, 1.25, 1.5};

  private NearbySettings() {}

  public static void ofSpike(List<Series> labelled) {
    DetectorSettings usual = DetectorKind.SPIKE.defaults();
    SpikeDetector.Tuning chosen = SpikeDetector.Tuning.CHOSEN;
    Map<String, DoubleFunction<Detector>> settings =
        new TreeMap<>(
            Map.of(
                "threshold", factor -> usual.withThreshold(factor * usual.threshold()).create(),
                "noise rate",
                    factor ->
                        new SpikeDetector(
                            usual,
                            new SpikeDetector.Tuning(
                                factor * chosen.noiseRate(), chosen.learningRate())),
                "learning rate",
                    factor ->
                        new SpikeDetector(
                            usual,
                            new SpikeDetector.Tuning(
                                chosen.noiseRate(), factor * chosen.learningRate()))));
    settings.forEach(
        (name, detector) ->
            Product.say(
                "  spike's %s times %s: F1 %s",
                name,
                Arrays.toString(FACTORS),
                labelled.stream()
                    .map(
                        series ->
                            list(
                                "%.2f",
                                factor -> series.scoredBy(detector.apply(factor)).confusion().f1()))
                    .collect(Collectors.joining(" and "))));
  }

  /**
   * Also picks settings and threshold without each family of series in turn, and scores that family
   * with them.
   */
  public static void ofNovelty(List<Series> all, List<String> families) {
    List<List<NabScore>> candidates = new ArrayList<>();
    List<String> names = List.of("floor", "memory", "rest", "value weight", "rhythm weight");
    for (int setting = 0; setting < names.size(); setting++) {
      int varied = setting;
      Product.say(
          "  novelty's %s times %s: %s",
          names.get(setting),
          Arrays.toString(FACTORS),
          list(
              "%.1f",
              factor -> {
                Arrays.stream(FACTORS)
                    .forEach(threshold -> candidates.add(scores(all, varied, factor, threshold)));
                return total(scores(all, varied, factor, 1), series -> true).percent();
              }));
    }
    Product.say(
        "  novelty's threshold times %s: %s",
        Arrays.toString(FACTORS),
        list("%.1f", factor -> total(scores(all, 0, 1, factor), series -> true).percent()));
    NabScore heldOut =
        IntStream.range(0, all.size())
            .mapToObj(
                left ->
                    Collections.max(
                            candidates,
                            Comparator.comparingDouble(
                                scores ->
                                    total(
                                            scores,
                                            other ->
                                                !families.get(other).equals(families.get(left)))
                                        .sum()))
                        .get(left))
            .reduce(NabScore.NONE, NabScore::plus);
    Product.say(
        "  novelty, with each family left out of the choice among %d settings: %.1f",
        candidates.size(), heldOut.percent());
  }

  private static List<NabScore> scores(
      List<Series> all, int varied, double factor, double thresholdFactor) {
    NoveltyDetector.Tuning chosen = NoveltyDetector.Tuning.CHOSEN;
    double[] values = {
      chosen.floor(), chosen.memory(), chosen.rest(), chosen.valueWeight(), chosen.rhythmWeight()
    };
    values[varied] *= factor;
    NoveltyDetector.Tuning tuning =
        new NoveltyDetector.Tuning(values[0], values[1], (int) values[2], values[3], values[4]);
    DetectorSettings usual = DetectorKind.NOVELTY.defaults();
    return all.parallelStream()
        .map(
            series ->
                series
                    .scoredBy(
                        new NoveltyDetector(
                            usual.withThreshold(thresholdFactor * usual.threshold()), tuning))
                    .nab(Series.Point::flagged))
        .toList();
  }

  private static NabScore total(List<NabScore> scores, IntPredicate counts) {
    return IntStream.range(0, scores.size())
        .filter(counts)
        .mapToObj(scores::get)
        .reduce(NabScore.NONE, NabScore::plus);
  }

  private static String list(String format, DoubleUnaryOperator score) {
    return Arrays.stream(FACTORS)
        .map(score)
        .mapToObj(value -> String.format(Locale.ROOT, format, value))
        .collect(Collectors.joining(" "));
  }
}
