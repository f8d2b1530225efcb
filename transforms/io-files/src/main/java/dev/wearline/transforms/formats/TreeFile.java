package dev.wearline.transforms.formats;

import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.Blanks;
import dev.wearline.transforms.input.ColumnNames;
import dev.wearline.transforms.input.FormatHints;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.trees.Flattener;
import dev.wearline.transforms.trees.Trees;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Nested records as a table. Its columns are all the names that any row has. */
record TreeFile(
    Content content,
    TreeSource source,
    Flattener flattener,
    List<String> columns,
    List<String> notes)
    implements TableFile {
  /** An object whose keys are data gives new names without end. */
  private static final int MOST_NESTED = 5000;

  /** Reads the whole file once, for its columns. */
  static TreeFile of(Content content, TreeSource source, FormatHints hints, List<String> notes)
      throws IOException {
    Flattener flattener = Flattener.of(hints.named());
    Names names = new Names(content.name(), hints.knownNames());
    String firstFault = "";
    try (Rows rows = new Rows(source.open(source.whole()), flattener, List.of())) {
      while (rows.next()) {
        firstFault = firstFault.isEmpty() ? rows.fault : firstFault;
        if (rows.fault.isEmpty()) {
          rows.flat.get(rows.item).forEach(names::add);
        }
      }
    }
    if (names.byKey.isEmpty() && !firstFault.isEmpty()) {
      throw new InputException("no row of " + content.name() + " can be read: " + firstFault);
    }
    List<String> all = new ArrayList<>(notes);
    if (names.overflows) {
      all.add(
          "passed over the nested fields of "
              + content.name()
              + " beyond the limit of 5,000; an option can still name them");
    }
    return new TreeFile(content, source, flattener, names.toList(), List.copyOf(all));
  }

  @Override
  public String format() {
    return source.format();
  }

  @Override
  public Part whole() {
    return source.whole();
  }

  /** The rows of arrays are numbered from the start, so one reader takes them all. */
  @Override
  public List<Part> split(long bytes) throws IOException {
    return flattener.opensArrays() ? List.of(whole()) : source.split(bytes);
  }

  @Override
  public RecordReader open(Part part) throws IOException {
    return new Rows(source.open(part), flattener, columns);
  }

  /** The names that rows have, each in its first spelling. */
  private static final class Names {
    final Map<String, String> byKey = new LinkedHashMap<>();
    boolean overflows;
    private final Map<String, Boolean> filled = new HashMap<>();
    private final String file;
    private final Set<String> known;

    Names(String file, Set<String> known) {
      this.file = file;
      this.known = known;
    }

    void add(String name, String text) {
      Boolean wasFilled = filled.get(name);
      if (wasFilled == null
          && filled.size() >= MOST_NESTED
          && name.contains(".")
          && !known.contains(ColumnNames.simplify(name))) {
        overflows = true;
      } else if (wasFilled == null || (!wasFilled && !text.isEmpty())) {
        filled.put(name, !text.isEmpty());
        byKey.putIfAbsent(ColumnNames.caseless(name), Blanks.strip(name));
        TableFiles.checkWidth(file, Math.max(byKey.size(), filled.size() / 4));
      }
    }

    /** An object that is null in some records is no column beside its fields. */
    List<String> toList() {
      NavigableSet<String> all = new TreeSet<>(filled.keySet());
      return byKey.values().stream()
          .filter(
              name ->
                  filled.getOrDefault(name, true)
                      || !Objects.toString(all.ceiling(name + "."), "").startsWith(name + "."))
          .toList();
    }
  }

  private static final class Rows implements RecordReader {
    List<Flattener.Row> flat = List.of();
    int item;
    String fault = "";
    private final TreeSource.Reader records;
    private final Flattener flattener;
    private final Map<String, Integer> indexes = new HashMap<>();
    private final String[] cells;
    private long number;

    Rows(TreeSource.Reader records, Flattener flattener, List<String> columns) {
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
        try {
          flat = flattener.rows(records.record());
          fault = "";
        } catch (BadRow bad) {
          flat = List.of();
          fault = bad.reason();
        }
      }
      Arrays.fill(cells, "");
      if (fault.isEmpty() && cells.length > 0) {
        flat.get(item).forEach(this::set);
      }
      return true;
    }

    private void set(String name, String text) {
      Integer index = indexes.get(name);
      index = index == null ? indexes.get(ColumnNames.caseless(name)) : index;
      if (index != null) {
        cells[index] = text;
      }
    }

    @Override
    public int cellCount() {
      return cells.length;
    }

    @Override
    public String text(int column) {
      return cells[column];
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
}
