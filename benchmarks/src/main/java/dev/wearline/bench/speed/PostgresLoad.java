package dev.wearline.bench.speed;

import dev.wearline.bench.Product;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Times {@code life} into PostgreSQL, in a heap of 1 GB, against psql's copy of its forecasts
 * alone.
 */
record PostgresLoad(Fleet fleet, Path folder) {
  private static final String SAME_ROWS =
      "DO $$ BEGIN ASSERT NOT EXISTS ((TABLE ours.forecasts EXCEPT ALL TABLE copied) UNION ALL (TABLE copied EXCEPT ALL TABLE ours.forecasts)); END $$";

  void print(int repeats) throws IOException {
    Path files = folder.resolve("results/postgres");
    double[][] seconds = new double[4][repeats];
    try (LocalPostgres postgres = new LocalPostgres()) {
      for (int repeat = 0; repeat < repeats; repeat++) {
        seconds[0][repeat] = life(files, "--overwrite");
        postgres.psql("CHECKPOINT");
        seconds[1][repeat] = life(postgres.address() + "?schema=ours");
        postgres.psql("CREATE TABLE copied (LIKE ours.forecasts INCLUDING ALL); CHECKPOINT");
        seconds[2][repeat] =
            postgres.psql("\\copy copied FROM '" + files.resolve("forecasts.csv") + "' CSV HEADER");
        postgres.psql("CHECKPOINT");
        seconds[3][repeat] = life(postgres.address() + "?schema=ours");
        postgres.psql(SAME_ROWS);
        postgres.psql("DROP TABLE copied; DROP SCHEMA ours CASCADE");
      }
    }
    try (Stream<String> lines = Files.lines(files.resolve("forecasts.csv"))) {
      Product.say(
          "%,d forecasts: life to CSV %.1f s, to PostgreSQL %.1f s, psql's copy %.1f s, ratio %.2f (goal 2); a rerun that replaces every row %.1f s",
          lines.count() - 1,
          Measured.median(seconds[0]),
          Measured.median(seconds[1]),
          Measured.median(seconds[2]),
          Measured.median(seconds[1]) / Measured.median(seconds[2]),
          Measured.median(seconds[3]));
    }
  }

  private double life(Object output, String... more) throws IOException {
    List<String> command =
        new ArrayList<>(
            Product.command(
                "life", "--input=" + fleet.input(Fleet.Source.CSV), "--output=" + output));
    command.addAll(List.of(more));
    ProcessBuilder process = new ProcessBuilder(command);
    process.environment().put("WEARLINE_JAVA_OPTS", "-Xmx1g");
    return Measured.of(process).seconds();
  }
}
