package dev.wearline.transforms.reading;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * Packs the tags of a block of long form as two columns: the different names, and for each row the
 * number of its name. So tags can be renamed without a look at the rows.
 */
final class TagColumns {
  static final int COUNT = 2;

  private TagColumns() {}

  static List<byte[]> renamed(List<byte[]> columns, UnaryOperator<String> newName) {
    return List.of(packNames(namesIn(columns, newName)), columns.get(1));
  }

  private static List<String> namesIn(List<byte[]> columns, UnaryOperator<String> change) {
    return new Unpacker(columns.get(0)).getAll(in -> change.apply(in.getString()));
  }

  private static byte[] packNames(List<String> names) {
    return new Packer().putAll(names, (name, out) -> out.putString(name)).toBytes();
  }

  /** Takes one row's tag after another. */
  static final class Writer {
    private final Map<String, Integer> numbers = new LinkedHashMap<>();
    private final Packer rows = new Packer();

    void add(String tag) {
      Integer number = numbers.get(tag);
      if (number == null) {
        number = numbers.size();
        numbers.put(tag, number);
      }
      rows.putLong(number);
    }

    List<byte[]> toColumns() {
      return List.of(packNames(List.copyOf(numbers.keySet())), rows.toBytes());
    }
  }

  /** Gives the tags back. */
  static final class Reader {
    private final List<String> names;
    private final Unpacker rows;

    Reader(List<byte[]> columns, UnaryOperator<String> share) {
      names = namesIn(columns, share);
      rows = new Unpacker(columns.get(1));
    }

    String next() {
      return names.get(rows.getInt());
    }
  }
}
