package dev.wearline.transforms.formats;

import dev.wearline.transforms.input.PlainNumbers;
import dev.wearline.transforms.input.Words;
import org.apache.beam.sdk.annotations.Internal;

/**
 * Finds where JSON's usual values end, without decoding them. Each method looks no further than the
 * stop, and gives the place after the value, or {@link #UNUSUAL}.
 */
@Internal
public final class JsonScalars {
  /** Beyond any stop. What stands there, valid or not, must be left to a parser. */
  public static final int UNUSUAL = Integer.MAX_VALUE - 16;

  private static final int LONGEST_NUMBER = 100;

  private JsonScalars() {}

  /** A number, true, false, null, or a string of plain ASCII. */
  public static int afterValue(byte[] bytes, int start, int stop) {
    int end = start + Long.BYTES <= stop ? lengthOfShortNumber(Words.at(bytes, start)) : 0;
    return end > 0 ? start + end : afterAnyValue(bytes, start, stop);
  }

  /** 0 unless the word starts with digits, perhaps with a point, that a comma follows. */
  private static int lengthOfShortNumber(long word) {
    long others = Words.notDigits(word);
    int point = Words.indexOf(others);
    boolean hasPoint = (byte) (word >>> (8 * point)) == '.';
    int end = hasPoint ? Words.indexOf(others & (others - 1)) : point;
    return (point > 0
            && end < Long.BYTES
            && end != point + 1
            && (byte) (word >>> (8 * end)) == ','
            && (point == 1 || (byte) word != '0'))
        ? end
        : 0;
  }

  private static int afterAnyValue(byte[] bytes, int start, int stop) {
    return switch (byteAt(bytes, start, stop)) {
      case '"' -> afterString(bytes, start, stop);
      case 'n' -> afterWord(bytes, start, stop, "null");
      case 't' -> afterWord(bytes, start, stop, "true");
      case 'f' -> afterWord(bytes, start, stop, "false");
      case 'N' -> afterWord(bytes, start, stop, "NaN");
      default -> afterNumber(bytes, start, stop);
    };
  }

  /** A string of printable ASCII without escapes. */
  public static int afterString(byte[] bytes, int quote, int stop) {
    if (byteAt(bytes, quote, stop) != '"') {
      return UNUSUAL;
    }
    int at = quote + 1;
    for (; at + Long.BYTES <= stop; at += Long.BYTES) {
      long word = Words.at(bytes, at);
      long stops = Words.first(word, '"') | Words.first(word, '\\') | Words.firstUnprintable(word);
      if (stops != 0) {
        at += Words.indexOf(stops);
        break;
      }
    }
    while (byteAt(bytes, at, stop) >= ' ' && bytes[at] != '"' && bytes[at] != '\\') {
      at++;
    }
    return byteAt(bytes, at, stop) == '"' ? at + 1 : UNUSUAL;
  }

  /** A string with any content, which is not checked. */
  static int afterAnyString(byte[] bytes, int quote, int stop) {
    int at = quote + 1;
    while (at < stop && bytes[at] != '"') {
      at += bytes[at] == '\\' ? 2 : 1;
    }
    return at < stop ? at + 1 : UNUSUAL;
  }

  /** The byte, or 0 from the stop on. */
  public static int byteAt(byte[] bytes, int at, int stop) {
    return at < stop ? bytes[at] : 0;
  }

  private static int afterNumber(byte[] bytes, int start, int stop) {
    int at = byteAt(bytes, start, stop) == '-' ? start + 1 : start;
    at = byteAt(bytes, at, stop) == '0' ? at + 1 : afterDigits(bytes, at, stop);
    if (byteAt(bytes, at, stop) == '.') {
      at = afterDigits(bytes, at + 1, stop);
    }
    int next = byteAt(bytes, at, stop);
    if (next == 'e' || next == 'E') {
      int sign = byteAt(bytes, at + 1, stop);
      at = afterDigits(bytes, sign == '-' || sign == '+' ? at + 2 : at + 1, stop);
    }
    return at - start > LONGEST_NUMBER ? UNUSUAL : at;
  }

  private static int afterDigits(byte[] bytes, int start, int stop) {
    int end = PlainNumbers.afterDigits(bytes, start, stop);
    return end > start ? end : UNUSUAL;
  }

  private static int afterWord(byte[] bytes, int start, int stop, String word) {
    for (int i = 0; i < word.length(); i++) {
      if (byteAt(bytes, start + i, stop) != word.charAt(i)) {
        return UNUSUAL;
      }
    }
    return start + word.length();
  }
}
