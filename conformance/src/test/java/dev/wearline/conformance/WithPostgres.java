package dev.wearline.conformance;

import java.io.IOException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;

/** Gives a test class a PostgreSQL server of its own. */
abstract class WithPostgres extends WithBroker {
  static Postgres postgres;

  @BeforeAll
  static void startPostgres() throws IOException {
    postgres = new Postgres();
  }

  @AfterAll
  static void stopPostgres() throws IOException {
    if (postgres != null) {
      postgres.close();
    }
  }
}
