package dev.wearline.transforms.predict;

import dev.wearline.models.learning.Examples;
import dev.wearline.models.learning.SensorLife;
import dev.wearline.models.learning.WearHistory;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.table.Counts;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.beam.sdk.annotations.Internal;

/** Turns readings, in order, into what models learn from, and counts them as used or filtered. */
@Internal
public final class TrainingSets {
  private TrainingSets() {}

  /** A reading without a label is filtered. */
  public static Examples examples(
      List<Reading> readings,
      List<String> features,
      Map<String, List<String>> categories,
      Counts counts) {
    Inputs inputs = new Inputs(features);
    List<Examples.Example> rows = new ArrayList<>();
    for (Reading reading : readings) {
      Boolean label = reading.label();
      reading.count(label == null ? Counts.ROWS_FILTERED : Counts.ROWS_USED, counts::add);
      if (label != null) {
        rows.add(new Examples.Example(reading.asset(), inputs.of(reading), label));
      }
    }
    return new Examples(features, categories, rows);
  }

  /** Readings after a failure are filtered, until the age starts over. */
  public static List<SensorLife> lives(
      List<Reading> readings, List<String> features, Counts counts) {
    Inputs inputs = new Inputs(features);
    Map<String, List<Reading>> byAsset =
        readings.stream()
            .collect(Collectors.groupingBy(Reading::asset, TreeMap::new, Collectors.toList()));
    List<SensorLife> lives = new ArrayList<>();
    byAsset.forEach(
        (asset, own) -> {
          int first = lives.size();
          double highest = 0;
          for (Reading reading : own) {
            double age = reading.age(own.get(0).time());
            if (lives.size() == first || WearHistory.startsOver(highest, age)) {
              lives.add(new SensorLife(asset, new ArrayList<>(), new ArrayList<>(), false));
              highest = 0;
            }
            SensorLife life = lives.get(lives.size() - 1);
            reading.count(life.failed() ? Counts.ROWS_FILTERED : Counts.ROWS_USED, counts::add);
            highest = age > highest ? age : highest;
            if (!life.failed()) {
              life.ages().add(highest);
              life.readings().add(inputs.of(reading));
              lives.set(
                  lives.size() - 1,
                  new SensorLife(asset, life.ages(), life.readings(), reading.failed()));
            }
          }
        });
    return lives;
  }
}
