package dev.wearline.transforms.postgres;

import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Commits work on a connection that it keeps, and repeats the work after a failure that may pass.
 */
final class Transactions implements Closeable {
  /** Long enough for a restart or a failover. */
  static final Duration PATIENCE = Duration.ofMinutes(5);

  private static final long PAUSE_MILLIS = 500;

  private final PostgresAddress address;
  private final Duration patience;
  private @Nullable Sql sql;

  Transactions(PostgresAddress address, Duration patience) {
    this.address = address;
    this.patience = patience;
  }

  /** Work that may be done twice, since a commit can arrive although its answer is lost. */
  interface Work {
    void run(Sql sql) throws SQLException, IOException;
  }

  static void once(PostgresAddress address, Duration patience, Work work) throws IOException {
    try (Transactions transactions = new Transactions(address, patience)) {
      transactions.commit(work);
    }
  }

  void commit(Work work) throws IOException {
    Instant deadline = null;
    while (true) {
      try {
        Sql open = sql == null ? new Sql(address) : sql;
        sql = open;
        work.run(open);
        open.connection.commit();
        return;
      } catch (SQLException e) {
        close();
        deadline = deadline == null ? Instant.now().plus(patience) : deadline;
        if (!SqlFailures.mayPass(e) || !Instant.now().isBefore(deadline)) {
          throw new IOException(address.explain(e));
        }
      }
      try {
        Thread.sleep(PAUSE_MILLIS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException();
      }
    }
  }

  @Override
  public void close() {
    try {
      if (sql != null) {
        sql.close();
      }
    } catch (SQLException alreadyBroken) {
      // The server has dropped the connection, and its transaction with it.
    } finally {
      sql = null;
    }
  }
}
