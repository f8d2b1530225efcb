package dev.wearline.replay.convert;

import dev.wearline.transforms.decode.RowDecoder;
import dev.wearline.transforms.formats.TableFile;
import dev.wearline.transforms.input.ColumnNames;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;

/**
 * Keeps the types of Parquet's columns through a conversion, and copies their cells as they are
 * stored.
 */
final class StoredTypes {
  static final int OBJECT_BYTES = 48;

  private final Map<String, Optional<Type>> byKey = new HashMap<>();

  /**
   * Takes in one file. A column keeps its type if all files agree on it, and it holds neither the
   * time nor names.
   */
  void add(TableFile file, List<String> columns, RowDecoder decoder) throws IOException {
    List<Optional<Type>> types = file.storedTypes();
    for (int i = 0; i < columns.size(); i++) {
      String key = ColumnNames.caseless(columns.get(i));
      boolean hasRole = decoder.holdsNames(i) || ColumnType.holdsTime(decoder, i);
      byKey.merge(
          key,
          types.get(i).filter(type -> !hasRole).map(type -> renamed(type, key)),
          (first, second) -> first.equals(second) ? first : Optional.empty());
    }
  }

  Optional<Type> of(String name) {
    return byKey
        .getOrDefault(ColumnNames.caseless(name), Optional.empty())
        .map(type -> renamed(type, name));
  }

  /** About how much of the heap a stored value takes. */
  static int bytesOf(Object value) {
    int bytes = OBJECT_BYTES + (value instanceof Binary binary ? binary.length() : 0);
    if (value instanceof Group group) {
      for (int field = 0; field < group.getType().getFieldCount(); field++) {
        boolean isGroup = !group.getType().getType(field).isPrimitive();
        for (int i = 0; i < group.getFieldRepetitionCount(field); i++) {
          bytes += OBJECT_BYTES + (isGroup ? bytesOf(group.getGroup(field, i)) : 0);
        }
      }
    }
    return bytes;
  }

  static void copy(List<?> values, RecordConsumer field) {
    for (Object value : values) {
      if (value instanceof Group group) {
        copy(group, field);
      } else if (value instanceof Binary bytes) {
        field.addBinary(bytes.copy());
      } else if (value instanceof Boolean truth) {
        field.addBoolean(truth);
      } else if (value instanceof Integer whole) {
        field.addInteger(whole);
      } else if (value instanceof Long whole) {
        field.addLong(whole);
      } else if (value instanceof Float number) {
        field.addFloat(number);
      } else {
        field.addDouble((Double) value);
      }
    }
  }

  private static void copy(Group group, RecordConsumer out) {
    out.startGroup();
    for (int field = 0; field < group.getType().getFieldCount(); field++) {
      Type type = group.getType().getType(field);
      int count = group.getFieldRepetitionCount(field);
      if (count > 0) {
        out.startField(type.getName(), field);
        for (int i = 0; i < count; i++) {
          if (type.isPrimitive()) {
            group.writeValue(field, i, out);
          } else {
            copy(group.getGroup(field, i), out);
          }
        }
        out.endField(type.getName(), field);
      }
    }
    out.endGroup();
  }

  /** Another file may lack the column, so it is never required. */
  private static Type renamed(Type type, String name) {
    Type.Repetition repetition =
        type.isRepetition(Type.Repetition.REPEATED)
            ? Type.Repetition.REPEATED
            : Type.Repetition.OPTIONAL;
    if (!type.isPrimitive()) {
      return Types.buildGroup(repetition)
          .as(type.getLogicalTypeAnnotation())
          .addFields(type.asGroupType().getFields().toArray(Type[]::new))
          .named(name);
    }
    PrimitiveType own = type.asPrimitiveType();
    return Types.primitive(own.getPrimitiveTypeName(), repetition)
        .length(own.getTypeLength())
        .as(own.getLogicalTypeAnnotation())
        .named(name);
  }
}
