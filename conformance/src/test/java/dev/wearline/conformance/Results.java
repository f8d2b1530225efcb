package dev.wearline.conformance;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A folder of tables, read with a CSV library. */
record Results(Path folder) {
  static List<Map<String, String>> read(Path file) throws IOException {
    try (Stream<NamedCsvRecord> records = CsvReader.builder().ofNamedCsvRecord(file).stream()) {
      return records.map(NamedCsvRecord::getFieldsAsMap).toList();
    }
  }

  /** The results of one analysis of a fleet file. */
  Results of(String analysis) {
    return new Results(folder.resolve(analysis));
  }

  List<Map<String, String>> table(String name) throws IOException {
    File[] parts =
        folder.resolve(name).toFile().listFiles((parent, file) -> file.startsWith("part-"));
    if (parts == null) {
      return read(folder.resolve(name + ".csv"));
    }
    List<Map<String, String>> rows = new ArrayList<>();
    for (File part : Stream.of(parts).sorted().toList()) {
      rows.addAll(read(part.toPath()));
    }
    return rows;
  }

  /**
   * Checks that these results hold the rows of the others, each once unless repeats are allowed.
   */
  void assertEquals(Results files, boolean allowRepeats) throws IOException {
    assertEqualsBut("", files, allowRepeats);
  }

  /** The same without the tables that match a pattern. */
  void assertEqualsBut(String left, Results files, boolean allowRepeats) throws IOException {
    Function<Map<String, String>, String> text =
        row -> {
          row.keySet().removeAll(Set.of("source", "item"));
          row.computeIfPresent(
              "position",
              (name, value) ->
                  row.containsKey("reason") || row.containsKey("problem") ? "" : value);
          return row.toString();
        };
    for (String name : files.tableNames().stream().filter(each -> !each.matches(left)).toList()) {
      Stream<String> own = table(name).stream().map(text).sorted();
      List<String> actual = (allowRepeats ? own.distinct() : own).toList();
      List<String> expected = files.table(name).stream().map(text).sorted().toList();
      for (int i = 0; i < Math.min(actual.size(), expected.size()); i++) {
        assertThat(name, actual.get(i), is(expected.get(i)));
      }
      assertThat("rows of " + name, actual.size(), is(expected.size()));
    }
    assertThat(files.summary().get("rows_used").asInt(), greaterThan(0));
    assertThat(summary().get("rows_used"), is(files.summary().get("rows_used")));
  }

  /** The rows that a live job has written, which may be none yet. */
  List<Map<String, String>> soFar(String name) throws IOException {
    return Files.isDirectory(folder.resolve(name)) ? table(name) : List.of();
  }

  /** The rows that have the given column, value pairs. */
  List<Map<String, String>> where(String name, String... pairs) throws IOException {
    return table(name).stream()
        .filter(
            row ->
                IntStream.range(0, pairs.length / 2)
                    .allMatch(i -> row.get(pairs[2 * i]).equals(pairs[2 * i + 1])))
        .toList();
  }

  String notes() throws IOException {
    return summary().get("notes").toString();
  }

  List<String> tableNames() throws IOException {
    return summary().get("tables").properties().stream().map(Map.Entry::getKey).toList();
  }

  JsonNode summary() throws IOException {
    return new ObjectMapper().readTree(folder.resolve("summary.json").toFile());
  }

  /** Checks that the table has these rows in this order, in the columns that they name. */
  void assertHolds(String name, List<Map<String, String>> expected) throws IOException {
    assertSame(name, table(name), expected);
  }

  static void assertSame(
      String name, List<Map<String, String>> actual, List<Map<String, String>> expected) {
    assertThat(name + " is expected to have rows", expected, is(not(empty())));
    for (int i = 0; i < Math.min(actual.size(), expected.size()); i++) {
      for (Map.Entry<String, String> cell : expected.get(i).entrySet()) {
        if (!equalCells(cell.getValue(), actual.get(i).get(cell.getKey()))) {
          throw new AssertionError(
              "%s row %d, %s: expected %s but was %s"
                  .formatted(name, i, cell.getKey(), expected.get(i), actual.get(i)));
        }
      }
    }
    assertThat("rows of " + name, actual.size(), is(expected.size()));
  }

  /** A row from a list of names and their values. Null and NaN are missing. */
  static Map<String, String> row(String names, Object... values) {
    Map<String, String> row = new LinkedHashMap<>();
    for (String name : names.split(",")) {
      Object value = values[row.size()];
      row.put(
          name,
          value == null || value.equals(Double.NaN)
              ? ""
              : value instanceof Boolean flag ? (flag ? "1" : "0") : value.toString());
    }
    return row;
  }

  private static boolean equalCells(String expected, String actual) {
    if (expected.equals(actual) || actual == null) {
      return actual != null;
    }
    try {
      double wanted = Double.parseDouble(expected);
      return Math.abs(Double.parseDouble(actual) - wanted) <= 1e-9 * Math.abs(wanted);
    } catch (NumberFormatException text) {
      return false;
    }
  }
}
