package dev.wearline.models.learning;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;

/**
 * How far ahead a risk looks.
 *
 * @param inHours true for hours by the clock, and false for the unit of the age
 */
public record Horizon(double length, boolean inHours) implements Serializable {
  public Horizon {
    if (!(length > 0 && Double.isFinite(length))) {
      throw new IllegalArgumentException("horizon must be above 0");
    }
  }

  /** Whichever of the two it is measured by. */
  double pick(double hour, double age) {
    return inHours ? hour : age;
  }

  /** Such as "30 days". */
  public String inWords() {
    return inWords(length);
  }

  String inWords(double span) {
    boolean inDays = inHours && span >= 48;
    String number =
        BigDecimal.valueOf(inDays ? span / 24 : span)
            .round(new MathContext(4))
            .stripTrailingZeros()
            .toPlainString();
    String unit = inDays ? " day" : inHours ? " hour" : " unit";
    return number + unit + (number.equals("1") ? "" : "s") + (inHours ? "" : " of age");
  }
}
