package dev.wearline.transforms.postgres;

import dev.wearline.transforms.table.Table;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;

/**
 * The place of one analysis's tables.
 *
 * @param prefix stands before each table's name
 */
record Schema(String name, String prefix) {
  /** The comment on each table that was made here. */
  static final String MARK = "Written by Wearline.";

  /** The address's schema, or else the one in which the user's new tables go. */
  static Schema of(Sql sql, PostgresAddress address, Optional<String> section) throws SQLException {
    String name =
        address.schema().isPresent()
            ? address.schema().get()
            : sql.value("SELECT current_schema()");
    if (name.isEmpty()) {
      throw new SQLException("the user has no schema for new tables; add ?schema=NAME");
    }
    return new Schema(name, section.map(own -> own + "_").orElse(""));
  }

  /** The whole name of a table or view, quoted. */
  String nameOf(String table) {
    return Sql.quoted(name) + "." + Sql.quoted(prefix + table);
  }

  /** Makes other runs that load into this schema wait until the transaction ends. */
  void lock(Sql sql) throws SQLException {
    sql.run("SELECT pg_advisory_xact_lock(hashtext('wearline'), hashtext(?))", name);
  }

  /** Makes what is missing of the schema, its tables and their views. */
  void complete(Sql sql, List<Table> tables) throws SQLException {
    // IF NOT EXISTS would ask for the right to create even where nothing is missing.
    if (sql.column("SELECT nspname FROM pg_namespace WHERE nspname = ?", name).isEmpty()) {
      if (!sql.value("SELECT has_database_privilege(current_database(), 'CREATE')").equals("t")) {
        throw new SQLException(
            "the user lacks a right: the schema does not exist, and making it needs CREATE on the database");
      }
      sql.run("CREATE SCHEMA " + Sql.quoted(name));
    }
    for (Table table : tables) {
      TableDefinition.of(table).ensure(sql, nameOf(table.name()));
      Views.ensure(sql, this, table);
    }
    Summaries.DEFINITION.ensure(sql, nameOf(Summaries.NAME));
  }

  static boolean isMarked(Sql sql, String table) throws SQLException {
    return sql.value("SELECT obj_description(to_regclass(?), 'pg_class')", table).equals(MARK);
  }
}
