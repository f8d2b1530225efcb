package dev.wearline.transforms.postgres;

import dev.wearline.transforms.table.Column;
import dev.wearline.transforms.table.Table;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What a table must have in the database.
 *
 * @param types each column's type, in the columns' order
 * @param key is empty for a table of one row
 */
record TableDefinition(Map<String, String> types, List<String> key) {
  private static final String COLUMNS =
      "SELECT attname, format_type(atttypid, NULL) FROM pg_attribute WHERE attrelid = to_regclass(?) AND attnum > 0 AND NOT attisdropped";

  /** A row for each column of each index that can be a key. An expression has no column's name. */
  private static final String KEYS =
      """
      SELECT c.relname, a.attname FROM pg_index i
      JOIN pg_class c ON c.oid = i.indexrelid
      LEFT JOIN pg_attribute a ON a.attrelid = i.indrelid AND a.attnum = ANY (i.indkey)
      WHERE i.indrelid = to_regclass(?) AND i.indnullsnotdistinct AND i.indpred IS NULL
      """;

  static TableDefinition of(Table table) {
    Map<String, String> types = new LinkedHashMap<>();
    table.columns().forEach(column -> types.put(column.name(), typeOf(column.type())));
    return new TableDefinition(
        types, table.columns().stream().filter(Column::inKey).map(Column::name).toList());
  }

  private static String typeOf(Column.Type type) {
    return switch (type) {
      case TEXT -> "text";
      case INTEGER -> "bigint";
      case NUMBER -> "double precision";
      case TIME -> "timestamp with time zone";
      case FLAG -> "boolean";
    };
  }

  /** The columns with their types, as CREATE TABLE lists them. */
  String columns() {
    return types.entrySet().stream()
        .map(each -> Sql.quoted(each.getKey()) + " " + each.getValue())
        .collect(Collectors.joining(", "));
  }

  /** What is unique in the table. In a table without a key that is a constant. */
  String unique() {
    return key.isEmpty() ? "(1 = 1)" : Sql.quoted(key);
  }

  /** Makes the table, or adds the columns that it lacks. A table of another shape is refused. */
  void ensure(Sql sql, String name) throws SQLException {
    if (!sql.exists(name)) {
      sql.run("CREATE TABLE " + name + " (" + columns() + ")");
      sql.run("COMMENT ON TABLE " + name + " IS '" + Schema.MARK + "'");
      addKey(sql, name);
      return;
    }
    Map<String, String> has = new HashMap<>();
    sql.rows(COLUMNS, name).forEach(row -> has.put(row.get(0), row.get(1)));
    Optional<String> oldKey = keyAmong(sql, name, has);
    for (Map.Entry<String, String> column : types.entrySet()) {
      String type = has.get(column.getKey());
      if (type == null) {
        sql.run(
            "ALTER TABLE "
                + name
                + " ADD "
                + Sql.quoted(column.getKey())
                + " "
                + column.getValue());
      } else if (!type.equals(column.getValue())) {
        throw foreign(
            name,
            "its column " + column.getKey() + " is " + type + " and not " + column.getValue());
      }
    }
    if (oldKey.isEmpty() || !has.keySet().containsAll(key)) {
      if (oldKey.isPresent()) {
        sql.run("ALTER TABLE " + name + " DROP CONSTRAINT " + Sql.quoted(oldKey.get()));
      }
      addKey(sql, name);
    }
  }

  /** The index on those columns of the key that the table has. Empty if ours has lost its key. */
  private Optional<String> keyAmong(Sql sql, String name, Map<String, String> has)
      throws SQLException {
    Map<String, Set<String>> indexes = new HashMap<>();
    sql.rows(KEYS, name)
        .forEach(
            row -> indexes.computeIfAbsent(row.get(0), unused -> new HashSet<>()).add(row.get(1)));
    Set<String> wanted =
        key.isEmpty()
            ? Set.of("")
            : key.stream().filter(has::containsKey).collect(Collectors.toSet());
    Optional<String> found =
        indexes.entrySet().stream()
            .filter(index -> index.getValue().equals(wanted))
            .map(Map.Entry::getKey)
            .findFirst();
    if (found.isEmpty() && !(indexes.isEmpty() && Schema.isMarked(sql, name))) {
      throw foreign(name, "it lacks the key UNIQUE NULLS NOT DISTINCT (" + unique() + ")");
    }
    return found;
  }

  private void addKey(Sql sql, String name) throws SQLException {
    sql.run(
        key.isEmpty()
            ? "CREATE UNIQUE INDEX ON " + name + " (" + unique() + ") NULLS NOT DISTINCT"
            : "ALTER TABLE " + name + " ADD UNIQUE NULLS NOT DISTINCT (" + unique() + ")");
  }

  private static SQLException foreign(String name, String why) {
    return new SQLException(
        name
            + " exists and is not the table that this run writes: "
            + why
            + "; it is left as it is, so name another place with ?schema=NAME");
  }
}
