package dev.wearline.bench.speed;

import dev.wearline.transforms.storage.Location;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** One line of the comparison. */
record Trial(Fleet fleet, Fleet.Source source, Job job, int cores, Subject subject) {
  /** Leaves the size of the heap to the launcher, and to a peer's JVM. */
  static final String DEFAULT_HEAP = "default";

  enum Job {
    STATS,
    LIFE,
    /** Without a forecast for every reading. */
    LIFE_ALERTS,
    GROWTH,
    /** One fleet file with three of the jobs above. */
    FLEET,
    /** From CSV to Parquet. */
    CONVERT;

    /** The jobs that a fleet file runs at once, by the names of their analyses. */
    static Map<String, Job> ofFleet() {
      return Map.of("stats", STATS, "life", LIFE, "anomalies", GROWTH);
    }
  }

  static List<Trial> all(
      Fleet fleet,
      List<Fleet.Source> sources,
      List<Job> jobs,
      List<Integer> coreCounts,
      List<Subject> subjects) {
    List<Trial> trials = new ArrayList<>();
    for (Fleet.Source source : sources) {
      for (Job job : jobs) {
        for (int cores : coreCounts) {
          subjects.stream()
              .filter(subject -> fleet.has(job, source) && subject.does(fleet, job, source))
              .forEach(subject -> trials.add(new Trial(fleet, source, job, cores, subject)));
        }
      }
    }
    return trials;
  }

  Measured run(Fleet input, String heap, Path results) throws IOException {
    Location.of(results.toString()).delete();
    List<String> command = new ArrayList<>(List.of("taskset", "--cpu-list", "0-" + (cores - 1)));
    command.addAll(subject.command(job, input, source, heap, results));
    ProcessBuilder process = new ProcessBuilder(command);
    if (!heap.equals(DEFAULT_HEAP)) {
      process
          .environment()
          .merge("WEARLINE_JAVA_OPTS", "-Xmx" + heap, (own, ours) -> ours + " " + own);
    }
    return Measured.of(process);
  }

  Trial with(Job other) {
    return new Trial(fleet, source, other, cores, subject);
  }

  /** What trials must share for their times to be compared. */
  String work() {
    return (job
            + " of "
            + fleet.size()
            + " from "
            + source
            + " on "
            + cores
            + (cores == 1 ? " core" : " cores"))
        .toLowerCase(Locale.ROOT);
  }

  String label() {
    return work() + " by " + subject.label();
  }
}
