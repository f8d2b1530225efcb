package dev.wearline.peers.sql;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import de.siegmar.fastcsv.writer.CsvWriter;
import dev.wearline.models.statistics.FailureRate;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Runs the queries of stats.sql on an engine, and writes a CSV file for each table. */
abstract class SqlStats {
  /** The columns that are needed, from the relation {@code source}. */
  private static final String READINGS =
      """
      SELECT CAST(date AS TIMESTAMP) AS time, CAST(date AS DATE) AS day, serial_number AS asset, model AS cohort,
        CAST(vault_id AS INT) AS vault, CAST(failure AS INT) AS failure,
        CAST(s9_power_on_hours AS DOUBLE) AS age, CAST(s194_temperature_celsius AS DOUBLE) AS heat
      FROM source""";

  private static final String ASSET_DAYS =
      """
      SELECT day AS ts, asset, max_by(vault, time) AS vault, max_by(cohort, time) AS cohort,
        max_by(failure, time) AS failed, max_by(age, CASE WHEN age IS NOT NULL THEN time END) AS age,
        1 AS days, sum(failure) AS failures
      FROM readings GROUP BY day, asset""";

  /** Right only where no asset has two rows in a day, as in the generated fleet. */
  private static final String ROWS_AS_ASSET_DAYS =
      "SELECT day AS ts, asset, vault, cohort, failure AS failed, age, 1 AS days, failure AS failures FROM readings";

  private static final String ASSETS =
      """
      SELECT CAST(NULL AS DATE) AS ts, asset, max_by(vault, ts) AS vault, max_by(cohort, ts) AS cohort,
        max_by(failed, ts) AS failed, max_by(age, CASE WHEN age IS NOT NULL THEN ts END) AS age,
        count(*) AS days, sum(failures) AS failures
      FROM asset_days GROUP BY asset""";

  private static final Pattern QUERY = Pattern.compile("(?ms)^-- (\\w+)$(.*?);$");

  /**
   * Makes the relation {@code source}. The name's ending tells the format; text needs the types.
   */
  abstract void open(String files, Map<String, String> types) throws SQLException;

  abstract void execute(String statement) throws SQLException;

  /** Computes a query once, and holds its rows in memory. */
  abstract void keep(String name, String query) throws SQLException;

  /** The names of the columns, and then the rows. */
  abstract List<List<String>> query(String query) throws SQLException;

  /** Fills in $list, $quartiles and quoted names. */
  abstract String inDialect(String query);

  /**
   * The arguments are the input, the output folder and a word: pumps for that fleet, one-row-a-day
   * for the short cut on disks, or none.
   */
  final void run(String[] args) throws IOException, SQLException {
    Path input = Path.of(args[0]);
    if (args[2].equals("pumps")) {
      PumpStats.run(this, input, Path.of(args[1]));
      return;
    }
    if (Files.isDirectory(input)) {
      open(input + "/*.csv", csvTypes(input));
    } else {
      open(input.toString(), Map.of());
    }
    keep("readings", READINGS);
    keep("failed", "SELECT * FROM readings WHERE failure = 1");
    if (args[2].equals("one-row-a-day")) {
      execute("CREATE TEMPORARY VIEW asset_days AS " + ROWS_AS_ASSET_DAYS);
    } else {
      keep("asset_days", ASSET_DAYS);
    }
    keep("assets", ASSETS);
    Path output = Files.createDirectories(Path.of(args[1]));
    try (InputStream file = requireNonNull(SqlStats.class.getResourceAsStream("stats.sql"))) {
      for (Matcher query = QUERY.matcher(new String(file.readAllBytes(), UTF_8)); query.find(); ) {
        try (CsvWriter table = CsvWriter.builder().build(output.resolve(query.group(1) + ".csv"))) {
          write(inDialect(query.group(2)), table);
        }
      }
    }
  }

  private void write(String query, CsvWriter table) throws SQLException {
    List<List<String>> daily =
        query(query.replace("$start", "day").replace("$assets", "asset_days"));
    List<List<String>> whole =
        query(query.replace("$start", "CAST(NULL AS DATE)").replace("$assets", "assets"));
    boolean isRates = daily.get(0).contains("asset_days");
    List<String> header = new ArrayList<>(daily.get(0));
    header.addAll(isRates ? List.of("afr", "afr_low", "afr_high", "window") : List.of("window"));
    table.writeRecord(header);
    for (List<String> row :
        Stream.of(daily, whole).flatMap(rows -> rows.stream().skip(1)).toList()) {
      List<String> cells = new ArrayList<>(row);
      if (isRates) {
        FailureRate rate = FailureRate.of(Long.parseLong(row.get(4)), Long.parseLong(row.get(3)));
        Stream.of(rate.annual(), rate.bounds().low(), rate.bounds().high())
            .map(String::valueOf)
            .forEach(cells::add);
      }
      cells.add(row.get(0).isEmpty() ? "all" : "1d");
      cells.set(0, row.get(0).isEmpty() ? "" : row.get(0) + "T00:00:00Z");
      table.writeRecord(cells);
    }
  }

  private static Map<String, String> csvTypes(Path folder) throws IOException {
    Map<String, String> known =
        Map.of(
            "date",
            "TIMESTAMP",
            "serial_number",
            "STRING",
            "model",
            "STRING",
            "failure",
            "INT",
            "vault_id",
            "INT");
    Map<String, String> types = new LinkedHashMap<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "*.csv");
        BufferedReader first = Files.newBufferedReader(files.iterator().next())) {
      for (String name : first.readLine().split(",", -1)) {
        types.put(name, known.getOrDefault(name, "DOUBLE"));
      }
    }
    return types;
  }
}
