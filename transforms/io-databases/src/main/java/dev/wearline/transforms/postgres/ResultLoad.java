package dev.wearline.transforms.postgres;

import dev.wearline.transforms.job.Loader;
import dev.wearline.transforms.table.Plurals;
import dev.wearline.transforms.table.Table;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** Loads one analysis's whole result, within a transaction that the caller commits. */
final class ResultLoad {
  private final Sql sql;
  private final Schema schema;
  private final Loader.Result result;
  private final String where;
  private final List<String> warnings = new ArrayList<>();

  ResultLoad(Sql sql, PostgresAddress address, Loader.Result result) throws SQLException {
    this.sql = sql;
    this.result = result;
    schema = Schema.of(sql, address, result.place().section());
    where = " in " + address;
  }

  /** Returns what the user should be warned of. */
  List<String> run() throws SQLException, IOException {
    schema.lock(sql);
    schema.complete(sql, result.tables());
    Summaries summaries = new Summaries(sql, schema);
    for (Summaries.Written earlier : summaries.before(result.summary())) {
      settle(earlier);
    }
    for (Table table : result.tables()) {
      load(new Upsert(sql, schema, table));
    }
    summaries.write(result.summary());
    return warnings;
  }

  /** Clears a table that only this command's last run had, and tells of one that another shares. */
  private void settle(Summaries.Written earlier) throws SQLException {
    boolean isWritten =
        result.tables().stream().anyMatch(table -> table.name().equals(earlier.table()));
    boolean replaces = result.place().replaces();
    String name = schema.nameOf(earlier.table());
    if (earlier.isOwn() && !isWritten && replaces && Schema.isMarked(sql, name)) {
      sql.run("DELETE FROM " + name);
    } else if (!earlier.isOwn() && isWritten && earlier.rows() > 0) {
      warnings.add(
          earlier.command()
              + " has written to the table "
              + schema.prefix()
              + earlier.table()
              + where
              + " too"
              + (replaces ? ", and its rows are now replaced" : "")
              + "; give each command a schema of its own, or run them from one fleet file");
    }
  }

  private void load(Upsert upsert) throws SQLException, IOException {
    String name = "the table " + schema.prefix() + upsert.table().name() + where;
    if (result.place().replaces()) {
      upsert.clear();
    }
    boolean isEmpty = result.place().replaces() || upsert.isEmpty();
    Upsert.Sizes sizes = isEmpty ? upsert.fill(result.rows()) : upsert.merge(result.rows());
    if (sizes.stored() < sizes.given()) {
      warnings.add(
          name
              + " lacks "
              + Plurals.count(sizes.given() - sizes.stored(), "row")
              + " whose key another row has too");
    }
    long older =
        isEmpty
            ? 0
            : Long.parseLong(sql.value("SELECT count(*) FROM " + upsert.name())) - sizes.stored();
    if (older > 0) {
      warnings.add(
          name
              + " also holds "
              + Plurals.count(older, "row")
              + " of earlier runs; --overwrite removes such rows");
    }
  }
}
