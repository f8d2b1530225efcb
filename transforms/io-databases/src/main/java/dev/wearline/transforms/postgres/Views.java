package dev.wearline.transforms.postgres;

import dev.wearline.transforms.table.Table;
import java.sql.SQLException;
import java.util.Map;

/** The views that answer the usual question of a table: what holds now? */
final class Views {
  /** By table. Each column is one that the table has with any options. */
  private static final Map<String, Latest> LATEST =
      Map.of(
          "forecasts",
              new Latest(
                  "asset", "cohort, age, p_failed, p_horizon, rul, rul_low, rul_high, state"),
          "health", new Latest("asset", "score, flag, state, blame"),
          "trends",
              new Latest("asset, measure", "age, value, slope, \"limit\", rul, rul_low, rul_high"));

  private static final String FITS =
      """
      SELECT cohort, ts, form, chosen, used, scale, shape, failures, censored, mttf, b10, note
      FROM (SELECT cohort, ts, form, chosen, used, scale, shape, failures, censored, mttf, b10, note,
              rank() OVER (PARTITION BY cohort ORDER BY ts DESC NULLS LAST) AS recency FROM %s) ranked
      WHERE recency = 1
      """;

  private Views() {}

  /** The last row for each value of some columns. */
  private record Latest(String of, String columns) {
    String query(String table) {
      return "SELECT DISTINCT ON (%s) %s, ts, %s FROM %s ORDER BY %s, ts DESC NULLS LAST, position DESC"
          .formatted(of, of, columns, table, of);
    }
  }

  /** Leaves alone whatever has the view's name, and passes over a schema that it may not add to. */
  static void ensure(Sql sql, Schema schema, Table table) throws SQLException {
    Latest latest = LATEST.get(table.name());
    String view = schema.nameOf("latest_" + table.name());
    String source = schema.nameOf(table.name());
    if ((latest != null || table.name().equals("fits"))
        && !sql.exists(view)
        && sql.value("SELECT has_schema_privilege(?, 'CREATE')", schema.name()).equals("t")) {
      sql.run(
          "CREATE VIEW "
              + view
              + " AS "
              + (latest == null ? FITS.formatted(source) : latest.query(source)));
    }
  }
}
