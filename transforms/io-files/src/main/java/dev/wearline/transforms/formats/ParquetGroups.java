package dev.wearline.transforms.formats;

import dev.wearline.transforms.trees.Trees;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;

/** Reads whole fields of a row group, for the lists and maps that cannot be read leaf by leaf. */
final class ParquetGroups {
  private final org.apache.parquet.io.RecordReader<Group> records;

  ParquetGroups(ParquetFileReader file, int group, MessageType fields) throws IOException {
    file.setRequestedSchema(fields);
    records =
        new ColumnIOFactory(file.getFileMetaData().getCreatedBy())
            .getColumnIO(fields)
            .getRecordReader(file.readRowGroup(group), new GroupRecordConverter(fields));
  }

  Group next() {
    return records.read();
  }

  /** The values of a group's field as they are stored. */
  static List<Object> stored(Group group, int field) {
    Type type = group.getType().getType(field);
    return IntStream.range(0, group.getFieldRepetitionCount(field))
        .mapToObj(i -> type.isPrimitive() ? primitive(group, field, i) : group.getGroup(field, i))
        .toList();
  }

  /** A field's stored values as one of {@link Trees}. */
  static Object toTree(Type type, List<Object> values) {
    if (type.isRepetition(Type.Repetition.REPEATED)) {
      return listOf(values, value -> valueToTree(type, value));
    }
    return values.isEmpty() ? Trees.NULL : valueToTree(type, values.get(0));
  }

  static Map<String, Object> fieldsOf(Group group) {
    Map<String, Object> fields = new LinkedHashMap<>();
    for (int i = 0; i < group.getType().getFieldCount(); i++) {
      fields.put(group.getType().getFieldName(i), field(group, i));
    }
    return fields;
  }

  private static Object field(Group group, int field) {
    return toTree(group.getType().getType(field), stored(group, field));
  }

  private static Object valueToTree(Type type, Object value) {
    if (!(value instanceof Group group)) {
      Object meant = ParquetValues.meant(value, type.asPrimitiveType());
      return meant instanceof Number || meant instanceof Boolean
          ? new Trees.Literal(ParquetValues.text(meant))
          : meant.toString();
    }
    GroupType own = type.asGroupType();
    Type inner = own.getType(0);
    if (own.getFieldCount() > 1
        || !inner.isRepetition(Type.Repetition.REPEATED)
        || own.getLogicalTypeAnnotation() == null) {
      Map<String, Object> fields = fieldsOf(group);
      return fields.keySet().stream().allMatch(name -> name.matches("member\\d+"))
          ? fields.values().stream()
              .filter(member -> !member.equals(Trees.NULL))
              .findFirst()
              .orElse(Trees.NULL)
          : fields;
    }
    if (own.getLogicalTypeAnnotation() instanceof LogicalTypeAnnotation.ListLogicalTypeAnnotation) {
      // Old writers repeat the items themselves, and newer ones a group around each.
      boolean wraps =
          !inner.isPrimitive()
              && inner.asGroupType().getFieldCount() == 1
              && !inner.getName().matches("array|.*_tuple");
      return listOf(
          stored(group, 0), item -> wraps ? field((Group) item, 0) : valueToTree(inner, item));
    }
    Map<String, Object> entries = new LinkedHashMap<>();
    for (Object entry : stored(group, 0)) {
      entries.put(
          field((Group) entry, 0).toString(),
          inner.asGroupType().getFieldCount() > 1 ? field((Group) entry, 1) : Trees.NULL);
    }
    return entries;
  }

  private static List<Object> listOf(List<Object> values, UnaryOperator<Object> toItem) {
    return values.stream().map(toItem).toList();
  }

  private static Object primitive(Group group, int field, int index) {
    return switch (group.getType().getType(field).asPrimitiveType().getPrimitiveTypeName()) {
      case BOOLEAN -> group.getBoolean(field, index);
      case INT32 -> group.getInteger(field, index);
      case INT64 -> group.getLong(field, index);
      case FLOAT -> group.getFloat(field, index);
      case DOUBLE -> group.getDouble(field, index);
      case INT96 -> group.getInt96(field, index);
      case BINARY, FIXED_LEN_BYTE_ARRAY -> group.getBinary(field, index);
    };
  }
}
