package dev.wearline.models.life;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A term that ln(age) is linear in: a column's value, its natural logarithm, or Arrhenius's
 * 11604.518 / (celsius + 273.15), whose coefficient is an activation energy in electron volts.
 *
 * @param term as it was typed, such as {@code log(voltage)}
 */
public record Covariate(String term, String column, Transform transform) {
  private static final Pattern CALL = Pattern.compile("(?i)(log|ln|arrhenius)\\s*\\((.+)\\)");

  /** What is done to the column's value. */
  public enum Transform {
    NONE,
    LOG,
    ARRHENIUS
  }

  public static Covariate parse(String text) {
    String term = text.strip();
    Matcher call = CALL.matcher(term);
    if (!call.matches()) {
      return new Covariate(term, term, Transform.NONE);
    }
    return new Covariate(
        term,
        call.group(2).strip(),
        call.group(1).equalsIgnoreCase("arrhenius") ? Transform.ARRHENIUS : Transform.LOG);
  }

  /** NaN if the term has no value there, as with the logarithm of 0. */
  public double of(double value) {
    return switch (transform) {
      case NONE -> Math.abs(value) < 1e100 ? value : Double.NaN;
      case LOG -> value > 0 && value < 1e100 ? Math.log(value) : Double.NaN;
      case ARRHENIUS ->
          value > -273.15 && value < 1e100 ? 11604.518 / (value + 273.15) : Double.NaN;
    };
  }

  /** The distinct columns of some terms. A condition has a value for each, in this order. */
  public static List<String> columnsOf(List<Covariate> terms) {
    return terms.stream().map(Covariate::column).distinct().toList();
  }
}
