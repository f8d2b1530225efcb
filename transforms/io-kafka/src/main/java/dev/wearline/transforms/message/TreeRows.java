package dev.wearline.transforms.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import dev.wearline.transforms.formats.JsonInput;
import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.trees.Flattener;
import dev.wearline.transforms.trees.LineProtocol;
import dev.wearline.transforms.trees.Trees;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Cuts nested records into rows: those of JSON, of Avro and of InfluxDB's line protocol. */
final class TreeRows {
  private static final int BYTES_TO_JUDGE_BY = 2000;

  private final TopicColumns columns;
  private final Flattener flattener;

  TreeRows(TopicColumns columns, Flattener flattener) {
    this.columns = columns;
    this.flattener = flattener;
  }

  /** A message of CSV is told from one in line protocol without decoding it. */
  static boolean isLineProtocol(byte[] message) {
    boolean hasSpace = false;
    for (int i = 0;
        i < Math.min(message.length, BYTES_TO_JUDGE_BY)
            && (message[i] != '\n' || message[0] == '#');
        i++) {
      hasSpace |= message[i] == ' ';
      if (hasSpace && message[i] == '=') {
        return LineProtocol.isIn(new String(message, UTF_8));
      }
    }
    return false;
  }

  void cutLines(byte[] message, Consumer<MessageRow> rows) {
    new String(message, UTF_8)
        .lines()
        .map(String::strip)
        .filter(LineProtocol::isRecord)
        .forEach(line -> cut(() -> LineProtocol.parse(line), () -> line, rows));
  }

  /**
   * An object, an array of objects or lines of objects. No row is passed on unless all of it is
   * valid.
   */
  void cutJson(byte[] message, Consumer<MessageRow> rows) {
    List<Object> records = new ArrayList<>();
    Trees trees = new Trees();
    try (JsonParser json = JsonInput.PARSER.createParser(message)) {
      while (json.nextToken() != null) {
        Object tree = trees.read(json);
        records.addAll(tree instanceof List<?> array ? array : List.of(tree));
      }
    } catch (IOException e) {
      throw new BadRow("the message is not valid JSON: " + JsonInput.describe(e));
    }
    records.forEach(record -> cut(record, rows));
  }

  void cut(Object record, Consumer<MessageRow> rows) {
    cut(() -> record, () -> Trees.toJson(record), rows);
  }

  private void cut(Supplier<Object> record, Supplier<String> raw, Consumer<MessageRow> rows) {
    List<Flattener.Row> flat;
    try {
      flat = flattener.rows(record.get());
    } catch (BadRow | InputException bad) {
      rows.accept(new TextRow(raw, 0).spoiled(String.valueOf(bad.getMessage())));
      return;
    }
    for (Flattener.Row cells : flat) {
      TextRow row =
          new TextRow(flat.size() > 1 ? () -> Trees.toJson(cells.own()) : raw, columns.size());
      cells.forEach(
          (name, text) -> {
            int index = columns.indexOf(name);
            row.set(index, text, !columns.isSampled(index));
          });
      rows.accept(row);
    }
  }
}
