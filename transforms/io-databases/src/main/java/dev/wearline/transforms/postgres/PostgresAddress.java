package dev.wearline.transforms.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.wearline.transforms.storage.Addresses;
import dev.wearline.transforms.storage.Passwords;
import java.io.Serializable;
import java.net.URLEncoder;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.postgresql.Driver;
import org.postgresql.PGProperty;

/**
 * A PostgreSQL database, with a login. Its text shows neither the login nor the driver's options.
 */
final class PostgresAddress implements Serializable {
  static final Set<String> SCHEMES = Set.of("postgresql", "postgres");

  private static final long serialVersionUID = 1;
  private static final int PATIENCE_SECONDS = 10;
  private static final String HOST = "(?:[\\w.-]+|\\[[\\p{XDigit}:.]+])(?::\\d{1,5})?";
  private static final Pattern FORM =
      Pattern.compile("(?s)(" + HOST + "(?:," + HOST + ")*)?/([^/?]+)(?:\\?(.*))?");

  /** The options that psql and the driver name differently. */
  private static final Map<String, String> DRIVER_NAMES =
      Map.of(
          "connect_timeout",
          "connectTimeout",
          "application_name",
          "ApplicationName",
          "channel_binding",
          "channelBinding");

  private static final Map<String, String> FROM_ENVIRONMENT =
      Map.of(
          "user",
          "PGUSER",
          "password",
          "PGPASSWORD",
          "sslmode",
          "PGSSLMODE",
          "sslrootcert",
          "PGSSLROOTCERT");

  private final String hosts;
  private final String database;
  private final String schema;
  private final String table;
  private final Map<String, String> options;

  private PostgresAddress(String hosts, String database, Map<String, String> options) {
    this.hosts = hosts;
    this.database = database;
    this.options = options;
    schema = Objects.requireNonNullElse(options.remove("schema"), "");
    table = Objects.requireNonNullElse(options.remove("table"), "");
  }

  /** No refusal quotes the address, since a part of a password could be anywhere in a wrong one. */
  static PostgresAddress parse(String typed) {
    String whole = Passwords.unmask(typed);
    String rest = whole.replaceFirst("^\\w+://", "");
    Map<String, String> options = new HashMap<>();
    int at =
        Passwords.mask(whole).contains(":" + Passwords.MASK + "@")
            ? rest.lastIndexOf('@')
            : rest.split("/", -1)[0].lastIndexOf('@');
    if (at >= 0) {
      String[] login = rest.substring(0, at).split(":", 2);
      options.put("user", Addresses.unescape(login[0]));
      options.put("password", login.length > 1 ? Addresses.unescape(login[1]) : "");
    }
    Matcher parts = FORM.matcher(rest.substring(at + 1));
    if (!parts.matches()) {
      throw new IllegalArgumentException(
          "a PostgreSQL address must be like postgresql://localhost:5432/database");
    }
    if (parts.group(3) != null) {
      Stream.of(parts.group(3).split("&"))
          .filter(each -> !each.isEmpty())
          .forEach(each -> addOption(each, options));
    }
    // A stored address has only the mask, so the environment must give the password.
    options.values().removeIf(value -> value.isEmpty() || value.equals(Passwords.MASK));
    return new PostgresAddress(
        Objects.requireNonNullElse(parts.group(1), "localhost"),
        Addresses.unescape(parts.group(2)),
        options);
  }

  private static void addOption(String option, Map<String, String> options) {
    String[] pair = option.split("=", 2);
    String name = DRIVER_NAMES.getOrDefault(pair[0], pair[0]);
    if (pair.length < 2
        || !(name.equals("schema") || name.equals("table") || PGProperty.forName(name) != null)) {
      throw new IllegalArgumentException(
          "a PostgreSQL address has "
              + (options.containsKey("password")
                  ? "an option that is unknown or has no value"
                  : "the unknown or empty option '" + pair[0] + "'")
              + "; it takes schema=NAME, table=NAME and the JDBC driver's options, such as sslmode=require");
    }
    options.put(name, Addresses.unescape(pair[1]));
  }

  Optional<String> schema() {
    return Optional.of(schema).filter(name -> !name.isEmpty());
  }

  Optional<String> table() {
    return Optional.of(table).filter(name -> !name.isEmpty());
  }

  /** Opens a connection whose work needs a commit. */
  Connection connect() throws SQLException {
    Properties properties = new Properties();
    PGProperty.APPLICATION_NAME.set(properties, "wearline");
    PGProperty.CONNECT_TIMEOUT.set(properties, PATIENCE_SECONDS);
    PGProperty.LOGIN_TIMEOUT.set(properties, PATIENCE_SECONDS);
    PGProperty.TCP_KEEP_ALIVE.set(properties, true);
    FROM_ENVIRONMENT.forEach(
        (option, variable) ->
            Optional.ofNullable(System.getenv(variable))
                .filter(value -> !value.isEmpty())
                .ifPresent(value -> properties.setProperty(option, value)));
    options.forEach(properties::setProperty);
    // DriverManager does not see a driver in a job's jar on a cluster.
    Connection connection =
        requireNonNull(
            new Driver()
                .connect(
                    "jdbc:postgresql://" + hosts + "/" + URLEncoder.encode(database, UTF_8),
                    properties));
    connection.setAutoCommit(false);
    return connection;
  }

  /** A failure in a user's words, with the address. */
  String explain(SQLException failure) {
    return this + ": " + SqlFailures.describe(failure);
  }

  @Override
  public String toString() {
    StringJoiner query = new StringJoiner("&", "?", "").setEmptyValue("");
    schema().ifPresent(name -> query.add("schema=" + name));
    table().ifPresent(name -> query.add("table=" + name));
    return "postgresql://" + hosts + "/" + database + query;
  }
}
