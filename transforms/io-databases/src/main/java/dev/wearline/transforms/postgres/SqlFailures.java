package dev.wearline.transforms.postgres;

import java.net.UnknownHostException;
import java.sql.SQLException;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.postgresql.util.PSQLException;

/** What the server's failures mean. They are known by their SQLSTATE, which no language changes. */
final class SqlFailures {
  static final String DUPLICATE_KEY = "23505";

  /** A lost connection, a restart, a full house, or a clash with another transaction. */
  private static final Pattern PASSING =
      Pattern.compile("08(?!004|P01)...|57P0[1235]|53300|40001|40P01|25006");

  /** Another transaction holds or has just made the same table. */
  private static final Set<String> CLASHES =
      Set.of("55P03", "40P01", "42P06", "42P07", DUPLICATE_KEY);

  private SqlFailures() {}

  static String state(SQLException failure) {
    return Objects.requireNonNullElse(failure.getSQLState(), "");
  }

  /** Whether the same work may succeed later. */
  static boolean mayPass(SQLException failure) {
    return PASSING.matcher(state(failure)).matches();
  }

  static boolean isClash(SQLException failure) {
    return CLASHES.contains(state(failure));
  }

  static String describe(SQLException failure) {
    String said =
        failure instanceof PSQLException own && own.getServerErrorMessage() != null
            ? own.getServerErrorMessage().getMessage()
            : failure.getMessage();
    String state = state(failure);
    if (failure.getCause() instanceof UnknownHostException) {
      return "the host's name is not known to DNS; check its spelling";
    }
    if (state.startsWith("08") && String.valueOf(said).contains("SSL")) {
      return "no connection could be made (" + said + "); check sslmode and the certificates";
    }
    if (state.startsWith("28") || state.equals("08004")) {
      return "the server refused the user or password ("
          + said
          + "); put them in the address, or in PGUSER and PGPASSWORD";
    }
    if (state.startsWith("08")) {
      return "the server does not answer (" + said + ")";
    }
    return state.equals("42501") ? "the user lacks a right (" + said + ")" : String.valueOf(said);
  }
}
