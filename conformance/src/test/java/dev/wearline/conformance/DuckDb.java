package dev.wearline.conformance;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/** An independent reader and writer of Parquet. */
final class DuckDb {
  private DuckDb() {}

  /** The first column of the result, if there is one. */
  static List<String> duckDb(String query) throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = connection.createStatement()) {
      List<String> rows = new ArrayList<>();
      if (statement.execute(query)) {
        for (ResultSet found = statement.getResultSet(); found.next(); ) {
          rows.add(found.getString(1));
        }
      }
      return rows;
    }
  }
}
