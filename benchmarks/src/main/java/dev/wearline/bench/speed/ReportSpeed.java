package dev.wearline.bench.speed;

import dev.wearline.bench.Product;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** The size of a large fleet's report, and how long Chromium takes to draw its ranked list. */
record ReportSpeed(Fleet fleet, Path folder) {
  void print(int repeats) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("report.yaml"),
            "readings: {input: '"
                + Path.of(fleet.input(Fleet.Source.CSV))
                    .toAbsolutePath()
                    .toString()
                    .replace("'", "''")
                + "'}\nanalyses: {stats: {}, life: {}, anomalies: {detector: growth, flagsOnly: true}}\n");
    Path results = folder.resolve("results").resolve("report");
    Path report = folder.resolve("report.html");
    Path blank =
        Files.writeString(folder.resolve("blank.html"), "<section data-card=\"machines\">");
    Product.run("run", file, "--output=" + results, "--overwrite");
    double making = Product.run("report", "--input=" + results, "--output=" + report);
    double[] seconds = new double[repeats];
    for (int i = 0; i < repeats; i++) {
      seconds[i] = secondsToOpen(report) - secondsToOpen(blank);
    }
    Arrays.sort(seconds);
    Product.say(
        "The report of %,d assets has %.1f MB, is made in %.0f s, and opens in %.1f s (%.1f to %.1f)",
        fleet.assets(),
        (double) Files.size(report) / 1e6,
        making,
        seconds[repeats / 2],
        seconds[0],
        seconds[repeats - 1]);
  }

  private double secondsToOpen(Path page) throws IOException {
    Path drawn = folder.resolve("drawn.html");
    long start = System.nanoTime();
    new ProcessBuilder(
            "chromium",
            "--headless",
            "--no-sandbox",
            "--disable-gpu",
            "--disable-background-networking",
            "--dump-dom",
            page.toUri().toString())
        .redirectOutput(drawn.toFile())
        .redirectError(ProcessBuilder.Redirect.DISCARD)
        .start()
        .onExit()
        .join();
    double seconds = (double) (System.nanoTime() - start) / 1e9;
    if (!Files.readString(drawn).contains("<section data-card=\"machines\"")) {
      throw new IOException("Chromium drew no list of machines for " + page);
    }
    return seconds;
  }
}
