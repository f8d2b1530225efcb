package dev.wearline.transforms.trees;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wearline.transforms.input.BadRow;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.Decoder;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Reads Avro records into {@link Trees}. Avro's own reader sets aside as much room as a damaged
 * length asks for, so this one walks the schema itself.
 */
@Internal
public final class AvroTrees implements DatumReader<Object> {
  private static final int LONGEST_TEXT = 4 << 20;

  private Schema schema = Schema.create(Schema.Type.NULL);

  @Override
  public void setSchema(Schema written) {
    schema = written;
  }

  /** Throws {@link BadRow} for a record beyond a limit. */
  @Override
  public Object read(@Nullable Object reuse, Decoder in) throws IOException {
    Object tree = read(schema, in, new Trees(), 0);
    return tree instanceof Map ? tree : Map.of("value", tree);
  }

  private static Object read(Schema type, Decoder in, Trees limits, int depth) throws IOException {
    limits.countValue();
    if (depth > Trees.DEEPEST) {
      throw new BadRow("the record is nested deeper than the limit of 64");
    }
    return switch (type.getType()) {
      case RECORD -> {
        Map<String, Object> fields = new LinkedHashMap<>();
        for (Schema.Field field : type.getFields()) {
          fields.put(field.name(), read(field.schema(), in, limits, depth + 1));
        }
        yield fields;
      }
      case MAP -> {
        Map<String, Object> entries = new LinkedHashMap<>();
        for (long left = in.readMapStart(); left > 0; left = left > 1 ? left - 1 : in.mapNext()) {
          entries.put(
              new String(bytes(in, in.readLong()), UTF_8),
              read(type.getValueType(), in, limits, depth + 1));
        }
        yield entries;
      }
      case ARRAY -> {
        List<Object> items = new ArrayList<>();
        for (long left = in.readArrayStart();
            left > 0;
            left = left > 1 ? left - 1 : in.arrayNext()) {
          Trees.append(items, read(type.getElementType(), in, limits, depth + 1));
        }
        yield items;
      }
      case UNION -> read(choice(type.getTypes(), in.readIndex()), in, limits, depth);
      default -> scalar(type, in);
    };
  }

  private static Object scalar(Schema type, Decoder in) throws IOException {
    return switch (type.getType()) {
      case ENUM -> choice(type.getEnumSymbols(), in.readEnum());
      case STRING -> new String(bytes(in, in.readLong()), UTF_8);
      case BYTES -> ofBytes(type, bytes(in, in.readLong()));
      case FIXED -> ofBytes(type, bytes(in, type.getFixedSize()));
      case INT, LONG -> ofWhole(type, in.readLong());
      case FLOAT -> new Trees.Literal(Float.toString(in.readFloat()));
      case DOUBLE -> new Trees.Literal(Double.toString(in.readDouble()));
      case BOOLEAN -> new Trees.Literal(Boolean.toString(in.readBoolean()));
      default -> Trees.NULL;
    };
  }

  /** Kafka Connect, and so Debezium, names a date in a property of its own. */
  private static Object ofWhole(Schema type, long value) {
    String meaning =
        "io.debezium.time.Date".equals(type.getProp("connect.name"))
            ? "date"
            : Objects.toString(type.getProp("logicalType"), "");
    if (meaning.isEmpty()) {
      return new Trees.Literal(Long.toString(value));
    }
    ChronoUnit unit =
        meaning.endsWith("millis")
            ? ChronoUnit.MILLIS
            : meaning.endsWith("micros") ? ChronoUnit.MICROS : ChronoUnit.NANOS;
    try {
      return switch (meaning.replaceFirst("-(millis|micros|nanos)$", "")) {
        case "date" -> LocalDate.ofEpochDay(value).toString();
        case "time" -> LocalTime.MIDNIGHT.plus(value, unit).toString();
        case "timestamp" -> Instant.EPOCH.plus(value, unit).toString();
        case "local-timestamp" ->
            LocalDateTime.ofInstant(Instant.EPOCH.plus(value, unit), ZoneOffset.UTC).toString();
        default -> new Trees.Literal(Long.toString(value));
      };
    } catch (DateTimeException beyondAllDates) {
      return new Trees.Literal(Long.toString(value));
    }
  }

  private static Object ofBytes(Schema type, byte[] bytes) {
    return type.getLogicalType() instanceof LogicalTypes.Decimal decimal
            && bytes.length > 0
            && bytes.length < 100
        ? new Trees.Literal(new BigDecimal(new BigInteger(bytes), decimal.getScale()).toString())
        : Trees.ofBytes(bytes);
  }

  private static byte[] bytes(Decoder in, long length) throws IOException {
    if (length < 0) {
      throw new IOException("a length is negative");
    }
    if (length > LONGEST_TEXT) {
      throw new BadRow("a text is longer than the limit of 4 MiB");
    }
    byte[] bytes = new byte[(int) length];
    in.readFixed(bytes);
    return bytes;
  }

  private static <T> T choice(List<T> choices, int index) throws IOException {
    if (index < 0 || index >= choices.size()) {
      throw new IOException("a choice is not in the schema");
    }
    return choices.get(index);
  }
}
