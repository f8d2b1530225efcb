package dev.wearline.bench.speed;

import dev.wearline.bench.Product;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** The size of a large fleet's report, and how long Chromium takes to draw its ranked list. */
record ReportSpeed(Disks fleet, Path folder) {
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

    Product.run("run", file, "--output=" + results, "--overwrite");
    double making = Product.run("report", "--input=" + results, "--output=" + report);
    open(report, "--dump-dom");
    if (!Files.readString(folder.resolve("drawn.html"))
        .contains("<section data-card=\"machines\"")) {
      throw new IOException("Chromium drew no list of machines for " + report);
    }
    double[] seconds = new double[repeats];
    for (int i = 0; i < repeats; i++) {
      seconds[i] = open(report, "--screenshot=" + folder.resolve("report.png"));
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

  /** Returns the seconds from Chromium's start until it has done the task and ended. */
  private double open(Path page, String task) throws IOException {
    long start = System.nanoTime();
    int status =
        new ProcessBuilder(
                "chromium",
                "--headless",
                "--no-sandbox",
                "--disable-gpu",
                "--disable-background-networking",
                "--window-size=1280,900",
                task,
                page.toUri().toString())
            .redirectOutput(folder.resolve("drawn.html").toFile())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start()
            .onExit()
            .join()
            .exitValue();
    if (status != 0) {
      throw new IOException("Chromium could not open " + page);
    }
    return (double) (System.nanoTime() - start) / 1e9;
  }
}
