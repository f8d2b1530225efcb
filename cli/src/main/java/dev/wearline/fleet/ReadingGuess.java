package dev.wearline.fleet;

import static java.util.Objects.requireNonNull;

import dev.wearline.transforms.decode.Binding;
import dev.wearline.transforms.decode.CellRules;
import dev.wearline.transforms.decode.Condition;
import dev.wearline.transforms.decode.Hints;
import dev.wearline.transforms.decode.Layout;
import dev.wearline.transforms.decode.QualityHints;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.decode.Sample;
import dev.wearline.transforms.decode.TimeParser;
import dev.wearline.transforms.formats.TableFile;
import dev.wearline.transforms.input.ColumnNames;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Proposes the options that would read an input, beyond those that are given. */
public final class ReadingGuess {

  /** In long form these describe a tag, and not a machine. */
  private static final String OF_A_TAG = "units?|uom|(data|value)?type|description";

  private static final String NO_SENSOR =
      "id|#|no|nr|record|row|index|seq|sequence|datapoint|deleted";

  private final Map<String, List<String>> options = new LinkedHashMap<>();
  private final Map<String, String> doubts = new LinkedHashMap<>();
  private final ReadOptions given;
  private ReadOptions reading;
  private final Sample sample;
  private final String openedList;

  /** The second sample is of another file. */
  public ReadingGuess(TableFile first, Optional<Sample> second, ReadOptions given) {
    this.given = given;
    reading = given;
    OpenedList list = new OpenedList(first, given);
    sample = list.sample;
    openedList = list.path;
    if (!list.doubt.isEmpty()) {
      doubts.put("measures", list.doubt);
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
    guessTimeFormat(known.getOrDefault(Role.TIME, ""));
    if (Stream.of(Role.FAILURE, Role.FAILURE_AGE, Role.CENSORED).noneMatch(known::containsKey)
        && !isLong
        && !given.runToFailure()) {
      guessMarks(known);
    }
    if (isLong && !known.containsKey(Role.ASSET)) {
      guessTagPattern(requireNonNull(known.get(Role.TAG)));
    }
    if (isLong && !known.containsKey(Role.AGE)) {
      guessAgeTag(requireNonNull(known.get(Role.TAG)));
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

  private void guessTimeFormat(String columns) {
    List<Integer> places =
        ColumnNames.listed(columns, sample.names()).stream()
            .map(name -> ColumnNames.indexOf(name, sample.names()))
            .filter(place -> place >= 0)
            .toList();
    List<String> formats =
        given.timeFormat().isEmpty() && !places.isEmpty()
            ? ValueGuess.timeFormats(
                sample.rows().stream()
                    .filter(row -> TimeParser.looksLikeDate(row.get(places.get(0))))
                    .map(row -> places.stream().map(row::get).collect(Collectors.joining(" ")))
                    .toList())
            : List.of();
    if (!formats.isEmpty()) {
      options.put("timeFormat", List.of(formats.get(0)));
      doubts.put(
          "timeFormat",
          "two digits at the end of a date are taken as its year"
              + (formats.size() > 1 ? "; it could also be " + formats.get(1) : ""));
      reading = reading.withTimeFormat(formats.get(0));
    }
  }

  private void guessMarks(Map<Role, String> known) {
    List<String> names = sample.names();
    for (int i = 0; i < names.size() && !known.containsKey(Role.FAILURE); i++) {
      List<String> values =
          Hints.leafOf(names.get(i)).matches(".*(fail(ed|ure)?|status|state)")
                  && !known.containsValue(names.get(i))
              ? ValueGuess.failureValues(sample.present(i), sample.rows().size())
              : List.of();
      if (!values.isEmpty()) {
        known.put(Role.FAILURE, names.get(i));
        options.put(Role.FAILURE.option(), List.of(names.get(i)));
        options.put("failureValues", values);
        doubts.put(
            "failureValues",
            "each row with such a value is taken as a failure, and all others as none");
        CellRules rules = reading.cellRules();
        reading =
            reading
                .withColumn(Role.FAILURE, names.get(i))
                .withCellRules(
                    new CellRules(rules.where(), rules.missing(), values, rules.tagPattern()));
      }
    }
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
      found.put(
          Role.VALUE,
          free.stream()
              .filter(
                  name ->
                      name.equals(value.get())
                          || (Hints.namesValues(name)
                              && sample.kind(names.indexOf(name)).isMeasure()))
              .collect(Collectors.joining(",")));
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
    ValueGuess.tagPattern(tags)
        .ifPresent(
            pattern -> {
              options.put("tagPattern", List.of(pattern));
              doubts.put(
                  "tagPattern",
                  tags.get(0)
                      .replaceFirst(
                          pattern,
                          "the tag $0 is taken as the measure ${measure} of the machine ${asset}"));
              reading = reading.withCellRules(reading.cellRules().withTagPattern(pattern));
            });
    if (!reading.cellRules().tagPattern().isEmpty()) {
      doubts.remove(Role.ASSET.option());
    }
  }

  /** A counter of running hours would otherwise be judged as a sensor. */
  private void guessAgeTag(String column) {
    int index = ColumnNames.indexOf(column, sample.names());
    Pattern pattern = Pattern.compile(reading.cellRules().tagPattern());
    boolean namesMeasure = pattern.pattern().contains("(?<measure>");
    (index < 0 ? Stream.<String>empty() : sample.present(index).stream())
        .distinct()
        .map(
            tag -> {
              Matcher parts = pattern.matcher(tag);
              return namesMeasure && parts.matches()
                  ? Objects.toString(parts.group("measure"), tag)
                  : tag;
            })
        .filter(measure -> RoleGuess.isUsualName(Role.AGE, measure))
        .filter(measure -> !given.measures().orElse(List.of()).contains(measure))
        .findFirst()
        .ifPresent(
            measure -> {
              options.put(Role.AGE.option(), List.of(measure));
              doubts.put(
                  Role.AGE.option(), "this tag is taken as the machine's age, and not as a sensor");
              reading = reading.withColumn(Role.AGE, measure);
            });
  }

  /** The measures are named only where a run would take others, or would not open their list. */
  private void chooseMeasures(KnownShapes shape, Collection<String> taken) {
    List<String> names = sample.names();
    List<String> used =
        taken.stream().flatMap(value -> ColumnNames.listed(value, names).stream()).toList();
    List<String> all =
        IntStream.range(0, names.size())
            .filter(
                i ->
                    sample.kind(i).isMeasure()
                        && ColumnNames.indexOf(names.get(i), used) < 0
                        && !names.get(i).isEmpty())
            .mapToObj(names::get)
            .toList();
    List<String> chosen =
        all.stream()
            .filter(shape.measures.orElse(name -> name.startsWith(openedList)))
            .filter(name -> !Hints.leafOf(name).matches(NO_SENSOR))
            .toList();
    if (!chosen.isEmpty()
        && sample.layout() == Layout.CUSTOM
        && (!chosen.equals(all) || !openedList.isEmpty())) {
      options.put("measures", chosen);
      reading = reading.withMeasures(chosen);
    }
  }

  private void chooseRows(KnownShapes shape) {
    List<String> where = new ArrayList<>(shape.where);
    List<String> names = sample.names();
    List<List<String>> qualities =
        IntStream.range(0, names.size())
            .mapToObj(i -> QualityHints.conditions(names.get(i), sample.present(i)))
            .filter(conditions -> !conditions.isEmpty())
            .toList();
    if (qualities.size() == 1) {
      where.addAll(qualities.get(0));
      doubts.put("where", "rows of bad quality are left out");
    } else if (qualities.size() > 1) {
      doubts.put(
          "where",
          "each sensor has its own quality, so no row is left out; read one sensor at a time to use "
              + qualities.get(0).get(0));
    }
    if (names.contains("__deleted")) {
      where.add("__deleted!=true");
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
