package dev.wearline.conformance;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No device harms another: fast and slow clocks, late uploads, repeats and junk in one topic. */
class UnrulyFleetTest extends WithBroker {
  private static final Instant START = Instant.parse("2024-03-01T00:00:00Z");
  private static final int STEPS = 240;
  private static final long[] OFFSETS = {15, 400, 86_400, 400 * 86_400, -15, -3600, -1_700_000_000};
  private static final List<String> JUNK =
      List.of(
          "{oops",
          "[]",
          "{\"device\":\"junk\",\"ts\":\"2099-01-01T00:00:00Z\",\"temp\":1}",
          "{\"device\":\"junk\",\"ts\":\"yesterday\",\"temp\":1}",
          "{\"status\":\"booting\"}");

  private enum Kind {
    ORDERLY,
    WRONG_CLOCK,
    UPLOADS_LATE,
    REPEATS
  }

  private record Sent(int arrival, String device, String json) {}

  private static List<Sent> messagesOf(String device, Kind kind, Random random) {
    long offset = kind == Kind.WRONG_CLOCK ? OFFSETS[random.nextInt(OFFSETS.length)] : 0;
    int offlineFrom = kind == Kind.UPLOADS_LATE ? random.nextInt(STEPS / 2) : STEPS;
    List<Sent> sent = new ArrayList<>();
    for (int step = 0; step < STEPS; step++) {
      double temp =
          Math.round(2000 + 30 * random.nextGaussian()) / 100.0
              + (random.nextInt(60) == 0 ? 40 : 0);
      String json =
          "{\"device\":\"%s\",\"ts\":\"%s\",\"temp\":%s}"
              .formatted(device, START.plusSeconds(5L * step + offset), temp);
      sent.add(
          new Sent(step >= offlineFrom ? Math.max(step, offlineFrom + 100) : step, device, json));
      if (kind == Kind.REPEATS && random.nextInt(10) == 0) {
        sent.add(new Sent(step + random.nextInt(30), device, json));
      }
    }
    return sent;
  }

  private static List<Map<String, String>> rowsOf(Results results, String table, Set<String> assets)
      throws IOException {
    return results.table(table).stream()
        .filter(row -> assets.contains(row.get("asset")))
        .sorted(Comparator.comparing(row -> row.get("asset") + row.get("ts")))
        .toList();
  }

  @ParameterizedTest
  @CsvSource({"flink, 1, 4", "spark, 2, 3"})
  void everyOrderlyAssetGetsTheRowsThatItGetsAloneFromAFile(
      String runner, long seed, int partitions) throws Exception {
    Random random = new Random(seed);
    Set<String> orderly = new HashSet<>();
    List<Sent> sent = new ArrayList<>();
    for (int number = 0; number < 24; number++) {
      Kind kind = Kind.values()[random.nextInt(Kind.values().length)];
      sent.addAll(messagesOf("d" + number, kind, random));
      if (kind != Kind.REPEATS) {
        orderly.add("d" + number);
      }
      sent.add(new Sent(random.nextInt(STEPS), "junk" + number, JUNK.get(number % JUNK.size())));
    }
    sent.sort(Comparator.comparingInt(Sent::arrival));
    Path file =
        Files.write(
            folder.resolve("orderly-" + runner + ".jsonl"),
            sent.stream().filter(each -> orderly.contains(each.device)).map(Sent::json).toList());
    Results alone =
        Launcher.job(
            "direct", folder, "anomalies", "--input=" + file, "--asset=device", "--time=ts");
    String topic = "unruly-" + runner;
    String input = broker.create(topic, partitions, Map.of());
    Results live = new Results(folder.resolve(topic));
    try (KafkaProducer<String, String> producer = broker.producer();
        Launcher.Running job =
            Launcher.startJob(
                runner,
                live.folder(),
                "anomalies",
                input,
                "--asset=device",
                "--time=ts",
                "--readers=2")) {
      for (int i = 0; i < sent.size(); i++) {
        producer.send(new ProducerRecord<>(topic, sent.get(i).device, sent.get(i).json));
        if (i == sent.size() / 4) {
          job.await("the start", () -> job.printed().contains("rows read"));
        }
        Thread.sleep(i % 2);
      }
      job.await(
          "every reading",
          () ->
              Files.exists(live.folder().resolve("flags"))
                  && rowsOf(live, "flags", orderly).size() >= orderly.size() * STEPS);
      job.await(
          "every alert",
          () -> rowsOf(live, "alerts", orderly).size() >= alone.table("alerts").size());
    }

    assertThat(alone.table("alerts").size(), greaterThan(20));
    for (String table : List.of("flags", "alerts")) {
      assertThat(rowsOf(live, table, orderly), is(rowsOf(alone, table, orderly)));
    }
  }
}
