package dev.wearline.transforms.trees;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import dev.wearline.transforms.input.BadRow;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.beam.sdk.annotations.Internal;

/**
 * Records of any nested format, as plain values: a {@link Map} for an object, a {@link List} for an
 * array, a {@link String} for text, and a {@link Literal} for the rest.
 */
@Internal
public final class Trees {
  /** The most items of one array. */
  public static final int LONGEST_ARRAY = 100_000;

  public static final Literal NULL = new Literal("");

  static final int DEEPEST = 64;

  private static final int MOST_VALUES = 1_000_000;

  private int values;

  /** A number, true, false or null, as it was written. Null has no text. */
  public record Literal(String text) {
    @Override
    public String toString() {
      return text;
    }
  }

  /** Each record needs its own, which holds it to the limits. */
  public Trees() {}

  /** Throws {@link BadRow} if the record has grown too large with one more value. */
  public void countValue() {
    if (++values > MOST_VALUES) {
      throw new BadRow(
          "the record has more than the limit of 1,000,000 values; save it with a record on each line");
    }
  }

  /** Adds an item to an array, or throws {@link BadRow}. */
  public static void append(List<Object> array, Object item) {
    if (array.size() == LONGEST_ARRAY) {
      throw new BadRow(
          "an array has more than the limit of 100,000 items; save them with one on each line");
    }
    array.add(item);
  }

  /** Bytes as text if they are UTF-8 without control characters, and else in hexadecimal. */
  public static String ofBytes(byte[] bytes) {
    String text = new String(bytes, UTF_8);
    return (text.isBlank() && !text.isEmpty())
            || text.chars()
                .anyMatch(each -> (each < ' ' && !Character.isWhitespace(each)) || each == 0xFFFD)
        ? "0x" + HexFormat.of().formatHex(bytes)
        : text;
  }

  /** Reads the JSON value that the parser is at. */
  public Object read(JsonParser json) throws IOException {
    countValue();
    switch (json.currentToken()) {
      case START_OBJECT -> {
        Map<String, Object> object = new LinkedHashMap<>();
        for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
          json.nextToken();
          if (object.put(name, read(json)) != null) {
            throw new BadRow("the row names " + BadRow.shorten(name, 60) + " twice");
          }
        }
        return object;
      }
      case START_ARRAY -> {
        List<Object> array = new ArrayList<>();
        while (json.nextToken() != JsonToken.END_ARRAY) {
          append(array, read(json));
        }
        return array;
      }
      case VALUE_STRING -> {
        return json.getText();
      }
      case VALUE_NULL -> {
        return NULL;
      }
      default -> {
        return new Literal(json.getText());
      }
    }
  }

  public static String toJson(Object tree) {
    StringBuilder text = new StringBuilder();
    write(tree, text);
    return text.toString();
  }

  private static void write(Object tree, StringBuilder text) {
    int start = text.length();
    if (tree instanceof Map<?, ?> object) {
      text.append('{');
      object.forEach(
          (name, value) -> {
            write(name, text.append(text.length() > start + 1 ? "," : ""));
            write(value, text.append(':'));
          });
      text.append('}');
    } else if (tree instanceof List<?> array) {
      text.append('[');
      array.forEach(item -> write(item, text.append(text.length() > start + 1 ? "," : "")));
      text.append(']');
    } else if (tree instanceof String string) {
      JsonStringEncoder.getInstance().quoteAsString(string, text.append('"'));
      text.append('"');
    } else {
      text.append(tree.equals(NULL) ? "null" : tree);
    }
  }
}
