package dev.wearline.models.anomaly;

import dev.wearline.bench.Product;
import dev.wearline.bench.accuracy.Series;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;

/** Shows how much the scores of {@code spike} hang on its settings. */
public final class NearbySettings {
  static final double[] FACTORS = {0.67, 0.8, 1, 1.25, 1.5};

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

  static String list(String format, DoubleUnaryOperator score) {
    return Arrays.stream(FACTORS)
        .map(score)
        .mapToObj(value -> String.format(Locale.ROOT, format, value))
        .collect(Collectors.joining(" "));
  }
}
