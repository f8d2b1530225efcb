package dev.wearline.transforms.postgres;

import dev.wearline.transforms.job.KeptRows;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.RowBlock;
import dev.wearline.transforms.table.RowWriter;
import dev.wearline.transforms.table.Table;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Upserts a live job's rows, with a transaction for each bundle. It outlasts a restart of the
 * server.
 */
final class TableWriter implements RowWriter {
  private static final int MOST_WAITING_ROWS = 20_000;
  private static final Duration LONGEST_SILENCE = Duration.ofMinutes(2);

  private final PostgresAddress address;
  private final Optional<String> section;
  private final List<Table> tables;
  private final boolean finalOnly;
  private final Transactions transactions;
  private final Map<Table, List<Row>> waiting = new HashMap<>();
  private int waitingRows;

  TableWriter(
      PostgresAddress address, Optional<String> section, List<Table> tables, boolean finalOnly) {
    this.address = address;
    this.section = section;
    this.tables = tables;
    this.finalOnly = finalOnly;
    transactions = new Transactions(address, Transactions.PATIENCE);
  }

  @Override
  public void write(RowBlock block) throws IOException {
    for (Row row : tables.contains(block.table()) ? block.rows() : List.<Row>of()) {
      if (!(finalOnly && row.isProvisional())) {
        waiting.computeIfAbsent(block.table(), unused -> new ArrayList<>()).add(row);
        waitingRows++;
      }
    }
    if (waitingRows >= MOST_WAITING_ROWS) {
      flush();
    }
  }

  @Override
  public void flush() throws IOException {
    if (waitingRows > 0) {
      transactions.commit(this::upsert);
      waiting.clear();
      waitingRows = 0;
    }
  }

  private void upsert(Sql sql) throws SQLException, IOException {
    sql.waitAtMost(LONGEST_SILENCE);
    Schema schema = Schema.of(sql, address, section);
    for (Table table : tables) {
      List<Row> rows = waiting.get(table);
      if (rows != null) {
        new Upsert(sql, schema, table).merge(KeptRows.Source.of(rows));
      }
    }
  }

  @Override
  public void close() {
    transactions.close();
  }
}
