package dev.wearline.transforms.formats;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.trees.Trees;
import java.io.IOException;
import java.io.Reader;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * JSON objects in an array, or that span lines. Nothing after a fault in those can be trusted, so
 * one refuses the file.
 */
record JsonFile(Content content, long start) implements TreeSource {
  private static final Pattern START = Pattern.compile("\\s*(\\[\\s*(\\{|]\\s*$)|\\{\\s*\")");
  private static final Pattern OBJECT_ON_A_LINE = Pattern.compile("(?md)^\\{.*}\\h*$");

  static boolean isJson(String head) {
    return START.matcher(head).lookingAt();
  }

  /** Whether the file has an object on each line. */
  static boolean isByLines(String head, boolean isWhole) {
    // A head that is cut off may end in the middle of a line, on any character.
    String lines =
        isWhole
            ? head
            : head.substring(0, Math.max(head.lastIndexOf('\n'), head.lastIndexOf('\r')) + 1);
    return head.stripLeading().startsWith("{")
        && OBJECT_ON_A_LINE.matcher(lines.replace('\r', '\n')).find()
        && !startsWithLongObject(head);
  }

  /** An object that spans lines may hold smaller ones that each fill a line. */
  private static boolean startsWithLongObject(String head) {
    try (JsonParser json = JsonInput.PARSER.createParser(head.strip())) {
      json.nextToken();
      return json.skipChildren().currentLocation().getLineNr() > 1;
    } catch (IOException cutOffOrBroken) {
      return head.stripLeading().matches("(?s)\\{\\h*\\R.*");
    }
  }

  /** Refuses one object that holds a table column by column. */
  static void refuseColumns(String name, TreeSource source) throws IOException {
    try (Reader records = source.open(source.whole())) {
      if (records.next()
          && records.record() instanceof Map<?, ?> object
          && holdsColumns(object)
          && !records.next()) {
        throw new InputException(
            name
                + " is one nested object; save an array with an object for each row, as pandas does with orient='records'");
      }
    } catch (BadRow reportedWhenRead) {
      // It is no such object.
    }
  }

  private static boolean holdsColumns(Map<?, ?> object) {
    Set<Object> shapes =
        object.values().stream().map(JsonFile::shapeOfColumn).collect(Collectors.toSet());
    return object.keySet().containsAll(List.of("columns", "data"))
        || (shapes.size() == 1
            && !shapes.contains(false)
            && (object.size() > 1 || !(object.values().iterator().next() instanceof List)));
  }

  /** The rows' labels or their number, or false for what is no column. */
  private static Object shapeOfColumn(Object value) {
    if (value instanceof Map<?, ?> cells
        && cells.keySet().stream().allMatch(key -> key.toString().matches("\\d.*"))) {
      return cells.keySet();
    }
    return value instanceof List<?> cells
            && cells.stream().noneMatch(cell -> cell instanceof Map || cell instanceof List)
        ? (Object) cells.size()
        : false;
  }

  @Override
  public String format() {
    return "JSON";
  }

  @Override
  public Reader open(Part part) throws IOException {
    return new Elements(JsonInput.PARSER.createParser(content.bytes().open(start)));
  }

  private static final class Elements implements Reader {
    private final JsonParser json;
    private Object record = Trees.NULL;
    private @Nullable BadRow fault;
    private long number;

    Elements(JsonParser json) {
      this.json = json;
    }

    @Override
    public boolean next() throws IOException {
      try {
        for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
          boolean outerBracket =
              token == JsonToken.END_ARRAY
                  || (token == JsonToken.START_ARRAY
                      && json.getParsingContext().getNestingDepth() == 1);
          if (!outerBracket) {
            read(json.getParsingContext().getNestingDepth() - (token.isStructStart() ? 1 : 0));
            number++;
            return true;
          }
        }
        return false;
      } catch (JsonProcessingException e) {
        throw new IOException(
            "its JSON is broken on line "
                + json.currentLocation().getLineNr()
                + ": "
                + JsonInput.describe(e),
            e);
      }
    }

    private void read(int outerDepth) throws IOException {
      try {
        fault = null;
        record = new Trees().read(json);
      } catch (BadRow bad) {
        fault = bad;
        skipTo(outerDepth, bad);
      }
    }

    private void skipTo(int outerDepth, BadRow cause) throws IOException {
      try {
        while (json.getParsingContext().getNestingDepth() > outerDepth) {
          json.nextToken();
        }
      } catch (JsonProcessingException brokenToo) {
        throw new IOException(cause.reason(), brokenToo);
      }
    }

    @Override
    public Object record() {
      if (fault != null) {
        throw fault;
      }
      return record;
    }

    @Override
    public String raw() {
      return fault == null ? Trees.toJson(record) : "";
    }

    @Override
    public long line() {
      return number;
    }

    @Override
    public void close() throws IOException {
      json.close();
    }
  }
}
