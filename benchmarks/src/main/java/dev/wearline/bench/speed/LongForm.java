package dev.wearline.bench.speed;

import dev.wearline.bench.Product;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Times the same values in long form and in wide form, in a heap of 1 GB. */
record LongForm(Path folder) {
  private static final int MACHINES = 500;
  private static final int TAGS = 20;
  private static final int MINUTES = 2000;

  void print(List<String> runners, int repeats) throws IOException {
    Path wide = folder.resolve("wide-form.csv");
    Path tall = folder.resolve("long-form.csv");
    write(wide, tall);
    for (String runner : runners) {
      double[] wideSeconds = new double[repeats];
      double[] tallSeconds = new double[repeats];
      for (int repeat = 0; repeat < repeats; repeat++) {
        wideSeconds[repeat] = time(runner, wide, "--asset=machine");
        tallSeconds[repeat] =
            time(runner, tall, "--tag=tag", "--tagPattern=(?<asset>[^.]+)\\.(?<measure>.+)");
      }
      SameTables.check(results(wide), results(tall));
      double wideRate = (double) Files.size(wide) / 1e6 / Measured.median(wideSeconds);
      double tallRate = (double) Files.size(tall) / 1e6 / Measured.median(tallSeconds);
      Product.say(
          "%s: wide form %.1f s at %.1f MB/s, long form %.1f s at %.1f MB/s, ratio %.2f (goal 0.5)",
          runner,
          Measured.median(wideSeconds),
          wideRate,
          Measured.median(tallSeconds),
          tallRate,
          tallRate / wideRate);
    }
  }

  private double time(String runner, Path input, String... options) throws IOException {
    List<String> command =
        new ArrayList<>(
            Product.command(
                "stats",
                "--window=1d,all",
                "--time=time",
                "--input=" + input,
                "--runner=" + runner,
                "--overwrite",
                "--output=" + results(input)));
    command.addAll(List.of(options));
    ProcessBuilder process = new ProcessBuilder(command);
    process.environment().put("WEARLINE_JAVA_OPTS", "-Xmx1g");
    return Measured.of(process).seconds();
  }

  private Path results(Path input) {
    return folder.resolve("results").resolve(String.valueOf(input.getFileName()));
  }

  /** The long form is in the order of its tags, as a historian exports it. */
  private static void write(Path wide, Path tall) throws IOException {
    List<String> times =
        IntStream.range(0, MINUTES)
            .mapToObj(
                minute ->
                    Instant.parse("2025-01-01T00:00:00Z").plusSeconds(60L * minute).toString())
            .toList();
    try (Writer byRow = Files.newBufferedWriter(wide);
        Writer byTag = Files.newBufferedWriter(tall)) {
      byRow.write(
          IntStream.range(0, TAGS)
              .mapToObj(tag -> ",sensor" + tag)
              .collect(Collectors.joining("", "machine,time", "\n")));
      byTag.write("tag,time,value\n");
      SplittableRandom random = new SplittableRandom(1);
      for (int machine = 0; machine < MACHINES; machine++) {
        int[] values = random.ints((long) TAGS * MINUTES, 1000, 10_000).toArray();
        for (int i = 0; i < values.length; i++) {
          byTag.write(
              "P"
                  + machine
                  + ".sensor"
                  + i / MINUTES
                  + ","
                  + times.get(i % MINUTES)
                  + ","
                  + values[i] / 100.0
                  + "\n");
          int minute = i / TAGS;
          int tag = i % TAGS;
          byRow.write(
              (tag == 0 ? "P" + machine + "," + times.get(minute) : "")
                  + ","
                  + values[tag * MINUTES + minute] / 100.0
                  + (tag == TAGS - 1 ? "\n" : ""));
        }
      }
    }
  }
}
