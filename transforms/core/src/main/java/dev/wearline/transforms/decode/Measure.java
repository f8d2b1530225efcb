package dev.wearline.transforms.decode;

import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.Blanks;
import dev.wearline.transforms.input.Cells;
import dev.wearline.transforms.input.Flaw;
import dev.wearline.transforms.reading.Reading;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;

/**
 * Reads a column of numbers, or else of the given categories. A cell that cannot be read is
 * missing, and a flaw of its reading.
 *
 * @param unit what may follow a number
 * @param takesOnAndOff whether on, off, yes and no are values. Among numbers they say that a sensor
 *     is down.
 * @param inAnyCase whether cells are compared with the categories in lower case
 */
record Measure(
    Field field, List<String> categories, String unit, boolean takesOnAndOff, boolean inAnyCase)
    implements Serializable {
  private static final double ABOVE_USUAL_CODES = -999;

  /** Hardly any sensor gives exactly these values, or the largest float. */
  private static final Missing USUAL_CODES =
      new Missing(List.of("-999.25", "-6999", "-7999", "-9999", "-99999", "-999999", "-32768"));

  /** The value, or NaN. The name is the one that a flaw is counted under. */
  double read(Cells cells, Numbers numbers, Missing missing, String name, Reading.Builder reading) {
    if (!categories.isEmpty()) {
      String category = RowDecoder.category(cells, field.index());
      return category.isEmpty() || missing.has(category) ? Double.NaN : placeOf(category);
    }
    double value = numbers.plain(cells, field.index());
    if (Double.isNaN(value)) {
      value = ofText(cells.text(field.index()), numbers, missing, name, reading);
    }
    if (missing.has(value)) {
      return Double.NaN;
    }
    if (isUsualCode(value)) {
      reading.flaw(new Flaw(name, Flaw.MISSING_CODE, asOption(value)));
    }
    return value;
  }

  /** Whether {@link #read} gives a cell's plain number as it is, and finds no flaw in it. */
  static boolean isOrdinary(double plain, Missing missing) {
    return plain >= ABOVE_USUAL_CODES && !missing.has(plain);
  }

  private int placeOf(String category) {
    return categories.indexOf(inAnyCase ? category.toLowerCase(Locale.ROOT) : category);
  }

  static boolean isUsualCode(double value) {
    return (value < ABOVE_USUAL_CODES && USUAL_CODES.has(value))
        || (Math.abs(value) > 3.4e38 && Math.abs(value) < 3.403e38);
  }

  /** A code as {@code --missing} takes it. */
  static String asOption(double code) {
    return Math.abs(code) > 1e15
        ? Double.toString(code)
        : BigDecimal.valueOf(code).stripTrailingZeros().toPlainString();
  }

  private double ofText(
      String text, Numbers numbers, Missing missing, String name, Reading.Builder reading) {
    if (Numbers.isMissing(text) || missing.has(text)) {
      return Double.NaN;
    }
    double truth = ColumnKind.truth(text);
    if (!Double.isNaN(truth) && (takesOnAndOff || text.length() > 3)) {
      return truth;
    }
    boolean hasUnit = !unit.isEmpty() && text.endsWith(unit);
    try {
      return numbers.parse(
          hasUnit ? Blanks.strip(text.substring(0, text.length() - unit.length())) : text, field);
    } catch (BadRow bad) {
      boolean otherUnit = !unit.isEmpty() && !ColumnKind.withoutUnit(text).equals(text);
      reading.flaw(
          new Flaw(name, otherUnit ? Flaw.OTHER_UNIT : bad.flaw().orElseThrow().problem(), text));
      return Double.NaN;
    }
  }
}
