package dev.wearline.bench.accuracy;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import dev.wearline.bench.Product;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The risk of a disk's failure within 30 days, learned up to June 2015 and judged on the next five
 * months.
 */
final class RiskAccuracy {
  private static final long HORIZON = 30;
  private static final long FIRST_DAY = LocalDate.parse("2015-07-01").toEpochDay();
  private static final long LAST_DAY = LocalDate.parse("2015-12-01").toEpochDay();

  /** Rows are a week apart, so a drive that is seen this much later has outlived the horizon. */
  private static final long WATCHED = 24;

  private final Map<String, Drive> drives = new HashMap<>();
  private final DoubleStream.Builder failing = DoubleStream.builder();
  private final DoubleStream.Builder others = DoubleStream.builder();
  private final Map<String, Double> highestOfFailing = new HashMap<>();
  private final Map<String, Double> highestOfHealthy = new HashMap<>();
  private final Set<String> healthyAlerted = new HashSet<>();

  private record Drive(long lastDay, boolean fails) {}

  private RiskAccuracy() {}

  static void print(Path data, Path work) throws IOException {
    Path model = work.resolve("risk.json");
    Product.run(
        "train",
        "--task=risk",
        "--horizon=30d",
        "--input=" + data.resolve("2013*"),
        "--model=" + model);
    Product.run(
        "predict",
        "--model=" + model,
        "--input=" + data,
        "--output=" + work.resolve("risk"),
        "--overwrite");
    RiskAccuracy scores = new RiskAccuracy();
    try (CsvReader<NamedCsvRecord> rows =
        CsvReader.builder()
            .ofNamedCsvRecord(Product.text(data.resolve("2015-07-to-2015-12.csv.gz")))) {
      rows.forEach(
          row ->
              scores.drives.merge(
                  row.getField("serial_number"),
                  new Drive(
                      LocalDate.parse(row.getField("date")).toEpochDay(),
                      row.getField("failure").equals("1")),
                  (first, next) -> first.fails || first.lastDay > next.lastDay ? first : next));
    }
    try (CsvReader<NamedCsvRecord> rows =
        CsvReader.builder().ofNamedCsvRecord(work.resolve("risk/predictions.csv"))) {
      rows.forEach(scores::judge);
    }
    scores.print();
  }

  private void judge(NamedCsvRecord row) {
    long day = LocalDate.parse(row.getField("ts").substring(0, 10)).toEpochDay();
    String asset = row.getField("asset");
    Drive drive = drives.get(asset);
    if (drive == null
        || day < FIRST_DAY
        || day > LAST_DAY
        || drive.lastDay - day < (drive.fails ? 1 : WATCHED)) {
      return;
    }
    double probability =
        row.getField("probability").isEmpty() ? 0 : Product.number(row, "probability");
    boolean fails = drive.fails && drive.lastDay - day <= HORIZON;
    (fails ? failing : others).add(probability);
    if (fails || !drive.fails) {
      (fails ? highestOfFailing : highestOfHealthy).merge(asset, probability, Math::max);
    }
    if (!drive.fails && row.getField("predicted").equals("1")) {
      healthyAlerted.add(asset);
    }
  }

  private void print() {
    double[] positives = failing.build().sorted().toArray();
    double[] negatives = others.build().sorted().toArray();
    double precisions = 0;
    int below = 0;
    for (int i = 0; i < positives.length; i++) {
      while (below < negatives.length && negatives[below] < positives[i]) {
        below++;
      }
      precisions +=
          (double) (positives.length - i) / (positives.length - i + negatives.length - below);
    }
    Product.say(
        "risk on Backblaze: average precision %.3f; of %d failing drives, %.1f%% caught at 0.1%% false alarms and %.1f%% at 1%%; predicted over seen %.2f; %.2f%% of healthy drives alerted",
        precisions / positives.length,
        highestOfFailing.size(),
        caughtAt(0.1),
        caughtAt(1),
        (StatUtils.sum(positives) + StatUtils.sum(negatives)) / positives.length,
        100.0 * healthyAlerted.size() / highestOfHealthy.size());
  }

  private double caughtAt(double percent) {
    double level =
        StatUtils.percentile(
            highestOfHealthy.values().stream().mapToDouble(Double::doubleValue).toArray(),
            100 - percent);
    return 100.0
        * (double) highestOfFailing.values().stream().filter(score -> score > level).count()
        / highestOfFailing.size();
  }
}
