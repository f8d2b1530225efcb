package dev.wearline.conformance;

import static dev.wearline.conformance.DuckDb.duckDb;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasEntry;
import static org.hamcrest.Matchers.is;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Parquet and HDFS, against the same job on CSV. */
class FormatsTest {
  private static final String DISKS = "--input=testdata/disks";

  @TempDir static Path folder;
  private static MiniDFSCluster cluster;
  private static Results expected;

  @BeforeAll
  static void startCluster() throws IOException {
    Configuration settings = new Configuration();
    settings.set("dfs.permissions.enabled", "false");
    cluster = new MiniDFSCluster.Builder(settings, folder.resolve("hdfs").toFile()).build();
    cluster.waitActive();
    expected = Launcher.job("direct", folder, "stats", DISKS);
    Launcher.run(
            "convert",
            DISKS,
            "--output=" + cluster.getURI() + "/disks",
            "--columns=date,serial_number,model,failure,vault_id,s9_power_on_hours,s194_temperature_celsius")
        .succeeded();
  }

  @AfterAll
  static void stopCluster() {
    cluster.shutdown();
  }

  @OnEveryRunner
  void parquetOnHdfsGivesTheTablesOfCsv(String runner) throws IOException {
    String output = cluster.getURI() + "/results/" + runner;
    Path parquet = folder.resolve("parquet-" + runner);
    Launcher.startJob(runner, output, "stats", "--input=" + cluster.getURI() + "/disks/*.parquet")
        .outcome()
        .succeeded();
    cluster
        .getFileSystem()
        .copyToLocalFile(
            false,
            new org.apache.hadoop.fs.Path(output),
            new org.apache.hadoop.fs.Path(parquet.toString()),
            true);
    new Results(parquet).assertEquals(expected, false);
  }

  @OnEveryRunner
  void duckDbAndWearlineReadEachOthersParquet(String runner) throws Exception {
    Path input = folder.resolve("duck-" + runner);
    duckDb(
        "COPY (FROM read_csv('%s/testdata/disks/*.csv')) TO '%s' (FORMAT parquet, COMPRESSION zstd, PARTITION_BY (vault_id))"
            .formatted(Launcher.HOME, input));
    Path output =
        Launcher.job(runner, folder, "stats", "--input=" + input, "--format=parquet").folder();

    String ours = "'" + output.resolve("ages_by_outcome.parquet") + "'";
    assertThat(
        duckDb("SELECT column_type FROM (DESCRIBE FROM " + ours + ")"),
        contains(
            "VARCHAR",
            "TIMESTAMP WITH TIME ZONE",
            "INTEGER",
            "DOUBLE",
            "DOUBLE",
            "DOUBLE",
            "DOUBLE",
            "DOUBLE",
            "BIGINT",
            "INTEGER"));
    assertThat(
        duckDb(
            "SELECT concat_ws(' ', epoch_ms(ts), \"group\", count, stddev) FROM '"
                + output.resolve("measures.parquet")
                + "'"),
        is(
            expected.table("measures").stream()
                .map(
                    row ->
                        (row.get("ts").isEmpty()
                                ? ""
                                : Instant.parse(row.get("ts")).toEpochMilli() + " ")
                            + row.get("group")
                            + " "
                            + row.get("count")
                            + " "
                            + row.get("stddev"))
                .toList()));
  }

  @Test
  void convertLosesNoCell() throws Exception {
    Path input =
        Files.writeString(
            folder.resolve("odd.csv"),
            "code;Torque [Nm];turns;note\n007;1,5;3;NA\n8;NA;4;ok\ncut\n");
    Path output = folder.resolve("odd.parquet");
    assertThat(Launcher.run("convert", "--input=" + input, "--output=" + output).status(), is(3));
    assertThat(
        duckDb(
            "SELECT concat_ws('|', code, \"Torque [Nm]\" * 2, turns + 1, note) FROM '"
                + output
                + "'"),
        contains("007|3.0|4|NA", "8|5|ok"));
    assertThat(
        Results.read(folder.resolve("_odd.parquet.rejects.csv")),
        contains(hasEntry("text", "cut")));
  }

  @Test
  void aLateCellWidensItsColumnInEveryConvertedFile() throws Exception {
    Path input = Files.createDirectory(folder.resolve("late"));
    Files.writeString(input.resolve("a.csv"), "turns,code,rare\n" + "3,1.5,\n".repeat(3000));
    Files.writeString(input.resolve("b.csv"), "turns,code,rare\n4,2.5,\ncut\n0.5,007.5,true\n");
    Path output = folder.resolve("converted");

    assertThat(Launcher.run("convert", "--input=" + input, "--output=" + output).status(), is(0));
    assertThat(
        duckDb(
            "SELECT concat_ws('|', turns, typeof(turns), code, rare, typeof(rare), count(*)) FROM '"
                + output
                + "/*.parquet' GROUP BY turns, code, rare ORDER BY turns"),
        contains(
            "0.5|DOUBLE|007.5|true|BOOLEAN|1",
            "3.0|DOUBLE|1.5|BOOLEAN|3000",
            "4.0|DOUBLE|2.5|BOOLEAN|1"));
    assertThat(Results.read(output.resolve("_rejects.csv")), contains(hasEntry("text", "cut")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "COMPRESSION snappy, PARQUET_VERSION v1",
        "COMPRESSION zstd, PARQUET_VERSION v2",
        "COMPRESSION uncompressed, PARQUET_VERSION v1, DICTIONARY_SIZE_LIMIT 0"
      })
  void parquetOfEveryKindOfNumberGivesTheTablesOfItsCsv(String options) throws Exception {
    String rows =
        """
        SELECT TIMESTAMP '2025-01-01' + INTERVAL (i // 7) HOUR AS time, 'P' || i % 7 AS pump,
          CASE WHEN i % 5 > 0 THEN sin(i) END AS fine, round(cos(i) * 90, 1)::FLOAT AS single,
          CASE WHEN i % 900 > 600 THEN (i % 11 - 5)::INTEGER END AS few, i * -1000003 AS large,
          (sin(i) * 99)::DECIMAL(9, 3) AS fixed, (4000000000 + i)::UINTEGER AS unsigned
        FROM range(9000) AS numbers(i)""";
    Map<String, Results> byFormat = new HashMap<>();
    for (String format : List.of("csv", "parquet")) {
      Path input = folder.resolve("numbers." + format);
      String how = format.equals("csv") ? "HEADER" : options + ", ROW_GROUP_SIZE 4096";
      try (Connection database = DriverManager.getConnection("jdbc:duckdb:");
          Statement sql = database.createStatement()) {
        sql.execute("COPY (" + rows + ") TO '" + input + "' (" + how + ")");
      }
      byFormat.put(
          format,
          Launcher.job(
              "direct",
              folder,
              "stats",
              "--input=" + input,
              "--asset=pump",
              "--time=time",
              "--window=7d"));
    }

    assertThat(byFormat.get("csv").table("measures").size(), greaterThan(40));
    assertThat(
        byFormat.get("parquet").table("measures"), is(byFormat.get("csv").table("measures")));
  }
}
