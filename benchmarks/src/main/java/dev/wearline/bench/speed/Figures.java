package dev.wearline.bench.speed;

import static java.util.Objects.requireNonNull;

import de.siegmar.fastcsv.writer.CsvWriter;
import dev.wearline.bench.Product;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;

/** The times of all trials. */
final class Figures {

  private final Map<Trial, List<Repeat>> repeats = new LinkedHashMap<>();

  private record Repeat(Measured whole, Measured startUp) {}

  /** Times are medians over the repeats. Start-up is the same command on 200 rows. */
  record Line(
      Trial trial,
      double seconds,
      double fastest,
      double slowest,
      double startUp,
      double rowsPerSecond,
      double peakMegabytes) {}

  void add(Trial trial, Measured whole, Measured startUp) {
    repeats.computeIfAbsent(trial, first -> new ArrayList<>()).add(new Repeat(whole, startUp));
  }

  List<Line> lines() {
    List<Line> lines = new ArrayList<>();
    repeats.forEach(
        (trial, all) -> {
          double[] seconds = all.stream().mapToDouble(repeat -> repeat.whole.seconds()).toArray();
          double median = StatUtils.percentile(seconds, 50);
          double startUp =
              StatUtils.percentile(
                  all.stream().mapToDouble(repeat -> repeat.startUp.seconds()).toArray(), 50);
          lines.add(
              new Line(
                  trial,
                  median,
                  StatUtils.min(seconds),
                  StatUtils.max(seconds),
                  startUp,
                  trial.fleet().rows() / (median - startUp),
                  all.stream()
                      .mapToDouble(repeat -> repeat.whole.peakMegabytes())
                      .max()
                      .orElseThrow()));
        });
    return lines;
  }

  void print() {
    Product.say("%nA size with an x is disks x days. Rows a second leave out the start-up.%n");
    Product.say(
        "| %-54s | %-15s | Seconds |     Range | Start-up | Rows a second | Peak MB |",
        "Work", "By");
    Product.say("|---|---|--:|--:|--:|--:|--:|");
    for (Line line : lines()) {
      Product.say(
          "| %-54s | %-15s | %7.1f | %4.1f-%4.1f | %8.1f | %,13.0f | %,7.0f |",
          line.trial.work(),
          line.trial.subject().label(),
          line.seconds,
          line.fastest,
          line.slowest,
          line.startUp,
          line.rowsPerSecond,
          line.peakMegabytes);
    }
    printSharesOfFleetFiles();
  }

  private void printSharesOfFleetFiles() {
    Map<Trial, Double> seconds =
        lines().stream().collect(Collectors.toMap(Line::trial, Line::seconds));
    for (Trial trial : repeats.keySet()) {
      double apart =
          Trial.Job.ofFleet().values().stream()
              .mapToDouble(job -> seconds.getOrDefault(trial.with(job), Double.NaN))
              .sum();
      if (trial.job() == Trial.Job.FLEET && !Double.isNaN(apart)) {
        Product.say(
            "The %s takes %.2f of the time of its three commands.",
            trial.label(), requireNonNull(seconds.get(trial)) / apart);
      }
    }
  }

  void writeCsv(Path file) throws IOException {
    try (CsvWriter csv = CsvWriter.builder().build(file)) {
      csv.writeRecord(
          "job",
          "source",
          "cores",
          "by",
          "rows",
          "seconds",
          "fastest",
          "slowest",
          "start_up",
          "rows_per_second",
          "peak_mb");
      for (Line line : lines()) {
        csv.writeRecord(
            Stream.<Object>of(
                    line.trial.job(),
                    line.trial.source(),
                    line.trial.cores(),
                    line.trial.subject(),
                    line.trial.fleet().rows(),
                    line.seconds,
                    line.fastest,
                    line.slowest,
                    line.startUp,
                    line.rowsPerSecond,
                    line.peakMegabytes)
                .map(cell -> cell.toString().toLowerCase(Locale.ROOT))
                .toList());
      }
    }
  }
}
