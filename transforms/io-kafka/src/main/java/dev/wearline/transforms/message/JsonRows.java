package dev.wearline.transforms.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.wearline.transforms.formats.JsonInput;
import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.Blanks;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Cuts a JSON object, an array of objects or lines of objects into rows, if none is nested. */
final class JsonRows {

  private JsonRows() {}

  static boolean isJson(byte[] message) {
    for (byte each : message) {
      if (each > ' ') {
        return each == '{' || each == '[';
      }
    }
    return false;
  }

  /**
   * Keeps the values of the wanted columns, and of those that had none before. Null if a value is
   * nested.
   */
  static @Nullable List<MessageRow> parse(
      byte[] message, TopicColumns columns, IntPredicate wanted) {
    List<MessageRow> rows = new ArrayList<>();
    try (JsonParser json = JsonInput.PARSER.createParser(message)) {
      for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
        boolean isArray = token == JsonToken.START_ARRAY;
        while (!isArray || json.nextToken() != JsonToken.END_ARRAY) {
          MessageRow row = row(json, message, columns, wanted);
          if (row == null) {
            return null;
          }
          rows.add(row);
          if (!isArray) {
            break;
          }
        }
      }
    } catch (IOException e) {
      throw new BadRow("the message is not valid JSON: " + JsonInput.describe(e));
    }
    return rows;
  }

  private static @Nullable MessageRow row(
      JsonParser json, byte[] message, TopicColumns columns, IntPredicate wanted)
      throws IOException {
    int start = (int) Math.max(0, json.currentTokenLocation().getByteOffset());
    int[] end = {start};
    TextRow row =
        new TextRow(
            () ->
                new String(
                    message,
                    start,
                    Math.max(start, Math.min(end[0], message.length)) - start,
                    UTF_8),
            columns.size());
    if (json.currentToken() != JsonToken.START_OBJECT) {
      row.spoiled("a row must be a JSON object");
      json.skipChildren().finishToken();
    } else {
      for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
        JsonToken value = json.nextToken();
        if (value.isStructStart()) {
          return null;
        }
        int index = columns.indexOf(name);
        boolean isNew = !columns.isSampled(index);
        if (value != JsonToken.VALUE_NULL && (isNew || wanted.test(index))) {
          row.set(index, Blanks.strip(json.getText()), isNew);
        }
      }
    }
    end[0] = (int) json.currentLocation().getByteOffset();
    return row;
  }
}
