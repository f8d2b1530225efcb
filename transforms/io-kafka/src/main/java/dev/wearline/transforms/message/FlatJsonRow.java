package dev.wearline.transforms.message;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.wearline.transforms.formats.RecentBytes;
import dev.wearline.transforms.formats.Words;
import dev.wearline.transforms.input.Blanks;
import dev.wearline.transforms.input.PlainNumbers;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * A short cut for the usual message: one object of numbers and plain ASCII strings. It takes under
 * half of Jackson's time, since it only notes where the wanted values are. Anything else, valid or
 * not, is left to {@link JsonRows}.
 */
final class FlatJsonRow implements MessageRow {
  private static final int UNUSUAL = Integer.MAX_VALUE - 16;
  private static final int LARGEST_MESSAGE = 32 << 10;
  private static final int LONGEST_NUMBER = 100;

  private final TopicColumns columns;
  private final RecentBytes<Integer> indexes = new RecentBytes<>();
  private byte[] message = {};

  /** The start and the end of each column's value. */
  private int[] bounds = {};

  private boolean news;

  FlatJsonRow(TopicColumns columns) {
    this.columns = columns;
  }

  /** Becomes the message's row, unless it returns false. */
  boolean take(byte[] bytes, IntPredicate wanted) {
    int last = bytes.length - 1;
    if (last < 1 || last > LARGEST_MESSAGE || bytes[0] != '{' || bytes[last] != '}') {
      return false;
    }
    message = bytes;
    news = false;
    Arrays.fill(bounds, 0);
    int at = 0;
    do {
      at = afterSpaces(takeField(afterSpaces(at + 1), wanted));
    } while (byteAt(at) == ',');
    return at == last;
  }

  private int takeField(int at, IntPredicate wanted) {
    int afterName = afterString(at);
    if (byteAt(afterName) != ':') {
      return UNUSUAL;
    }
    int start = afterSpaces(afterName + 1);
    int first = byteAt(start);
    if (first == '{' || first == '[') {
      return UNUSUAL;
    }
    Integer known = indexes.get(message, at, afterName);
    int index =
        known != null
            ? known
            : indexes.put(message, at, afterName, columns.indexOf(text(at + 1, afterName - 1)));
    if (first == 'n') {
      return afterWord(start, "null");
    }
    int end =
        switch (first) {
          case '"' -> afterString(start);
          case 't' -> afterWord(start, "true");
          case 'f' -> afterWord(start, "false");
          default -> afterNumber(start);
        };
    boolean isNew = !columns.isSampled(index);
    if (end != UNUSUAL && (isNew || wanted.test(index))) {
      int quotes = first == '"' ? 1 : 0;
      set(index, start + quotes, end - quotes);
      news |= isNew && !cell(index).isEmpty();
    }
    return end;
  }

  private int afterString(int quote) {
    if (byteAt(quote) != '"') {
      return UNUSUAL;
    }
    int at = quote + 1;
    for (; at + Long.BYTES <= message.length; at += Long.BYTES) {
      long word = Words.at(message, at);
      long stops = Words.first(word, '"') | Words.first(word, '\\') | Words.firstUnprintable(word);
      if (stops != 0) {
        at += Words.indexOf(stops);
        break;
      }
    }
    while (byteAt(at) >= ' ' && message[at] != '"' && message[at] != '\\') {
      at++;
    }
    return byteAt(at) == '"' ? at + 1 : UNUSUAL;
  }

  private int afterNumber(int start) {
    int at = byteAt(start) == '-' ? start + 1 : start;
    at = byteAt(at) == '0' ? at + 1 : afterDigits(at);
    if (byteAt(at) == '.') {
      at = afterDigits(at + 1);
    }
    if (byteAt(at) == 'e' || byteAt(at) == 'E') {
      at = afterDigits(byteAt(at + 1) == '-' || byteAt(at + 1) == '+' ? at + 2 : at + 1);
    }
    return at - start > LONGEST_NUMBER ? UNUSUAL : at;
  }

  private int afterDigits(int start) {
    int at = start;
    while (byteAt(at) >= '0' && message[at] <= '9') {
      at++;
    }
    return at == start ? UNUSUAL : at;
  }

  private int afterWord(int start, String word) {
    for (int i = 0; i < word.length(); i++) {
      if (byteAt(start + i) != word.charAt(i)) {
        return UNUSUAL;
      }
    }
    return start + word.length();
  }

  private int afterSpaces(int start) {
    int at = start;
    while (byteAt(at) == ' ') {
      at++;
    }
    return at;
  }

  private int byteAt(int at) {
    return at < message.length ? message[at] : 0;
  }

  private void set(int index, int start, int end) {
    if (2 * index >= bounds.length) {
      bounds = Arrays.copyOf(bounds, 2 * columns.size());
    }
    bounds[2 * index] = start;
    bounds[2 * index + 1] = end;
  }

  private String text(int start, int end) {
    return new String(message, start, end - start, ISO_8859_1);
  }

  private boolean isEmpty(int index) {
    return 2 * index >= bounds.length || bounds[2 * index] == bounds[2 * index + 1];
  }

  @Override
  public void checkShape() {
    // Only objects are taken.
  }

  @Override
  public String cell(int index) {
    return isEmpty(index) ? "" : Blanks.strip(text(bounds[2 * index], bounds[2 * index + 1]));
  }

  @Override
  public String repeatedCell(int index) {
    if (isEmpty(index)) {
      return "";
    }
    int start = bounds[2 * index];
    int end = bounds[2 * index + 1];
    String known = columns.texts.get(message, start, end);
    return known != null ? known : columns.texts.put(message, start, end, cell(index));
  }

  @Override
  public double plainNumber(int index, char decimalMark) {
    return isEmpty(index)
        ? Double.NaN
        : PlainNumbers.parse(message, bounds[2 * index], bounds[2 * index + 1], decimalMark);
  }

  @Override
  public boolean bringsNews() {
    return news;
  }

  @Override
  public String raw() {
    return text(0, message.length);
  }
}
