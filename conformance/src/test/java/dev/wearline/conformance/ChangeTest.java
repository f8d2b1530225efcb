package dev.wearline.conformance;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsInAnyOrder;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.hasItems;
import static org.hamcrest.Matchers.is;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A job with two readers is stopped, changed and resumed. */
class ChangeTest extends WithBroker {
  private static final Instant START = Instant.parse("2024-01-01T00:00:00Z");

  /** With so many assets, the state of lanes and readers is in buckets. */
  private static final int ASSETS = 2000;

  private static List<String> send(String topic, int fromDay, int toDay) {
    List<String> lines = new ArrayList<>();
    try (KafkaProducer<String, String> producer = broker.producer()) {
      for (int day = fromDay; day < toDay; day++) {
        for (int asset = 0; asset < ASSETS; asset++) {
          String line =
              "{\"device\":\"d%s\",\"ts\":\"%s\",\"temp\":%s}"
                  .formatted(asset, START.plus(Duration.ofDays(day)), 20 + (asset + day * day) % 7);
          producer.send(new ProducerRecord<>(topic, "d" + asset, line));
          lines.add(line);
        }
      }
    }
    return lines;
  }

  private static Launcher.Running start(
      String runner, String topic, String analyses, String... more) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve(topic + ".yaml"),
            "readings: {input: '%s', asset: device, time: ts, maxDelay: 0, idleAfter: 1s}\nanalyses: {%s}"
                .formatted(broker.address(topic), analyses));
    Stream<String> usual =
        Stream.of(
            "run",
            file.toString(),
            "--lanes=2",
            "--checkpointDir=" + folder.resolve(topic + " checkpoints"));
    return Launcher.startJob(
        runner,
        folder.resolve(topic),
        Stream.concat(usual, Stream.of(more)).toArray(String[]::new));
  }

  private static String stop(Launcher.Running job) throws IOException {
    job.process().destroy();
    Launcher.Outcome outcome = job.outcome();
    assertThat(outcome.err(), containsString("Stopped at a checkpoint"));
    assertThat(outcome.status(), is(143));
    return outcome.err();
  }

  private static List<Map<String, String>> sorted(List<Map<String, String>> rows) {
    rows.forEach(row -> row.remove("position"));
    return rows.stream().sorted(Comparator.comparing(Object::toString)).toList();
  }

  @ParameterizedTest
  @CsvSource({"flink, --parallelism=2", "spark, --parallelism=2", "flink, --stateBackend=rocksdb"})
  void analysesAndOutputsComeAndGoAndTheOthersKeepTheirState(String runner, String option)
      throws Exception {
    String topic = "changed-" + runner + option.length();
    broker.create(topic, 3, Map.of());
    Results results = new Results(folder.resolve(topic));
    List<String> lines = send(topic, 0, 4);
    try (Launcher.Running job =
        start(runner, topic, "anomalies: {detector: ratio}, life: {}", option, "--readers=2")) {
      job.await("the flags", () -> results.of("anomalies").soFar("flags").size() == 4 * ASSETS);
      stop(job);
    }
    assertThat(
        List.of(folder.resolve(topic + " checkpoints/buckets/anomalies").toFile().list()),
        option.contains("rocksdb")
            ? containsInAnyOrder("reader-0", "reader-1")
            : hasItems("reader-1", "anomaly-flags-1"));

    lines.addAll(send(topic, 4, 8));
    Results added = new Results(folder.resolve(topic + " added"));
    String analyses = "anomalies: {detector: ratio}, stats: {window: 1d}";
    try (Launcher.Running job =
        start(
            runner,
            topic,
            analyses,
            option,
            "--output=" + added.folder(),
            "--output=" + broker.address(topic + "-results"))) {
      job.await("the later flags", () -> added.of("anomalies").soFar("flags").size() == 4 * ASSETS);
      job.await("the windows", () -> results.of("stats").soFar("measures").size() == 3);
      assertThat(
          stop(job),
          allOf(
              containsString("stats was added to a running job"),
              containsString("life was dropped from the job"),
              containsString(" added is a new output")));
    }

    Path file = Files.write(folder.resolve(topic + ".jsonl"), lines);
    Results unbroken =
        Launcher.job(
            "direct",
            folder,
            "anomalies",
            "--input=" + file,
            "--asset=device",
            "--time=ts",
            "--detector=ratio");
    assertThat(sorted(results.of("anomalies").table("flags")), is(sorted(unbroken.table("flags"))));
    assertThat(results.of("anomalies").summary().get("rows_used").asInt(), is(8 * ASSETS));
    assertThat(results.of("stats").summary().get("rows_used").asInt(), is(3 * ASSETS));
    assertThat(results.of("stats").summary().get("rows_waiting").asInt(), is(ASSETS));
    assertThat(
        broker.kcat("-C", "-e", "-t", topic + "-results.anomalies.flags").lines().count(),
        is(4L * ASSETS));
    assertThat(Files.exists(folder.resolve(topic + " checkpoints/buckets/life")), is(false));

    assertThat(
        start(runner, topic, analyses, option, "--readers=1").outcome().err(),
        containsString("--readers was 2, and is now 1"));
    if (option.contains("rocksdb")) {
      assertThat(
          start(runner, topic, analyses).outcome().err(),
          containsString("--stateBackend was rocksdb, and is now its default"));
    }
  }

  @Test
  void aChangeThatWouldLoseRowsOrResultsIsRefused() throws Exception {
    String topic = "unchanged";
    broker.create(topic, 1, Map.of());
    send(topic, 0, 1);
    try (KafkaProducer<String, String> open = broker.transactionalProducer()) {
      // The open transaction keeps the run from ending.
      open.send(new ProducerRecord<>(topic, "{}")).get();
      try (Launcher.Running job = start("flink", topic, "stats: {}", "--stopAtEnd")) {
        job.await("the start", () -> job.printed().contains("Roles"));
      }
      Launcher.Outcome added =
          start("flink", topic, "stats: {}, life: {}", "--stopAtEnd").outcome();
      assertThat(added.err(), containsString("life is new, and would miss the rows"));
      Path taken = Files.createDirectories(folder.resolve("taken/stats"));
      Files.writeString(taken.resolve("summary.json"), "{}");
      Launcher.Outcome moved =
          start("flink", topic, "stats: {}", "--stopAtEnd", "--output=" + taken.getParent())
              .outcome();
      assertThat(moved.err(), containsString(taken.toString()));
      assertThat(List.of(added.status(), moved.status()), contains(2, 2));
      assertThat(Files.readString(taken.resolve("summary.json")), is("{}"));
    }
  }
}
