package dev.wearline.transforms.postgres;

import dev.wearline.transforms.job.KafkaOptions;
import dev.wearline.transforms.job.KeptRows;
import dev.wearline.transforms.job.Loader;
import dev.wearline.transforms.table.RowWriter;
import dev.wearline.transforms.table.Table;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.beam.sdk.annotations.Internal;

/** A PostgreSQL database as an output: a table for each table. */
@Internal
public final class PostgresSink implements Loader {
  private static final Duration PATIENCE_FOR_A_CHECK = Duration.ofSeconds(8);

  @Override
  public Set<String> schemes() {
    return PostgresAddress.SCHEMES;
  }

  @Override
  public String shown(String address) {
    return parse(address).toString();
  }

  @Override
  public Destination at(String address, Optional<String> section, KafkaOptions kafka) {
    return new Destination() {
      /** {@link #check} does this for batch and live runs alike. */
      @Override
      public void prepare(List<Table> tables) {}

      @Override
      public RowWriter writer(List<Table> tables, boolean inputEnds) {
        return new TableWriter(parse(address), section, tables, inputEnds);
      }

      @Override
      public void publishSummary(String json) throws IOException {
        writeSummary(parse(address), section, json, Transactions.PATIENCE);
      }
    };
  }

  /** Tries each kind of statement that the run needs, without rows, and commits none. */
  @Override
  public void check(Place place, List<Table> tables) {
    PostgresAddress address = parse(place.address());
    try (Sql sql = new Sql(address)) {
      sql.waitAtMost(PATIENCE_FOR_A_CHECK);
      sql.requireKeysWithNulls();
      sql.run("SET LOCAL lock_timeout = '2s'");
      Schema schema = Schema.of(sql, address, place.section());
      schema.complete(sql, tables);
      for (Table table : tables) {
        Upsert upsert = new Upsert(sql, schema, table);
        upsert.merge(KeptRows.Source.of(List.of()));
        if (place.replaces()) {
          sql.run("DELETE FROM " + upsert.name() + " WHERE false");
        }
      }
      new Summaries(sql, schema).write("{}");
    } catch (SQLException e) {
      // Another run is loading, and this one will wait for it.
      if (!SqlFailures.isClash(e)) {
        throw new IllegalArgumentException(address.explain(e));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public List<String> load(List<Result> results) throws IOException {
    PostgresAddress address = parse(results.get(0).place().address());
    List<String> warnings = new ArrayList<>();
    Transactions.once(
        address,
        Transactions.PATIENCE,
        sql -> {
          warnings.clear();
          for (Result result : results) {
            warnings.addAll(new ResultLoad(sql, address, result).run());
          }
        });
    return warnings;
  }

  @Override
  public void startLive(Place place, List<Table> tables) throws IOException {
    PostgresAddress address = parse(place.address());
    Transactions.once(
        address,
        Transactions.PATIENCE,
        sql -> {
          Schema schema = Schema.of(sql, address, place.section());
          schema.lock(sql);
          schema.complete(sql, tables);
          for (Table table : place.replaces() ? tables : List.<Table>of()) {
            new Upsert(sql, schema, table).clear();
          }
        });
  }

  @Override
  public void updateSummary(Place place, String json) throws IOException {
    writeSummary(parse(place.address()), place.section(), json, Duration.ZERO);
  }

  private static void writeSummary(
      PostgresAddress address, Optional<String> section, String json, Duration patience)
      throws IOException {
    Transactions.once(
        address,
        patience,
        sql -> {
          sql.waitAtMost(PATIENCE_FOR_A_CHECK);
          new Summaries(sql, Schema.of(sql, address, section)).write(json);
        });
  }

  private static PostgresAddress parse(String typed) {
    PostgresAddress address = PostgresAddress.parse(typed);
    if (address.table().isPresent()) {
      throw new IllegalArgumentException(
          address
              + " names a table, but an output has several; leave that out, or name a place for them with ?schema=NAME");
    }
    return address;
  }
}
