package dev.wearline.bench.accuracy;

import static java.util.Objects.requireNonNull;

import de.siegmar.fastcsv.reader.NamedCsvRecord;
import dev.wearline.bench.Product;
import dev.wearline.transforms.time.Durations;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;

/**
 * The figures of {@code health} on the generated plant. A part's wear shows in the sensors in about
 * its last 1,500 running hours, so a pump counts as healthy until 90 days before any work on it.
 */
final class PlantAccuracy {
  private static final Duration SHOWS = Duration.ofDays(90);

  /** The sensors that each component's wear moves. */
  private static final Map<String, Set<String>> SENSORS =
      Map.of(
          "seal",
          Set.of("pressure"),
          "bearing",
          Set.of("vibration", "temperature", "current"),
          "impeller",
          Set.of("flow", "vibration"));

  private PlantAccuracy() {}

  static void print(Path folder, String every) throws IOException {
    Product.run(
        "generate",
        "--kind=plant",
        "--assets=60",
        "--days=730",
        "--every=" + every,
        "--output=" + folder,
        "--overwrite");
    Path fleet = folder.resolve("_fleet.yaml");
    Files.writeString(
        fleet,
        Files.readString(fleet)
            .replaceFirst("(?s)analyses:.*", "analyses: {health: {'off': speed<1}}\n"));
    Path output = folder.resolveSibling("plant-results");
    Product.run("run", fleet, "--output=" + output, "--overwrite");
    Map<String, NavigableMap<Instant, NamedCsvRecord>> rows =
        byPump(Product.table(output.resolve("health"), "health"), "asset", "ts");
    List<NamedCsvRecord> orders =
        Product.table(folder, "orders").stream()
            .filter(order -> !order.getField("type").equals("PM03"))
            .toList();
    Map<String, NavigableMap<Instant, NamedCsvRecord>> work = byPump(orders, "equipment", "start");
    Predicate<NamedCsvRecord> isHealthy =
        row -> {
          Instant time = timeOf(row, "ts");
          return work.getOrDefault(row.getField("asset"), new TreeMap<>())
                  .subMap(time, true, time.plus(SHOWS), true)
                  .isEmpty()
              && time.plus(SHOWS)
                  .isBefore(requireNonNull(rows.get(row.getField("asset"))).lastKey());
        };
    double years =
        rows.values().stream()
                .flatMap(own -> own.values().stream())
                .filter(row -> !row.getField("state").equals("LEARNING"))
                .filter(isHealthy)
                .count()
            * (double) Durations.parse("every", every).toMinutes()
            / (365.25 * 1440);
    Product.say(
        "health on the plant, read every %s: %.2f alerts in a healthy pump's year",
        every,
        Product.table(output.resolve("health"), "alerts").stream().filter(isHealthy).count()
            / years);
    printFailures(orders, rows, work);
  }

  private static void printFailures(
      List<NamedCsvRecord> orders,
      Map<String, NavigableMap<Instant, NamedCsvRecord>> rows,
      Map<String, NavigableMap<Instant, NamedCsvRecord>> work) {
    Map<String, Instant> latest = new HashMap<>();
    int failures = 0;
    int clear = 0;
    int caughtOfClear = 0;
    int caught = 0;
    for (NamedCsvRecord order : orders) {
      Instant time = timeOf(order, "start");
      Instant before = latest.put(order.getField("equipment") + order.getField("component"), time);
      if (order.getField("type").equals("PM01")
          && (before == null || before.isBefore(time.minus(Duration.ofDays(1))))) {
        Collection<NamedCsvRecord> lately =
            rows.getOrDefault(order.getField("equipment"), new TreeMap<>())
                .subMap(time.minus(Duration.ofDays(14)), time)
                .values();
        Set<String> sensors = requireNonNull(SENSORS.get(order.getField("component")));
        boolean isCaught =
            lately.stream()
                .anyMatch(row -> sensors.contains(row.getField("blame").split(";", 2)[0]));
        boolean isClear =
            !lately.isEmpty()
                && lately.stream().noneMatch(row -> row.getField("state").equals("LEARNING"))
                && requireNonNull(work.get(order.getField("equipment")))
                    .subMap(time, time.plus(SHOWS))
                    .values()
                    .stream()
                    .allMatch(
                        next -> next.getField("component").equals(order.getField("component")));
        failures++;
        caught += isCaught ? 1 : 0;
        clear += isClear ? 1 : 0;
        caughtOfClear += isClear && isCaught ? 1 : 0;
      }
    }
    Product.say(
        "  flagged in their last two weeks with a right sensor first: %.1f%% of %d failures, and %.1f%% of the %d with no learning in that time and no other part near its end",
        100.0 * caught / failures, failures, 100.0 * caughtOfClear / clear, clear);
  }

  private static Map<String, NavigableMap<Instant, NamedCsvRecord>> byPump(
      List<NamedCsvRecord> rows, String pump, String time) {
    Map<String, NavigableMap<Instant, NamedCsvRecord>> all = new HashMap<>();
    rows.forEach(
        row ->
            all.computeIfAbsent(row.getField(pump), unused -> new TreeMap<>())
                .put(timeOf(row, time), row));
    return all;
  }

  private static Instant timeOf(NamedCsvRecord row, String column) {
    String text = row.getField(column);
    return Instant.parse(text.endsWith("Z") ? text : text.replace(' ', 'T') + ":00Z");
  }
}
