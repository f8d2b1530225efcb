package dev.wearline.transforms.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import dev.wearline.transforms.input.Blanks;
import dev.wearline.transforms.input.PlainNumbers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The text around the values of a line of JSON that a parser has read. Most lines of a file differ
 * in their values alone. Such a line is valid too and has the same fields, so it needs no parser.
 */
final class JsonShape {
  private static final char NOT_DECODED = 0xFFFD;

  /** The name of each value. */
  final List<String> names;

  /** The text before each value, and then the text after the last. */
  private final FixedText[] gaps;

  private final int[] starts;
  private final int[] ends;

  /** The strings that had to be decoded to see that they are valid. */
  private final @Nullable String[] decoded;

  private boolean hasDecoded;
  private byte[] line = {};

  private JsonShape(List<String> names, List<byte[]> gaps) {
    this.names = names;
    this.gaps = gaps.stream().map(FixedText::new).toArray(FixedText[]::new);
    starts = new int[names.size()];
    ends = new int[names.size()];
    decoded = new String[names.size()];
  }

  /** The shape of a valid line with these cells. Empty unless each is one value, and no array. */
  static Optional<JsonShape> of(byte[] bytes, int start, int stop, List<String> names) {
    List<byte[]> gaps = new ArrayList<>();
    int gapStart = start;
    boolean afterColon = false;
    for (int at = start; at < stop; ) {
      byte next = bytes[at];
      boolean isValue = afterColon && next > ' ' && next != '{';
      int end =
          next == '"'
              ? JsonScalars.afterAnyString(bytes, at, stop)
              : isValue ? JsonScalars.afterValue(bytes, at, stop) : at + 1;
      if (end == JsonScalars.UNUSUAL) {
        return Optional.empty();
      }
      if (isValue) {
        gaps.add(Arrays.copyOfRange(bytes, gapStart, at));
        gapStart = end;
      }
      afterColon = next == ':' || (afterColon && next <= ' ');
      at = end;
    }
    gaps.add(Arrays.copyOfRange(bytes, gapStart, stop));
    return gaps.size() == names.size() + 1
        ? Optional.of(new JsonShape(names, gaps))
        : Optional.empty();
  }

  /** Takes the line's values, unless it returns false because the line has another shape. */
  boolean take(byte[] bytes, int start, int stop) {
    line = bytes;
    if (hasDecoded) {
      Arrays.fill(decoded, null);
      hasDecoded = false;
    }
    int at = start;
    for (int i = 0; i < starts.length; i++) {
      if (!gaps[i].isAt(bytes, at, stop)) {
        return false;
      }
      starts[i] = at + gaps[i].length();
      at = JsonScalars.afterValue(bytes, starts[i], stop);
      at = at == JsonScalars.UNUSUAL ? afterDecoding(i, stop) : at;
      ends[i] = at;
    }
    return gaps[starts.length].isAt(bytes, at, stop) && at + gaps[starts.length].length() == stop;
  }

  boolean isEmpty(int value) {
    byte first = line[starts[value]];
    return first == 'n' || (first == '"' && text(value).isEmpty());
  }

  String text(int value) {
    String known = decoded[value];
    if (known != null || line[starts[value]] == 'n') {
      return known == null ? "" : known;
    }
    int quotes = quotes(value);
    return Blanks.strip(
        new String(
            line, starts[value] + quotes, ends[value] - starts[value] - 2 * quotes, ISO_8859_1));
  }

  String repeatedText(int value, RecentBytes<String> texts) {
    String known = texts.get(line, starts[value], ends[value]);
    return known != null ? known : texts.put(line, starts[value], ends[value], text(value));
  }

  double plainNumber(int value, char decimalMark) {
    int quotes = quotes(value);
    return PlainNumbers.parse(line, starts[value] + quotes, ends[value] - quotes, decimalMark);
  }

  private int quotes(int value) {
    return line[starts[value]] == '"' ? 1 : 0;
  }

  /** A string with escapes or letters beyond ASCII goes to the parser by itself. */
  private int afterDecoding(int value, int stop) {
    int start = starts[value];
    int end =
        JsonScalars.byteAt(line, start, stop) == '"'
            ? JsonScalars.afterAnyString(line, start, stop)
            : JsonScalars.UNUSUAL;
    if (end == JsonScalars.UNUSUAL) {
      return end;
    }
    String literal = new String(line, start, end - start, UTF_8);
    try (JsonParser json = JsonInput.PARSER.createParser(literal)) {
      json.nextToken();
      decoded[value] = Blanks.strip(json.getText());
      hasDecoded = true;
      return literal.indexOf(NOT_DECODED) < 0 ? end : JsonScalars.UNUSUAL;
    } catch (IOException leftToTheParserOfLines) {
      return JsonScalars.UNUSUAL;
    }
  }
}
