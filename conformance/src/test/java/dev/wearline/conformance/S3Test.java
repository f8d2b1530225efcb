package dev.wearline.conformance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code s3://} and {@code file://} wherever a path goes. */
class S3Test extends WithBroker {
  private static final String DISKS = "--input=testdata/disks";

  private static ObjectStore s3;
  private static Results expected;

  @BeforeAll
  static void startServer() throws Exception {
    s3 = new ObjectStore(folder);
    expected = Launcher.job("direct", folder, "stats", DISKS);
  }

  @AfterAll
  static void stopServer() {
    s3.close();
  }

  @Test
  void aGlobFindsFilesBeyondTheFirstPageOfAListing() throws IOException {
    for (int i = 0; i < 1010; i++) {
      s3.put(
          "many/a+b %20/" + i + (i < 990 ? ".bak" : ".csv"),
          ("asset,ts,heat\nP" + i + ",2024-01-01T00:00:00Z,1\n").getBytes(UTF_8));
    }

    assertThat(
        s3.run(
                "stats",
                "--input=s3://fleet/many/*/*.csv",
                "--asset=asset",
                "--time=ts",
                "--output=" + folder.resolve("many"))
            .succeeded()
            .out(),
        containsString("Read 20 rows"));
  }

  @Test
  void parquetIsWrittenInPartsAndReadInRanges() throws IOException {
    s3.run("generate", "--kind=disks", "--assets=4000", "--days=60", "--output=s3://fleet/made")
        .succeeded();
    s3.run("convert", "--input=s3://fleet/made", "--format=parquet", "--output=s3://fleet/parquet")
        .succeeded();
    s3.run("life", "--input=s3://fleet/parquet", "--output=s3://fleet/lives").succeeded();

    Results stored = s3.download("lives", folder);
    stored.assertEquals(
        Launcher.job("direct", folder, "life", "--input=" + s3.download("made", folder).folder()),
        false);
    assertThat(
        "an upload of several parts",
        Files.size(stored.folder().resolve("forecasts.csv")),
        greaterThan(17L << 20));
    assertThat(s3.keys("lives/."), is(empty()));
  }

  @Test
  void modelsReportsAndAcknowledgementsAreKeptThere() throws Exception {
    s3.run(
            "train",
            "--task=rul",
            "--input=testdata/engines",
            "--model=s3://fleet/models/engines.json")
        .succeeded();
    s3.run(
            "predict",
            "--input=testdata/engines",
            "--model=s3://fleet/models/engines.json",
            "--output=s3://fleet/predicted")
        .succeeded();
    s3.run("report", "--input=s3://fleet/predicted", "--output=s3://fleet/report.html").succeeded();

    assertThat(s3.text("report.html"), containsString("\"command\":\"predict\""));
    try (Served served =
        new Served(
            s3.environment(),
            "--results=s3://fleet/predicted",
            "--models=s3://fleet/models",
            "--state=s3://fleet/state")) {
      served.running.await(
          "the model", () -> served.ask("/api/models", null).body().contains("engines"));
      String id = s3.download("predicted", folder).table("alerts").get(0).get("id");
      served.running.await(
          "the alert",
          () ->
              served
                      .ask(
                          "/api/alerts/" + id + "/acknowledgement",
                          "{}",
                          "Content-Type",
                          "application/json")
                      .statusCode()
                  == 200);
    }
    assertThat(s3.text("state/acknowledgements.json"), containsString("\"asset\""));
  }

  @Test
  void aKilledRunLeavesAWholeResult() throws Exception {
    s3.run("stats", DISKS, "--output=s3://fleet/killed").succeeded();
    String[] next = {
      "stats", DISKS, "--window=2d", "--shards=30", "--overwrite", "--output=s3://fleet/killed"
    };

    try (Launcher.Running running = Launcher.startWith(s3.environment(), next)) {
      running.await("staged rows", () -> s3.keys("killed/.staging").size() > 5);
    }
    s3.download("killed", folder).assertEquals(expected, false);

    try (Launcher.Running running = Launcher.startWith(s3.environment(), next)) {
      running.await("the first copies", () -> !s3.keys("killed/measures/").isEmpty());
    }
    assertThat("the summary comes last", s3.keys("killed/summary.json"), is(empty()));
    s3.run("report", "--input=s3://fleet/killed", "--output=s3://fleet/killed.html").succeeded();
    assertThat(s3.text("killed.html"), containsString("\"command\":\"stats\""));

    s3.run(next).succeeded();
    s3.download("killed", folder)
        .assertEquals(Launcher.job("direct", folder, "stats", DISKS, "--window=2d"), false);
    assertThat(s3.keys("killed/."), is(empty()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"flink", "spark"})
  void aLiveJobResumesFromCheckpointsThere(String runner) throws Exception {
    String[] job = {
      "stats",
      broker.replay(DISKS),
      "--window=1d",
      "--maxDelay=0",
      "--checkpointDir=s3://fleet/checkpoints-" + runner
    };
    String output = "s3://fleet/live-" + runner;
    List<Integer> rows = new ArrayList<>();
    for (int start = 0; start < 2; start++) {
      try (Launcher.Running running = Launcher.startJob(s3.environment(), runner, output, job)) {
        running.await("all rows", () -> running.printed().split("lag 0;").length > 2);
        if (start == 0) {
          Launcher.startJob(s3.environment(), runner, output, job).outcome().refused("in use");
        }
        assertThat(
            running.printed(),
            running.printed().contains("from the last checkpoint"),
            is(start == 1));
        running.process().destroy();
        assertThat(running.outcome().err(), containsString("Stopped at a checkpoint"));
      }
      rows.add(s3.download("live-" + runner, folder).table("rates").size());
    }

    assertThat(rows.get(0), greaterThan(0));
    assertThat(
        "a job that started over would write its windows again", rows.get(1), is(rows.get(0)));
  }

  @Test
  void aStoreThatWillNotDoIsRefusedBeforeTheWork() throws IOException {
    Map<String, String> wrongKey = s3.environment();
    wrongKey.put("AWS_SECRET_ACCESS_KEY", "another");
    Map<String, String> away = s3.environment();
    away.put("AWS_ENDPOINT_URL", "http://127.0.0.1:" + Broker.freePort());

    s3.run("stats", DISKS, "--output=s3://absent/results").refused("there is no bucket absent");
    s3.run("stats", "--input=s3://fleet/absent", "--output=s3://fleet/never")
        .refused("there is no file or folder");
    Launcher.startWith(wrongKey, "stats", DISKS, "--output=s3://fleet/never")
        .outcome()
        .refused("S3 refused the keys");
    Launcher.startWith(away, "stats", DISKS, "--output=s3://fleet/never")
        .outcome()
        .refused("S3 does not answer");
  }

  @Test
  void aFileAddressIsAPathAndNoOtherAddressIs() throws IOException {
    Path here = Files.createDirectory(folder.resolve("an empty folder"));
    Path output = folder.resolve("by address");
    String disks = "--input=" + Launcher.HOME.resolve("testdata/disks").toUri() + "*.csv";

    Launcher.runIn(here, Launcher.SCRIPT, "stats", disks, "--output=" + output.toUri()).succeeded();
    Launcher.runIn(here, Launcher.SCRIPT, "stats", disks, "--output=gs://bucket/results")
        .refused("gs:// cannot be used here");

    new Results(output).assertEquals(expected, false);
    assertThat(List.of(here.toFile().list()), is(empty()));
  }
}
