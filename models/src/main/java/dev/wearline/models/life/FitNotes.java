package dev.wearline.models.life;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The words that the fits of all distributions share. */
final class FitNotes {
  static final String ONE_AGE =
      "the shape runs to infinity: all failures could be at one age, which no life passed";
  static final String FISHER = "the bounds are Fisher's";

  private static final double FAR = 100;

  private FitNotes() {}

  /** Why no distribution can be fitted; empty if one may be. */
  static String lack(SortedLives sample) {
    if (sample.failures == 0) {
      return "no failures";
    }
    return sample.highestAgeAtRisk() == 0 ? "no life was seen to run for any time" : "";
  }

  /** Empty unless the scale is far from all ages seen. */
  static String reach(SortedLives sample, double scale, double location) {
    if (scale / FAR > sample.highestAge) {
      return "the scale lies far beyond the data";
    }
    return scale * FAR < sample.firstFailure() - location
        ? "the scale lies far below the data"
        : "";
  }

  /** These parts, and then what the sample had to leave out. */
  static String of(SortedLives sample, String... parts) {
    long atZero = (long) Math.ceil(sample.failuresAtZero);
    return join(
        join(parts),
        atZero == 0
            ? ""
            : atZero + (atZero == 1 ? " failure" : " failures") + " at age 0 left out");
  }

  static String join(String... parts) {
    return Stream.of(parts).filter(part -> !part.isEmpty()).collect(Collectors.joining("; "));
  }

  /** The number to three digits. */
  static String rounded(double number) {
    return BigDecimal.valueOf(number)
        .round(new MathContext(3))
        .stripTrailingZeros()
        .toPlainString();
  }
}
