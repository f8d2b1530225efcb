package dev.wearline.fleet;

import dev.wearline.transforms.decode.Layout;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Sample;
import dev.wearline.transforms.files.Samples;
import dev.wearline.transforms.formats.TableFile;
import dev.wearline.transforms.formats.TableFiles;
import dev.wearline.transforms.input.ColumnNames;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.storage.Location;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Which files of a folder are the readings: of all groups of files with the same columns, the one
 * with the most numbers. Files with a few columns more or fewer join it.
 *
 * @param inputs names those files and no others, in as few paths as it can
 * @param first is the first of them; empty if there are only logs
 * @param second is a sample of the second, if there is one
 * @param logs the logs and the register, each with its files
 * @param doubts say what was left out
 */
record FolderSurvey(
    List<Location> inputs,
    Optional<TableFile> first,
    Optional<Sample> second,
    Map<LogGuess, List<Location>> logs,
    List<String> doubts) {
  private static final int MOST_NAMED = 3;

  static FolderSurvey of(String folder, ReadOptions options) {
    List<String> doubts = new ArrayList<>();
    Set<Location> others = new HashSet<>();
    List<TableFile> files =
        TableFiles.openReadable(
            folder,
            options.formatHints(),
            note -> {},
            (content, reason) -> {
              others.add(content.file().orElseThrow());
              doubts.add("a file is left out: " + reason);
            });
    Map<Object, List<TableFile>> groups = new LinkedHashMap<>();
    files.forEach(
        file -> groups.computeIfAbsent(shapeOf(file), unused -> new ArrayList<>()).add(file));
    if (groups.isEmpty()) {
      throw new InputException(
          "no file in "
              + folder
              + " can be read as a table"
              + (doubts.isEmpty() ? "" : "; " + doubts.get(0)));
    }
    Map<LogGuess, List<Location>> logs = takeLogs(groups.values());
    logs.values().forEach(others::addAll);
    Optional<List<TableFile>> best =
        groups.values().stream()
            .filter(
                group ->
                    logs.keySet().stream().allMatch(LogGuess::isRegister)
                        || hasMeasures(Samples.of(group.get(0))))
            .max(Comparator.comparingDouble(FolderSurvey::bytesOfNumbers));
    if (best.isEmpty()) {
      groups
          .values()
          .forEach(
              group ->
                  doubts.add(
                      nameSome(group)
                          + " left out, having neither measures nor events of a known kind"));
      return new FolderSurvey(List.of(), Optional.empty(), Optional.empty(), logs, doubts);
    }
    List<TableFile> richest = best.get();
    List<TableFile> readings = new ArrayList<>(richest);
    for (List<TableFile> group : groups.values()) {
      if (group.equals(richest)) {
        continue;
      }
      if (differsByAFewMeasures(Samples.of(group.get(0)), Samples.of(richest.get(0)))) {
        readings.addAll(group);
      } else {
        group.forEach(file -> others.add(file.content().file().orElseThrow()));
        doubts.add(
            nameSome(group)
                + " left out, having other columns than the readings: "
                + String.join(", ", group.get(0).columns().stream().limit(8).toList())
                + "; a maintenance log goes under events, and a register under assets");
      }
    }
    Set<Location> own =
        readings.stream()
            .map(file -> file.content().file().orElseThrow())
            .collect(Collectors.toSet());
    return new FolderSurvey(
        cover(Location.of(folder), own, others),
        Optional.of(readings.get(0)),
        readings.stream().skip(1).findFirst().map(Samples::of),
        logs,
        doubts);
  }

  /**
   * Takes the logs and one register out of the groups. A register is of no use alone, so then it
   * stays.
   */
  private static Map<LogGuess, List<Location>> takeLogs(Collection<List<TableFile>> groups) {
    Map<LogGuess, List<Location>> logs = new LinkedHashMap<>();
    int all = groups.size();
    for (List<TableFile> group : groups) {
      // A log of failures and one of replacements may have the same columns.
      boolean isLog =
          LogGuess.of(group.get(0))
              .filter(
                  guess ->
                      !guess.isRegister()
                          || (all > 1 && logs.keySet().stream().noneMatch(LogGuess::isRegister)))
              .isPresent();
      if (isLog) {
        group.removeIf(
            file ->
                LogGuess.of(file)
                    .map(
                        guess ->
                            logs.computeIfAbsent(
                                    logs.keySet().stream()
                                        .filter(known -> known.keys().equals(guess.keys()))
                                        .findFirst()
                                        .orElse(guess),
                                    unused -> new ArrayList<>())
                                .add(file.content().file().orElseThrow()))
                    .isPresent());
      }
    }
    groups.removeIf(List::isEmpty);
    return logs;
  }

  private static boolean hasMeasures(Sample sample) {
    return IntStream.range(0, sample.names().size())
        .anyMatch(
            column ->
                sample.kind(column).isMeasure()
                    && !ColumnNames.simplify(sample.names().get(column))
                        .matches(".*id|asset|machine|unit"));
  }

  /** A log of work orders may be larger than the readings, but it is mostly text. */
  private static double bytesOfNumbers(List<TableFile> group) {
    Sample sample = Samples.of(group.get(0));
    double all = 1;
    double numbers = 1;
    for (int column = 0; column < sample.names().size(); column++) {
      int length = sample.present(column).stream().mapToInt(String::length).sum();
      all += length;
      numbers += sample.isNumeric(column) ? length : 0;
    }
    return numbers / all * group.stream().mapToLong(file -> file.content().size()).sum();
  }

  /**
   * Whether one has all columns of the other, and its further ones are numbers and under a third.
   */
  private static boolean differsByAFewMeasures(Sample first, Sample second) {
    Sample wide = first.names().size() > second.names().size() ? first : second;
    List<String> narrow = (wide.equals(first) ? second : first).names();
    List<Integer> further =
        IntStream.range(0, wide.names().size())
            .filter(column -> ColumnNames.indexOf(wide.names().get(column), narrow) < 0)
            .boxed()
            .toList();
    return further.size() == wide.names().size() - narrow.size()
        && 3 * further.size() < wide.names().size()
        && further.stream().allMatch(wide::isNumeric);
  }

  /** Backblaze's files gain columns over the years, and are still one input. */
  private static Object shapeOf(TableFile file) {
    Sample header =
        new Sample(file.content().name(), file.columns(), true, file.delimiter(), List.of());
    boolean isKnown =
        file.hasHeader() && !Set.of(Layout.CUSTOM, Layout.SERIES).contains(header.layout());
    return isKnown
        ? header.layout()
        : file.columns().stream().map(ColumnNames::simplify).sorted().toList();
  }

  /** The highest places under a folder that hold some of the own files, and none of the others. */
  private static List<Location> cover(Location place, Set<Location> own, Set<Location> others) {
    Predicate<Location> isInside =
        file -> file.equals(place) || file.path().startsWith(place.path() + "/");
    if (own.stream().noneMatch(isInside)) {
      return List.of();
    }
    if (!place.isFolder() || others.stream().noneMatch(isInside)) {
      return List.of(place);
    }
    try {
      return place.list().stream().flatMap(child -> cover(child, own, others).stream()).toList();
    } catch (IOException e) {
      throw new InputException(place.path(), e);
    }
  }

  private static String nameSome(List<TableFile> files) {
    return files.stream()
            .limit(MOST_NAMED)
            .map(file -> file.content().name())
            .collect(Collectors.joining(", "))
        + (files.size() > MOST_NAMED ? " and " + (files.size() - MOST_NAMED) + " more" : "")
        + (files.size() == 1 ? " is" : " are");
  }
}
