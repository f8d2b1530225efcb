package dev.wearline.transforms.trees;

import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.Blanks;
import dev.wearline.transforms.input.ColumnNames;
import dev.wearline.transforms.input.InputException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Turns nested records into rows. A field's name is its path, as in {@code a.b}. An array is one
 * cell of JSON, unless an option names something in it, as in {@code a[].b}: then each item is a
 * row, with the fields around the array. An array that is such an item has the fields {@code 0},
 * {@code 1} and so on.
 *
 * @param arrays the caseless paths of the arrays whose items are rows, each inside the one before
 */
@Internal
public record Flattener(List<String> arrays) implements Serializable {
  private static final String ITEMS = "[]";
  private static final int LONGEST_NAME = 1000;

  /** A row's own cells, and those of the record or item that holds it. */
  public record Row(@Nullable Row outer, Map<?, ?> own) {
    public void forEach(BiConsumer<String, String> cells) {
      if (outer != null) {
        outer.forEach(cells);
      }
      own.forEach((name, value) -> cells.accept(name.toString(), Blanks.strip(value.toString())));
    }
  }

  private record Items(String path, List<?> values) {}

  /** The flattener that gives these columns. */
  public static Flattener of(List<String> named) {
    SortedSet<String> arrays = new TreeSet<>();
    for (String name : named.stream().filter(each -> !each.contains(",")).toList()) {
      for (int at = name.indexOf(ITEMS); at >= 0; at = name.indexOf(ITEMS, at + 1)) {
        arrays.add(ColumnNames.caseless(name.substring(0, at + ITEMS.length())));
      }
    }
    return new Flattener(List.copyOf(arrays));
  }

  /** Whether one record may give several rows. */
  public boolean opensArrays() {
    return !arrays.isEmpty();
  }

  /**
   * The rows of a record, of which there is at least one. Throws {@link BadRow} if it is no object.
   */
  public List<Row> rows(Object record) {
    if (!(record instanceof Map<?, ?> object)) {
      throw new BadRow("a row must be a JSON object");
    }
    if (isFlat(object)) {
      return List.of(new Row(null, object));
    }
    List<Row> rows = new ArrayList<>(1);
    addRows(null, "", record, rows);
    return rows;
  }

  private static boolean isFlat(Map<?, ?> object) {
    for (Object value : object.values()) {
      if (!(value instanceof String || value instanceof Trees.Literal)) {
        return false;
      }
    }
    return true;
  }

  private void addRows(@Nullable Row outer, String path, Object value, List<Row> rows) {
    Map<String, String> cells = new LinkedHashMap<>();
    Row row = new Row(outer, cells);
    List<Items> opened = new ArrayList<>(0);
    addCells(path, value, cells, opened);
    if (opened.size() > 1) {
      throw new InputException(
          "the options name fields of both "
              + opened.get(0).path
              + " and "
              + opened.get(1).path
              + ", but only one array can give the rows; read each in a run of its own");
    }
    if (opened.isEmpty() || opened.get(0).values.isEmpty()) {
      rows.add(row);
    } else {
      opened.get(0).values.forEach(item -> addRows(row, opened.get(0).path, item, rows));
    }
  }

  private void addCells(String path, Object value, Map<String, String> cells, List<Items> opened) {
    if (value instanceof Map<?, ?> object) {
      object.forEach(
          (name, inner) ->
              addCells(
                  path.isEmpty() ? name.toString() : nested(path, name), inner, cells, opened));
    } else if (!(value instanceof List<?> items)) {
      // A key with a dot in it may name the same cell as a nested one.
      cells.merge(
          path, Blanks.strip(value.toString()), (first, second) -> either(path, first, second));
    } else if (arrays.contains(ColumnNames.caseless(path) + ITEMS)) {
      opened.add(new Items(path + ITEMS, items));
    } else if (path.endsWith(ITEMS)) {
      for (int i = 0; i < items.size(); i++) {
        addCells(nested(path, i), items.get(i), cells, opened);
      }
    } else {
      cells.put(path, Trees.toJson(items));
    }
  }

  private static String either(String path, String first, String second) {
    if (!first.isEmpty() && !second.isEmpty()) {
      throw new BadRow("the row names " + BadRow.shorten(path, 60) + " twice");
    }
    return first + second;
  }

  private static String nested(String path, Object name) {
    if (path.length() > LONGEST_NAME) {
      throw new BadRow("a nested name is longer than the limit of 1,000 characters");
    }
    return path + "." + name;
  }
}
