package dev.wearline.transforms.formats;

import dev.wearline.transforms.input.Blanks;
import dev.wearline.transforms.input.ColumnNames;
import dev.wearline.transforms.input.FormatHints;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.trees.Flattener;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;

/** Nested records as a table. Its columns are all the names that any row has. */
record TreeFile(
    Content content,
    TreeSource source,
    Flattener flattener,
    List<String> columns,
    List<String> notes,
    List<Part> usualParts)
    implements TableFile {
  /** An object whose keys are data gives new names without end. */
  private static final int MOST_NESTED = 5000;

  /** Reads the whole file once for its columns, on all cores if it has parts. */
  static TreeFile of(Content content, TreeSource source, FormatHints hints, List<String> notes)
      throws IOException {
    Flattener flattener = Flattener.of(hints.named());
    List<Part> parts =
        flattener.opensArrays() ? List.of(source.whole()) : source.split(Part.USUAL_BYTES);
    Names names = new Names(content.name(), hints.knownNames());
    InParallel.map(
            parts,
            part -> new Names(content.name(), hints.knownNames()).of(source, part, flattener))
        .forEach(names::addAll);
    if (names.byKey.isEmpty() && !names.firstFault.isEmpty()) {
      throw new InputException("no row of " + content.name() + " can be read: " + names.firstFault);
    }
    List<String> all = new ArrayList<>(notes);
    if (names.overflows) {
      all.add(
          "passed over the nested fields of "
              + content.name()
              + " beyond the limit of 5,000; an option can still name them");
    }
    return new TreeFile(content, source, flattener, names.toList(), List.copyOf(all), parts);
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
    return flattener.opensArrays() || bytes == Part.USUAL_BYTES ? usualParts : source.split(bytes);
  }

  @Override
  public RecordReader open(Part part) throws IOException {
    return new TreeRecords(source.open(part), flattener, columns);
  }

  /** The names that rows have, each in its first spelling. */
  private static final class Names {
    final Map<String, String> byKey = new LinkedHashMap<>();
    boolean overflows;
    String firstFault = "";
    private final Map<String, Boolean> filled = new LinkedHashMap<>();
    private final String file;
    private final Set<String> known;

    Names(String file, Set<String> known) {
      this.file = file;
      this.known = known;
    }

    Names of(TreeSource source, Part part, Flattener flattener) {
      BiConsumer<String, String> cells = (name, text) -> add(name, !text.isEmpty());
      try (TreeRecords rows = new TreeRecords(source.open(part), flattener, List.of())) {
        while (rows.next()) {
          firstFault = firstFault.isEmpty() ? rows.fault() : firstFault;
          if (rows.fault().isEmpty()) {
            rows.forNewCells(cells);
          }
        }
      } catch (IOException e) {
        throw new InputException(file, e);
      }
      return this;
    }

    /** Adds the names of a later part. */
    void addAll(Names later) {
      later.filled.forEach(this::add);
      overflows |= later.overflows;
      firstFault = firstFault.isEmpty() ? later.firstFault : firstFault;
    }

    private void add(String name, boolean isFilled) {
      Boolean wasFilled = filled.get(name);
      if (wasFilled == null
          && filled.size() >= MOST_NESTED
          && name.contains(".")
          && !known.contains(ColumnNames.simplify(name))) {
        overflows = true;
      } else if (wasFilled == null || (!wasFilled && isFilled)) {
        filled.put(name, isFilled);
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
}
