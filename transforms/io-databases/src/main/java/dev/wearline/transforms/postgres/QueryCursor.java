package dev.wearline.transforms.postgres;

import dev.wearline.transforms.job.TableServer;
import java.io.IOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Set;

/**
 * Streams a query's rows through a cursor on the server, and gives each cell as a file would hold
 * it.
 */
final class QueryCursor implements TableServer.Cursor {
  /** The first fetch is small, since a sample needs no more. */
  private static final int FIRST_FETCH = 1000;

  private static final int CELLS_IN_A_FETCH = 200_000;

  private static final Set<String> NUMBERS = Set.of("numeric", "float4", "float8");

  private final PostgresAddress address;
  private final Sql sql;
  private final Statement fetches;
  private ResultSet rows;
  private final String[] types;
  private final String[] cells;

  private QueryCursor(PostgresAddress address, Sql sql, String query, List<String> values)
      throws SQLException {
    this.address = address;
    this.sql = sql;
    sql.run("SET TRANSACTION READ ONLY");
    sql.run("SET LOCAL TimeZone = 'UTC'");
    // A scan could otherwise join another one in the middle of the table.
    sql.run("SET LOCAL synchronize_seqscans = off");
    sql.run("DECLARE wearline NO SCROLL CURSOR FOR " + query, values.toArray(String[]::new));
    fetches = sql.connection.createStatement();
    rows = fetches.executeQuery("FETCH " + FIRST_FETCH + " FROM wearline");
    types = new String[rows.getMetaData().getColumnCount()];
    for (int i = 0; i < types.length; i++) {
      types[i] = rows.getMetaData().getColumnTypeName(i + 1);
    }
    cells = new String[types.length];
  }

  static QueryCursor open(PostgresAddress address, String query, List<String> values)
      throws IOException {
    try {
      Sql sql = new Sql(address);
      try {
        return new QueryCursor(address, sql, query, values);
      } catch (SQLException e) {
        sql.close();
        throw e;
      }
    } catch (SQLException e) {
      throw new IOException(SqlFailures.describe(e));
    }
  }

  @Override
  public boolean next() throws IOException {
    try {
      if (!rows.next()) {
        rows = fetches.executeQuery("FETCH " + CELLS_IN_A_FETCH / cells.length + " FROM wearline");
        if (!rows.next()) {
          return false;
        }
      }
      for (int i = 0; i < cells.length; i++) {
        String cell = rows.getString(i + 1);
        cells[i] = cell == null ? "" : plain(cell, types[i]);
      }
      return true;
    } catch (SQLException e) {
      throw new IOException(SqlFailures.describe(e));
    }
  }

  private static String plain(String cell, String type) {
    return switch (type) {
      case "bool" -> cell.equals("t") ? "true" : "false";
      case "timestamp" -> withT(cell);
      case "timestamptz" -> withT(cell).replace("+00", "Z");
      default -> cell;
    };
  }

  private static String withT(String time) {
    int space = time.indexOf(' ');
    return space < 0 ? time : time.substring(0, space) + 'T' + time.substring(space + 1);
  }

  @Override
  public boolean isNumber(int column) {
    return NUMBERS.contains(types[column]);
  }

  @Override
  public String text(int column) {
    return cells[column];
  }

  @Override
  public void close() throws IOException {
    try {
      sql.close();
    } catch (SQLException e) {
      throw new IOException(address.explain(e));
    }
  }
}
