package dev.wearline.transforms.message;

import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.FormatHints;
import dev.wearline.transforms.trees.Flattener;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;

/** Tells a message's format, and cuts it into rows. */
final class MessageCutter {
  private static final int LARGEST_MESSAGE = 16 << 20;

  private final CsvRows csv;
  private final TopicColumns columns;
  private final FlatJsonRow flat;
  private final TreeRows trees;
  private final AvroMessages avro;

  MessageCutter(CsvRows csv, TopicColumns columns, FormatHints hints, ReadOptions options) {
    this.csv = csv;
    this.columns = columns;
    flat = new FlatJsonRow(columns);
    trees = new TreeRows(columns, Flattener.of(hints.named()));
    avro = new AvroMessages(options);
  }

  /**
   * Throws {@link BadRow} for a message without rows. Only the columns to keep need have their
   * cells.
   */
  void cut(byte[] message, IntPredicate keep, Consumer<MessageRow> rows) {
    if (message.length > LARGEST_MESSAGE) {
      throw new BadRow("the message is larger than the limit of 16 MiB");
    }
    if (avro.cut(message, trees, rows)) {
      return;
    }
    if (flat.take(message, keep)) {
      rows.accept(flat);
    } else if (JsonRows.isJson(message)) {
      List<MessageRow> unnested = JsonRows.parse(message, columns, keep);
      if (unnested == null) {
        trees.cutJson(message, rows);
      } else {
        unnested.forEach(rows);
      }
    } else if (TreeRows.isLineProtocol(message)) {
      trees.cutLines(message, rows);
    } else {
      csv.parse(message, columns, rows);
    }
  }
}
