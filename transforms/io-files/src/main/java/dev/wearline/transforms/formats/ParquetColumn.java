package dev.wearline.transforms.formats;

import dev.wearline.transforms.input.PlainNumbers;
import dev.wearline.transforms.trees.Trees;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/**
 * One column of one row group, read from top to bottom. Each row that is asked for is at or after
 * the one before.
 */
abstract sealed class ParquetColumn {
  /** The stored values of a row: none, one, or the items of a list. */
  abstract List<Object> stored(long row) throws IOException;

  /** What the cell means; null if it is missing. A list or a map is JSON. */
  abstract @Nullable Object value(long row) throws IOException;

  String text(long row) throws IOException {
    return ParquetValues.text(value(row));
  }

  /** NaN unless the cell is plainly a number. */
  double number(long row) throws IOException {
    Object value = value(row);
    double number =
        value instanceof Double || value instanceof Long
            ? ((Number) value).doubleValue()
            : Double.NaN;
    return Math.abs(number) < PlainNumbers.LIMIT ? number : Double.NaN;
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

  /** A column of one simple type. */
  static final class Simple extends ParquetColumn {
    private final ParquetLeaf leaf;
    private final ParquetNumbers.@Nullable Decoder decoder;
    private final double[] numbers = new double[ParquetLeaf.BATCH];
    private @Nullable String[] textsById = {};
    private @Nullable Object latestStored;
    private String latestText = "";
    private long first;
    private long end;

    Simple(ParquetLeaf leaf) {
      this.leaf = leaf;
      decoder = ParquetNumbers.decoderOf(leaf.type);
    }

    @Override
    List<Object> stored(long row) throws IOException {
      int at = placeOf(row);
      return leaf.isFilled(at) ? List.of(leaf.stored(at)) : List.of();
    }

    @Override
    @Nullable Object value(long row) throws IOException {
      int at = placeOf(row);
      return leaf.isFilled(at) ? ParquetValues.meant(leaf.stored(at), leaf.type) : null;
    }

    /** Names come from a dictionary, and neighbouring rows mostly share their time. */
    @Override
    String text(long row) throws IOException {
      int at = placeOf(row);
      if (!leaf.isFilled(at)) {
        return "";
      }
      int id = leaf.idOf(at);
      if (id >= 0) {
        textsById = id < textsById.length ? textsById : new String[leaf.dictionarySize()];
        String text = textsById[id] == null ? super.text(row) : textsById[id];
        textsById[id] = text;
        return Objects.requireNonNull(text);
      }
      Object stored = leaf.stored(at);
      if (!stored.equals(latestStored)) {
        latestText = super.text(row);
        latestStored = stored;
      }
      return latestText;
    }

    @Override
    double number(long row) throws IOException {
      return decoder == null ? super.number(row) : numbers[placeOf(row)];
    }

    private int placeOf(long row) throws IOException {
      while (row >= end) {
        nextBatch();
      }
      return (int) (row - first);
    }

    private void nextBatch() throws IOException {
      int rows = leaf.nextBatch();
      first = end;
      end += rows;
      if (decoder != null) {
        decoder.decode(leaf.bits, numbers, rows);
        for (int i = 0; i < rows; i++) {
          if (!leaf.isFilled(i) || Math.abs(numbers[i]) >= PlainNumbers.LIMIT) {
            numbers[i] = Double.NaN;
          }
        }
      }
    }
  }

  /** A column of several types, of which a row has one. */
  static final class Union extends ParquetColumn {
    private final List<Simple> members;

    Union(List<Simple> members) {
      this.members = members;
    }

    @Override
    List<Object> stored(long row) throws IOException {
      return memberOf(row).stored(row);
    }

    @Override
    @Nullable Object value(long row) throws IOException {
      return memberOf(row).value(row);
    }

    private Simple memberOf(long row) throws IOException {
      Simple found = members.get(0);
      for (Simple member : members) {
        found = member.stored(row).isEmpty() ? found : member;
      }
      return found;
    }
  }

  /** A list or a map. */
  static final class Nested extends ParquetColumn {
    private final ParquetGroups groups;
    private final List<String> path;
    private final Type type;
    private long latest = -1;
    private List<Object> items = List.of();

    Nested(ParquetGroups groups, ColumnDescriptor leaf, MessageType schema) {
      this.groups = groups;
      path = pathOf(leaf, schema);
      type = schema.getType(path.toArray(String[]::new));
    }

    @Override
    List<Object> stored(long row) {
      for (; latest < row; latest++) {
        items = List.of(groups.next());
        for (String name : path) {
          if (!items.isEmpty()) {
            Group outer = (Group) items.get(0);
            items = ParquetGroups.stored(outer, outer.getType().getFieldIndex(name));
          }
        }
      }
      return items;
    }

    @Override
    @Nullable Object value(long row) {
      Object tree = ParquetGroups.toTree(type, stored(row));
      return tree.equals(Trees.NULL) ? null : Trees.toJson(tree);
    }
  }
}
