package dev.wearline.transforms.decode;

import dev.wearline.transforms.input.Blanks;
import java.io.Serializable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.beam.sdk.annotations.Internal;

/** A test of one cell, such as {@code quality=Good} or {@code rpm>=100}. */
public record Condition(String column, String operator, String value) implements Serializable {
  private static final Pattern FORM = Pattern.compile("(?s)(.+?)(!=|<=|>=|==|=|<|>)(.*)");

  public Condition {
    if (!operator.matches("!?=|[<>]=?")) {
      throw new IllegalArgumentException(
          "operator is '" + operator + "', but must be one of = != < <= > >=");
    }
  }

  /** Reads a column, one of {@code = != < <= > >=}, and a value. */
  public static Condition parse(String text) {
    return parse("where", text);
  }

  /** The same, where a refusal names another option. */
  @Internal
  public static Condition parse(String option, String text) {
    Matcher parts = FORM.matcher(text);
    if (!parts.matches() || parts.group(1).isBlank()) {
      throw new IllegalArgumentException(
          option
              + " is '"
              + text
              + "', but must be a column, one of = != < <= > >=, and a value, as in 'rpm>=100'");
    }
    return new Condition(
        parts.group(1).strip(),
        parts.group(2).replace("==", "="),
        Blanks.normalize(parts.group(3).strip()));
  }

  /** Whether it holds for a cell that is lower than its value (negative), equal (0) or higher. */
  boolean holds(int comparison) {
    return switch (operator) {
      case "=" -> comparison == 0;
      case "!=" -> comparison != 0;
      case "<" -> comparison < 0;
      case "<=" -> comparison <= 0;
      case ">" -> comparison > 0;
      default -> comparison >= 0;
    };
  }

  boolean asksForOrder() {
    return operator.startsWith("<") || operator.startsWith(">");
  }
}
