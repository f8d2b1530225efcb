package dev.wearline.fleet;

import static java.util.Objects.requireNonNull;

import dev.wearline.transforms.decode.ColumnKind;
import dev.wearline.transforms.decode.Hints;
import dev.wearline.transforms.decode.QualityHints;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.decode.Sample;
import dev.wearline.transforms.decode.TimeParser;
import dev.wearline.transforms.input.ColumnNames;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Guesses the roles that a table's layout leaves open, from its columns' names and first values.
 */
final class RoleGuess {
  private static final String NAME_OF = "(id|name|no|nr|number|code)?";

  /** For each role, the simplified names that its column usually has. */
  private static final Map<Role, String> USUAL_NAMES =
      Map.of(
          Role.TIME, ".*(timestamp|datetime|date)|ts|time|at|when|day|epoch|tsms|tstamp",
          Role.ASSET,
              "(asset|machine|device|unit|serial|equipment|pump|motor|engine|truck|vehicle|turbine|compressor|disk|drive|host)"
                  + NAME_OF,
          Role.COHORT, "(cohort|model|make|kind|.*type)" + NAME_OF,
          Role.GROUP, "(group|site|plant|location|line|region|depot|station|area|vault)" + NAME_OF,
          Role.AGE,
              "age.*|(run|running|operating|engine|poweron|total)?(hours|hrs)|cycles?(index|count)?|km|miles|mileage|odometer.*|(hours|hrs|cycles|km|miles)since.*",
          Role.FAILURE, ".*(fail|failed|failure|broke|broken|breakdown)",
          Role.LABEL, "label|(is)?anomaly");

  /** The guessed columns. */
  final Map<Role, String> columns = new EnumMap<>(Role.class);

  /** What is uncertain, by the role that it is about. A role without a column may have a doubt. */
  final Map<Role, String> doubts = new EnumMap<>(Role.class);

  private final Sample sample;
  private final List<String> names;
  private final Set<String> taken;

  /** The known roles are those that the layout gives. The second sample is of another file. */
  RoleGuess(
      Sample sample,
      Optional<Sample> second,
      Map<Role, String> known,
      Predicate<String> mayHaveRole) {
    this.sample = sample;
    names = sample.names();
    taken =
        Stream.concat(
                known.values().stream().flatMap(value -> ColumnNames.listed(value, names).stream()),
                names.stream().filter(mayHaveRole.negate()))
            .map(ColumnNames::simplify)
            .collect(Collectors.toCollection(HashSet::new));
    if (!known.containsKey(Role.TIME)) {
      guessTime();
    }
    Map<Role, IntPredicate> fits =
        new EnumMap<>(
            Map.of(
                Role.ASSET,
                column -> true,
                Role.COHORT,
                column -> true,
                Role.GROUP,
                column -> true,
                Role.AGE,
                sample::isNumeric,
                Role.FAILURE,
                sample::isYesOrNo,
                Role.LABEL,
                sample::isYesOrNo));
    fits.forEach(
        (role, test) -> {
          if (!known.containsKey(role)) {
            take(
                role,
                free(column -> isNamedFor(role, column) && test.test(column)).stream()
                    .sorted(
                        Comparator.comparing(column -> role == Role.ASSET && distinct(column) < 2))
                    .toList(),
                "guessed from its name");
          }
        });
    if (known.containsKey(Role.TAG)
        && !known.containsKey(Role.ASSET)
        && !columns.containsKey(Role.ASSET)) {
      // In long form many rows share a time anyway, so that says nothing about machines.
      take(
          Role.ASSET,
          free(
              column ->
                  sample.kind(column).type() == ColumnKind.Type.TEXT
                      && !names.get(column).contains("[]")
                      && QualityHints.conditions(names.get(column), sample.present(column))
                          .isEmpty()
                      && 2 * distinct(column) <= sample.rows().size()),
          "guessed only because its values repeat");
      doubts.putIfAbsent(
          Role.ASSET, "no column looks like a machine's name, so each file is one machine");
    } else if (!known.containsKey(Role.ASSET) && !columns.containsKey(Role.ASSET)) {
      guessAssetByValues(
          columns.getOrDefault(Role.TIME, known.getOrDefault(Role.TIME, "")), second);
    }
  }

  private void guessTime() {
    List<Integer> dates = free(column -> sample.kind(column).type() == ColumnKind.Type.TIME);
    List<Integer> named =
        free(
            column -> isNamedFor(Role.TIME, column) && (dates.contains(column) || isEpoch(column)));
    // An item of a list knows its time better than the record around it.
    List<Integer> all =
        Stream.concat(named.stream(), dates.stream())
            .distinct()
            .sorted(Comparator.comparing(column -> !names.get(column).contains("[]")))
            .toList();
    List<Integer> clocks =
        free(
            column ->
                sample.kind(column).type() == ColumnKind.Type.TIME_OF_DAY
                    || (Hints.leafOf(names.get(column)).equals("time")
                        && !sample.present(column).isEmpty()
                        && mostly(column, cell -> cell.matches("0([.,]\\d+)?"))));
    if (all.isEmpty()) {
      doubts.put(Role.TIME, "no column looks like a time, so the order of the rows is the clock");
    } else if (!dates.contains(all.get(0))
        && (clocks.isEmpty() || !mostly(all.get(0), cell -> cell.length() <= 8))) {
      take(
          Role.TIME,
          all,
          mostly(all.get(0), cell -> cell.matches("\\d{10}(\\.\\d+)?|\\d{13}|\\d{16}|\\d{19}"))
              ? "its numbers are taken to count from 1970"
              : "its numbers are taken to be dates");
    } else if (!clocks.isEmpty()
        && mostly(all.get(0), cell -> cell.matches("[^:]*([T ]00:00(:00)?)?"))) {
      take(Role.TIME, all, "its times name no zone, and are read as UTC unless timeZone gives one");
      columns.merge(Role.TIME, "," + names.get(clocks.get(0)), String::concat);
      taken.add(ColumnNames.simplify(names.get(clocks.get(0))));
    } else {
      boolean hasClock =
          mostly(all.get(0), cell -> cell.contains(":") && !TimeParser.namesZone(cell));
      take(
          Role.TIME,
          all,
          hasClock ? "its times name no zone, and are read as UTC unless timeZone gives one" : "");
    }
  }

  /** Of the columns whose few names repeat, the one with the most names is the likeliest. */
  private void guessAssetByValues(String time, Optional<Sample> second) {
    List<String> times = timesIn(sample, time);
    if (times.size() == sample.rows().size() && 2 * new HashSet<>(times).size() <= times.size()) {
      take(
          Role.ASSET,
          free(column -> 2 * distinct(column) <= times.size() && tellsApart(column, times)),
          "guessed because it tells apart the rows that share a time");
      if (columns.containsKey(Role.ASSET)) {
        return;
      }
      doubts.put(
          Role.ASSET,
          "many rows share a time, as if from several machines, but no column looks like their names; name it with asset");
    }
    List<Integer> repeating =
        free(this::repeatsNames).stream()
            .sorted(Comparator.comparingLong(column -> -distinct(column)))
            .toList();
    boolean filesBeginTogether =
        !times.isEmpty()
            && second
                .map(other -> timesIn(other, time))
                .filter(
                    other -> !other.isEmpty() && dayOf(other.get(0)).equals(dayOf(times.get(0))))
                .isPresent();
    if (filesBeginTogether && !doubts.containsKey(Role.ASSET) && !repeating.isEmpty()) {
      doubts.put(
          Role.ASSET,
          "the files begin on the same day, so each is taken as one machine; if "
              + names.get(repeating.get(0))
              + " names the machines, give it as asset");
    } else {
      take(Role.ASSET, repeating, "guessed only because its values repeat");
    }
    doubts.putIfAbsent(
        Role.ASSET, "no column looks like a machine's name, so each file is one machine");
  }

  private boolean repeatsNames(int column) {
    boolean holdsNames =
        sample.isNumeric(column)
            ? ColumnNames.simplify(names.get(column)).endsWith("id")
            : sample.kind(column).type() == ColumnKind.Type.TEXT;
    return holdsNames
        && !sample.isYesOrNo(column)
        && QualityHints.conditions(names.get(column), sample.present(column)).isEmpty()
        && !mostly(column, cell -> cell.contains(":") || TimeParser.looksLikeDate(cell))
        && sample.present(column).size() == sample.rows().size()
        && 2 * distinct(column) <= sample.rows().size();
  }

  private static List<String> timesIn(Sample sample, String time) {
    int column = time.isEmpty() ? -1 : ColumnNames.indexOf(time, sample.names());
    return column < 0 ? List.of() : sample.present(column);
  }

  private static String dayOf(String time) {
    return time.replaceFirst("[T ].*", "");
  }

  private boolean tellsApart(int column, List<String> times) {
    List<String> values = sample.present(column);
    return values.size() == times.size()
        && IntStream.range(0, times.size())
                .mapToObj(row -> List.of(times.get(row), values.get(row)))
                .distinct()
                .count()
            == times.size();
  }

  private void take(Role role, List<Integer> candidates, String doubt) {
    if (candidates.isEmpty()) {
      return;
    }
    String name = names.get(candidates.get(0));
    columns.put(role, name);
    taken.add(ColumnNames.simplify(name));
    String others = candidates.stream().skip(1).map(names::get).collect(Collectors.joining(" or "));
    String all =
        Stream.of(doubt, others.isEmpty() ? "" : "it could also be " + others)
            .filter(part -> !part.isEmpty())
            .collect(Collectors.joining("; "));
    if (!all.isEmpty()) {
      doubts.put(role, all);
    }
  }

  private List<Integer> free(IntPredicate test) {
    return IntStream.range(0, names.size())
        .filter(column -> !taken.contains(ColumnNames.simplify(names.get(column))))
        .filter(test)
        .boxed()
        .toList();
  }

  private boolean isNamedFor(Role role, int column) {
    return isUsualName(role, names.get(column));
  }

  static boolean isUsualName(Role role, String name) {
    String usual = requireNonNull(USUAL_NAMES.get(role));
    return ColumnNames.simplify(name).matches(usual)
        || Hints.leafOf(name).matches(usual)
        || (role == Role.ASSET && name.endsWith("tags.id"));
  }

  /**
   * Numbers of nine digits or more are seconds, or finer units, since 1973 at the earliest. Excel's
   * dates have five, and compact ones eight.
   */
  private boolean isEpoch(int column) {
    return !sample.present(column).isEmpty()
        && mostly(
            column,
            cell ->
                cell.matches(
                    "(\\d{9,19}|(3[3-9]|4\\d|50)\\d{3})(\\.\\d+)?|(19|20)\\d\\d[01]\\d[0-3]\\d"));
  }

  private boolean mostly(int column, Predicate<String> test) {
    List<String> values = sample.present(column);
    return 10 * values.stream().filter(test).count() >= 9L * values.size();
  }

  private long distinct(int column) {
    return sample.present(column).stream().distinct().count();
  }
}
