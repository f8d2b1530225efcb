package dev.wearline.transforms.decode;

import dev.wearline.transforms.input.ColumnNames;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.beam.sdk.annotations.Internal;

/**
 * Knows the columns in which historians say how good a reading is, and the codes that stand in for
 * a missing one.
 */
@Internal
public final class QualityHints {
  private static final Pattern SURE_NAME =
      Pattern.compile(".*(quality|qual|integrity)(code|flag)?");
  private static final Pattern LIKELY_NAME = Pattern.compile("q|status(code)?|flag");
  private static final Pattern GOOD = Pattern.compile("(?i)good.*|192");
  private static final Missing USUAL_CODES =
      new Missing(
          List.of(
              "-999",
              "-999.9",
              "999.9",
              "9999",
              "9999.9",
              "99999",
              "32767",
              "65535",
              "4294967295"));
  private static final int MOST_CONDITIONS = 4;

  private QualityHints() {}

  public static boolean namesQuality(String name) {
    return SURE_NAME.matcher(Hints.leafOf(name)).matches()
        || LIKELY_NAME.matcher(Hints.leafOf(name)).matches();
  }

  /** The conditions that keep the good rows; empty if the column does not say which those are. */
  public static List<String> conditions(String name, List<String> values) {
    Map<Boolean, List<String>> byGood =
        values.stream().distinct().collect(Collectors.partitioningBy(GOOD.asMatchPredicate()));
    List<String> good = byGood.getOrDefault(true, List.of());
    List<String> bad = byGood.getOrDefault(false, List.of());
    if (!namesQuality(name) || (good.isEmpty() && !bad.contains("Bad"))) {
      return List.of();
    }
    return good.size() == 1
        ? List.of(name + "=" + good.get(0))
        : bad.stream().limit(MOST_CONDITIONS).map(value -> name + "!=" + value).toList();
  }

  /** A note on a column of quality that no option uses. */
  static Optional<String> onColumn(String name, List<String> values) {
    String start =
        "rows are used whatever column " + name + " says; to keep only the good ones, pass ";
    List<String> conditions = conditions(name, values);
    if (!conditions.isEmpty()) {
      return Optional.of(
          start
              + conditions.stream()
                  .map(condition -> ColumnNames.option("where", condition))
                  .collect(Collectors.joining(" ")));
    }
    boolean varies =
        SURE_NAME.matcher(Hints.leafOf(name)).matches()
            && Set.copyOf(values).size() > 1
            && Set.copyOf(values).size() <= values.size() / 2;
    return Optional.of(start + "--where with the code for good")
        .filter(note -> varies && values.stream().noneMatch(GOOD.asMatchPredicate()));
  }

  /**
   * These codes are ordinary values of a counter, so one is pointed out only if it lies far from
   * all other values.
   */
  static Optional<String> onCode(String name, List<String> values, Missing declared) {
    return values.stream()
        .filter(
            value ->
                value.length() > 3
                    && (value.contains("999")
                        || value.startsWith("32767")
                        || value.startsWith("65535")
                        || value.startsWith("4294967295")))
        .distinct()
        .filter(value -> USUAL_CODES.has(value) && !declared.has(value))
        .findFirst()
        .filter(code -> largestOther(values, code) < Math.abs(Numbers.valueInSomeStyle(code)) / 5)
        .map(
            code ->
                code
                    + " in column "
                    + name
                    + " is far from its other values; if it means missing, pass "
                    + ColumnNames.option(
                        "missing", Measure.asOption(Numbers.valueInSomeStyle(code))));
  }

  private static double largestOther(List<String> values, String code) {
    return values.stream()
        .filter(value -> !value.contains("999") && !value.equals(code))
        .mapToDouble(Numbers::valueInSomeStyle)
        .filter(value -> Double.isFinite(value) && !Measure.isUsualCode(value))
        .map(Math::abs)
        .max()
        .orElse(Double.MAX_VALUE);
  }
}
