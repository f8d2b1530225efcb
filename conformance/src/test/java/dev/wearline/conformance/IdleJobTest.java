package dev.wearline.conformance;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.lessThan;

import dev.wearline.transforms.buckets.UnusedSegments;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("soak")
class IdleJobTest extends WithBroker {
  private static final int ASSETS = 200_000;

  /** The size of every version of every file. */
  private static Map<String, Long> filesIn(Path root) throws IOException {
    return UnusedSegments.filesIn(root).stream()
        .map(Path::toFile)
        .filter(file -> !file.getName().contains("inprogress"))
        .collect(Collectors.toMap(file -> file + "@" + file.lastModified(), File::length));
  }

  @ParameterizedTest
  @ValueSource(strings = {"flink", "spark"})
  void anIdleJobWritesUnderAMegabyteAMinute(String runner) throws Exception {
    String topic = "idle-" + runner;
    Path root = folder.resolve(topic);
    try (KafkaProducer<String, String> producer = broker.producer()) {
      for (int row = 0; row < 2 * ASSETS; row++) {
        String asset = "d" + row % ASSETS;
        producer.send(
            new ProducerRecord<>(
                topic,
                asset,
                "{\"ts\":\"2024-01-01T00:0%s:00Z\",\"temp\":%s}"
                    .formatted(row / ASSETS, row % 97)));
      }
    }
    try (Launcher.Running job =
        Launcher.startJob(
            runner,
            root.resolve("results"),
            "anomalies",
            "--input=" + broker.address(topic),
            "--asset=_key",
            "--time=ts",
            "--flagsOnly",
            "--checkpointDir=" + root.resolve("checkpoints"))) {
      job.await("all rows", () -> job.printed().contains("400,000 rows read"));
      Thread.sleep(45_000);
      Map<String, Long> before = filesIn(root);
      Map<String, Long> written = new HashMap<>();
      for (Instant end = Instant.now().plusSeconds(60);
          Instant.now().isBefore(end);
          Thread.sleep(200)) {
        written.putAll(filesIn(root));
      }
      written.keySet().removeAll(before.keySet());
      long bytes = written.values().stream().mapToLong(Long::longValue).sum();
      System.out.println(runner + ": an idle job wrote " + bytes + " bytes in a minute");
      assertThat(bytes, allOf(greaterThan(0L), lessThan(1_000_000L)));
      assertThat(
          before.values().stream().mapToLong(Long::longValue).sum(), greaterThan(10_000_000L));
    }
  }
}
