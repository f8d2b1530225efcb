package dev.wearline.transforms.decode;

import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.beam.sdk.annotations.Internal;

/**
 * What a column holds, as its first values show.
 *
 * @param unit the unit that follows its numbers; empty for none
 */
@Internal
public record ColumnKind(Type type, String unit) implements Serializable {
  /** What historians write in place of a value. */
  private static final Pattern STATUS =
      Pattern.compile(
          "(?i)bad\\b.*|.*\\b(error|timeout)|err|#[a-z/0]+[!?]|no (data|sample|result)|(comm|calc|unit) (fail|failed|down)|pt created|scan off|intf shut|not connect(ed)?|(over|under) ?range|invalid|configure|[-+]?inf(inity)?");

  private static final Pattern WITH_UNIT =
      Pattern.compile(
          "([-+\\x{2212}]?(?!0\\d)[\\d.,]{0,40}\\d)\\h?([%\\x{2030}\\x{B0}\\p{L}][\\p{L}%/\\x{B0}\\x{B2}\\x{B3}\\x{B7}()]{0,9}(?:[23](?:/\\p{L}{1,3})?)?)");
  private static final Pattern TIME_OF_DAY =
      Pattern.compile("(?i)\\d\\d?:\\d\\d(:\\d\\d([.,]\\d+)?)?\\h*([AP]M|Z|[-+]\\d\\d:?\\d\\d)?");
  private static final Map<String, Double> TRUTH =
      Map.of("true", 1.0, "false", 0.0, "on", 1.0, "off", 0.0, "yes", 1.0, "no", 0.0);
  private static final int MOST_WORDS_BEFORE_NUMBERS = 3;

  /** The kinds. */
  public enum Type {
    EMPTY,
    NUMBER,
    TRUTH,
    TIME,
    TIME_OF_DAY,
    LIST,
    TEXT
  }

  /** Judges the values of a column that are not missing. */
  public static ColumnKind of(List<String> all) {
    if (!all.isEmpty() && mostly(all, Numbers::isNumberInSomeStyle)) {
      return new ColumnKind(Type.NUMBER, "");
    }
    List<String> values =
        fromFirstNumber(all.stream().filter(value -> !STATUS.matcher(value).matches()).toList());
    if (values.isEmpty()) {
      return new ColumnKind(all.isEmpty() ? Type.EMPTY : Type.NUMBER, "");
    }
    if (mostly(values, Numbers::isNumberInSomeStyle)) {
      return new ColumnKind(Type.NUMBER, "");
    }
    Map<String, Long> units =
        values.stream()
            .map(WITH_UNIT::matcher)
            .filter(Matcher::matches)
            .collect(
                Collectors.groupingBy(
                    match -> match.group(2), TreeMap::new, Collectors.counting()));
    for (Map.Entry<String, Long> unit : units.entrySet()) {
      // Codes such as 1A and 1B are no measure, but 2 bar and 30 mbar are.
      boolean leadsAMix =
          unit.getValue().equals(Collections.max(units.values()))
              && mostly(values, value -> value.contains(" ") && WITH_UNIT.matcher(value).matches());
      if (10 * unit.getValue() >= 8L * values.size() || leadsAMix) {
        return new ColumnKind(Type.NUMBER, unit.getKey());
      }
    }
    return new ColumnKind(typeOfText(values), "");
  }

  public boolean isMeasure() {
    return type == Type.NUMBER || type == Type.TRUTH;
  }

  /** The kind in a user's words. */
  public String label() {
    return switch (type) {
      case NUMBER -> unit.isEmpty() ? "number" : "number in " + unit;
      case TRUTH -> "true or false";
      default -> type.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    };
  }

  /**
   * A cell of a measure of this kind as a number, in whichever style it is written; NaN if it is
   * none.
   */
  public double valueOf(String text) {
    return type == Type.TRUTH ? truth(text) : Numbers.valueInSomeStyle(withoutUnit(text));
  }

  /** 1 or 0 for words like true and off, and NaN for any other text. */
  static double truth(String text) {
    return text.length() > 5
        ? Double.NaN
        : TRUTH.getOrDefault(text.toLowerCase(Locale.ROOT), Double.NaN);
  }

  static String withoutUnit(String text) {
    if (text.chars().allMatch(each -> each >= '+' && each <= '9')) {
      return text;
    }
    Matcher parts = WITH_UNIT.matcher(text);
    return parts.matches() && !Numbers.isNumberInSomeStyle(text) ? parts.group(1) : text;
  }

  private static Type typeOfText(List<String> values) {
    if (mostly(values, value -> !Double.isNaN(truth(value)))) {
      return Type.TRUTH;
    }
    if (mostly(values, TimeParser::looksLikeDate)) {
      return Type.TIME;
    }
    if (mostly(values, TIME_OF_DAY.asMatchPredicate())) {
      return Type.TIME_OF_DAY;
    }
    return mostly(values, value -> value.startsWith("[") || value.startsWith("{\""))
        ? Type.LIST
        : Type.TEXT;
  }

  /** A sensor that was down at first repeats a few words, and has numbers from then on. */
  private static List<String> fromFirstNumber(List<String> values) {
    int first = 0;
    while (first < values.size() && !Numbers.isNumberInSomeStyle(values.get(first))) {
      first++;
    }
    List<String> rest = values.subList(first, values.size());
    return rest.size() > 2
            && Set.copyOf(values.subList(0, first)).size() <= MOST_WORDS_BEFORE_NUMBERS
            && mostly(rest, Numbers::isNumberInSomeStyle)
        ? rest
        : values;
  }

  private static boolean mostly(List<String> values, Predicate<String> test) {
    long needed = (values.size() + 1L) / 2;
    return values.stream().filter(test).limit(needed).count() == needed;
  }
}
