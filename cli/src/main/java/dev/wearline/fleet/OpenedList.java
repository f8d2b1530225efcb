package dev.wearline.fleet;

import dev.wearline.transforms.decode.Hints;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.decode.Sample;
import dev.wearline.transforms.files.Samples;
import dev.wearline.transforms.formats.TableFile;
import dev.wearline.transforms.formats.TableFiles;
import dev.wearline.transforms.input.BadRow;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Finds the list whose items are a nested file's readings, if there is one, and samples the file
 * with it opened.
 */
final class OpenedList {
  private static final int DEEPEST_LIST = 4;
  private static final Pattern KEY = Pattern.compile("\"([^\"\\\\]+)\":");

  Sample sample;

  /** The list's path with its brackets; empty if none is opened. */
  String path = "";

  /** What is said of lists that are left closed; empty if there are none. */
  String doubt = "";

  OpenedList(TableFile file, ReadOptions given) {
    sample = Samples.of(file);
    boolean mayOpen =
        !file.isDelimited()
            && !file.isWorkbook()
            && !given.columns().containsKey(Role.TAG)
            && given.measures().isEmpty();
    for (int depth = 0; mayOpen && depth < DEEPEST_LIST && listToOpen().isPresent(); depth++) {
      String list = listToOpen().orElseThrow();
      noteOtherLists(list);
      path = list + "[]";
      sample = Samples.of(TableFiles.reopen(file, given.withMeasures(List.of(path)).formatHints()));
    }
  }

  /**
   * A list holds the readings if its items are tags with values, or if nothing around it is a
   * reading.
   */
  private Optional<String> listToOpen() {
    List<String> names = sample.names();

    boolean hasReadings =
        sample.rows().size() > 1
            && IntStream.range(0, names.size())
                .anyMatch(
                    i ->
                        sample.kind(i).isMeasure()
                            && !Hints.leafOf(names.get(i))
                                .matches("seq.*|ts.*|.*time.*|.*id|version|count"));
    return IntStream.range(0, names.size())
        .filter(
            i ->
                names.get(i).startsWith(path)
                    && !names.get(i).matches("schema\\..*")
                    && KnownShapes.mayOpen(names.get(i), names))
        .filter(
            i ->
                sample.present(i).stream()
                    .anyMatch(
                        cell ->
                            (cell.startsWith("[{") || cell.startsWith("[["))
                                && (!hasReadings || holdsTags(cell))))
        .boxed()
        .max(
            Comparator.comparingLong(
                i -> sample.present(i).stream().mapToLong(String::length).sum()))
        .map(names::get);
  }

  private void noteOtherLists(String opened) {
    List<String> names = sample.names();
    List<String> others =
        IntStream.range(0, names.size())
            .filter(
                i ->
                    !names.get(i).equals(opened)
                        && KnownShapes.mayOpen(names.get(i), names)
                        && sample.present(i).stream().anyMatch(cell -> cell.startsWith("[{")))
            .mapToObj(names::get)
            .toList();
    if (!others.isEmpty()) {
      doubt =
          "only the list "
              + opened
              + " is read; each of "
              + String.join(", ", others)
              + " needs a run of its own";
    }
  }

  private static boolean holdsTags(String list) {
    List<String> keys =
        KEY.matcher(BadRow.shorten(list, 1000)).results().map(key -> key.group(1)).toList();
    return keys.stream().anyMatch(Hints::namesTags) && keys.stream().anyMatch(Hints::namesValues);
  }
}
