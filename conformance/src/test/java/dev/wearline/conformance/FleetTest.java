package dev.wearline.conformance;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A fleet file gives each of its analyses the rows of that analysis's own command. */
class FleetTest extends WithBroker {
  private static final String ANALYSES =
      """
      analyses:
        stats: {window: [1d, all], measures: [heat, load]}
        life: {minFailures: 2}
        anomalies: {detector: ratio, threshold: 1.5, measures: heat}
      """;
  private static final String[] ROLES = {
    "--asset=pump", "--time=day", "--age=hours", "--failure=broke"
  };
  private static final Map<String, List<String>> OPTIONS =
      Map.of(
          "stats", List.of("--window=1d,all", "--measures=heat,load"),
          "life", List.of("--minFailures=2"),
          "anomalies", List.of("--detector=ratio", "--threshold=1.5", "--measures=heat"));
  private static final Map<String, Results> OWN = new TreeMap<>();

  private static Path pumps;

  /**
   * Each analysis has other problems: a bad load is one only for stats, and a bad age not for
   * anomalies.
   */
  @BeforeAll
  static void runEachCommand() throws IOException {
    Random random = new Random(3);
    List<String> lines = new ArrayList<>(List.of("day,pump,hours,broke,heat,load"));
    for (int day = 0; day < 30; day++) {
      for (int pump = 0; pump < 40; pump++) {
        int last = pump < 12 ? 8 + pump : 99;
        if (day <= last) {
          lines.add(
              "%s,P%s,%s,%s,%s,%s"
                  .formatted(
                      LocalDate.of(2024, 3, 1).plusDays(day),
                      pump,
                      day == 20 && pump == 30 ? "old" : 24 * day + 7 * pump + 1,
                      day == last ? 1 : 0,
                      50 + random.nextInt(20),
                      day == 21 && pump > 37 ? "high" : random.nextInt(9)));
        }
      }
    }
    pumps = Files.write(folder.resolve("pumps.csv"), lines);
    for (String analysis : OPTIONS.keySet()) {
      OWN.put(
          analysis,
          Launcher.job(
              "direct",
              folder,
              Stream.of(
                      List.of(analysis, "--input=" + pumps), List.of(ROLES), OPTIONS.get(analysis))
                  .flatMap(List::stream)
                  .toArray(String[]::new)));
    }
  }

  private static String fleetFile(Object input) throws IOException {
    return Files.writeString(
            Files.createTempFile(folder, "fleet ", ".yaml"),
            "readings: {input: '%s', asset: pump, time: day, age: hours, failure: broke}\n"
                    .formatted(input)
                + ANALYSES)
        .toString();
  }

  private static String topic(String... options) throws IOException {
    return broker
        .replay(
            "--input=" + pumps,
            Stream.concat(Stream.of("--asset=pump", "--time=day"), Stream.of(options))
                .toArray(String[]::new))
        .substring("--input=".length());
  }

  private static void assertEqualsEachCommand(Results fleet, boolean allowRepeats)
      throws IOException {
    for (String analysis : OWN.keySet()) {
      Results own = OWN.get(analysis);
      assertThat(
          fleet.of(analysis).summary().get("rows_rejected"),
          is(own.summary().get("rows_rejected")));
      fleet.of(analysis).assertEqualsBut("rejects", own, allowRepeats);
    }
  }

  @OnEveryRunner
  void fromFilesTheBytesAreThoseOfEachCommand(String runner) throws IOException {
    Results fleet = Launcher.job(runner, folder, "run", fleetFile(pumps));

    for (String analysis : OWN.keySet()) {
      for (String table : OWN.get(analysis).tableNames()) {
        assertThat(
            table,
            Files.mismatch(
                fleet.of(analysis).folder().resolve(table + ".csv"),
                OWN.get(analysis).folder().resolve(table + ".csv")),
            is(-1L));
      }
    }
    assertThat(fleet.of("stats").table("rejects"), hasSize(1));
    assertThat(fleet.of("stats").where("quality", "column", "load", "count", "2"), hasSize(1));
    assertThat(fleet.of("life").where("quality", "column", "load"), is(empty()));
    assertThat(fleet.of("life").table("rejects"), hasSize(1));
    assertThat(fleet.of("anomalies").table("rejects"), is(empty()));
  }

  @OnEveryRunner
  void fromATopicTheRowsAreThoseOfEachCommand(String runner) throws IOException {
    assertEqualsEachCommand(
        Launcher.job(runner, folder, "run", fleetFile(topic()), "--stopAtEnd"), false);
  }

  /** Slow fetches of small batches let the job be killed halfway. */
  @ParameterizedTest
  @ValueSource(strings = {"flink", "spark"})
  void aKilledJobResumesAfterTheClassesOfItsAnalysesAreRenamed(String runner) throws Exception {
    Path place = Files.createTempDirectory(folder, "killed");
    Path client = Files.writeString(place.resolve("client.properties"), "batch.size=1000\n");
    String file = fleetFile(topic("--kafkaConfig=" + client));
    Files.writeString(
        client, "max.partition.fetch.bytes=1000\nfetch.min.bytes=1000000\nfetch.max.wait.ms=500\n");
    String[] arguments = {
      "run",
      file,
      "--stopAtEnd",
      "--runner=" + runner,
      "--kafkaConfig=" + client,
      "--checkpointDir=" + place.resolve("checkpoints"),
      "--output=" + place.resolve("results")
    };
    Results results = new Results(place.resolve("results"));
    try (Launcher.Running job = Launcher.start(arguments)) {
      job.await("half of the rows", () -> job.printed().matches("(?s).* [5-9]\\d\\d rows read.*"));
      assertThat("the job ended before it could be killed", job.process().isAlive());
    }
    Files.writeString(client, "");

    RenamedRelease.in(place.resolve("release"), runner, "stats", "anomaly")
        .run(arguments)
        .succeeded();

    assertEqualsEachCommand(results, true);
    results
        .of("fleet")
        .assertEqualsBut(
            "rejects", Launcher.job("direct", folder, "run", fleetFile(pumps)).of("fleet"), true);
    assertThat(
        "the first day is not written again",
        results.of("anomalies").where("flags", "asset", "P0", "position", "0"),
        hasSize(1));
  }

  @Test
  void serversGetEachAnalysissTablesAndExportReportAndServeReadThem() throws Exception {
    String prefix = broker.address("fleet-results");
    try (Mongo mongo = new Mongo(folder)) {
      Launcher.run(
              "run", fleetFile(pumps), "--output=" + prefix, "--output=" + mongo.address("writer"))
          .succeeded();

      assertThat(
          mongo.database().getCollection("anomalies_alerts").countDocuments(),
          is((long) OWN.get("anomalies").table("alerts").size()));
    }
    Results exported = new Results(folder.resolve("exported"));
    Launcher.run("export", "--input=" + prefix, "--output=" + exported.folder()).succeeded();
    Path report = folder.resolve("report.html");
    Launcher.run("report", "--input=" + exported.folder(), "--output=" + report).succeeded();

    exported.of("life").assertHolds("fits", OWN.get("life").table("fits"));
    exported.of("anomalies").assertHolds("flags", OWN.get("anomalies").table("flags"));
    assertThat(
        Files.readString(report),
        allOf(containsString("\"name\":\"life\""), containsString("\"name\":\"stats\"")));
    try (Served served = new Served("--results=" + prefix)) {
      served.running.await(
          "three analyses and their overview",
          () -> served.json("/api/view", null).get("runs").size() == 4);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "disks, anomalies life stats",
    "engines, anomalies life stats",
    "series, anomalies stats"
  })
  void aDraftRunsUneditedAndIsNeverReplaced(String data, String analyses) throws IOException {
    Path place = Files.createTempDirectory(folder, "new user");
    String[] init = {"init", Launcher.HOME.resolve("testdata").resolve(data).toString()};
    Launcher.runIn(place, Launcher.SCRIPT, init).succeeded();
    Launcher.runIn(place, Launcher.SCRIPT, "run", "fleet.yaml").succeeded();

    for (String analysis : analyses.split(" ")) {
      JsonNode summary = new Results(place.resolve("out")).of(analysis).summary();
      assertThat(summary.get("rows_used").asInt(), greaterThan(0));
      assertThat(summary.get("rows_rejected").asInt(), is(0));
    }
    Path file = place.resolve("fleet.yaml");
    Files.writeString(file, Files.readString(file).replace("  anomalies: {}", ""));
    assertThat(
        Launcher.runIn(place, Launcher.SCRIPT, "run", "fleet.yaml", "--overwrite")
            .succeeded()
            .err(),
        containsString("out/anomalies is of another run"));
    Files.writeString(file, "mine");
    assertThat(Launcher.runIn(place, Launcher.SCRIPT, init).status(), is(2));
    assertThat(Files.readString(place.resolve("fleet.yaml")), is("mine"));
  }

  @Test
  void rowsWithoutTimesAreNumberedAsByEachCommand() throws IOException {
    Path file = Path.of(fleetFile(pumps));
    Files.writeString(file, Files.readString(file).replace("time: day,", ""));

    Results fleet = Launcher.job("direct", folder, "run", file.toString());

    Results own =
        Launcher.job(
            "direct",
            folder,
            "life",
            "--input=" + pumps,
            "--asset=pump",
            "--age=hours",
            "--failure=broke",
            "--minFailures=2");
    fleet.of("life").assertEqualsBut("rejects", own, false);
    assertThat(own.table("forecasts"), hasSize(greaterThan(500)));
  }

  @Test
  void aWrongColumnIsRefusedWithItsLineAndNothingIsWritten() throws IOException {
    Path file = Path.of(fleetFile(pumps));
    Files.writeString(file, Files.readString(file).replace("measures: heat", "measures: haet"));

    Launcher.Outcome outcome =
        Launcher.run("run", file.toString(), "--output=" + folder.resolve("none"));

    assertThat(outcome.status(), is(2));
    assertThat(outcome.err(), allOf(containsString("line 5"), containsString("heat")));
    assertThat(Files.exists(folder.resolve("none")), is(false));
  }

  @Test
  void backblazesDrivesGiveTheBytesOfEachCommand() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("drives.yaml"),
            "readings: {input: '%s'}\nanalyses: {stats: {}, life: {}, anomalies: {}}"
                .formatted(RealData.path("data/backblaze-2013")));
    Results fleet = Launcher.job("direct", folder, "run", file.toString());

    for (String analysis : OPTIONS.keySet()) {
      Results own = Launcher.job("direct", folder, analysis, RealData.input("backblaze-2013"));
      for (String table : own.tableNames()) {
        assertThat(
            table,
            Files.mismatch(
                fleet.of(analysis).folder().resolve(table + ".csv"),
                own.folder().resolve(table + ".csv")),
            is(-1L));
      }
    }
  }
}
