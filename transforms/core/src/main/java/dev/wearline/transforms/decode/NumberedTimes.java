package dev.wearline.transforms.decode;

import dev.wearline.transforms.time.Micros;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads times that are written as numbers: counts since 1970, Excel's serials, and dates without
 * marks.
 */
final class NumberedTimes {
  static final String EPOCH_SECONDS = "epochSeconds";
  static final String EPOCH_MILLIS = "epochMillis";
  static final String EXCEL = "excel";
  static final Pattern NUMBER =
      Pattern.compile("-?\\d{1,19}(?:[.,]\\d{1,17})?(?:[eE]\\+?\\d{1,2})?");

  private static final Pattern COMPACT =
      Pattern.compile(
          "((?:19|20)\\d\\d)(0[1-9]|1[0-2])([0-3]\\d)[T _-]?([0-2]\\d)([0-5]\\d)([0-5]\\d)?(Z)?");
  private static final Pattern DAY_FRACTION = Pattern.compile("0|0?[.,]\\d{1,20}([eE]-\\d)?");
  private static final LocalDateTime EXCEL_ZERO = LocalDateTime.of(1899, 12, 30, 0, 0);
  private static final long MILLIS_IN_A_DAY = 86_400_000;

  private NumberedTimes() {}

  static boolean isFormat(String format) {
    return format.equals(EPOCH_SECONDS) || format.equals(EPOCH_MILLIS) || format.equals(EXCEL);
  }

  /** Null if the text is no such time. Without a format, its size tells what it is. */
  static @Nullable Instant parse(String text, String format, ZoneId zone) {
    Instant compact = format.isEmpty() ? compact(text, zone) : null;
    if (compact != null || !NUMBER.matcher(text).matches()) {
      return compact;
    }
    BigDecimal number = new BigDecimal(text.replace(',', '.'));
    if (format.equals(EXCEL)) {
      return serial(number).atZone(zone).toInstant();
    }
    int shift = format.equals(EPOCH_MILLIS) ? 3 : 6;
    if (format.isEmpty()) {
      // 10^11 seconds is the year 5138.
      for (double size = Math.abs(number.doubleValue()); size >= 1e11 && shift > -3; size /= 1000) {
        shift -= 3;
      }
    }
    return Micros.toInstant(
        number.movePointRight(shift).setScale(0, RoundingMode.FLOOR).longValueExact());
  }

  /**
   * A date and a time of day from two cells, as one text. The time may be a share of a day, or lack
   * its colons.
   */
  static String join(String date, String time, String format) {
    if (!format.isEmpty() && !isFormat(format)) {
      return date + " " + time;
    }
    String day =
        format.equals(EXCEL) && NUMBER.matcher(date).matches()
            ? serial(new BigDecimal(date.replace(',', '.'))).toLocalDate().toString()
            : date.replaceFirst("[T ]0?0:00(:00(\\.0+)?)?Z?$", "")
                .replaceFirst("^(\\d{4})(\\d\\d)(\\d\\d)$", "$1-$2-$3");
    String clock =
        DAY_FRACTION.matcher(time).matches()
            ? serial(new BigDecimal(time.replace(',', '.'))).toLocalTime().toString()
            : time.replaceFirst("^(1899|1900|1970)-\\d\\d-\\d\\d[T ]", "")
                .replaceFirst("^(\\d\\d)(\\d\\d)(\\d\\d)$", "$1:$2:$3")
                .replaceFirst("^(\\d\\d)(\\d\\d)$", "$1:$2")
                .replaceFirst("^(\\d\\d?)$", "$1:00");
    return day + " " + clock;
  }

  /**
   * A serial has too few digits to be exact, so it gives the whole second if that is within its
   * last digit.
   */
  private static LocalDateTime serial(BigDecimal days) {
    double millis = days.doubleValue() * MILLIS_IN_A_DAY;
    double slack = Math.pow(10, -days.scale()) * MILLIS_IN_A_DAY;
    double second = Math.rint(millis / 1000) * 1000;
    return EXCEL_ZERO.plus(
        Math.round(Math.abs(second - millis) <= slack ? second : millis), ChronoUnit.MILLIS);
  }

  private static @Nullable Instant compact(String text, ZoneId zone) {
    Matcher parts = COMPACT.matcher(text);
    if (!parts.matches()) {
      return null;
    }
    int[] values =
        IntStream.rangeClosed(1, 6)
            .map(i -> parts.group(i) == null ? 0 : Integer.parseInt(parts.group(i)))
            .toArray();
    try {
      return LocalDateTime.of(values[0], values[1], values[2], values[3], values[4], values[5])
          .atZone(parts.group(7) == null ? zone : ZoneOffset.UTC)
          .toInstant();
    } catch (DateTimeException noSuchDay) {
      return null;
    }
  }
}
