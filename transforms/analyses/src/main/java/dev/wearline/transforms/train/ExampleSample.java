package dev.wearline.transforms.train;

import dev.wearline.models.learning.Examples;
import dev.wearline.models.learning.FleetHistory;
import dev.wearline.models.learning.LogisticModel;
import dev.wearline.models.learning.LogisticTrainer;
import dev.wearline.models.learning.WeightedSample;
import dev.wearline.transforms.predict.Inputs;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.table.Counts;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.beam.sdk.annotations.Internal;

/**
 * The labelled readings that a logistic model learns from: all of them if they fit, and else a
 * sample of each label.
 */
@Internal
public final class ExampleSample implements Consumer<Reading> {
  private static final int MOST_ROWS = 1_000_000;
  private static final int MOST_VALUES = 16_000_000;

  private final List<String> features;
  private final Counts counts;
  private final WeightedSample<Reading> failures;
  private final WeightedSample<Reading> others;

  /** Every reading is counted as filtered. */
  public ExampleSample(List<String> features, long seed, Counts counts) {
    this(features, seed, counts, Math.min(MOST_ROWS, MOST_VALUES / features.size()));
  }

  ExampleSample(List<String> features, long seed, Counts counts, int mostOfALabel) {
    this.features = features;
    this.counts = counts;
    failures = new WeightedSample<>(mostOfALabel, seed);
    others = new WeightedSample<>(mostOfALabel, seed + 1);
  }

  @Override
  public void accept(Reading reading) {
    reading.count(Counts.ROWS_FILTERED, counts::add);
    Boolean label = reading.label();
    if (label != null) {
      (label ? failures : others).offer(1, () -> reading);
    }
  }

  public FleetHistory.Learned<LogisticModel> teach(
      LogisticTrainer trainer, Map<String, List<String>> categories, Map<String, String> roles) {
    List<Reading> kept = new ArrayList<>();
    List.of(failures, others)
        .forEach(sample -> sample.forEach((reading, weight) -> kept.add(reading)));
    kept.sort(Reading.ORDER);
    Inputs inputs = new Inputs(features);
    List<Examples.Example> rows =
        kept.stream()
            .map(
                reading ->
                    new Examples.Example(
                        reading.asset(), inputs.of(reading), Objects.equals(true, reading.label())))
            .toList();
    long used = kept.stream().mapToLong(Reading::inputRows).sum();
    kept.clear();
    LogisticTrainer.Weights weights =
        new LogisticTrainer.Weights(failures.usualWeight(), others.usualWeight());
    return new FleetHistory.Learned<>(
        trainer.train(new Examples(features, categories, rows), weights, roles), used);
  }
}
