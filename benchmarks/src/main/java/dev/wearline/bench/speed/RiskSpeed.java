package dev.wearline.bench.speed;

import dev.wearline.bench.Product;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Times {@code train --task=risk} on Backblaze's weekly rows and on ten copies, and {@code predict}
 * beside {@code stats}.
 */
record RiskSpeed(Path data, Path folder, String heap) {
  private static final int COPIES = 10;

  void print() throws IOException {
    if (!Files.isDirectory(data)) {
      Product.say("risk is not timed, since %s is missing", data);
      return;
    }
    String model = "--model=" + folder.resolve("risk.json");
    String output = "--output=" + folder.resolve("results/risk");
    Measured once = run("train", "--task=risk", "--horizon=30d", "--input=" + data, model);
    Product.say("train: %.0f s and %.0f MB (goal 180 s)", once.seconds(), once.peakMegabytes());
    double stats = run("stats", "--input=" + data, output, "--overwrite").seconds();
    double predict = run("predict", model, "--input=" + data, output, "--overwrite").seconds();
    Product.say("predict: %.0f s, which is %.1f times stats (goal 4)", predict, predict / stats);
    Measured many = run("train", "--task=risk", "--horizon=30d", "--input=" + copies(), model);
    Product.say(
        "train on %d copies: %.0f s and %.0f MB", COPIES, many.seconds(), many.peakMegabytes());
  }

  private Measured run(String... arguments) throws IOException {
    ProcessBuilder process = new ProcessBuilder(Product.command((Object[]) arguments));
    process.environment().put("WEARLINE_JAVA_OPTS", "-Xmx" + heap);
    return Measured.of(process);
  }

  /** Each copy's drives have names of their own. */
  private Path copies() throws IOException {
    Path copies = Files.createDirectories(folder.resolve("weekly-copies"));
    try (DirectoryStream<Path> files = Files.newDirectoryStream(data, "*.csv.gz")) {
      for (Path file : files) {
        try (BufferedReader in = Product.text(file);
            Writer out = Files.newBufferedWriter(copies.resolve(file.getFileName() + ".csv"))) {
          out.write(in.readLine() + "\n");
          for (String line = in.readLine(); line != null; line = in.readLine()) {
            int serial = line.indexOf(',') + 1;
            for (int copy = 0; copy < COPIES; copy++) {
              out.write(line.substring(0, serial) + copy + line.substring(serial) + "\n");
            }
          }
        }
      }
    }
    return copies;
  }
}
