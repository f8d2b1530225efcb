package dev.wearline.transforms.message;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.wearline.transforms.formats.FixedText;
import dev.wearline.transforms.formats.JsonScalars;
import dev.wearline.transforms.input.Blanks;
import dev.wearline.transforms.input.PlainNumbers;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A short cut for the usual message: one object of numbers and plain ASCII strings. It takes under
 * half of Jackson's time, since it only notes where the wanted values are. Anything else, valid or
 * not, is left to {@link JsonRows}.
 */
final class FlatJsonRow implements MessageRow {
  private static final int MOST_KEYS = 4096;
  private static final int LARGEST_MESSAGE = 32 << 10;

  private final TopicColumns columns;
  private final Map<String, Key> keys = new HashMap<>();
  private final Key beforeAll = new Key("\"\":");
  private Key latest = beforeAll;
  private byte[] message = {};

  /** The start and the end of each column's value. */
  private int[] bounds = {};

  private boolean news;

  /** A field's name in quotes, with its colon. */
  private static final class Key {
    final FixedText text;
    final String name;

    /** Its column, once it has come with a value that is no object or array; else -1. */
    int index = -1;

    /** The key that came after this one the last time. */
    @Nullable Key follower;

    Key(String text) {
      this.text = new FixedText(text.getBytes(ISO_8859_1));
      name = text.substring(1, text.length() - 2);
    }
  }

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
    latest = beforeAll;
    Arrays.fill(bounds, 0);
    int at = 0;
    do {
      at = afterSpaces(takeField(afterSpaces(at + 1), wanted));
    } while (byteAt(at) == ',');
    return at == last;
  }

  private int takeField(int at, IntPredicate wanted) {
    Key key = keyAt(at);
    if (key == null) {
      return JsonScalars.UNUSUAL;
    }
    int start = afterSpaces(at + key.text.length());
    int first = byteAt(start);
    if (first == '{' || first == '[') {
      return JsonScalars.UNUSUAL;
    }
    if (key.index < 0) {
      key.index = columns.indexOf(key.name);
    }
    int index = key.index;
    int end = JsonScalars.afterValue(message, start, message.length);
    if (first == 'n') {
      return end;
    }
    boolean isNew = !columns.isSampled(index);
    if (end != JsonScalars.UNUSUAL && (isNew || wanted.test(index))) {
      int quotes = first == '"' ? 1 : 0;
      set(index, start + quotes, end - quotes);
      news |= isNew && !cell(index).isEmpty();
    }
    return end;
  }

  /** Messages mostly name their fields in the same order, and a right guess spares a search. */
  private @Nullable Key keyAt(int at) {
    Key key = latest.follower;
    if (key == null || !key.text.isAt(message, at, message.length)) {
      int end = JsonScalars.afterString(message, at, message.length) + 1;
      if (byteAt(end - 1) != ':') {
        return null;
      }
      if (keys.size() == MOST_KEYS) {
        keys.clear();
        beforeAll.follower = null;
      }
      key = keys.computeIfAbsent(text(at, end), Key::new);
      latest.follower = key;
    }
    latest = key;
    return key;
  }

  private int afterSpaces(int start) {
    int at = start;
    while (byteAt(at) == ' ') {
      at++;
    }
    return at;
  }

  private int byteAt(int at) {
    return JsonScalars.byteAt(message, at, message.length);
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
