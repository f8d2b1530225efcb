package dev.wearline.conformance;

import static dev.wearline.conformance.DuckDb.duckDb;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.hasEntry;
import static org.hamcrest.Matchers.is;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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
}
