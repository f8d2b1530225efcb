package dev.wearline.bench.accuracy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import dev.wearline.bench.Product;
import dev.wearline.models.anomaly.Confusion;
import dev.wearline.models.anomaly.NearbySettings;
import dev.wearline.models.anomaly.NoveltyChoice;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Prints every accuracy figure of the manual. Its argument is the folder with data/ and expected/.
 */
public final class Accuracy {
  private static final Path WORK = Path.of("out", "accuracy");

  private Accuracy() {}

  public static void main(String[] args) throws IOException {
    Path shared = Path.of(args[0]);
    Path data = shared.resolve("data");
    List<Series> labelled = new ArrayList<>();
    for (String file : List.of("spikes.csv", "cpu4.csv")) {
      for (String detector : List.of("ratio", "spike")) {
        Series series =
            Series.of(
                flags(data.resolve("series").resolve(file), detector),
                JsonNodeFactory.instance.arrayNode());
        Confusion counts = series.confusion();
        Product.say(
            "%s on %s: precision %.3f, recall %.3f, F1 %.3f",
            detector, file, counts.precision(), counts.recall(), counts.f1());
        if (detector.equals("spike")) {
          labelled.add(series);
        }
      }
    }
    NearbySettings.ofSpike(labelled);
    SortedMap<String, Series> nab = nab(shared);
    NoveltyChoice.print(
        List.copyOf(nab.values()), nab.keySet().stream().map(Accuracy::familyOf).toList());
    growth(data.resolve("backblaze-2013"));
    new HealthAccuracy(data.resolve("sensors"), WORK.resolve("health")).print();
    for (String every : List.of("6h", "1h")) {
      PlantAccuracy.print(WORK.resolve("plant"), every);
    }
    LifeAccuracy.print(data.resolve("cmapss"), WORK);
    RiskAccuracy.print(data.resolve("backblaze-weekly"), WORK);
  }

  private static List<NamedCsvRecord> flags(Path input, String detector) throws IOException {
    Product.run(
        "anomalies",
        "--input=" + input,
        "--detector=" + detector,
        "--flagsOnly=" + detector.equals("growth"),
        "--output=" + WORK.resolve("flags"),
        "--overwrite");
    return Product.table(WORK.resolve("flags"), "flags");
  }

  /** The folder of the benchmark that a series comes from. */
  private static String familyOf(String series) {
    return Stream.of(
            "art_.*",
            "Twitter_.*",
            "exchange-.*",
            "(TravelTime|occupancy|speed)_.*",
            "(ec2_(?!request)|rds_|grok_|elb_).*")
        .filter(series::matches)
        .findFirst()
        .orElse("known causes");
  }

  private static SortedMap<String, Series> nab(Path shared) throws IOException {
    JsonNode windows =
        new ObjectMapper().readTree(shared.resolve("expected/nab-windows.json").toFile());
    SortedMap<String, Series> all = new TreeMap<>();
    flags(shared.resolve("data/nab"), "novelty").stream()
        .collect(
            Collectors.groupingBy(row -> row.getField("asset"), TreeMap::new, Collectors.toList()))
        .forEach((name, rows) -> all.put(name, Series.of(rows, windows.required(name + ".csv"))));
    Function<Predicate<Series.Point>, NabScore> total =
        detected ->
            all.values().stream()
                .map(series -> series.nab(detected))
                .reduce(NabScore.NONE, NabScore::plus);
    NabScore usual = total.apply(Series.Point::flagged);
    double best =
        IntStream.rangeClosed(20, 150)
            .mapToDouble(threshold -> total.apply(point -> point.score() > threshold).percent())
            .max()
            .orElseThrow();
    Product.say(
        "novelty on %d NAB series: %.1f at the default threshold (%d of %d windows, %d false alarms in %,d readings), %.1f at the best cut of its scores",
        all.size(),
        usual.percent(),
        usual.found(),
        usual.windows(),
        usual.falseAlarms(),
        all.values().stream().mapToInt(series -> series.points().size()).sum(),
        best);
    return all;
  }

  private static void growth(Path disks) throws IOException {
    Map<String, Instant> firstFlags = new HashMap<>();
    flags(disks, "growth")
        .forEach(
            row ->
                firstFlags.putIfAbsent(row.getField("asset"), Instant.parse(row.getField("ts"))));
    Path stats = WORK.resolve("stats");
    Product.run("stats", "--input=" + disks, "--output=" + stats, "--overwrite");
    Map<String, Instant> failures = new HashMap<>();
    Product.table(stats, "failed_assets").stream()
        .filter(row -> row.getField("window").equals("1d"))
        .forEach(
            row -> failures.putIfAbsent(row.getField("asset"), Instant.parse(row.getField("ts"))));
    double healthy =
        Product.table(stats, "ages_by_outcome").stream()
                .filter(row -> row.getField("window").equals("all"))
                .mapToDouble(row -> Product.number(row, "count"))
                .sum()
            - failures.size();
    double[] days =
        failures.entrySet().stream()
            .filter(failure -> firstFlags.containsKey(failure.getKey()))
            .mapToDouble(
                failure ->
                    (double)
                        Duration.between(firstFlags.get(failure.getKey()), failure.getValue())
                            .toDays())
            .filter(lead -> lead >= 0)
            .sorted()
            .toArray();
    double[] ahead = Arrays.stream(days).filter(lead -> lead > 0).toArray();
    long flaggedHealthy =
        firstFlags.keySet().stream().filter(asset -> !failures.containsKey(asset)).count();
    Product.say(
        "growth on %s: flagged %d of %d failed drives, %d of them before their last day by a median of %.1f days, and %d of %,.0f healthy ones (%.2f%%)",
        disks.getFileName(),
        days.length,
        failures.size(),
        ahead.length,
        StatUtils.percentile(ahead, 50),
        flaggedHealthy,
        healthy,
        100 * flaggedHealthy / healthy);
  }
}
