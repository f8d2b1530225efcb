package dev.wearline.transforms.formats;

import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.ColumnNames;
import dev.wearline.transforms.trees.Flattener;
import dev.wearline.transforms.trees.Trees;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Steps through nested records as the rows of a table. */
final class TreeRecords implements RecordReader {
  private static final int MOST_SHAPES = 8;

  private final TreeSource.Reader records;
  private final Flattener flattener;
  private final Map<String, Integer> indexes = new HashMap<>();
  private final String[] cells;
  private final RecentBytes<String> texts = new RecentBytes<>();

  /** The shapes of recent lines of JSON, with the latest first. */
  private final List<Known> shapes = new ArrayList<>();

  /** The shape that holds the present row, or null if the row is in the cells. */
  private @Nullable Known shaped;

  private List<Flattener.Row> flat = List.of();
  private int item;
  private String fault = "";
  private long number;

  /** A shape, and where it has each column; -1 for one that it lacks. */
  private static final class Known {
    final JsonShape shape;
    final int[] valueOfColumn;

    /** The values that {@link #forNewCells} has not seen filled. */
    int[] unfilled;

    Known(JsonShape shape, int[] valueOfColumn) {
      this.shape = shape;
      this.valueOfColumn = valueOfColumn;
      unfilled = IntStream.range(0, shape.names.size()).toArray();
    }
  }

  TreeRecords(TreeSource.Reader records, Flattener flattener, List<String> columns) {
    this.records = records;
    this.flattener = flattener;
    cells = new String[columns.size()];
    for (int i = 0; i < cells.length; i++) {
      indexes.put(columns.get(i), i);
      indexes.put(ColumnNames.caseless(columns.get(i)), i);
    }
  }

  @Override
  public boolean next() throws IOException {
    number++;
    if (++item >= flat.size()) {
      if (!records.next()) {
        return false;
      }
      item = 0;
      fault = "";
      flat = List.of();
      DelimitedReader line = records.jsonLine();
      shaped = line == null ? null : match(line);
      if (shaped != null) {
        return true;
      }
      flatten(line);
    }
    Arrays.fill(cells, "");
    if (fault.isEmpty() && cells.length > 0) {
      flat.get(item).forEach(this::set);
    }
    return true;
  }

  /** Why the row cannot be read; empty if it can. */
  String fault() {
    return fault;
  }

  /** Passes on names and texts. It may leave out a name that it has passed on with a text. */
  void forNewCells(BiConsumer<String, String> receiver) {
    Known known = shaped;
    if (known == null) {
      flat.get(item).forEach(receiver);
      return;
    }
    JsonShape shape = known.shape;
    for (int value : known.unfilled) {
      if (!shape.isEmpty(value)) {
        receiver.accept(shape.names.get(value), shape.text(value));
        known.unfilled = Arrays.stream(known.unfilled).filter(other -> other != value).toArray();
      }
    }
  }

  private @Nullable Known match(DelimitedReader line) {
    for (int i = 0; i < shapes.size(); i++) {
      if (shapes.get(i).shape.take(line.buffer(), line.recordStart(), line.recordEnd())) {
        if (i > 0) {
          Collections.rotate(shapes.subList(0, i + 1), 1);
        }
        return shapes.get(0);
      }
    }
    return null;
  }

  private void flatten(@Nullable DelimitedReader line) {
    try {
      flat = flattener.rows(records.record());
    } catch (BadRow bad) {
      fault = bad.reason();
      return;
    }
    if (line != null && flat.size() == 1) {
      List<String> names = new ArrayList<>();
      flat.get(0).forEach((name, text) -> names.add(name));
      JsonShape.of(line.buffer(), line.recordStart(), line.recordEnd(), names)
          .ifPresent(this::remember);
    }
  }

  private void remember(JsonShape shape) {
    int[] valueOfColumn = new int[cells.length];
    Arrays.fill(valueOfColumn, -1);
    for (int value = 0; value < shape.names.size() && cells.length > 0; value++) {
      Integer column = indexOf(shape.names.get(value));
      if (column != null) {
        valueOfColumn[column] = value;
      }
    }
    shapes.add(0, new Known(shape, valueOfColumn));
    shapes.subList(Math.min(MOST_SHAPES, shapes.size()), shapes.size()).clear();
  }

  private void set(String name, String text) {
    Integer index = indexOf(name);
    if (index != null) {
      cells[index] = text;
    }
  }

  private @Nullable Integer indexOf(String name) {
    Integer index = indexes.get(name);
    return index == null ? indexes.get(ColumnNames.caseless(name)) : index;
  }

  @Override
  public long offset() {
    DelimitedReader line = records.jsonLine();
    return line == null ? 0 : line.offset();
  }

  @Override
  public int cellCount() {
    return cells.length;
  }

  @Override
  public String text(int column) {
    if (shaped == null) {
      return cells[column];
    }
    int value = shaped.valueOfColumn[column];
    return value < 0 ? "" : shaped.shape.text(value);
  }

  @Override
  public String repeatedText(int column) {
    return shaped == null || shaped.valueOfColumn[column] < 0
        ? text(column)
        : shaped.shape.repeatedText(shaped.valueOfColumn[column], texts);
  }

  @Override
  public double plainNumber(int column, char decimalMark) {
    if (shaped == null) {
      return RecordReader.super.plainNumber(column, decimalMark);
    }
    int value = shaped.valueOfColumn[column];
    return value < 0 ? Double.NaN : shaped.shape.plainNumber(value, decimalMark);
  }

  @Override
  public void checkShape() {
    if (!fault.isEmpty()) {
      throw new BadRow(fault);
    }
  }

  @Override
  public long line() {
    return records.line();
  }

  @Override
  public @Nullable Integer item() {
    return flattener.opensArrays() ? Integer.valueOf(item) : null;
  }

  @Override
  public long place() {
    return flattener.opensArrays() ? number : line();
  }

  /** An item of an array stands for itself, since its whole record may be huge. */
  @Override
  public String raw() {
    return flat.size() > 1 ? Trees.toJson(flat.get(item).own()) : records.raw();
  }

  @Override
  public void close() throws IOException {
    records.close();
  }
}
