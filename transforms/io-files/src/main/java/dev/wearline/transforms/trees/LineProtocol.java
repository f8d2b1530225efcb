package dev.wearline.transforms.trees;

import dev.wearline.transforms.input.BadRow;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.beam.sdk.annotations.Internal;

/**
 * Reads a line of InfluxDB's line protocol into the fields {@code _measurement}, its tags, its
 * fields and {@code time}.
 */
@Internal
public final class LineProtocol {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d++\\.?\\d*+|\\.\\d++)([eE][-+]?\\d++)?");
  private static final Pattern WHOLE = Pattern.compile("-?\\d++[iu]");
  private static final Pattern TIME = Pattern.compile("-?\\d{1,19}");
  private static final int LINES_TO_JUDGE_BY = 20;

  private final String line;
  private final Map<String, Object> record = new LinkedHashMap<>();
  private int at;

  private LineProtocol(String line) {
    this.line = line;
  }

  /** Whether most of a text's first lines are in this protocol. */
  public static boolean isIn(String text) {
    List<String> lines =
        text.lines()
            .map(String::strip)
            .filter(LineProtocol::isRecord)
            .limit(LINES_TO_JUDGE_BY)
            .toList();
    return !lines.isEmpty()
        && 2 * lines.stream().filter(LineProtocol::isValid).count()
            > lines.size() - (lines.size() > 1 ? 1 : 0);
  }

  /** False for a blank line or a comment. */
  public static boolean isRecord(String line) {
    return !line.isEmpty() && line.charAt(0) != '#';
  }

  /** Throws {@link BadRow} if the line is not valid. */
  public static Map<String, Object> parse(String line) {
    return new LineProtocol(line).read();
  }

  private static boolean isValid(String line) {
    try {
      return line.indexOf('=') > 0 && !parse(line).isEmpty();
    } catch (BadRow other) {
      return false;
    }
  }

  private Map<String, Object> read() {
    put("_measurement", word(", "));
    while (skip(',')) {
      put(key(), word(", "));
    }
    require(skip(' '), "has no fields");
    do {
      put(key(), value());
    } while (skip(','));
    if (at < line.length()) {
      require(
          skip(' ') && TIME.matcher(line.substring(at)).matches(),
          "does not end in a whole number for its time");
      put("time", new Trees.Literal(line.substring(at)));
    }
    return record;
  }

  private String key() {
    String key = word("=, ");
    require(skip('='), "has a name without a value");
    return key;
  }

  private Object value() {
    if (skip('"')) {
      String text = until("\"", "\"\\");
      require(skip('"'), "has a quote that is not closed");
      return text;
    }
    String text = word(", ");
    if (text.matches("[tT]|true|True|TRUE|[fF]|false|False|FALSE")) {
      return new Trees.Literal(Boolean.toString(text.charAt(0) == 't' || text.charAt(0) == 'T'));
    }
    boolean isWhole = WHOLE.matcher(text).matches();
    // A value such as NaN is not valid, but costs only its own cell.
    return isWhole || NUMBER.matcher(text).matches()
        ? new Trees.Literal(text.substring(0, text.length() - (isWhole ? 1 : 0)))
        : notANumber(text);
  }

  private String notANumber(String text) {
    require(
        text.matches("(?i)nan|[-+]?inf(inity)?"),
        "has a field that is no number, truth value or quoted text");
    return text;
  }

  private String word(String ends) {
    String word = until(ends, "=, ");
    require(!word.isEmpty(), "has an empty name or value");
    return word;
  }

  private String until(String ends, String escapable) {
    StringBuilder text = new StringBuilder();
    for (; at < line.length() && ends.indexOf(line.charAt(at)) < 0; at++) {
      if (line.charAt(at) == '\\'
          && at + 1 < line.length()
          && escapable.indexOf(line.charAt(at + 1)) >= 0) {
        at++;
      }
      text.append(line.charAt(at));
    }
    return text.toString();
  }

  /** Any run of spaces counts as one. */
  private boolean skip(char mark) {
    int start = at;
    while (at < line.length() && line.charAt(at) == mark && (at == start || mark == ' ')) {
      at++;
    }
    return at > start;
  }

  private void put(String name, Object value) {
    if (record.put(name, value) != null) {
      throw new BadRow("the line names " + BadRow.shorten(name, 60) + " twice");
    }
  }

  private static void require(boolean holds, String fault) {
    if (!holds) {
      throw new BadRow("the line " + fault);
    }
  }
}
