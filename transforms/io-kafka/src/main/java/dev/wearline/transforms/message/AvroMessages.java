package dev.wearline.transforms.message;

import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.trees.AvroTrees;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Consumer;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.jspecify.annotations.Nullable;

/**
 * Reads messages of Avro: bare, in Confluent's frame of a zero and the schema's id, or in Avro's
 * own frame for a single object.
 */
final class AvroMessages {
  private static final int CONFLUENT_FRAME = 5;
  private static final int SINGLE_OBJECT_FRAME = 10;

  private final @Nullable SchemaRegistry registry;
  private final @Nullable Schema given;

  AvroMessages(ReadOptions options) {
    registry =
        options.schemaRegistry().isEmpty() ? null : SchemaRegistry.at(options.schemaRegistry());
    try {
      given =
          options.avroSchema().isEmpty()
              ? null
              : new Schema.Parser().setValidateDefaults(false).parse(options.avroSchema());
    } catch (AvroRuntimeException | NullPointerException e) {
      throw new InputException(
          "the file of --avroSchema is not an Avro schema: "
              + BadRow.shorten(String.valueOf(e.getMessage()), 200));
    }
  }

  /** Passes on the message's rows, or returns false if it is not Avro. */
  boolean cut(byte[] message, TreeRows trees, Consumer<MessageRow> rows) {
    boolean isFramed = message.length >= CONFLUENT_FRAME && message[0] == 0;
    if (isFramed && registry != null) {
      SchemaRegistry.Entry entry = registry.entry(ByteBuffer.wrap(message).getInt(1));
      if (!entry.fault().isEmpty() && given == null) {
        throw new BadRow(entry.fault());
      }
      if (entry.avro() != null) {
        trees.cut(read(entry.avro(), message, CONFLUENT_FRAME), rows);
        return true;
      }
      if (entry.fault().isEmpty()) {
        trees.cutJson(Arrays.copyOfRange(message, CONFLUENT_FRAME, message.length), rows);
        return true;
      }
    }
    if (given != null) {
      trees.cut(readInAnyFrame(given, message), rows);
    } else if (isFramed && message[1] == 0) {
      throw new BadRow(
          "the message looks like Avro in Confluent's framing; pass --schemaRegistry or --avroSchema");
    }
    return given != null;
  }

  /**
   * A bare record may start like a frame, so a message counts as framed only if it does not fit as
   * a whole.
   */
  private static Object readInAnyFrame(Schema schema, byte[] message) {
    boolean isConfluent = message.length >= CONFLUENT_FRAME && message[0] == 0 && message[1] == 0;
    boolean isSingleObject =
        message.length >= SINGLE_OBJECT_FRAME && message[0] == (byte) 0xC3 && message[1] == 1;
    try {
      return read(schema, message, 0);
    } catch (BadRow notBare) {
      if (!isConfluent && !isSingleObject) {
        throw notBare;
      }
      return read(schema, message, isConfluent ? CONFLUENT_FRAME : SINGLE_OBJECT_FRAME);
    }
  }

  private static Object read(Schema schema, byte[] message, int start) {
    AvroTrees reader = new AvroTrees();
    reader.setSchema(schema);
    BinaryDecoder in =
        DecoderFactory.get().binaryDecoder(message, start, message.length - start, null);
    try {
      Object record = reader.read(null, in);
      if (in.isEnd()) {
        return record;
      }
    } catch (IOException | AvroRuntimeException | UnsupportedOperationException damaged) {
      throw new BadRow("the message does not fit its Avro schema");
    }
    throw new BadRow("the message is longer than its Avro schema allows");
  }
}
