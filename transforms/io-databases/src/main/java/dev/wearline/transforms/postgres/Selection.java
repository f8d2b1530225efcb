package dev.wearline.transforms.postgres;

import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/**
 * The columns that are read of a table.
 *
 * @param expressions what gives each column in a query
 * @param values are bound to the expressions' parameters
 */
record Selection(List<String> columns, List<String> expressions, List<String> values) {
  /** All columns, and each entry of a JSON column that an option names as {@code COLUMN.KEY}. */
  static Selection of(Sql sql, String table, List<String> named) throws SQLException {
    Selection all = new Selection(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    List<String> maps = new ArrayList<>();
    try (PreparedStatement none =
            sql.connection.prepareStatement("SELECT * FROM " + table + " LIMIT 0");
        ResultSet result = none.executeQuery()) {
      for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
        String name = result.getMetaData().getColumnName(i);
        String type = result.getMetaData().getColumnTypeName(i);
        all.columns.add(name);
        all.expressions.add(
            type.equals("interval")
                ? "extract(epoch FROM " + Sql.quoted(name) + ")::float8 / 3600"
                : Sql.quoted(name));
        if (type.startsWith("json")) {
          maps.add(name);
        }
      }
    }
    for (String name : named) {
      for (String map : maps) {
        if (name.startsWith(map + ".") && !all.columns.contains(name)) {
          all.addEntry(sql, table, map, name);
        }
      }
    }
    return all;
  }

  /** An entry that none of the first rows has is left out, so that a mistyped name is refused. */
  private void addEntry(Sql sql, String table, String map, String name) throws SQLException {
    String entry = Sql.quoted(map) + " #>> string_to_array(?, '.')";
    String path = name.substring(map.length() + 1);
    String search =
        "SELECT 1 FROM (SELECT %s AS entry FROM %s LIMIT 100000) first WHERE entry IS NOT NULL LIMIT 1";
    if (!sql.column(search.formatted(entry, table), path).isEmpty()) {
      columns.add(name);
      expressions.add(entry);
      values.add(path);
    }
  }
}
