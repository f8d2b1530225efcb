package dev.wearline.serve.results;

import dev.wearline.replay.export.ResultTopics;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.kafka.KafkaAddress;
import dev.wearline.transforms.storage.Location;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The folders and topic prefixes that a user named. A folder is a run's, or holds those of runs.
 */
public final class ResultPlaces {
  private static final int MOST_RUNS = 20;

  private final List<Location> folders;
  private final List<KafkaAddress> prefixes;
  private final Map<KafkaAddress, List<String>> sections = new HashMap<>();
  private long lookedAt = System.nanoTime() - TopicsSource.LOOK_FOR_TOPICS_NANOS;

  public ResultPlaces(List<Location> folders, List<KafkaAddress> prefixes) {
    this.folders = folders;
    this.prefixes = prefixes;
  }

  /** Refuses what can never hold results. A run that has not started yet is no fault. */
  public void check() {
    for (Location folder : folders) {
      if (folder.exists() && !folder.isFolder()) {
        throw new InputException(
            folder + " is a file; name the folder that a job had as its --output");
      }
    }
    prefixes.forEach(KafkaAddress::allTopics);
  }

  /** Whether a folder is in S3 or HDFS. */
  public boolean areRemote() {
    return folders.stream().anyMatch(folder -> folder.local().isEmpty());
  }

  public void requireResults() throws IOException {
    check();
    for (Location folder : folders) {
      if (runsIn(folder).isEmpty()) {
        throw new InputException(
            folder + " holds no results; name the folder that a job had as its --output");
      }
    }
  }

  /** A way to open each run, by a name to show. Of too many, those that sort last are taken. */
  Map<String, Supplier<ResultSource>> find(List<String> faults) throws IOException {
    List<Location> found = new ArrayList<>();
    for (Location folder : folders) {
      found.addAll(runsIn(folder));
    }
    if (found.size() > MOST_RUNS) {
      faults.add(
          "there are "
              + found.size()
              + " runs, and only the last "
              + MOST_RUNS
              + " by name can be shown; name fewer");
      found.subList(0, found.size() - MOST_RUNS).clear();
    }
    boolean namesDiffer = found.stream().map(Location::name).distinct().count() == found.size();
    Map<String, Supplier<ResultSource>> runs = new LinkedHashMap<>();
    found.forEach(
        run -> runs.put(namesDiffer ? run.name() : run.path(), () -> new FolderSource(run)));
    prefixesOfRuns().forEach(prefix -> runs.put(prefix.toString(), () -> new TopicsSource(prefix)));
    return runs;
  }

  /** The prefixes that were named, and under each those of a fleet file's analyses. */
  private synchronized List<KafkaAddress> prefixesOfRuns() {
    if (System.nanoTime() - lookedAt >= TopicsSource.LOOK_FOR_TOPICS_NANOS) {
      try {
        prefixes.forEach(prefix -> sections.put(prefix, ResultTopics.sectionsUnder(prefix)));
      } catch (InputException brokerIsAway) {
        // The sources of the runs report this, and what was found before stays.
      }
      lookedAt = System.nanoTime();
    }
    return prefixes.stream()
        .flatMap(
            prefix ->
                Stream.concat(
                    Stream.of(prefix),
                    sections.getOrDefault(prefix, List.of()).stream().map(prefix::under)))
        .toList();
  }

  private static List<Location> runsIn(Location folder) throws IOException {
    if (FolderSource.isRun(folder)) {
      return List.of(folder);
    }
    return folder.isFolder()
        ? folder.list().stream()
            .filter(child -> !child.name().startsWith(".") && FolderSource.isRun(child))
            .toList()
        : List.of();
  }
}
