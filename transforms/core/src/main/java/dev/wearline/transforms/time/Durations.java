package dev.wearline.transforms.time;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;

/** Durations as people type them. */
@Internal
public final class Durations {
  private static final Pattern PART = Pattern.compile("(\\d+(?:\\.\\d+)?)(ms|s|min|m|h|d|w)");
  private static final Map<String, Long> MILLIS =
      Map.of(
          "ms",
          1L,
          "s",
          1000L,
          "m",
          60_000L,
          "min",
          60_000L,
          "h",
          3_600_000L,
          "d",
          86_400_000L,
          "w",
          604_800_000L);
  private static final BigDecimal LONGEST = BigDecimal.valueOf(1000 * 366 * 86_400_000L);

  private Durations() {}

  /** A short duration that is no less than so many microseconds, such as {@code 59m}. */
  public static String atLeast(long micros) {
    String unit =
        Stream.of("d", "h", "m", "s")
            .filter(each -> micros % microsOf(each) == 0 || micros >= 10 * microsOf(each))
            .findFirst()
            .orElse("ms");
    return -Math.floorDiv(-micros, microsOf(unit)) + unit;
  }

  /** So many microseconds in round figures, such as {@code 15s} or {@code 1h}. */
  public static String about(long micros) {
    String unit =
        Stream.of("d", "h", "m")
            .filter(each -> micros >= 10 * microsOf(each))
            .findFirst()
            .orElse("s");
    return exactly(Math.round((double) micros / microsOf(unit)) * microsOf(unit));
  }

  /** So many microseconds in the largest unit that gives a whole number, such as {@code 90m}. */
  public static String exactly(long micros) {
    String unit =
        Stream.of("d", "h", "m", "s")
            .filter(each -> micros % microsOf(each) == 0)
            .findFirst()
            .orElse("ms");
    return micros / microsOf(unit) + unit;
  }

  /** Reads {@code 500ms}, {@code 90s}, {@code 1h30m}, {@code 1.5d}, {@code 2w} or {@code 0}. */
  public static Duration parse(String setting, String text) {
    BigDecimal millis = BigDecimal.ZERO;
    Matcher part = PART.matcher(text);
    int end = 0;
    while (part.region(end, text.length()).lookingAt()) {
      BigDecimal unit = BigDecimal.valueOf(requireNonNull(MILLIS.get(part.group(2))));
      millis = millis.add(new BigDecimal(part.group(1)).multiply(unit));
      end = part.end();
    }
    if ((end == 0 || end < text.length()) && !text.equals("0")) {
      throw new IllegalArgumentException(
          setting
              + " is '"
              + text
              + "', but must be a duration like 500ms, 30s, 15m, 12h, 1d or 2w");
    }
    if (millis.compareTo(LONGEST) > 0 || millis.stripTrailingZeros().scale() > 0) {
      throw new IllegalArgumentException(
          setting
              + " is '"
              + text
              + "', but must be a whole number of milliseconds, and at most 1000 years");
    }
    return Duration.ofMillis(millis.longValueExact());
  }

  private static long microsOf(String unit) {
    return requireNonNull(MILLIS.get(unit)) * 1000;
  }
}
