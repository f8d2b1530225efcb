package dev.wearline.transforms.postgres;

import dev.wearline.transforms.input.ColumnNames;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.job.TableServer;
import java.io.IOException;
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

  private static final int NAMES_SHOWN = 12;

  private static final String PRIMARY_KEY =
      """
      SELECT a.attname FROM pg_index i, unnest(i.indkey) WITH ORDINALITY k (number, place), pg_attribute a
      WHERE i.indrelid = to_regclass(?) AND i.indisprimary AND a.attrelid = i.indrelid
        AND a.attnum = k.number AND k.place <= i.indnkeyatts
      ORDER BY k.place
      """;

  private static final String TABLES =
      """
      SELECT table_schema, table_name FROM information_schema.tables
      WHERE table_schema NOT IN ('pg_catalog', 'information_schema')
      ORDER BY table_schema <> coalesce(nullif(?, ''), current_schema()), 1
      """;

  @Override
  public Set<String> schemes() {
    return PostgresAddress.SCHEMES;
  }

  @Override
  public Found find(String typed, List<String> named) {
    PostgresAddress address = PostgresAddress.parse(typed);
    try (Sql sql = new Sql(address)) {
      sql.waitAtMost(PATIENCE);
      sql.run("SET LOCAL lock_timeout = '5s'");
      String name = resolve(sql, address);
      Selection selection = Selection.of(sql, name, named);
      List<String> key = sql.column(PRIMARY_KEY, name);
      return new Relation(
          address,
          "SELECT "
              + String.join(", ", selection.expressions())
              + " FROM "
              + name
              + (key.isEmpty() ? "" : " ORDER BY " + Sql.quoted(key)),
          selection.values(),
          selection.columns(),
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
    List<List<String>> all = sql.rows(TABLES, address.schema().orElse(""));
    List<String> wholeNames = all.stream().map(row -> String.join(".", row)).toList();
    String advice =
        address
            .table()
            .flatMap(table -> ColumnNames.nearest(table, all.stream().map(row -> row.get(1)), 2))
            .map(
                near ->
                    "did you mean "
                        + wholeNames.get(all.stream().map(row -> row.get(1)).toList().indexOf(near))
                        + "?")
            .orElse(
                "the user can see "
                    + (all.isEmpty()
                        ? "none"
                        : String.join(
                            ", ", wholeNames.subList(0, Math.min(all.size(), NAMES_SHOWN))))
                    + (all.size() > NAMES_SHOWN ? " and more" : ""));
    throw new SQLException(
        (names.isEmpty() ? "an input needs ?table=NAME" : "there is no such table or view")
            + "; "
            + advice);
  }

  private record Relation(
      PostgresAddress address, String query, List<String> values, List<String> columns, long bytes)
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
      return QueryCursor.open(address, query, values);
    }
  }
}
