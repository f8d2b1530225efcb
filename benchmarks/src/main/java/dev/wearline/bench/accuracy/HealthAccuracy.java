package dev.wearline.bench.accuracy;

import static java.util.Objects.requireNonNull;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import dev.wearline.bench.Product;
import dev.wearline.models.anomaly.Confusion;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The figures of {@code health} on public data. Rows are judged one by one. */
final class HealthAccuracy {
  private static final Set<String> UNSEEN_FAULTS = Set.of("d03", "d09", "d15");

  private final Path data;
  private final Path output;

  private record Point(double score, boolean flagged, boolean labelled) {}

  /** Some rows of one asset, and the measures that were at fault in them. */
  private record Event(int first, int last, Set<String> atFault, Map<String, Double> shares) {
    double hits() {
      return shares.entrySet().stream()
              .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
              .limit(atFault.size())
              .filter(each -> atFault.contains(each.getKey()))
              .count()
          / (double) atFault.size();
    }
  }

  HealthAccuracy(Path data, Path output) {
    this.data = data;
    this.output = output;
  }

  void print() throws IOException {
    Confusion skab =
        confusionOf(
            run(
                    "--input=" + data.resolve("skab"),
                    "--time=datetime",
                    "--label=anomaly",
                    "--learnFor=400")
                .values()
                .stream()
                .flatMap(List::stream));
    Product.say(
        "health on SKAB: F1 %.3f, with %.1f%% of the normal rows flagged",
        skab.f1(), percentFlagged(skab));
    tennessee();
    servers("smd");
    servers("asd");
    bearings();
  }

  private Map<String, List<Point>> run(String... options) throws IOException {
    Product.run(
        Stream.concat(Stream.of("health", "--output=" + output, "--overwrite"), Stream.of(options))
            .toArray());
    Map<String, List<Point>> byAsset = new TreeMap<>();
    for (NamedCsvRecord row : Product.table(output, "health")) {
      if (!row.getField("score").isEmpty()) {
        byAsset
            .computeIfAbsent(row.getField("asset"), unused -> new ArrayList<>())
            .add(
                new Point(
                    Product.number(row, "score"),
                    row.getField("flag").equals("1"),
                    row.getField("label").equals("1")));
      }
    }
    return byAsset;
  }

  private Map<String, List<Point>> withHistory(String set, boolean expected) throws IOException {
    return run(
        "--history=" + data.resolve(set).resolve("history.csv.gz"),
        "--input=" + data.resolve(set).resolve("input.csv.gz"),
        "--asset=asset",
        "--time=time",
        "--label=label",
        "--expected=" + expected);
  }

  private void tennessee() throws IOException {
    Map<String, List<Point>> runs = withHistory("tep", false);
    double[] normal =
        requireNonNull(runs.remove("d00")).stream().mapToDouble(Point::score).sorted().toArray();
    double limit = normal[(int) Math.ceil(0.99 * (normal.length - 1))];
    runs.keySet().removeAll(UNSEEN_FAULTS);
    Product.say(
        "health on Tennessee Eastman: %.1f%% of the faulty rows lie above the normal run's 99th percentile",
        100
            * runs.values().stream()
                .mapToDouble(
                    rows ->
                        rows.stream().filter(row -> row.score > limit).count()
                            / (double) rows.size())
                .average()
                .orElseThrow());
  }

  private void servers(String set) throws IOException {
    Collection<List<Point>> servers = withHistory(set, true).values();
    Product.say(
        "health on %s: average precision %.3f, blame %.3f, at most %.1f%% of a server's normal rows flagged",
        set.toUpperCase(Locale.ROOT),
        servers.stream().mapToDouble(HealthAccuracy::averagePrecision).average().orElseThrow(),
        blame(set),
        servers.stream()
            .mapToDouble(rows -> percentFlagged(confusionOf(rows.stream())))
            .max()
            .orElseThrow());
  }

  private double blame(String set) throws IOException {
    Map<String, List<Event>> events = new HashMap<>();
    for (NamedCsvRecord row : Product.table(data.resolve(set), "blame")) {
      events
          .computeIfAbsent(row.getField("asset"), unused -> new ArrayList<>())
          .add(
              new Event(
                  (int) Product.number(row, "first_row"),
                  (int) Product.number(row, "last_row"),
                  Set.copyOf(List.of(row.getField("measures").split(";"))),
                  new TreeMap<>()));
    }
    try (CsvReader<NamedCsvRecord> rows =
        CsvReader.builder().ofNamedCsvRecord(output.resolve("expected.csv"))) {
      for (NamedCsvRecord row : rows) {
        int position = Integer.parseInt(row.getField("position"));
        events.getOrDefault(row.getField("asset"), List.of()).stream()
            .filter(event -> event.first <= position && position <= event.last)
            .forEach(
                event ->
                    event.shares.merge(
                        row.getField("measure"), Product.number(row, "share"), Double::sum));
      }
    }
    return events.values().stream()
        .flatMap(List::stream)
        .mapToDouble(Event::hits)
        .average()
        .orElseThrow();
  }

  private void bearings() throws IOException {
    run(
        "--input=" + data.resolve("ims-bearings-2.csv"),
        "--time=column1",
        "--timeFormat=yyyy.MM.dd.HH.mm.ss");
    List<NamedCsvRecord> rows = Product.table(output, "health");
    NamedCsvRecord first = Product.table(output, "alerts").get(0);
    Product.say(
        "health on the IMS bearings: the first alert comes %.1f days before the end, and says '%s'",
        Duration.between(
                    Instant.parse(first.getField("ts")),
                    Instant.parse(rows.get(rows.size() - 1).getField("ts")))
                .toMinutes()
            / 1440.0,
        first.getField("message"));
  }

  private static Confusion confusionOf(Stream<Point> points) {
    return points
        .map(point -> Confusion.EMPTY.plus(point.flagged, point.labelled))
        .reduce(Confusion.EMPTY, Confusion::plus);
  }

  private static double percentFlagged(Confusion counts) {
    return 100.0 * counts.falsePositives() / (counts.falsePositives() + counts.trueNegatives());
  }

  private static double averagePrecision(List<Point> points) {
    double found = 0;
    double sum = 0;
    int rank = 0;
    for (Point point :
        points.stream().sorted(Comparator.comparingDouble(each -> -each.score)).toList()) {
      rank++;
      found += point.labelled ? 1 : 0;
      sum += point.labelled ? found / rank : 0;
    }
    return sum / found;
  }
}
