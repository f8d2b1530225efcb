package dev.wearline.fleet;

import static java.util.Objects.requireNonNull;

import dev.wearline.transforms.decode.Binding;
import dev.wearline.transforms.decode.CellRules;
import dev.wearline.transforms.decode.Condition;
import dev.wearline.transforms.decode.Hints;
import dev.wearline.transforms.decode.Layout;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.decode.Sample;
import dev.wearline.transforms.files.Samples;
import dev.wearline.transforms.formats.TableFile;
import dev.wearline.transforms.formats.TableFiles;
import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.ColumnNames;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Proposes the options that would read an input, beyond those that are given. */
public final class ReadingGuess {
  private static final int DEEPEST_LIST = 4;
  private static final Pattern KEY = Pattern.compile("\"([^\"\\\\]+)\":");

  /** In long form these describe a tag, and not a machine. */
  private static final String OF_A_TAG = "units?|uom|(data|value)?type|description";

  private final Map<String, List<String>> options = new LinkedHashMap<>();
  private final Map<String, String> doubts = new LinkedHashMap<>();
  private final ReadOptions given;
  private ReadOptions reading;
  private Sample sample;
  private String openedList = "";

  /** The second sample is of another file. */
  public ReadingGuess(TableFile first, Optional<Sample> second, ReadOptions given) {
    this.given = given;
    reading = given;
    sample = Samples.of(first);
    for (int depth = 0;
        depth < DEEPEST_LIST
            && !first.isDelimited()
            && !first.isWorkbook()
            && listToOpen().isPresent();
        depth++) {
      openedList = listToOpen().orElseThrow() + "[]";
      sample =
          Samples.of(
              TableFiles.reopen(first, given.withMeasures(List.of(openedList)).formatHints()));
    }
    KnownShapes shape = new KnownShapes(sample.names());
    Map<Role, String> known = new EnumMap<>(Role.class);
    known.putAll(sample.rolesOfLayout());
    known.putAll(given.columns());
    Map<Role, String> found = new EnumMap<>(shape.roles);
    if (!known.containsKey(Role.TAG)
        && !found.containsKey(Role.TAG)
        && shape.measures.isEmpty()
        && given.measures().isEmpty()) {
      guessLongForm(known, found);
    }
    found.keySet().removeAll(given.columns().keySet());
    known.putAll(found);
    boolean isLong = !known.getOrDefault(Role.TAG, "").isEmpty();
    RoleGuess guess =
        new RoleGuess(
            sample,
            second,
            known,
            shape.mayHaveRole.and(name -> !isLong || !Hints.leafOf(name).matches(OF_A_TAG)));
    found.putAll(guess.columns);
    guess.doubts.forEach((role, doubt) -> doubts.put(role.option(), doubt));
    found.forEach(
        (role, column) -> {
          options.put(role.option(), List.of(column));
          reading = reading.withColumn(role, column);
        });
    known.putAll(found);
    if (isLong && !known.containsKey(Role.ASSET)) {
      guessTagPattern(requireNonNull(known.get(Role.TAG)));
    }
    if (!isLong && given.measures().isEmpty()) {
      chooseMeasures(shape, known.values());
    }
    if (given.cellRules().where().isEmpty()) {
      chooseRows(shape);
    }
  }

  /** The values of each proposed option, by its name. */
  public Map<String, List<String>> options() {
    return options;
  }

  /**
   * What is uncertain, by the name of the option that it is about. An option that is not proposed
   * may have a doubt.
   */
  public Map<String, String> doubts() {
    return doubts;
  }

  /** The given options with the proposed ones. */
  public ReadOptions readOptions() {
    return reading;
  }

  /**
   * A list holds the readings if its items are tags with values, or if nothing around it is a
   * reading.
   */
  private Optional<String> listToOpen() {
    List<String> names = sample.names();
    if (given.columns().containsKey(Role.TAG) || given.measures().isPresent()) {
      return Optional.empty();
    }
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
                names.get(i).startsWith(openedList)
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

  private static boolean holdsTags(String list) {
    List<String> keys =
        KEY.matcher(BadRow.shorten(list, 1000)).results().map(key -> key.group(1)).toList();
    return keys.stream().anyMatch(Hints::namesTags) && keys.stream().anyMatch(Hints::namesValues);
  }

  private void guessLongForm(Map<Role, String> known, Map<Role, String> found) {
    List<String> names = sample.names();
    List<String> free =
        names.stream()
            .filter(
                name ->
                    name.startsWith(openedList)
                        && ColumnNames.indexOf(name, List.copyOf(known.values())) < 0)
            .toList();
    Optional<String> value = free.stream().filter(Hints::namesValues).findFirst();
    Optional<String> tag =
        free.stream()
            .filter(name -> Hints.namesTags(name) && !sample.present(names.indexOf(name)).isEmpty())
            .max(
                Comparator.comparingInt(
                    name -> Set.copyOf(sample.present(names.indexOf(name))).size()))
            .or(
                () ->
                    openedList.isEmpty() && sample.layout() == Layout.SERIES
                        ? tagByValues(known)
                        : Optional.empty());
    if (tag.isPresent() && value.isPresent()) {
      found.put(Role.TAG, tag.get());
      found.put(Role.VALUE, value.get());
      doubts.put(
          Role.TAG.option(),
          "taken to name the measure of each row; if it names machines, give it as asset");
    }
  }

  /**
   * A column that tells apart the rows of one time names machines, unless another one does that
   * already.
   */
  private Optional<String> tagByValues(Map<Role, String> known) {
    return known.containsKey(Role.ASSET)
        ? new Binding(sample, given)
            .supposedTag().stream().mapToObj(sample.names()::get).findFirst()
        : Optional.empty();
  }

  private void guessTagPattern(String column) {
    int index = ColumnNames.indexOf(column, sample.names());
    List<String> tags =
        index < 0 || !given.cellRules().tagPattern().isEmpty() ? List.of() : sample.present(index);
    Stream.of("\\.", "/", ":")
        .map(mark -> "(?<asset>.+)" + mark + "(?<measure>.+)")
        .filter(
            pattern ->
                !tags.isEmpty()
                    && tags.stream().allMatch(tag -> tag.length() < 500 && tag.matches(pattern)))
        .findFirst()
        .ifPresent(
            pattern -> {
              options.put("tagPattern", List.of(pattern));
              doubts.put(
                  "tagPattern",
                  "the start of a tag such as " + tags.get(0) + " is taken to name the machine");
              reading = reading.withCellRules(reading.cellRules().withTagPattern(pattern));
            });
    if (!reading.cellRules().tagPattern().isEmpty()) {
      doubts.remove(Role.ASSET.option());
    }
  }

  /** The measures are named only where a run would take others, or would not open their list. */
  private void chooseMeasures(KnownShapes shape, Collection<String> taken) {
    List<String> names = sample.names();
    List<String> all =
        IntStream.range(0, names.size())
            .filter(i -> sample.kind(i).isMeasure() && !taken.contains(names.get(i)))
            .mapToObj(names::get)
            .toList();
    List<String> chosen =
        all.stream().filter(shape.measures.orElse(name -> name.startsWith(openedList))).toList();
    if (!chosen.isEmpty() && (!chosen.equals(all) || !openedList.isEmpty())) {
      options.put("measures", chosen);
      reading = reading.withMeasures(chosen);
    }
  }

  private void chooseRows(KnownShapes shape) {
    List<String> where = new ArrayList<>(shape.where);
    List<String> names = sample.names();
    for (int i = 0; i < names.size(); i++) {
      String name = names.get(i);
      Hints.goodQuality(name, sample.present(i))
          .ifPresent(
              good -> {
                where.add(name + "=" + good);
                doubts.put("where", "rows whose " + name + " is not " + good + " are left out");
              });
    }
    if (!where.isEmpty()) {
      options.put("where", where);
      CellRules rules = reading.cellRules();
      reading =
          reading.withCellRules(
              new CellRules(
                  where.stream().map(Condition::parse).toList(),
                  rules.missing(),
                  rules.failureValues(),
                  rules.tagPattern()));
    }
  }
}
