package dev.wearline.conformance;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.postgresql.PGConnection;

/** A real PostgreSQL on loopback, with its files in a temporary folder. It asks for passwords. */
final class Postgres implements AutoCloseable {
  static final String PASSWORD = "pg-hunter2";

  final int port = Broker.freePort();
  private final Path programs = programs();
  private final Path folder = Files.createTempDirectory("wearline-postgres");

  Postgres() throws IOException {
    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxrwxrwx"));
    Path password = Files.writeString(folder.resolve("password"), PASSWORD);
    run(
        "initdb",
        "-D",
        "data",
        "-U",
        "admin",
        "--pwfile=" + password,
        "-A",
        "scram-sha-256",
        "-E",
        "UTF8",
        "--no-locale",
        "--no-sync");
    Files.write(
        folder.resolve("data/postgresql.conf"),
        List.of(
            "port=" + port,
            "listen_addresses='127.0.0.1'",
            "unix_socket_directories=''",
            "fsync=off",
            "timezone='Asia/Kathmandu'"),
        StandardOpenOption.APPEND);
    start();
  }

  private static Path programs() throws IOException {
    File[] versions =
        new File("/usr/lib/postgresql").listFiles(each -> new File(each, "bin/initdb").exists());
    assumeTrue(
        versions != null && versions.length > 0, "no PostgreSQL; install the package postgresql");
    return Stream.of(versions).max(Comparator.naturalOrder()).orElseThrow().toPath().resolve("bin");
  }

  /** The address with a login. */
  String address(String options) {
    return "postgresql://admin:" + PASSWORD + "@127.0.0.1:" + port + "/postgres?" + options;
  }

  void start() throws IOException {
    run("pg_ctl", "-D", "data", "-l", "log", "-w", "start");
  }

  /** Stops as in a crash, so the next start has to recover. */
  void stop() throws IOException {
    run("pg_ctl", "-D", "data", "-m", "immediate", "-w", "stop");
  }

  Connection connect() throws SQLException {
    return DriverManager.getConnection(
        "jdbc:postgresql://127.0.0.1:" + port + "/postgres", "admin", PASSWORD);
  }

  void execute(String statements) throws SQLException {
    try (Connection connection = connect();
        Statement statement = connection.createStatement()) {
      statement.execute(statements);
    }
  }

  /** Makes a table with the given columns from a CSV file that has a header. */
  void load(String table, String columns, Path file) throws SQLException, IOException {
    execute("CREATE TABLE " + table + " (" + columns + ")");
    try (Connection connection = connect();
        InputStream in = Files.newInputStream(file)) {
      connection
          .unwrap(PGConnection.class)
          .getCopyAPI()
          .copyIn("COPY " + table + " FROM STDIN (FORMAT csv, HEADER)", in);
    }
  }

  /** A query's rows, with each cell as our files have it. Only NULL is empty. */
  List<Map<String, String>> rows(String query) throws SQLException {
    try (Connection connection = connect();
        Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(query)) {
      List<Map<String, String>> rows = new ArrayList<>();
      while (result.next()) {
        Map<String, String> row = new LinkedHashMap<>();
        for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
          row.put(result.getMetaData().getColumnName(i), textOf(result.getObject(i)));
        }
        rows.add(row);
      }
      return rows;
    }
  }

  private static String textOf(Object cell) {
    if (cell instanceof java.sql.Timestamp time) {
      return time.toInstant().toString();
    }
    if (cell instanceof Boolean flag) {
      return flag ? "1" : "0";
    }
    return cell == null ? "" : cell.equals("") ? "(empty, not NULL)" : cell.toString();
  }

  /** The first column of a query's rows. */
  List<String> column(String query) throws SQLException {
    return rows(query).stream().map(row -> row.values().iterator().next()).toList();
  }

  long count(String table) throws SQLException {
    return Long.parseLong(column("SELECT count(*) FROM " + table).get(0));
  }

  /** Checks that each table whose name starts with the prefix equals its file, value for value. */
  void assertHolds(String prefix, Results files) throws SQLException, IOException {
    assertThat(files.summary().get("rows_used").asInt(), greaterThan(0));
    for (String name :
        files.tableNames().stream().filter(each -> !each.equals("progress")).toList()) {
      List<String> expected = comparable(files.table(name));
      List<String> actual = comparable(rows("SELECT * FROM " + prefix + name));
      for (int i = 0; i < Math.min(expected.size(), actual.size()); i++) {
        assertThat(prefix + name, actual.get(i), is(expected.get(i)));
      }
      assertThat("rows of " + prefix + name, actual.size(), is(expected.size()));
    }
    assertThat(
        column(
            "SELECT summary ->> 'rows_used' FROM %ssummary WHERE command = '%s'"
                .formatted(prefix, files.summary().get("command").asText())),
        contains(files.summary().get("rows_used").asText()));
  }

  /** Numbers are compared bit for bit, however they are spelled. */
  private static List<String> comparable(List<Map<String, String>> rows) {
    return rows.stream()
        .map(
            row -> {
              row.replaceAll(
                  (name, cell) ->
                      cell.matches("-?\\d+(\\.\\d+)?([eE][-+]?\\d+)?")
                          ? Double.toHexString(Double.parseDouble(cell) + 0.0)
                          : cell);
              return row.toString();
            })
        .sorted()
        .toList();
  }

  /** PostgreSQL refuses to run as root. */
  private void run(String program, String... arguments) throws IOException {
    List<String> command =
        new ArrayList<>(
            System.getProperty("user.name").equals("root")
                ? List.of("setpriv", "--reuid=postgres", "--regid=postgres", "--clear-groups")
                : List.of());
    command.add(programs.resolve(program).toString());
    command.addAll(List.of(arguments));
    Launcher.start(new ProcessBuilder(command).directory(folder.toFile())).outcome().succeeded();
  }

  @Override
  public void close() throws IOException {
    stop();
    FileUtils.deleteQuietly(folder.toFile());
  }
}
