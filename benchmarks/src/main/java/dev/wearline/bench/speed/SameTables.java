package dev.wearline.bench.speed;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Refuses a time unless its results hold the rows of the first subject's, numbers within 1e-9. */
final class SameTables {
  /** Only Wearline writes larger tables, and their lines must agree to the letter. */
  private static final long LARGEST_HELD = 32 << 20;

  private static final Set<String> NOT_RESULTS = Set.of("rejects", "quality", "progress");
  private static final Set<String> NOT_IN_PEERS = Set.of("final", "position");

  private SameTables() {}

  static void check(Path expected, Path actual) throws IOException {
    Set<String> tables = tables(expected);
    if (tables.isEmpty() || !tables.equals(tables(actual))) {
      throw new IOException(actual + " and " + expected + " do not have the same tables");
    }
    for (String table : tables) {
      check(expected, actual, table);
    }
  }

  static void check(Path expected, Path actual, String table) throws IOException {
    if (!isSame(files(expected, table), files(actual, table))) {
      throw new IOException(table + " of " + actual + " differs from that of " + expected);
    }
  }

  private static boolean isSame(List<Path> expected, List<Path> actual) throws IOException {
    if (expected.stream().mapToLong(file -> file.toFile().length()).sum() > LARGEST_HELD) {
      return digest(expected) == digest(actual);
    }
    List<List<String>> first = rows(expected);
    List<List<String>> second = rows(actual);
    Comparator<List<String>> order = byExactColumns(Stream.concat(first.stream(), second.stream()));
    first.sort(order);
    second.sort(order);
    return first.size() == second.size()
        && IntStream.range(0, first.size())
            .allMatch(row -> isSameRow(first.get(row), second.get(row)));
  }

  private static boolean isSameRow(List<String> first, List<String> second) {
    return first.size() == second.size()
        && IntStream.range(0, first.size())
            .allMatch(
                i -> first.get(i).equals(second.get(i)) || isClose(first.get(i), second.get(i)));
  }

  private static boolean isClose(String first, String second) {
    try {
      return Math.abs(Double.parseDouble(first) - Double.parseDouble(second))
          <= 1e-9 * Math.abs(Double.parseDouble(first));
    } catch (NumberFormatException text) {
      return false;
    }
  }

  /** Leaves out each column that has a fraction, since its last digits may differ. */
  private static Comparator<List<String>> byExactColumns(Stream<List<String>> rows) {
    Set<Integer> inexact =
        rows.flatMap(row -> columns(row).filter(i -> row.get(i).contains(".")))
            .collect(Collectors.toSet());
    return Comparator.comparing(
        row ->
            columns(row)
                .filter(i -> !inexact.contains(i))
                .map(row::get)
                .collect(Collectors.joining(",")));
  }

  private static Stream<Integer> columns(List<String> row) {
    return IntStream.range(0, row.size()).boxed();
  }

  /** Cells stand in the order of their columns' names. */
  private static List<List<String>> rows(List<Path> files) throws IOException {
    List<List<String>> rows = new ArrayList<>();
    for (Path file : files) {
      try (Stream<NamedCsvRecord> records = CsvReader.builder().ofNamedCsvRecord(file).stream()) {
        records.forEach(
            record ->
                rows.add(
                    record.getHeader().stream()
                        .filter(name -> !NOT_IN_PEERS.contains(name))
                        .sorted()
                        .map(name -> record.getField(name).replaceFirst("\\.0$", ""))
                        .toList()));
      }
    }
    return rows;
  }

  private static long digest(List<Path> files) throws IOException {
    long sum = 0;
    for (Path file : files) {
      try (Stream<String> lines = Files.lines(file)) {
        sum += lines.skip(1).mapToLong(String::hashCode).sum();
      }
    }
    return sum;
  }

  private static Set<String> tables(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries
          .map(entry -> String.valueOf(entry.getFileName()).replaceFirst("\\.csv$", ""))
          .filter(name -> name.matches("\\w+") && !NOT_RESULTS.contains(name))
          .collect(Collectors.toSet());
    }
  }

  private static List<Path> files(Path folder, String table) throws IOException {
    if (!Files.isDirectory(folder.resolve(table))) {
      return List.of(folder.resolve(table + ".csv"));
    }
    try (Stream<Path> parts = Files.list(folder.resolve(table))) {
      return parts.filter(part -> part.toString().endsWith(".csv")).toList();
    }
  }
}
