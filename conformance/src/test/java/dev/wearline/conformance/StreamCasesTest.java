package dev.wearline.conformance;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsInAnyOrder;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;
import static org.hamcrest.Matchers.startsWith;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Messages in the shape of public bug reports, sent by a client that we did not write. */
class StreamCasesTest extends WithBroker {
  private static String send(String name, int partitions) throws Exception {
    String topic = name + "-" + UUID.randomUUID();
    String input = broker.create(topic, partitions, Map.of());
    broker.kcat(
        "-P",
        "-K|",
        "-t",
        topic,
        "-l",
        RealData.path("cases/stream/" + name + ".txt").toAbsolutePath().toString());
    return input;
  }

  private static List<String> column(Results results, String table, String name)
      throws IOException {
    return results.table(table).stream().map(row -> row.get(name)).distinct().toList();
  }

  @ParameterizedTest
  @CsvSource({"flink, anomalies", "spark, anomalies", "flink, stats"})
  void aFastClockGetsNoRowRejectedAndIsNamed(String runner, String job) throws Exception {
    Results results =
        Launcher.job(
            runner,
            folder,
            job,
            send("fast-clock", 4),
            "--stopAtEnd",
            "--asset=device",
            "--time=ts");

    assertThat(results.summary().get("rows_used").asInt(), is(2400));
    assertThat(
        results.summary().get("notes").toString(),
        is("[\"the clock of d0 is about 15s ahead of the fleet's\"]"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"flink", "spark"})
  void aLateUploadIsScored(String runner) throws Exception {
    Results results =
        Launcher.job(
            runner,
            folder,
            "anomalies",
            send("offline-upload", 4),
            "--stopAtEnd",
            "--asset=device",
            "--time=ts");

    assertThat(results.summary().get("rows_used").asInt(), is(3600));
    assertThat(column(results, "alerts", "asset"), containsInAnyOrder("d0", "d6"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"flink", "spark"})
  void theNewestReadingIsScoredAndASilenceIsNews(String runner) throws Exception {
    Results results = new Results(folder.resolve("newest-" + runner));
    try (Launcher.Running job =
        Launcher.startJob(
            runner,
            results.folder(),
            "anomalies",
            send("newest-and-silent", 1),
            "--asset=device",
            "--time=ts",
            "--silentAfter=6h")) {
      job.await(
          "both alerts",
          () ->
              job.printed().contains("d0: Measure temp is 95")
                  && job.printed().contains("d1: No reading for 6h"));
    }

    assertThat(
        column(results, "alerts", "ts"),
        containsInAnyOrder("2026-09-22T21:13:20Z", "2026-09-23T15:58:20Z"));
  }

  @Test
  void aStrayFieldChangesNoLayout() throws Exception {
    Results results =
        Launcher.job(
            "flink",
            folder,
            "anomalies",
            send("stray-field", 1),
            "--stopAtEnd",
            "--asset=device",
            "--time=timestamp");

    assertThat(column(results, "alerts", "message"), contains(startsWith("Measure temp is")));
    assertThat(results.where("flags", "asset", "d0"), hasSize(400));
  }

  @Test
  void aNestedFieldIsScored() throws Exception {
    Results results =
        Launcher.job(
            "direct",
            folder,
            "anomalies",
            send("nested", 1),
            "--stopAtEnd",
            "--asset=device",
            "--time=ts");
    assertThat(column(results, "flags", "measure"), containsInAnyOrder("rssi", "values.temp"));
    assertThat(results.where("flags", "value", ""), is(empty()));
  }

  @Test
  void theKeyMayNameTheAsset() throws Exception {
    String input = send("asset-in-key", 4);

    Results named =
        Launcher.job(
            "spark", folder, "anomalies", input, "--stopAtEnd", "--asset=_key", "--time=ts");
    Results unnamed =
        Launcher.job("direct", folder, "anomalies", input, "--stopAtEnd", "--time=ts");

    assertThat(column(named, "flags", "asset"), containsInAnyOrder("d0", "d1", "d2"));
    assertThat(named.summary().get("notes").toString(), not(containsString("_key")));
    assertThat(unnamed.summary().get("notes").toString(), containsString("--asset=_key"));
  }

  @Test
  void aNamedFieldMayComeLateButAMistypedOneIsRefusedOrNoted() throws Exception {
    List<String> life =
        List.of("life", send("rare-field", 1), "--asset=device", "--time=ts", "--age=hours");
    Function<String, String[]> with =
        more -> Stream.concat(life.stream(), Stream.of(more.split(" "))).toArray(String[]::new);

    Results results = Launcher.job("direct", folder, with.apply("--stopAtEnd --failure=failed"));
    Launcher.Outcome mistyped =
        Launcher.startJob(
                "direct", folder.resolve("mistyped"), with.apply("--stopAtEnd --failure=faild"))
            .outcome();

    assertThat(results.where("lives", "failed", "1"), hasSize(10));
    assertThat(mistyped.err(), containsString("Did you mean failed?"));
    assertThat(mistyped.status(), is(2));
    try (Launcher.Running live =
        Launcher.startJob("direct", folder.resolve("noted"), with.apply("--failure=faild"))) {
      live.await(
          "a note",
          () ->
              live.printed()
                  .contains("no message so far has the field faild; did you mean failed?"));
    }
  }

  @Test
  void unusedFieldsBeyondTheLimitDoNoHarm() throws Exception {
    Results results =
        Launcher.job(
            "direct",
            folder,
            "anomalies",
            send("many-names", 1),
            "--stopAtEnd",
            "--asset=device",
            "--time=ts",
            "--measures=temp");

    assertThat(results.summary().get("rows_used").asInt(), is(401));
    assertThat(results.summary().get("values_skipped").asInt(), is(0));
  }
}
