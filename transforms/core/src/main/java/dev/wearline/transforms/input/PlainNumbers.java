package dev.wearline.transforms.input;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.util.Arrays;
import org.apache.beam.sdk.annotations.Internal;

/** Reads the decimals that make up nearly all telemetry, straight from their bytes. */
@Internal
public final class PlainNumbers {
  /** Below this size a double holds every whole number exactly. */
  public static final double LIMIT = 1e15;

  private static final int MOST_EXACT_DIGITS = 15;
  private static final int LONGEST = 64;
  private static final long ZEROS = 0x3030303030303030L;

  private static final double[] POWERS_OF_TEN = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };

  private PlainNumbers() {}

  /** The exact power, for an exponent from 0 to 15. */
  public static double powerOfTen(int exponent) {
    return POWERS_OF_TEN[exponent];
  }

  /**
   * The correctly rounded value of a minus sign, digits, a decimal mark and an exponent, of which
   * only the digits are needed. NaN for any other text, and for a size of {@link #LIMIT} or more.
   */
  public static double parse(byte[] buffer, int start, int stop, char decimalMark) {
    if (start >= stop) {
      return Double.NaN;
    }
    boolean negative = buffer[start] == '-';
    int first = negative ? start + 1 : start;
    double size =
        stop - first <= Long.BYTES && stop >= Long.BYTES && first < stop
            ? ofWord(buffer, first, stop, decimalMark)
            : ofBytes(buffer, first, stop, decimalMark);
    return negative ? -size : size;
  }

  /** Whether a plain number starts like 007. */
  public static boolean hasLeadingZero(byte[] buffer, int start, int stop) {
    int first = buffer[start] == '-' ? start + 1 : start;
    return buffer[first] == '0' && afterDigits(buffer, first, stop) > first + 1;
  }

  /** Takes up to eight bytes at once, which spares a mispredicted branch for most numbers. */
  private static double ofWord(byte[] buffer, int start, int stop, char decimalMark) {
    long digits = (Words.at(buffer, stop - Long.BYTES) ^ ZEROS) & (-1L << (8 * (start - stop)));
    long others = Words.notDigits(digits ^ ZEROS);
    if (others == 0) {
      return (double) valueOf(digits);
    }
    int at = Words.indexOf(others);
    if ((others & (others - 1)) != 0
        || buffer[stop - Long.BYTES + at] != decimalMark
        || stop - start == 1) {
      return ofBytes(buffer, start, stop, decimalMark);
    }
    long before = (1L << (8 * at)) - 1;
    // Both operands are exact, so the quotient is the correctly rounded value.
    return (double) valueOf((digits & (~before << 8)) | ((digits & before) << 8))
        / POWERS_OF_TEN[Long.BYTES - 1 - at];
  }

  /** Joins eight digits into pairs, the pairs into fours, and those into one number. */
  private static long valueOf(long digits) {
    long pairs = (digits * 10 + (digits >>> 8)) & 0x00FF00FF00FF00FFL;
    long fours = (pairs * 100 + (pairs >>> 16)) & 0x0000FFFF0000FFFFL;
    return (fours * 10_000 + (fours >>> 32)) & 0xFFFFFFFFL;
  }

  private static double ofBytes(byte[] buffer, int start, int stop, char decimalMark) {
    if (stop - start > MOST_EXACT_DIGITS) {
      return ofAnyLength(buffer, start, stop, decimalMark);
    }
    long digits = 0;
    int mark = -1;
    for (int i = start; i < stop; i++) {
      int digit = buffer[i] - '0';
      if (digit >= 0 && digit <= 9) {
        digits = digits * 10 + digit;
      } else if (buffer[i] == decimalMark && mark < 0) {
        mark = i;
      } else {
        return ofAnyLength(buffer, start, stop, decimalMark);
      }
    }
    if (stop - start == (mark < 0 ? 0 : 1)) {
      return Double.NaN;
    }
    return mark < 0 ? (double) digits : (double) digits / POWERS_OF_TEN[stop - mark - 1];
  }

  /** The library also takes Java's forms such as 0x1p3 and 1f, so the shape is checked first. */
  private static double ofAnyLength(byte[] buffer, int start, int stop, char decimalMark) {
    int mark = afterDigits(buffer, start, stop);
    boolean hasMark = mark < stop && buffer[mark] == decimalMark;
    int end = hasMark ? afterDigits(buffer, mark + 1, stop) : mark;
    if (end - start == (hasMark ? 1 : 0)
        || stop - start > LONGEST
        || (end < stop && !isExponent(buffer, end, stop))) {
      return Double.NaN;
    }
    double value;
    if (hasMark && decimalMark != '.') {
      byte[] pointed = Arrays.copyOfRange(buffer, start, stop);
      pointed[mark - start] = '.';
      value = JavaDoubleParser.parseDouble(pointed);
    } else {
      value = JavaDoubleParser.parseDouble(buffer, start, stop - start);
    }
    return value < LIMIT ? value : Double.NaN;
  }

  private static boolean isExponent(byte[] buffer, int start, int stop) {
    boolean signed = start + 1 < stop && (buffer[start + 1] == '-' || buffer[start + 1] == '+');
    int digits = start + (signed ? 2 : 1);
    return (buffer[start] == 'e' || buffer[start] == 'E')
        && digits < stop
        && afterDigits(buffer, digits, stop) == stop;
  }

  /** The place of the first byte from the start on that is no digit, or else the stop. */
  public static int afterDigits(byte[] buffer, int start, int stop) {
    int at = start;
    for (; at < stop && at + Long.BYTES <= buffer.length; at += Long.BYTES) {
      long others = Words.notDigits(Words.at(buffer, at));
      if (others != 0) {
        return Math.min(stop, at + Words.indexOf(others));
      }
    }
    while (at < stop && buffer[at] >= '0' && buffer[at] <= '9') {
      at++;
    }
    return Math.min(stop, at);
  }
}
