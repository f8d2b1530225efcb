package dev.wearline.peers.sql;

import de.siegmar.fastcsv.writer.CsvWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The table measures of the pumps, by day and site and by site. One scan sums up each day, and the
 * whole input's figures are merged from those, which is faster than grouping sets.
 */
final class PumpStats {
  private static final List<String> SENSORS =
      IntStream.rangeClosed(1, 40).mapToObj(sensor -> "s" + sensor).toList();

  private static final String FIGURES = "count(#), avg(#), var_pop(#), min(#), max(#)";
  private static final int FIGURES_EACH = 5;

  private PumpStats() {}

  /** What a sensor gave at a site. The squares are those of the deviations from the mean. */
  private record Sum(double count, double mean, double squares, double min, double max) {
    static Sum of(List<String> cells) {
      double[] all = cells.stream().mapToDouble(Double::parseDouble).toArray();
      return new Sum(all[0], all[1], all[2] * all[0], all[3], all[4]);
    }

    Sum and(Sum other) {
      double gap = other.mean - mean;
      double share = other.count / (count + other.count);
      return new Sum(
          count + other.count,
          mean + gap * share,
          squares + other.squares + gap * gap * count * share,
          Math.min(min, other.min),
          Math.max(max, other.max));
    }
  }

  /** The SQL type of each column of a file. */
  static Map<String, String> types(Path input) {
    Map<String, String> types = new LinkedHashMap<>();
    types.put("time", "TIMESTAMP");
    types.put("pump", "STRING");
    types.put("site", "STRING");
    if (isLong(input)) {
      types.put("sensor", "STRING");
      types.put("value", "DOUBLE");
    } else {
      SENSORS.forEach(sensor -> types.put(sensor, "DOUBLE"));
    }
    return types;
  }

  static void run(SqlStats engine, Path input, Path output) throws IOException, SQLException {
    engine.open(input.toString(), types(input));
    String figures =
        isLong(input)
            ? "sensor, " + FIGURES.replace("#", "value")
            : SENSORS.stream()
                .map(sensor -> FIGURES.replace("#", sensor))
                .collect(Collectors.joining(", "));
    List<List<String>> days =
        engine.query("SELECT CAST(time AS DATE), site, " + figures + " FROM source GROUP BY ALL");
    Map<List<String>, Sum> sums = new LinkedHashMap<>();
    for (List<String> day : days.subList(1, days.size())) {
      List<String> sensors = isLong(input) ? day.subList(2, 3) : SENSORS;
      int first = day.size() - sensors.size() * FIGURES_EACH;
      for (int i = 0; i < sensors.size(); i++) {
        int at = first + i * FIGURES_EACH;
        Sum sum = Sum.of(day.subList(at, at + FIGURES_EACH));
        sums.put(List.of("1d", day.get(0) + "T00:00:00Z", day.get(1), sensors.get(i)), sum);
        sums.merge(List.of("all", "", day.get(1), sensors.get(i)), sum, Sum::and);
      }
    }
    write(sums, Files.createDirectories(output).resolve("measures.csv"));
  }

  private static void write(Map<List<String>, Sum> sums, Path file) throws IOException {
    try (CsvWriter table = CsvWriter.builder().build(file)) {
      table.writeRecord(
          "window", "ts", "group", "measure", "count", "mean", "stddev", "min", "max");
      sums.forEach(
          (key, sum) -> {
            List<String> cells = new ArrayList<>(key);
            cells.add(Long.toString((long) sum.count));
            List.of(sum.mean, Math.sqrt(sum.squares / (sum.count - 1)), sum.min, sum.max)
                .forEach(figure -> cells.add(figure.toString()));
            table.writeRecord(cells);
          });
    }
  }

  private static boolean isLong(Path input) {
    return input.toString().endsWith("long_form.csv");
  }
}
