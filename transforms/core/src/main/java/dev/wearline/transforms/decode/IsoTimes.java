package dev.wearline.transforms.decode;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/**
 * A short cut for times like {@code 2024-01-31T06:00:00.250Z}, which may end after the day, the
 * minute or the second. Where every row has a time of its own, the general parser would be the
 * largest cost of reading.
 */
final class IsoTimes {
  private static final String SHAPE = "dddd-dd-ddTdd:dd:dd";
  private static final int TO_THE_DAY = 10;
  private static final int TO_THE_MINUTE = 16;
  private static final int NANO_DIGITS = 9;

  private IsoTimes() {}

  /** Null for any other form. A time without a Z is in the given zone. */
  static @Nullable Instant parse(String text, ZoneId zone) {
    boolean isUtc = text.endsWith("Z");
    int end = text.length() - (isUtc ? 1 : 0);
    int fractionDigits = end - SHAPE.length() - 1;
    boolean isShort = end == TO_THE_DAY || end == TO_THE_MINUTE;
    if (!isShort && (end < SHAPE.length() || fractionDigits == 0 || fractionDigits > NANO_DIGITS)) {
      return null;
    }
    for (int i = 0; i < end; i++) {
      if (!fits(
          text.charAt(i), i < SHAPE.length() ? SHAPE.charAt(i) : i == SHAPE.length() ? '.' : 'd')) {
        return null;
      }
    }
    int nanos = 0;
    for (int i = SHAPE.length() + 1; i <= SHAPE.length() + NANO_DIGITS; i++) {
      nanos = 10 * nanos + (i < end ? text.charAt(i) - '0' : 0);
    }
    return LocalDateTime.of(
            100 * pair(text, 0) + pair(text, 2),
            pair(text, 5),
            pair(text, 8),
            end > TO_THE_DAY ? pair(text, 11) : 0,
            end > TO_THE_DAY ? pair(text, 14) : 0,
            end > TO_THE_MINUTE ? pair(text, 17) : 0,
            nanos)
        .atZone(isUtc ? ZoneOffset.UTC : zone)
        .toInstant();
  }

  private static boolean fits(char found, char wanted) {
    return wanted == 'd'
        ? found >= '0' && found <= '9'
        : found == wanted || (wanted == 'T' && found == ' ');
  }

  private static int pair(String text, int at) {
    return 10 * (text.charAt(at) - '0') + text.charAt(at + 1) - '0';
  }
}
