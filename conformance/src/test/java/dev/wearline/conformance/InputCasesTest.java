package dev.wearline.conformance;

import static dev.wearline.conformance.DuckDb.duckDb;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.matchesPattern;
import static org.hamcrest.Matchers.not;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files in the shape of real exports and public bug reports, read with options alone. */
class InputCasesTest {
  @TempDir Path folder;

  private static Path file(String name) {
    return RealData.path(name.startsWith("data/") ? name : "cases/input/" + name);
  }

  private static String[] arguments(String command, String name, String options) {
    return Stream.concat(
            Stream.of(command, "--input=" + file(name)),
            Stream.of(options.split(" (?=--)")).filter(option -> !option.isEmpty()))
        .toArray(String[]::new);
  }

  private Results job(String command, String name, String options) throws IOException {
    return Launcher.job("direct", folder, arguments(command, name, options));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      value = {
        "columns-passed-over/hist_start.csv|--asset=asset --time=ts|measures=a,b",
        "columns-passed-over/units.csv|--asset=asset --time=ts|measures=temp,load,rpm",
        "columns-passed-over/bool.csv|--asset=asset --time=ts|measures=running,valve,rpm",
        "columns-passed-over/nested.jsonl|--asset=asset --time=ts|measures=m.temp,m.rpm,ok",
        "comma-in-a-name/Turbine_Data_T1.csv|--measures=Wind speed, Maximum (m/s)|Turbine_Data_T1 7.94",
        "compact-timestamp/compact12.csv|--asset=asset --time=ts|2024-12-25T15:05:00Z P1 40",
        "date-and-time-columns/twocol.xlsx|--asset=asset --time=date,time|2024-12-25T15:05:00Z P0 40",
        "excel-serial/fmt20.xlsx|--asset=asset --time=ts|2024-12-25T15:05:00Z P0 40",
        "json-code-page/s.jsonl|''|--encoding=windows-1251",
        "late-header/header.csv|''|limit of 300 lines",
        "ods/calc.ods|''|(ods); save it as xlsx or CSV",
        "parquet-codecs/brotli.parquet|--asset=asset --time=ts|P-0 40",
        "sheets/cover.xlsx|--asset=asset --time=ts|2024-12-25T15:05:00Z P0 40",
        "sheets/hidden.xlsx|--asset=asset --time=ts|2024-12-25T15:05:00Z P0 40",
        "sheets/twohead.xlsx|--asset=asset --time=ts|P0 40 1.1 60.5 2.2",
        "units-row/trend.csv|--time=Time|FLOW number measure 0%",
        "bad-cell/hist.csv|--time=ts|50 cells with no number",
        "data/formats/float16_nonzeros_and_nans.parquet|''|x number measure 25% -2 to 2",
        "data/formats/battery-cycler.xlsx|''|sheet Channel_1-008"
      })
  void inspectShowsWhatIsRight(String name, String options, String expected) throws IOException {
    Launcher.Outcome outcome = Launcher.run(arguments("inspect", name, options));
    assertThat((outcome.out() + outcome.err()).replaceAll(" +", " "), containsString(expected));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "nested-json/debezium.jsonl, flags, after.vib, 60, 1",
    "nested-json/sparkplug.jsonl, flags, vib, 60, 1",
    "nested-json/telegraf.jsonl, flags, fields.vib, 60, 1",
    "nested-json/thingsboard.jsonl, flags, values.vib, 60, 1",
    "nested-json/line-protocol.lp, flags, vib, 30, 0",
    "nested-json/prometheus.json, flags, data.result[].values[].1, 20, 0",
    "long-form-tags/historian.csv, flags, VIB, 230, 1",
    "quality-column/historian.csv, flags, TEMP, 180, 0",
    "data/formats/smart-ata.json, measures, Temperature_Celsius, 2, 0",
    "data/formats/smart-nvme.json, measures, temperature.current, 2, 0"
  })
  void theCommandThatInspectProposesCanBePasted(
      String name, String table, String measure, int rows, int alerts) throws IOException {
    List<String> lines =
        Launcher.run(arguments("inspect", name, "")).succeeded().out().lines().toList();
    String command = lines.get(lines.size() - 1).strip().replaceFirst("^wearline", "\"\\$0\"");
    Launcher.runIn(folder, Path.of("/bin/sh"), "-c", command, Launcher.SCRIPT.toString())
        .succeeded();
    Results results =
        new Results(folder.resolve(table.equals("flags") ? "out/anomalies" : "out/stats"));
    assertThat(results.where(table, "measure", measure), hasSize(rows));
    assertThat(
        table.equals("flags") ? results.table("alerts") : results.table("rejects"),
        hasSize(alerts));
  }

  @ParameterizedTest
  @ValueSource(strings = {"nested-json/sparkplug.jsonl", "long-form-tags/historian.csv"})
  void initDraftsTheSameOptions(String name) throws IOException {
    Launcher.run("init", file(name).toString(), "--output=" + folder.resolve("fleet.yaml"))
        .succeeded();
    assertThat(
        Launcher.job("direct", folder, "run", folder.resolve("fleet.yaml").toString())
            .of("anomalies")
            .table("alerts"),
        hasSize(1));
  }

  @Test
  void aBadCellLosesNoFailure() throws IOException {
    Results results =
        job(
            "stats",
            "bad-cell/lostfail.csv",
            "--asset=asset --time=ts --failure=failure --window=all");
    assertThat(results.where("rates", "failures", "1"), hasSize(1));
    results.assertHolds(
        "quality",
        List.of(
            Results.row(
                "column,problem,count,position,text",
                "temp",
                "is not a number",
                1,
                22,
                "I/O Timeout")));
  }

  @Test
  void lifeTablesTakeTheirOwnMarksAndLoseTheirTotals() throws IOException {
    assertThat(
        Launcher.run(arguments("fit", "mark-codes/status12.csv", "--age=hours --failure=status"))
            .err(),
        containsString("--failureValues=2"));
    assertThat(
        Launcher.run(
                arguments(
                    "fit",
                    "mark-codes/status12.csv",
                    "--age=hours --failure=status --failureValues=2"))
            .out(),
        matchesPattern("(?s).*2p +\\w+ +21 +9 .*"));
    Path crosses = Files.writeString(folder.resolve("x.csv"), "age,gone\n10,X\n20,\n30,X\n");
    assertThat(
        Launcher.run(
                "fit", "--input=" + crosses, "--age=age", "--failure=gone", "--failureValues=X")
            .out(),
        containsString("3 used"));
    assertThat(
        Launcher.run(arguments("fit", "totals-row/totals_fit2.xlsx", "")).out(),
        containsString(" 6.270"));
  }

  @Test
  void realExportsAreReadWhole() throws IOException {
    assertThat(
        job(
                "stats",
                "data/maintenance/excavator-work-orders.csv",
                "--asset=Asset --time=BscStartDate --window=all")
            .summary()
            .get("rows_used")
            .asInt(),
        is(5485));
    Results bearings =
        job("stats", "data/sensors/ims-bearings-2.csv", "--time=column1 --window=all");
    assertThat(
        Double.valueOf(bearings.where("measures", "measure", "3").get(0).get("stddev")),
        closeTo(0.0095, 0.00005));
  }

  private void assertConvertsCellForCell(Path input) throws Exception {
    Path output = folder.resolve("converted.parquet");
    Launcher.run("convert", "--input=" + input, "--output=" + output).succeeded();
    for (String query :
        List.of(
            "SELECT t::VARCHAR FROM '%s' t",
            "SELECT column_name || column_type FROM (DESCRIBE FROM '%s')")) {
      assertThat(
          duckDb(query.formatted(output)),
          allOf(is(duckDb(query.formatted(input))), is(not(empty()))));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "binary",
        "float16_nonzeros_and_nans",
        "list_columns",
        "nested_maps.snappy",
        "unknown-logical-type"
      })
  void convertKeepsEveryCellOfPublicFiles(String name) throws Exception {
    assertConvertsCellForCell(file("data/formats/" + name + ".parquet"));
  }

  @Test
  void convertKeepsEveryTypeAndReadsBareLz4() throws Exception {
    Path input = folder.resolve("types.parquet");
    duckDb(
        "COPY (SELECT DATE '2024-01-02' AS d, TIME '15:05:00' AS t, TIMESTAMP '2024-01-02 03:04:05' AS s, true AS b, 1.50::DECIMAL(20,2) AS n, 7::SMALLINT AS i, ' 007 ' AS x, [{a: 1}] AS l) TO '%s' (COMPRESSION brotli)"
            .formatted(input));
    assertConvertsCellForCell(input);
    Launcher.run(
            "convert",
            "--input=" + file("data/formats/non_hadoop_lz4_compressed.parquet"),
            "--output=" + folder.resolve("lz4.parquet"))
        .succeeded();
    assertThat(
        duckDb("SELECT c1::VARCHAR || v11 FROM '" + folder.resolve("lz4.parquet") + "'"),
        contains("abc42.0", "def7.7", "abc42.125", "def7.7"));
  }

  @Test
  void aListOrAMapInParquetIsReadWhenAnOptionNamesItsInside() throws Exception {
    Path input = folder.resolve("nested.parquet");
    duckDb(
        "COPY (SELECT DATE '2024-01-02' AS d, [{n: 'a', v: 1.5}, {n: 'b', v: 2}] AS l, MAP {'k': 7} AS m) TO '%s'"
            .formatted(input));
    Results listed =
        Launcher.job(
            "direct",
            folder,
            "anomalies",
            "--input=" + input,
            "--time=d",
            "--tag=l[].n",
            "--value=l[].v");
    listed.assertHolds(
        "flags",
        List.of(Results.row("measure,value", "a", 1.5), Results.row("measure,value", "b", 2)));
    assertThat(
        Launcher.run("inspect", "--input=" + input, "--measures=m.k").out(),
        matchesPattern("(?s).*m\\.k +number +measure +0% +7 to 7.*"));
  }
}
