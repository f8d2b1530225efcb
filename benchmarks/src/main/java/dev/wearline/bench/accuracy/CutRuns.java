package dev.wearline.bench.accuracy;

import dev.wearline.bench.Product;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** C-MAPSS's runs to failure, cut at random ages so that 70% of the engines still run. */
final class CutRuns {
  private static final double RUNNING = 0.7;
  private static final int YOUNGEST = 30;

  private CutRuns() {}

  /**
   * Reads the files of a folder whose names match the glob. The result marks failures in column
   * {@code failed}.
   */
  static void write(Path folder, String glob, long seed, Path result) throws IOException {
    Map<Integer, List<String>> runs = new TreeMap<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, glob)) {
      for (Path file : files) {
        try (BufferedReader lines = Product.text(file)) {
          lines
              .lines()
              .map(line -> line.strip().replaceAll("\\s+", ","))
              .forEach(
                  line ->
                      runs.computeIfAbsent(
                              Integer.valueOf(line.substring(0, line.indexOf(','))),
                              id -> new ArrayList<>())
                          .add(line));
        }
      }
    }
    List<List<String>> all = List.copyOf(runs.values());
    double[] draws = new SplittableRandom(seed).doubles(all.size()).toArray();
    // Ages are cut evenly up to a limit. These are the limits from which on each engine is seen to
    // fail.
    double[] limits =
        IntStream.range(0, draws.length)
            .mapToDouble(i -> (all.get(i).size() - YOUNGEST) / draws[i])
            .sorted()
            .toArray();
    double limit = limits[(int) ((1 - RUNNING) * limits.length)] - 1e-6;
    List<String> lines = new ArrayList<>();
    lines.add(
        IntStream.rangeClosed(1, 21)
            .mapToObj(i -> "s" + i)
            .collect(Collectors.joining(",", "id,cycle,setting1,setting2,setting3,", ",failed")));
    for (int i = 0; i < draws.length; i++) {
      List<String> run = all.get(i);
      for (int age = 1; age <= Math.min(run.size(), YOUNGEST + draws[i] * limit); age++) {
        lines.add(run.get(age - 1) + (age == run.size() ? ",1" : ",0"));
      }
    }
    Files.write(result, lines);
  }
}
