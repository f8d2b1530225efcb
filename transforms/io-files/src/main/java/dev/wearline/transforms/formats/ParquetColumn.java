package dev.wearline.transforms.formats;

import dev.wearline.transforms.trees.Trees;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** One column of one row group, read from top to bottom. */
final class ParquetColumn {
  private final List<ColumnReader> members = new ArrayList<>();
  private final List<String> path;
  private final @Nullable ParquetGroups groups;
  private Type type;
  private long row = -1;
  private @Nullable Object stored;
  private List<Object> nested = List.of();
  private @Nullable Object value;

  ParquetColumn(ParquetFileReader file, int group, List<ColumnDescriptor> leaves)
      throws IOException {
    MessageType whole = file.getFileMetaData().getSchema();
    MessageType own = new MessageType(whole.getName(), whole.getType(leaves.get(0).getPath()[0]));
    path = pathOf(leaves.get(0), whole);
    type = whole.getType(path.toArray(String[]::new));
    groups = leaves.get(0).getMaxRepetitionLevel() > 0 ? new ParquetGroups(file, group, own) : null;
    if (groups == null) {
      file.setRequestedSchema(own);
      ColumnReadStoreImpl store =
          new ColumnReadStoreImpl(
              file.readRowGroup(group),
              new GroupRecordConverter(own).getRootConverter(),
              own,
              file.getFileMetaData().getCreatedBy());
      leaves.forEach(leaf -> members.add(store.getColumnReader(leaf)));
    }
  }

  /** The path of the column that a leaf belongs to: its outermost list or map, or else itself. */
  static List<String> pathOf(ColumnDescriptor leaf, MessageType schema) {
    String[] path = leaf.getPath();
    for (int length = 1; length < path.length; length++) {
      Type outer = schema.getType(Arrays.copyOf(path, length));
      if (outer.isRepetition(Type.Repetition.REPEATED)
          || (outer.getLogicalTypeAnnotation() != null && leaf.getMaxRepetitionLevel() > 0)) {
        return List.of(path).subList(0, length);
      }
    }
    return List.of(path);
  }

  /**
   * What the cell means in a row at or after the last one asked for; null if it is missing. A list
   * or a map is JSON.
   */
  @Nullable Object at(long wanted) {
    if (row < wanted) {
      for (; row < wanted; row++) {
        if (groups == null) {
          readLeaves();
        } else {
          readNested(groups.next());
        }
      }
      if (groups == null) {
        value = stored == null ? null : ParquetValues.meant(stored, type.asPrimitiveType());
      } else {
        Object tree = ParquetGroups.toTree(type, nested);
        value = tree.equals(Trees.NULL) ? null : Trees.toJson(tree);
      }
    }
    return value;
  }

  /** The stored values of the row that was last asked for. */
  List<Object> stored() {
    return stored == null ? nested : List.of(stored);
  }

  private void readNested(Group record) {
    nested = List.of(record);
    for (String name : path) {
      if (!nested.isEmpty()) {
        Group outer = (Group) nested.get(0);
        nested = ParquetGroups.stored(outer, outer.getType().getFieldIndex(name));
      }
    }
  }

  private void readLeaves() {
    stored = null;
    for (ColumnReader member : members) {
      if (member.getCurrentDefinitionLevel() == member.getDescriptor().getMaxDefinitionLevel()) {
        type = member.getDescriptor().getPrimitiveType();
        stored =
            switch (type.asPrimitiveType().getPrimitiveTypeName()) {
              case BOOLEAN -> member.getBoolean();
              case DOUBLE -> member.getDouble();
              case FLOAT -> member.getFloat();
              case INT32 -> member.getInteger();
              case INT64 -> member.getLong();
              case INT96, BINARY, FIXED_LEN_BYTE_ARRAY -> member.getBinary();
            };
      }
      member.consume();
    }
  }
}
