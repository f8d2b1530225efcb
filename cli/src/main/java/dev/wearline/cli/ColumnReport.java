package dev.wearline.cli;

import static java.util.Objects.requireNonNull;

import dev.wearline.terminal.Terminal;
import dev.wearline.transforms.decode.InputRoles;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.decode.RowDecoder;
import dev.wearline.transforms.files.FilePlan;
import dev.wearline.transforms.files.PlannedRows;
import dev.wearline.transforms.files.Rejections;
import dev.wearline.transforms.formats.RecordReader;
import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.ColumnNames;
import dev.wearline.transforms.input.Flaw;
import dev.wearline.transforms.table.Column;
import dev.wearline.transforms.table.Plurals;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The table of columns that {@code inspect} shows. */
final class ColumnReport {
  private static final Table TABLE =
      Table.of(
          "columns",
          Stream.of("column", "kind", "role", "missing", "range", "doubt")
              .map(Column::text)
              .toArray(Column[]::new));
  private static final int MOST_ROWS = 100_000;
  private static final int MOST_CELLS = 500_000;

  private final Map<String, ColumnProfile> profiles = new LinkedHashMap<>();
  private final Map<String, String> problems = new HashMap<>();
  private final InputRoles roles;
  private long rows;
  private boolean isWhole;

  ColumnReport(FilePlan plan) throws IOException {
    roles = plan.roles();
    plan.rows().columns().forEach(name -> profiles.put(name, new ColumnProfile()));
    Rejections report =
        new Rejections() {
          @Override
          public void reject(
              String source, long line, @Nullable Integer item, String reason, String text) {
            // A reject that a column is to blame for comes as a flaw too.
          }

          @Override
          public void flaw(Flaw flaw, String source, long line, long order) {
            problems.putIfAbsent(
                ColumnNames.simplify(flaw.column()),
                (flaw.text().isEmpty() ? "a cell" : "'" + BadRow.shorten(flaw.text(), 20) + "'")
                    + " "
                    + flaw.problem());
          }
        };
    try (PlannedRows.Cursor cursor = plan.rows().open(0, 0)) {
      for (long seen = 0;
          seen < MOST_ROWS && seen * profiles.size() < MOST_CELLS && cursor.step();
          seen++) {
        cursor.pass(reading -> {}, report);
        if (!cursor.isUnwanted()) {
          add(cursor);
        }
      }
      isWhole = !cursor.step();
    }
  }

  /** The proposed options say what a column without a role could be. */
  void show(Terminal terminal, Map<String, List<String>> proposed) {
    List<String> names = List.copyOf(profiles.keySet());
    Map<String, String> taken = byColumn(Role.byOption(roles.columns()), names);
    if (!roles.has(Role.TAG)) {
      roles.measures().forEach(name -> taken.putIfAbsent(ColumnNames.simplify(name), "measure"));
    }
    Map<String, String> likely =
        byColumn(
            Stream.of(Role.values())
                .map(Role::option)
                .filter(proposed::containsKey)
                .collect(
                    Collectors.toMap(
                        option -> option, option -> requireNonNull(proposed.get(option)).get(0))),
            names);
    List<Row> table = new ArrayList<>();
    profiles.forEach(
        (name, profile) -> {
          String key = ColumnNames.simplify(name);
          String role = taken.getOrDefault(key, "-");
          String own = profile.doubt(role.equals("measure"));
          String doubt =
              Stream.of(
                      likely.containsKey(key) && !role.equals(likely.get(key))
                          ? "may be the " + likely.get(key)
                          : "",
                      own.isEmpty() ? problems.getOrDefault(key, "") : own)
                  .filter(part -> !part.isEmpty())
                  .collect(Collectors.joining("; "));
          table.add(
              Row.of(
                  TABLE,
                  BadRow.shorten(name, 60),
                  profile.kindLabel(),
                  role,
                  profile.missingShare(rows),
                  profile.range(),
                  doubt));
        });
    terminal.table(
        "Columns, in " + (isWhole ? "" : "the first ") + Plurals.count(rows, "row"),
        table,
        TABLE.columnNames().toArray(String[]::new));
  }

  private static Map<String, String> byColumn(Map<String, String> byOption, List<String> names) {
    Map<String, String> options = new HashMap<>();
    byOption.forEach(
        (option, value) ->
            ColumnNames.listed(value, names)
                .forEach(
                    name ->
                        options.merge(
                            ColumnNames.simplify(name),
                            option,
                            (first, second) -> first + ", " + second)));
    return options;
  }

  private void add(PlannedRows.Cursor cursor) {
    RowDecoder decoder = cursor.decoder();
    RecordReader record = cursor.record();
    List<String> names = cursor.columns();
    try {
      record.checkShape();
      List<String> cells =
          IntStream.range(0, names.size())
              .mapToObj(
                  i ->
                      decoder.isMissing(record, i)
                          ? ""
                          : decoder.mayHaveCommas(i)
                              ? decoder.withDecimalPoint(record.text(i))
                              : record.text(i))
              .toList();
      rows++;
      IntStream.range(0, names.size())
          .filter(i -> !cells.get(i).isEmpty() && !names.get(i).isEmpty())
          .forEach(i -> requireNonNull(profiles.get(names.get(i))).add(cells.get(i)));
      if (decoder.columnOf(Role.TIME) >= 0) {
        cursor
            .time()
            .ifPresent(
                requireNonNull(profiles.get(names.get(decoder.columnOf(Role.TIME))))::addTime);
      }
    } catch (BadRow rejectedWhenRead) {
      // It has no cells to describe.
    }
  }
}
