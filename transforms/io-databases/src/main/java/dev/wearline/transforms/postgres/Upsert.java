package dev.wearline.transforms.postgres;

import dev.wearline.transforms.job.KeptRows;
import dev.wearline.transforms.table.Table;
import java.io.IOException;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.List;
import java.util.stream.Collectors;

/** Puts rows into one table, each in place of the row that has its key. */
record Upsert(Sql sql, Schema schema, Table table) {
  /** The number of rows that were given, and of those that were stored. */
  record Sizes(long given, long stored) {}

  String name() {
    return schema.nameOf(table.name());
  }

  boolean isEmpty() throws SQLException {
    return sql.column("SELECT 1 FROM " + name() + " LIMIT 1").isEmpty();
  }

  void clear() throws SQLException {
    // TRUNCATE would lock out readers, and show an empty table to those that started earlier.
    sql.run("DELETE FROM " + name());
  }

  /** For a table that is empty, where a plain COPY will do unless two of the rows share a key. */
  Sizes fill(KeptRows.Source rows) throws SQLException, IOException {
    Savepoint empty = sql.connection.setSavepoint();
    try {
      long given = CopyRows.into(sql, name(), table, rows);
      return new Sizes(given, given);
    } catch (SQLException e) {
      if (!SqlFailures.state(e).equals(SqlFailures.DUPLICATE_KEY)) {
        throw e;
      }
      sql.connection.rollback(empty);
      return merge(rows);
    }
  }

  /** Of rows with the same key the last one stays, but a running row never replaces a final one. */
  Sizes merge(KeptRows.Source rows) throws SQLException, IOException {
    TableDefinition definition = TableDefinition.of(table);
    String stage = Sql.quoted("wearline_" + schema.prefix() + table.name());
    sql.run(
        "CREATE TEMPORARY TABLE IF NOT EXISTS "
            + stage
            + " ("
            + definition.columns()
            + ", wearline_order bigint GENERATED ALWAYS AS IDENTITY) ON COMMIT DELETE ROWS");
    long given = CopyRows.into(sql, "pg_temp." + stage, table, rows);
    List<String> names = table.columnNames();
    boolean hasFinal = names.get(names.size() - 1).equals("final");
    String changes =
        names.stream()
            .map(Sql::quoted)
            .map(column -> column + " = excluded." + column)
            .collect(Collectors.joining(", "));
    // Writers that take their keys in the same order cannot deadlock.
    long stored =
        sql.run(
            """
            INSERT INTO %1$s AS stored (%2$s)
            SELECT DISTINCT ON (%3$s) %2$s FROM pg_temp.%4$s ORDER BY %3$s, %5$s wearline_order DESC
            ON CONFLICT (%3$s) DO UPDATE SET %6$s %7$s
            """
                .formatted(
                    name(),
                    Sql.quoted(names),
                    definition.unique(),
                    stage,
                    hasFinal ? "final DESC," : "",
                    changes,
                    hasFinal && !definition.key().isEmpty()
                        ? "WHERE excluded.final OR stored.final IS NOT TRUE"
                        : ""));
    return new Sizes(given, stored);
  }
}
