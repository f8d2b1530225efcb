package dev.wearline.bench.accuracy;

import de.siegmar.fastcsv.reader.NamedCsvRecord;
import dev.wearline.bench.Product;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Remaining life at each test unit's last cycle, for every C-MAPSS set in a folder. */
final class LifeAccuracy {
  private static final double CAP = 125;
  private static final int CUTS = 3;

  private LifeAccuracy() {}

  static void print(Path data, Path work) throws IOException {
    for (String set : List.of("FD001", "FD002", "FD003", "FD004")) {
      if (Files.exists(data.resolve("RUL_" + set + ".txt"))) {
        trial(
            set,
            set,
            data,
            work,
            "--runToFailure",
            "--input=" + data.resolve("train_" + set + "*"));
        for (int seed = 1; seed <= CUTS; seed++) {
          Path cut = work.resolve("cut.csv");
          CutRuns.write(data, "train_" + set + "*", seed, cut);
          trial(set + ", cut " + seed, set, data, work, "--failure=failed", "--input=" + cut);
        }
      }
    }
  }

  private static void trial(
      String name, String set, Path data, Path work, String marks, String input)
      throws IOException {
    Path model = work.resolve(set + ".json");
    double seconds = Product.run("train", "--task=rul", marks, input, "--model=" + model);
    Product.run(
        "predict",
        "--model=" + model,
        "--input=" + data.resolve("test_" + set + "*"),
        "--output=" + work.resolve(set),
        "--overwrite");
    score(
        name,
        seconds,
        Product.table(work.resolve(set), "predictions"),
        Files.readAllLines(data.resolve("RUL_" + set + ".txt")));
  }

  private static void score(
      String set, double seconds, List<NamedCsvRecord> predictions, List<String> truths) {
    Map<Integer, NamedCsvRecord> last = new TreeMap<>();
    predictions.forEach(row -> last.put(Integer.valueOf(row.getField("asset")), row));
    double bias = 0;
    double capped = 0;
    double uncapped = 0;
    double penalty = 0;
    double covered = 0;
    for (Map.Entry<Integer, NamedCsvRecord> unit : last.entrySet()) {
      double whole = Double.parseDouble(truths.get(unit.getKey() - 1));
      double truth = Math.min(CAP, whole);
      double error = Product.number(unit.getValue(), "rul") - truth;
      bias += error;
      capped += error * error;
      uncapped += Math.pow(error + truth - whole, 2);
      penalty += Math.expm1(error < 0 ? -error / 13 : error / 10);
      covered +=
          Product.number(unit.getValue(), "rul_low") <= truth
                  && truth <= Product.number(unit.getValue(), "rul_high")
              ? 1
              : 0;
    }
    Product.say(
        "rul on %s: bias %.1f; RMSE %.2f capped, %.2f uncapped; PHM08 score %.0f, capped; coverage %.1f%%; trained in %.0f s",
        set,
        bias / last.size(),
        Math.sqrt(capped / last.size()),
        Math.sqrt(uncapped / last.size()),
        penalty,
        100 * covered / last.size(),
        seconds);
  }
}
