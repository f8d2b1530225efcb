package dev.wearline.conformance;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Release 0.1.0 made these checkpoints, of jobs that were killed halfway; the script beside them
 * says how. Each resumes on a topic that has lost all the rows that the job had read.
 */
class Format1Test extends WithBroker {
  private static final Map<String, List<String>> OPTIONS =
      Map.of(
          "stats", List.of("--window=1d,3d/1d,all"),
          "anomalies", List.of("--detector=ratio", "--threshold=1.05"),
          "life", List.of("--minFailures=2"),
          "predict", List.of());

  private static Path unpack(String name) throws IOException {
    Path place = Files.createTempDirectory(folder, name + " ");
    try (TarArchiveInputStream in =
        new TarArchiveInputStream(
            new GZIPInputStream(
                Format1Test.class.getResourceAsStream("/format-1/" + name + ".tar.gz")))) {
      for (TarArchiveEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
        if (entry.isFile()) {
          Files.createDirectories(place.resolve(entry.getName()).getParent());
          Files.copy(in, place.resolve(entry.getName()));
        }
      }
    }
    Files.createFile(place.resolve("client.properties"));
    return place;
  }

  /**
   * Tells the checkpoint where its folder and topic are now, and returns the options that resume
   * it.
   */
  private static List<String> relocate(Path place, String topic) throws IOException {
    Path job = place.resolve("checkpoints/job.json");
    Files.writeString(
        job,
        Files.readString(job)
            .replace("/tmp/wearline-checkpoints", place.toString())
            .replaceFirst("kafka://[^\"]*", topic));
    return List.of(
        "--input=" + topic,
        "--stopAtEnd",
        "--checkpointDir=" + job.getParent(),
        "--kafkaConfig=" + place.resolve("client.properties"));
  }

  private static String[] arguments(String job, Path place, List<String> more) {
    List<String> model =
        job.equals("predict") ? List.of("--model=" + place.resolve("model.json")) : List.of();
    return Stream.of(List.of(job), OPTIONS.get(job), model, more)
        .flatMap(List::stream)
        .toArray(String[]::new);
  }

  /**
   * That release refitted only after failures. So what rests on the fits in use is the same from
   * the first failure after the kill on.
   */
  private static void assertSameLife(Results resumed, Results unbroken) throws IOException {
    resumed.assertEqualsBut("fits|forecasts|alerts|backtest", unbroken, true);
    for (String table : List.of("fits", "forecasts", "alerts")) {
      Predicate<Map<String, String>> isLater =
          row -> row.get("ts").compareTo("1970-01-01T00:27:00Z") >= 0;
      assertThat(
          resumed.table(table).stream().filter(isLater).collect(Collectors.toSet()),
          is(unbroken.table(table).stream().filter(isLater).collect(Collectors.toSet())));
    }
    Function<Map<String, String>, String> reading =
        row -> Stream.of("ts", "asset", "age", "position").map(row::get).toList().toString();
    assertThat(
        resumed.table("forecasts").stream().map(reading).collect(Collectors.toSet()),
        is(unbroken.table("forecasts").stream().map(reading).collect(Collectors.toSet())));
    Function<Map<String, String>, String> judged =
        row -> Stream.of("age", "form", "assets").map(row::get).toList().toString();
    assertThat(
        resumed.table("backtest").stream().map(judged).collect(Collectors.toSet()),
        is(unbroken.table("backtest").stream().map(judged).collect(Collectors.toSet())));
  }

  @ParameterizedTest(name = "{0} on {1}")
  @CsvSource({
    "stats, flink, disks, 143 169 172 162",
    "stats, spark, disks, 157 188 186 184",
    "anomalies, flink, disks, 143 169 172 162",
    "anomalies, spark, disks, 153 184 182 180",
    "life, flink, engines, 389 135 415 324",
    "life, spark, engines, 419 135 445 349",
    "predict, flink, engines, 413 135 439 344",
    "predict, spark, engines, 440 135 463 364"
  })
  void aKilledJobResumesToTheTablesOfAnUnbrokenRun(
      String job, String runner, String fleet, String read) throws Exception {
    Path place = unpack(job + "-" + runner);
    String files = "--input=testdata/" + fleet;
    String topic = broker.replay(files).substring("--input=".length());
    broker.deleteBefore(topic, Stream.of(read.split(" ")).map(Long::valueOf).toList());
    String[] resume = arguments(job, place, relocate(place, topic));

    Launcher.Outcome outcome =
        Launcher.startJob(runner, place.resolve("results"), resume).outcome().succeeded();

    assertThat(outcome.err(), containsString("Migrated the checkpoint from format 1"));
    Results resumed = new Results(place.resolve("results"));
    Results unbroken = Launcher.job("direct", folder, arguments(job, place, List.of(files)));
    if (job.equals("life")) {
      assertSameLife(resumed, unbroken);
    } else {
      resumed.assertEquals(unbroken, true);
    }
    assertThat(
        Launcher.startJob(runner, place.resolve("results"), resume).outcome().succeeded().out(),
        containsString("has already finished"));
  }

  @Test
  void otherSettingsOrADamagedCheckpointAreRefusedAndChangeNothing() throws IOException {
    Path place = unpack("stats-spark");
    List<String> resume = new ArrayList<>(relocate(place, broker.address("unread")));
    String before = Files.readString(place.resolve("checkpoints/job.json"));
    try (Stream<Path> files = Files.walk(place.resolve("checkpoints/engine"))) {
      for (Path part : files.filter(file -> file.endsWith("part-00001")).toList()) {
        Files.write(part, Arrays.copyOf(Files.readAllBytes(part), 300));
      }
    }

    Launcher.Outcome damaged =
        Launcher.startJob("spark", place.resolve("results"), arguments("stats", place, resume))
            .outcome();
    resume.add("--top=3");
    Launcher.Outcome other =
        Launcher.startJob("spark", place.resolve("results"), arguments("stats", place, resume))
            .outcome();

    assertThat(
        damaged.err(), containsString("is in format 1 and cannot be migrated: it ends too early"));
    assertThat(other.err(), containsString("--top was its default, and is now 3"));
    assertThat(List.of(damaged.status(), other.status()), contains(2, 2));
    assertThat(Files.readString(place.resolve("checkpoints/job.json")), is(before));
    assertThat(Files.exists(place.resolve("checkpoints/engine/spark")), is(true));
  }
}
