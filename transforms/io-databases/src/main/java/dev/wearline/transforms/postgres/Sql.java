package dev.wearline.transforms.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** Runs statements on one connection. Names are quoted and values are bound. */
final class Sql implements AutoCloseable {
  private static final int OLDEST_VERSION = 15;

  /** The server would cut a longer name without an error. */
  private static final int LONGEST_NAME_BYTES = 63;

  final Connection connection;

  Sql(PostgresAddress address) throws SQLException {
    connection = address.connect();
  }

  static String quoted(String name) {
    if (name.getBytes(UTF_8).length > LONGEST_NAME_BYTES || name.indexOf(0) >= 0) {
      throw new IllegalArgumentException(
          "'"
              + name
              + "' cannot be a name in PostgreSQL, whose limit is "
              + LONGEST_NAME_BYTES
              + " bytes");
    }
    return '"' + name.replace("\"", "\"\"") + '"';
  }

  static String quoted(List<String> names) {
    return names.stream().map(Sql::quoted).collect(Collectors.joining(", "));
  }

  /** Returns the number of rows that were changed. */
  long run(String statement, String... values) throws SQLException {
    try (PreparedStatement prepared = prepare(statement, values)) {
      prepared.execute();
      return prepared.getLargeUpdateCount();
    }
  }

  /** The rows of a small result, as text. NULL is empty. */
  List<List<String>> rows(String query, String... values) throws SQLException {
    try (PreparedStatement prepared = prepare(query, values);
        ResultSet result = prepared.executeQuery()) {
      List<List<String>> rows = new ArrayList<>();
      while (result.next()) {
        List<String> row = new ArrayList<>();
        for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
          row.add(Objects.requireNonNullElse(result.getString(i), ""));
        }
        rows.add(row);
      }
      return rows;
    }
  }

  List<String> column(String query, String... values) throws SQLException {
    return rows(query, values).stream().map(row -> row.get(0)).toList();
  }

  String value(String query, String... values) throws SQLException {
    return column(query, values).get(0);
  }

  boolean exists(String quotedName) throws SQLException {
    return !value("SELECT to_regclass(?)", quotedName).isEmpty();
  }

  /** Makes each later statement fail if the server is silent for so long. Zero means never. */
  void waitAtMost(Duration patience) throws SQLException {
    connection.setNetworkTimeout(Runnable::run, (int) patience.toMillis());
  }

  void requireKeysWithNulls() throws SQLException {
    int version = connection.getMetaData().getDatabaseMajorVersion();
    if (version < OLDEST_VERSION) {
      throw new SQLException(
          "the server is PostgreSQL "
              + version
              + ", but results need version "
              + OLDEST_VERSION
              + " or later, for UNIQUE NULLS NOT DISTINCT");
    }
  }

  private PreparedStatement prepare(String statement, String... values) throws SQLException {
    PreparedStatement prepared = connection.prepareStatement(statement);
    for (int i = 0; i < values.length; i++) {
      prepared.setString(i + 1, values[i]);
    }
    return prepared;
  }

  /** The server rolls back what was not committed. */
  @Override
  public void close() throws SQLException {
    connection.close();
  }
}
