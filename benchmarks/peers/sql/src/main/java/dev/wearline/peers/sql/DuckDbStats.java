package dev.wearline.peers.sql;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** DuckDB in memory, through JDBC. */
public final class DuckDbStats extends SqlStats {
  private final Statement statement;

  private DuckDbStats(Statement statement) {
    this.statement = statement;
  }

  public static void main(String[] args) throws IOException, SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = connection.createStatement()) {
      statement.execute("SET threads = " + Runtime.getRuntime().availableProcessors());
      if (args[2].equals("convert")) {
        new DuckDbStats(statement).convert(Path.of(args[0]), Path.of(args[1]));
      } else {
        statement.execute("SET preserve_insertion_order = false");
        new DuckDbStats(statement).run(args);
      }
    }
  }

  @Override
  void open(String files, Map<String, String> types) throws SQLException {
    String columns =
        types.entrySet().stream()
            .map(column -> "'" + column.getKey() + "': '" + column.getValue() + "'")
            .collect(Collectors.joining(", ", "columns = {", "})"));
    execute(
        "CREATE VIEW source AS FROM "
            + switch (files.substring(files.lastIndexOf('.'))) {
              case ".parquet" -> "read_parquet(" + quoted(files) + ")";
              case ".jsonl" -> "read_ndjson(" + quoted(files) + ", " + columns;
              default ->
                  "read_csv(" + quoted(files) + ", header = true, auto_detect = false, " + columns;
            });
  }

  /** The rows keep their order, which decides between readings of the same time. */
  private void convert(Path input, Path file) throws IOException, SQLException {
    Files.createDirectories(file.toAbsolutePath().resolveSibling(""));
    open(input.toString(), PumpStats.types(input));
    execute("COPY source TO " + quoted(file.toString()) + " (FORMAT parquet)");
  }

  private static String quoted(String text) {
    return "'" + text.replace("'", "''") + "'";
  }

  @Override
  void execute(String sql) throws SQLException {
    statement.execute(sql);
  }

  @Override
  void keep(String name, String query) throws SQLException {
    execute("CREATE TABLE " + name + " AS " + query);
  }

  @Override
  List<List<String>> query(String query) throws SQLException {
    try (ResultSet result = statement.executeQuery(query)) {
      List<String> names = new ArrayList<>();
      for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
        names.add(result.getMetaData().getColumnLabel(column));
      }
      List<List<String>> rows = new ArrayList<>(List.of(names));
      while (result.next()) {
        List<String> row = new ArrayList<>();
        for (int column = 1; column <= names.size(); column++) {
          row.add(Objects.toString(result.getString(column), ""));
        }
        rows.add(row);
      }
      return rows;
    }
  }

  /** DuckDB computes the three like aggregates once. */
  @Override
  String inDialect(String query) {
    return query
        .replaceAll("\\$list\\((\\w+)\\)", "string_agg(DISTINCT $1, ';' ORDER BY $1)")
        .replace(
            "$quartiles",
            "Q[1] AS p25, Q[2] AS p50, Q[3] AS p75"
                .replace("Q", "quantile_disc(age, [0.25, 0.5, 0.75])"));
  }
}
