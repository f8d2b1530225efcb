package dev.wearline.transforms.job;

import static java.util.Objects.requireNonNull;

import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.beam.sdk.annotations.Internal;

/** The small tables that a run keeps for itself, to count its rows and to show a result. */
@Internal
public record KeptRows(Source source) {
  /** Passes on a table's rows in order, while the receiver returns true. */
  public interface Source {
    void read(Table table, Predicate<Row> receiver) throws IOException;

    /** Rows of one table that are at hand. */
    static Source of(List<Row> rows) {
      return (table, receiver) -> rows.stream().takeWhile(receiver).forEach(row -> {});
    }
  }

  public Counts counts() throws IOException {
    return Counts.sum(where(Counts.TABLE, row -> true).stream());
  }

  public List<Row> first(Table table, int limit) throws IOException {
    List<Row> rows = new ArrayList<>();
    source.read(table, row -> rows.add(row) && rows.size() < limit);
    return rows;
  }

  public List<Row> where(Table table, Predicate<Row> test) throws IOException {
    List<Row> rows = new ArrayList<>();
    source.read(table, row -> !test.test(row) || rows.add(row));
    return rows;
  }

  public void forEach(Table table, Consumer<Row> receiver) throws IOException {
    source.read(
        table,
        row -> {
          receiver.accept(row);
          return true;
        });
  }

  /** These rows, where some tables have the given ones instead. */
  public KeptRows with(Map<Table, List<Row>> tables) {
    return new KeptRows(
        (table, receiver) ->
            Optional.ofNullable(tables.get(table))
                .map(Source::of)
                .orElse(source)
                .read(table, receiver));
  }

  /** The rows of the window that sorts last: the whole input, if that was asked for. */
  public List<Row> ofLastWindow(Table table) throws IOException {
    List<Row> rows = new ArrayList<>();
    source.read(
        table,
        row -> {
          if (!rows.isEmpty()
              && !(Objects.equals(row.get(0), rows.get(0).get(0))
                  && Objects.equals(row.get(1), rows.get(0).get(1)))) {
            rows.clear();
          }
          return rows.add(row);
        });
    return rows;
  }

  public static List<Row> mostFailures(List<Row> rows, int limit) {
    return rows.stream()
        .sorted(Comparator.comparingLong(row -> -(Long) requireNonNull(row.get("failures"))))
        .limit(limit)
        .toList();
  }
}
