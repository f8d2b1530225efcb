package dev.wearline.transforms.postgres;

import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.job.TableServer;
import java.io.IOException;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;

/** The tables and views of a PostgreSQL database as inputs. */
@Internal
public final class PostgresTables implements TableServer {
  private static final Duration PATIENCE = Duration.ofSeconds(8);

  private static final String PRIMARY_KEY =
      """
      SELECT a.attname FROM pg_index i, unnest(i.indkey) WITH ORDINALITY k (number, place), pg_attribute a
      WHERE i.indrelid = to_regclass(?) AND i.indisprimary AND a.attrelid = i.indrelid
        AND a.attnum = k.number AND k.place <= i.indnkeyatts
      ORDER BY k.place
      """;

  private static final String SOME_TABLES =
      """
      SELECT table_schema || '.' || table_name FROM information_schema.tables
      WHERE table_schema NOT IN ('pg_catalog', 'information_schema')
      ORDER BY table_schema <> coalesce(nullif(?, ''), current_schema()), 1 LIMIT 12
      """;

  @Override
  public Set<String> schemes() {
    return PostgresAddress.SCHEMES;
  }

  @Override
  public Found find(String typed) {
    PostgresAddress address = PostgresAddress.parse(typed);
    try (Sql sql = new Sql(address)) {
      sql.waitAtMost(PATIENCE);
      sql.run("SET LOCAL lock_timeout = '5s'");
      String name = resolve(sql, address);
      List<String> columns = new ArrayList<>();
      try (PreparedStatement none =
              sql.connection.prepareStatement("SELECT * FROM " + name + " LIMIT 0");
          ResultSet result = none.executeQuery()) {
        for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
          columns.add(result.getMetaData().getColumnName(i));
        }
      }
      List<String> key = sql.column(PRIMARY_KEY, name);
      return new Relation(
          address,
          "SELECT "
              + Sql.quoted(columns)
              + " FROM "
              + name
              + (key.isEmpty() ? "" : " ORDER BY " + Sql.quoted(key)),
          List.copyOf(columns),
          Long.parseLong(sql.value("SELECT pg_relation_size(to_regclass(?))", name)));
    } catch (SQLException e) {
      throw new InputException(address.explain(e));
    }
  }

  /**
   * A name is tried as it is typed, then as SCHEMA.TABLE, and then both in lower case, as SQL has
   * it.
   */
  private static String resolve(Sql sql, PostgresAddress address) throws SQLException {
    String schema = address.schema().map(name -> Sql.quoted(name) + ".").orElse("");
    List<String> names = new ArrayList<>();
    for (String table :
        address.table().stream()
            .flatMap(name -> Stream.of(name, name.toLowerCase(Locale.ROOT)))
            .toList()) {
      names.add(schema + Sql.quoted(table));
      String[] parts = table.split("\\.", -1);
      if (schema.isEmpty() && parts.length == 2) {
        names.add(Sql.quoted(parts[0]) + "." + Sql.quoted(parts[1]));
      }
    }
    for (String name : names) {
      if (sql.exists(name)) {
        return name;
      }
    }
    List<String> some = sql.column(SOME_TABLES, address.schema().orElse(""));
    throw new SQLException(
        (names.isEmpty() ? "an input needs ?table=NAME" : "there is no such table or view")
            + "; the user can see "
            + (some.isEmpty() ? "none" : "these among others: " + String.join(", ", some)));
  }

  private record Relation(PostgresAddress address, String query, List<String> columns, long bytes)
      implements Found {
    @Override
    public String shown() {
      return address.toString();
    }

    @Override
    public String name() {
      return address.table().orElseThrow();
    }

    @Override
    public String format() {
      return "PostgreSQL";
    }

    @Override
    public Cursor open() throws IOException {
      return QueryCursor.open(address, query);
    }
  }
}
