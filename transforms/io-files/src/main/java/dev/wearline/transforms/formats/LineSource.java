package dev.wearline.transforms.formats;

import com.fasterxml.jackson.core.JsonParser;
import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.trees.LineProtocol;
import dev.wearline.transforms.trees.Trees;
import java.io.IOException;
import java.io.Reader;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A record on each line, in JSON or in InfluxDB's line protocol. A bad line is a bad row. */
record LineSource(DelimitedFile lines, boolean isJson) implements TreeSource {
  static LineSource of(Content content, int start, boolean surelyUtf8, boolean isJson) {
    // With a line break as the delimiter, each line is one cell whatever it holds.
    return new LineSource(
        new DelimitedFile(
            content,
            new Dialect('\n', surelyUtf8, List.of(), 0),
            List.of(),
            new Part(start, Long.MAX_VALUE, 1),
            List.of()),
        isJson);
  }

  @Override
  public String format() {
    return isJson ? "JSON Lines" : "InfluxDB's line protocol";
  }

  @Override
  public Part whole() {
    return lines.whole();
  }

  @Override
  public List<Part> split(long bytes) throws IOException {
    return lines.split(bytes);
  }

  @Override
  public Reader open(Part part) throws IOException {
    return new LineReader(lines.open(part)) {
      @Override
      public boolean next() throws IOException {
        while (reader.next()) {
          if (isJson || LineProtocol.isRecord(reader.anyText(0))) {
            return true;
          }
        }
        return false;
      }

      @Override
      public @Nullable DelimitedReader jsonLine() {
        return isJson ? reader : null;
      }

      @Override
      public Object record() {
        return isJson ? parseJson(reader.text(0)) : LineProtocol.parse(reader.text(0));
      }
    };
  }

  private static Object parseJson(String line) {
    try (JsonParser json = JsonInput.PARSER.createParser(line)) {
      Object record = json.nextToken() == null ? Trees.NULL : new Trees().read(json);
      if (json.nextToken() != null) {
        throw new BadRow("the line holds more than one JSON value");
      }
      return record;
    } catch (IOException e) {
      throw new BadRow("the line is not valid JSON: " + JsonInput.describe(e));
    }
  }
}
