package dev.wearline.transforms.reading;

import dev.wearline.models.learning.FleetHistory;
import dev.wearline.models.learning.Horizon;
import dev.wearline.models.learning.Model;
import dev.wearline.models.learning.RemainingLifeTrainer;
import dev.wearline.models.learning.RiskTrainer;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Renewal;
import dev.wearline.transforms.order.Batch;
import dev.wearline.transforms.order.Feed;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.time.Micros;
import dev.wearline.transforms.train.LifeCutter;
import dev.wearline.transforms.train.SpilledHistory;
import dev.wearline.transforms.train.TrainingLog;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import org.apache.beam.sdk.values.PCollection;

/** Thirty assets that wear out, as readings and as a stream's batches. */
public final class SmallFleet {
  private static final ReadingSchema SCHEMA = new ReadingSchema(List.of("heat"), true, false);
  public static final int LANES = 8;
  private static final long DISORDER = 5 * Micros.HOUR;

  private SmallFleet() {}

  public static Feed<ReadingBlock> feed(PCollection<Batch> batches) {
    return feed(batches, LANES);
  }

  public static Feed<ReadingBlock> feed(PCollection<Batch> batches, int lanes) {
    return ReadingPacker.feed(batches, lanes);
  }

  public static Model heatModel() {
    return learn(
        readings(new Random(20)),
        false,
        fleet ->
            new RemainingLifeTrainer(List.of(), List.of("heat"), 10, 1)
                .train(fleet, Map.of())
                .model());
  }

  public static Model riskModel() {
    return learn(
        readings(new Random(20)),
        true,
        fleet ->
            new RiskTrainer(List.of("heat"), Map.of(), new Horizon(12, true), 0.5, 1)
                .train(fleet, Renewal.addTo(Map.of("age", "age"), ReadOptions.defaults(), false))
                .model());
  }

  public static <T> T learn(
      List<Reading> readings, boolean renews, Function<FleetHistory, T> learner) {
    return learn(
        readings,
        new LifeCutter(
            new LifeCutter.Rules(List.of("heat"), true, renews),
            new TrainingLog(Optional.empty()),
            new Counts()),
        learner);
  }

  public static <T> T learn(
      List<Reading> readings, LifeCutter cutter, Function<FleetHistory, T> learner) {
    try (ReadingsByAsset sorted = new ReadingsByAsset()) {
      readings.forEach(sorted);
      try (SpilledHistory fleet = cutter.cut(sorted, (purpose, done, total) -> {})) {
        return learner.apply(fleet);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static List<Reading> readings(Random random) {
    List<Reading> readings = new ArrayList<>();
    for (int asset = 0; asset < 30; asset++) {
      int life = 14 + random.nextInt(12);
      int start = random.nextInt(16);
      for (int age = 0; age <= life && start + age < 32; age++) {
        boolean odd = random.nextInt(30) == 0;
        readings.add(
            Reading.builder(SCHEMA, "a" + asset, (start + age) * 4 * Micros.HOUR)
                .cohort("c" + asset % 2)
                .group("g" + random.nextInt(3))
                .age(age)
                .failed(age == life)
                .mode(age == life ? "m" + life % 2 : "")
                .label(odd)
                .measure(0, random.nextGaussian() + 20.0 * age / life + (odd ? 40 : 0))
                .position(readings.size())
                .build());
      }
    }
    return readings;
  }

  /** The batches of a source that sees bounded disorder, shuffled and partly repeated. */
  public static List<Batch> batches(List<Reading> readings, Random random, boolean ends) {
    Map<Reading, Long> arrival = new HashMap<>();
    readings.forEach(reading -> arrival.put(reading, reading.clock() + random.nextLong(DISORDER)));
    List<Batch> batches = new ArrayList<>();
    ReadingPacker packer = new ReadingPacker(ReadingPacker.dispatcher(LANES), batches::add);
    for (Reading reading : readings.stream().sorted(Comparator.comparing(arrival::get)).toList()) {
      packer.add(reading);
      if (random.nextInt(60) == 0) {
        packer.flush(reading.clock() - DISORDER);
      }
    }
    packer.flush(ends ? Batch.END : 3 * Micros.DAY);
    batches.addAll(List.copyOf(batches.subList(0, 20)));
    for (int i = 0; i < batches.size(); i++) {
      Collections.swap(batches, i, Math.min(batches.size() - 1, i + random.nextInt(12)));
    }
    return batches;
  }
}
