package dev.wearline.fleet;

import dev.wearline.transforms.decode.ColumnKind;
import dev.wearline.transforms.decode.Sample;
import dev.wearline.transforms.files.Samples;
import dev.wearline.transforms.formats.TableFile;
import dev.wearline.transforms.input.ColumnNames;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A table that looks like a maintenance log or an asset register, with the keys that would read it.
 *
 * @param keys their values are written as YAML
 */
record LogGuess(
    boolean isRegister, boolean hasFailures, Map<String, String> keys, List<String> doubts) {
  private static final String NAMES_ASSETS =
      "(asset|machine|device|unit|serial|equipment|equip|pump|motor|engine|truck|vehicle|turbine|compressor|disk|drive|host)(id|name|no|nr|number|code|tag)?";
  private static final String NAMES_KINDS =
      "(pm|order|wo|work|event|job|maintenance|activity)?(type|kind|category)|event|action|activity";
  private static final String NAMES_COMPONENTS =
      "(comp|component|part|module|subsystem|assembly)(id|name|type|code)?|failure";
  private static final String INSTALLED =
      ".*(install|commission|inservice|deploy).*|since|start(ed|date|up)?";
  private static final String RETIRED =
      ".*(retire|decommission|remov|scrap|dispos|outofservice).*|sold(on|at|date)?|until|end(ed|date)?";
  private static final String NO_MEASURE =
      ".*(id|no|nr|number|cost|costs|price|downtime|duration|priority|failure|failed)|order|wo";

  /** The values of a column that usually mean each kind. PM01 and PM02 are SAP's. */
  private static final Map<String, String> VALUES_OF_KINDS =
      new TreeMap<>(
          Map.of(
              "failure", "pm01|cm|em|fail.*|break.*|broke.*|corrective.*|unplanned.*|emergency.*",
              "replacement", "pm02|pm|replace.*|prevent.*|planned.*|scheduled.*|overhaul.*",
              "retirement", "scrap.*|retire.*|decommission.*|dispos.*"));

  /** Empty if the table is neither. */
  static Optional<LogGuess> of(TableFile file) {
    Sample sample = Samples.of(file);
    Optional<Integer> asset = find(sample, NAMES_ASSETS, column -> true);
    if (asset.isEmpty() || sample.rows().isEmpty()) {
      return Optional.empty();
    }
    boolean hasMeasures = hasMeasures(sample, asset.get());
    Optional<Integer> kinds = kindColumn(sample, hasMeasures);
    List<Integer> dates =
        IntStream.range(0, sample.names().size())
            .filter(column -> isDate(sample, column))
            .boxed()
            .toList();
    boolean isUnique =
        new HashSet<>(sample.present(asset.get())).size() * 10L > sample.rows().size() * 9L;
    if (isUnique
        && dates.stream().allMatch(column -> isNamed(sample, column, INSTALLED + "|" + RETIRED))
        && kinds.isEmpty()) {
      return Optional.of(register(sample, asset.get()));
    }
    if (dates.isEmpty() || (hasMeasures && kinds.isEmpty())) {
      return Optional.empty();
    }
    Map<String, String> keys = new LinkedHashMap<>(Map.of("asset", quote(sample, asset.get())));
    keys.put("time", quote(sample, dates.get(0)));
    find(
            sample,
            NAMES_COMPONENTS,
            column -> !sample.isYesOrNo(column) && !kinds.equals(Optional.of(column)))
        .ifPresent(column -> keys.put("component", quote(sample, column)));
    boolean mayBeRegister =
        isUnique && dates.stream().anyMatch(column -> isNamed(sample, column, INSTALLED));
    return log(sample, kinds, file.content().stem().toLowerCase(Locale.ROOT), keys)
        .or(() -> mayBeRegister ? Optional.of(register(sample, asset.get())) : Optional.empty());
  }

  private static LogGuess register(Sample sample, int asset) {
    Map<String, String> keys = new LinkedHashMap<>(Map.of("asset", quote(sample, asset)));
    find(sample, "(cohort|model|make|kind|.*type)(id|name)?", column -> true)
        .ifPresent(column -> keys.put("cohort", quote(sample, column)));
    find(
            sample,
            "(group|site|plant|location|line|region|depot|station|area)(id|name)?",
            column -> true)
        .ifPresent(column -> keys.put("group", quote(sample, column)));
    IntPredicate mayBeDate = column -> isDate(sample, column) || sample.present(column).isEmpty();
    Optional<Integer> retired = find(sample, RETIRED, mayBeDate);
    find(
            sample,
            INSTALLED,
            column -> isDate(sample, column) && !retired.equals(Optional.of(column)))
        .ifPresent(column -> keys.put("installed", quote(sample, column)));
    retired.ifPresent(column -> keys.put("retired", quote(sample, column)));
    return new LogGuess(
        true,
        false,
        keys,
        List.of(sample.source() + " is taken as the register, since each row names another asset"));
  }

  private static Optional<LogGuess> log(
      Sample sample, Optional<Integer> column, String stem, Map<String, String> keys) {

    if (column.isEmpty()) {
      String kind =
          stem.matches(".*(fail|break|repair).*")
              ? "failure"
              : stem.matches(".*(maint|replac|overhaul).*") ? "replacement" : "";
      keys.put("kind", kind);
      return Optional.of(
              new LogGuess(
                  false,
                  kind.equals("failure"),
                  keys,
                  List.of(
                      "every row of "
                          + sample.source()
                          + " is taken as a "
                          + kind
                          + ", going by its name")))
          .filter(guess -> !kind.isEmpty());
    }
    Set<String> others = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    others.addAll(sample.present(column.get()));
    List<String> parts = new ArrayList<>(List.of("column: " + quote(sample, column.get())));
    VALUES_OF_KINDS.forEach(
        (kind, usual) -> {
          List<String> own =
              others.stream().filter(value -> ColumnNames.simplify(value).matches(usual)).toList();
          own.forEach(others::remove);
          if (!own.isEmpty()) {
            parts.add(
                kind
                    + ": "
                    + own.stream()
                        .map(YamlFile::quoted)
                        .collect(Collectors.joining(", ", "[", "]")));
          }
        });
    keys.put("kind", "{" + String.join(", ", parts) + "}");
    return Optional.of(
        new LogGuess(
            false,
            parts.stream().anyMatch(part -> part.startsWith("failure")),
            keys,
            List.of(
                "the kinds are guessed from the first rows, and only work that makes a part as good as new is a replacement"
                    + (others.isEmpty()
                        ? ""
                        : "; rows with "
                            + others.stream().limit(8).collect(Collectors.joining(", "))
                            + " are filtered"),
                "if one failure may get several orders, add mergeWithin, such as 2d")));
  }

  private static boolean hasMeasures(Sample sample, int asset) {
    return IntStream.range(0, sample.names().size())
        .anyMatch(
            column ->
                column != asset
                    && sample.isNumeric(column)
                    && !isNamed(sample, column, NO_MEASURE));
  }

  /**
   * Readings may have a column of events too, but it is mostly empty. A log may be mostly
   * inspections.
   */
  private static Optional<Integer> kindColumn(Sample sample, boolean hasMeasures) {
    return find(
        sample,
        NAMES_KINDS,
        column ->
            5
                    * sample.present(column).stream()
                        .filter(
                            value ->
                                VALUES_OF_KINDS.values().stream()
                                    .anyMatch(ColumnNames.simplify(value)::matches))
                        .count()
                > (hasMeasures ? sample.rows().size() : 0));
  }

  private static Optional<Integer> find(Sample sample, String name, IntPredicate test) {
    return IntStream.range(0, sample.names().size())
        .filter(column -> isNamed(sample, column, name) && test.test(column))
        .boxed()
        .findFirst();
  }

  private static boolean isNamed(Sample sample, int column, String name) {
    return ColumnNames.simplify(sample.names().get(column)).matches(name);
  }

  private static boolean isDate(Sample sample, int column) {
    return sample.kind(column).type() == ColumnKind.Type.TIME;
  }

  private static String quote(Sample sample, int column) {
    return YamlFile.quoted(sample.names().get(column));
  }
}
