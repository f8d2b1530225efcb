package dev.wearline.bench.speed;

import dev.wearline.bench.Product;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Holds the results of each trial to those of the first one that did the same work. */
final class Referee {
  private final Map<List<Object>, Path> firstResults = new HashMap<>();

  void check(Trial trial, Path results) throws IOException {
    if (trial.job() == Trial.Job.FLEET) {
      for (Map.Entry<String, Trial.Job> each : Trial.Job.ofFleet().entrySet()) {
        check(trial, each.getValue(), results.resolve(each.getKey()));
      }
    } else if (trial.job() == Trial.Job.CONVERT) {
      // A converted file is right if it gives the statistics of its input.
      Path tables = results.resolve("stats");
      List<Object> command = new ArrayList<>(List.of("stats", "--window=1d,all"));
      command.add("--input=" + results.resolve(Subject.CONVERTED));
      command.add("--output=" + tables);
      command.addAll(trial.fleet().roles(Fleet.Source.PARQUET));
      Product.run(command.toArray());
      check(trial, Trial.Job.STATS, tables);
    } else {
      check(trial, trial.job(), results);
    }
  }

  private void check(Trial trial, Trial.Job job, Path tables) throws IOException {
    Path first =
        firstResults.computeIfAbsent(
            List.of(trial.fleet(), job, trial.source().isTopic()), work -> tables);
    if (trial.fleet() instanceof Pumps) {
      SameTables.check(first, tables, "measures");
    } else {
      SameTables.check(first, tables);
    }
  }
}
