package dev.wearline.transforms.postgres;

import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The table with the latest summary of each command that has written to a schema. */
record Summaries(Sql sql, Schema schema) {
  static final String NAME = "summary";
  static final TableDefinition DEFINITION =
      new TableDefinition(
          new TreeMap<>(Map.of("command", "text", NAME, "jsonb")), List.of("command"));

  /** A table, and the number of rows that a command has written to it. */
  record Written(String command, boolean isOwn, String table, long rows) {}

  void write(String json) throws SQLException {
    sql.run(
        "INSERT INTO "
            + schema.nameOf(NAME)
            + " (command, summary) SELECT s ->> 'command', s FROM CAST(? AS jsonb) s"
            + " ON CONFLICT (command) DO UPDATE SET summary = excluded.summary",
        storable(json));
  }

  /** What the stored summaries list. Those of the given summary's command are its own. */
  List<Written> before(String json) throws SQLException {
    return sql
        .rows(
            "SELECT command, command = CAST(? AS jsonb) ->> 'command', key, value FROM "
                + schema.nameOf(NAME)
                + ", jsonb_each_text(summary -> 'tables') ORDER BY command, key",
            storable(json))
        .stream()
        .map(
            row ->
                new Written(
                    row.get(0), row.get(1).equals("t"), row.get(2), Long.parseLong(row.get(3))))
        .toList();
  }

  /** The type jsonb holds no NUL. A backslash that is itself escaped starts no escape. */
  private static String storable(String json) {
    return json.replaceAll("(?<!\\\\)((?:\\\\\\\\)*)\\\\u0000", "$1" + CopyRows.REPLACEMENT);
  }
}
