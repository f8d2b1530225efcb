package dev.wearline.conformance;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The long runs of {@code make soak}. */
@Tag("soak")
class KafkaSoakTest extends WithBroker {
  private static final int MINUTES = 10;

  @ParameterizedTest
  @CsvSource({
    "stats, backblaze-2013, --top=10, 1",
    "stats, backblaze-2013, --top=10, 4",
    "life, backblaze-2013, --top=100, 4",
    "life, cmapss/train_FD001.txt, --runToFailure, 1",
    "life, cmapss/train_FD001.txt, --runToFailure, 4",
    "anomalies, series/spikes.csv, --detector=spike, 1",
    "anomalies, series/spikes.csv, --detector=spike, 4"
  })
  void publicDataGivesTheRowsOfItsFiles(String job, String data, String option, int partitions)
      throws IOException {
    boolean marks = option.equals("--runToFailure");
    String topic =
        broker.replay(
            RealData.input(data), "--partitions=" + partitions, "--runToFailure=" + marks);
    Results expected = Launcher.job("direct", folder, job, RealData.input(data), option);
    for (String runner : List.of("flink", "spark", "direct")) {
      Launcher.job(runner, folder, job, topic, "--stopAtEnd").assertEquals(expected, false);
    }
  }

  @Test
  void aFleetFileOnPublicDataGivesTheRowsOfEachCommand() throws IOException {
    String files = RealData.input("backblaze-2013");
    Map<String, Results> own = new HashMap<>();
    for (String analysis : List.of("stats", "life", "anomalies")) {
      own.put(analysis, Launcher.job("direct", folder, analysis, files));
    }
    for (String input : List.of(files, broker.replay(files))) {
      Path fleet =
          Files.writeString(
              folder.resolve("fleet.yaml"),
              "readings: {input: '%s'}\nanalyses: {stats: {}, life: {}, anomalies: {}}"
                  .formatted(input.substring("--input=".length())));
      for (String runner : List.of("flink", "spark", "direct")) {
        Results results = Launcher.job(runner, folder, "run", fleet.toString(), "--stopAtEnd");
        for (String analysis : own.keySet()) {
          results.of(analysis).assertEquals(own.get(analysis), false);
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"flink", "spark"})
  void skewedPartitionsChangeNothing(String runner) throws IOException {
    String files = generate("--kind=disks", "--assets=6600", "--days=30");
    List<String> lines =
        new ArrayList<>(Files.readAllLines(Path.of(files.substring("--input=".length()))));
    lines.remove(0);
    for (int start = 0; start + 5000 < lines.size(); start += 5000) {
      Collections.shuffle(lines.subList(start, start + 5000), new Random(start));
    }
    try (KafkaProducer<String, String> producer = broker.producer()) {
      lines.forEach(
          line ->
              producer.send(
                  new ProducerRecord<>(
                      "skewed-" + runner,
                      Math.min(2, Math.floorMod(line.split(",")[1].hashCode(), 22)),
                      null,
                      line)));
    }
    Launcher.job(
            runner,
            folder,
            "life",
            "--input=" + broker.address("skewed-" + runner),
            "--stopAtEnd",
            "--maxDelay=1d")
        .assertEquals(Launcher.job("direct", folder, "life", files), false);
  }

  @ParameterizedTest
  @ValueSource(strings = {"flink", "spark"})
  void threeKillsChangeNothing(String runner) throws Exception {
    String files = generate("--kind=disks", "--assets=40000", "--days=400");
    survive(runner, 3, 42, broker.replay(files, "--batch=100"))
        .assertEquals(Launcher.job("direct", folder, "stats", files), true);
  }

  @ParameterizedTest
  @ValueSource(strings = {"flink", "spark"})
  void aSteadyLoadLeavesHeapAndLagFlat(String runner) throws Exception {
    String topic = broker.address("steady-" + runner);
    Results results = new Results(folder.resolve("steady-" + runner));
    List<Long> heap = new ArrayList<>();
    try (Launcher.Running replay =
        Launcher.start(
            "replay",
            generate("--kind=disks", "--assets=3000", "--days=480"),
            "--output=" + topic,
            "--rate=2000")) {
      replay.await("the topic", () -> replay.printed().contains("Roles"));
      try (Launcher.Running job =
          Launcher.startJob(
              runner,
              results.folder(),
              "stats",
              "--input=" + topic,
              "--window=1d,7d/1d",
              "--forgetAfter=7d",
              "--checkpointDir=" + folder.resolve("saved-" + runner))) {
        for (int minute = 0; minute < MINUTES; minute++) {
          Thread.sleep(60_000);
          assertThat(job.printed(), job.process().isAlive());
          heap.add(liveMegabytes(job.process()));
        }
      }
    }
    List<Map<String, String>> progress = results.table("progress");
    List<Long> lag =
        progress.stream()
            .skip(progress.size() / 2)
            .map(row -> Long.parseLong(row.get("lag")))
            .toList();
    long read = Long.parseLong(progress.get(progress.size() - 1).get("rows_read"));
    System.out.println(
        runner
            + ": live heap in MB by minute "
            + heap
            + ", highest lag in the second half "
            + Collections.max(lag)
            + ", rows read "
            + read);
    assertThat(read, greaterThan(2000L * 55 * MINUTES));
    assertThat(Collections.max(lag), lessThan(10_000L));
    assertThat(
        (double) Collections.min(heap.subList(MINUTES - 3, MINUTES)),
        lessThan(1.15 * Collections.max(heap.subList(1, 4))));
    assertThat(results.table("rejects"), is(empty()));
  }

  private static long liveMegabytes(Process job) throws IOException {
    Path jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd");
    String histogram =
        Launcher.runIn(folder, jcmd, Long.toString(job.pid()), "GC.class_histogram")
            .succeeded()
            .out()
            .strip();
    return Long.parseLong(histogram.substring(histogram.lastIndexOf(' ') + 1)) >> 20;
  }
}
