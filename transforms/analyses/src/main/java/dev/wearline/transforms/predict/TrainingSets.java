package dev.wearline.transforms.predict;

import dev.wearline.models.learning.Examples;
import dev.wearline.models.learning.SensorLife;
import dev.wearline.transforms.reading.AgeCounter;
import dev.wearline.transforms.reading.CounterFaults;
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

  /**
   * Readings after a failure are filtered, until the age starts over. Without a clock, times only
   * give the order.
   */
  public static List<SensorLife> lives(
      List<Reading> readings, List<String> features, boolean hasClock, Counts counts) {
    Inputs inputs = new Inputs(features);
    Map<String, List<Reading>> byAsset =
        readings.stream()
            .collect(Collectors.groupingBy(Reading::asset, TreeMap::new, Collectors.toList()));
    List<SensorLife> lives = new ArrayList<>();
    CounterFaults faults = new CounterFaults();
    byAsset.forEach(
        (asset, own) -> {
          AgeCounter counter = new AgeCounter();
          SensorLife life = newLife(asset);
          int lowPlace = 0;
          for (Reading reading : own) {
            double stated = reading.age(own.get(0).time());
            if (life.failed() && counter.isLow(stated)) {
              lives.add(life);
              life = newLife(asset);
              counter.startOver(reading.time(), stated);
            }
            reading.count(life.failed() ? Counts.ROWS_FILTERED : Counts.ROWS_USED, counts::add);
            if (!life.failed()) {
              AgeCounter.Step step =
                  counter.take(reading.time(), stated, hasClock && reading.schema().hasAges());
              faults.note(counter.fault(), asset, counts::add);
              lowPlace = step == AgeCounter.Step.LOW ? life.ages().size() : lowPlace;
              if (step.startsALife()) {
                lives.addAll(step == AgeCounter.Step.REPLACED ? List.of(life) : List.of());
                life = cutOff(life, lowPlace, counter.firstAge());
              }
              double age = Double.isNaN(counter.highest()) ? 0 : counter.highest();
              if (step == AgeCounter.Step.SPIKE) {
                life.ages().replaceAll(earlier -> Math.min(earlier, age));
              }
              life.ages().add(age);
              life.readings().add(inputs.of(reading));
              life = new SensorLife(asset, life.ages(), life.readings(), reading.failed());
            }
          }
          lives.add(life);
        });
    return lives;
  }

  private static SensorLife newLife(String asset) {
    return new SensorLife(asset, new ArrayList<>(), new ArrayList<>(), false);
  }

  /** Moves the readings from this place on into a new life. */
  private static SensorLife cutOff(SensorLife life, int place, double age) {
    SensorLife next = newLife(life.asset());
    while (life.ages().size() > place) {
      life.ages().remove(place);
      next.ages().add(age);
      next.readings().add(life.readings().remove(place));
    }
    return next;
  }
}
