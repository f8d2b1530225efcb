package dev.wearline.conformance;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsInAnyOrder;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.everyItem;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Topics as other producers and a broker's operators leave them. */
class TopicsTest extends WithBroker {
  private static final Instant START = Instant.parse("2024-01-01T00:00:00Z");

  /** Sends a reading for each of these hours, from the machine with the partition's number. */
  static void send(
      KafkaProducer<String, String> producer,
      String topic,
      int partition,
      int fromHour,
      int toHour) {
    for (int hour = fromHour; hour < toHour; hour++) {
      String reading =
          "{\"date\":\"%s\",\"value\":%s}"
              .formatted(START.plusSeconds(3600L * hour), 10 + hour % 2);
      producer.send(new ProducerRecord<>(topic, partition, "m" + partition, reading));
    }
    producer.flush();
  }

  private static void send(String topic, int partition, int fromHour, int toHour) {
    try (KafkaProducer<String, String> producer = broker.producer()) {
      send(producer, topic, partition, fromHour, toHour);
    }
  }

  /** Status lines come every three seconds, so by then a checkpoint holds all that came before. */
  private static void awaitStatusLines(Launcher.Running job, int more) throws Exception {
    int before = job.printed().split("rows read").length;
    job.await("status lines", () -> job.printed().split("rows read").length >= before + more);
  }

  private static void recreate(String topic) throws Exception {
    broker.ask(admin -> admin.deleteTopics(List.of(topic)).all());
    broker.create(topic, 1, Map.of());
    send(topic, 0, 1000, 1400);
  }

  @ParameterizedTest
  @ValueSource(strings = {"flink", "spark"})
  void aRunThatStopsReadsCommittedTransactionsAndWaitsForAnOpenOne(String runner) throws Exception {
    String topic = "transactions-" + runner;
    String input = broker.create(topic, 2, Map.of());
    Results results = new Results(folder.resolve(topic));
    Launcher.Outcome outcome;
    try (KafkaProducer<String, String> producer = broker.transactionalProducer()) {
      send(producer, topic, 0, 0, 10);
      producer.commitTransaction();
      producer.beginTransaction();
      send(producer, topic, 0, 10, 17);
      producer.abortTransaction();
      producer.beginTransaction();
      send(producer, topic, 1, 0, 5);
      send(topic, 1, 5, 8);
      try (Launcher.Running job =
          Launcher.startJob(
              runner, results.folder(), "anomalies", input, "--stopAtEnd", "--asset=_key")) {
        job.await(
            "a note", () -> job.printed().contains("A transaction is open in " + topic + "/1"));
        producer.commitTransaction();
        outcome = job.outcome().succeeded();
      }
    }

    assertThat(results.where("flags", "asset", "m0"), hasSize(10));
    assertThat(results.where("flags", "asset", "m1"), hasSize(8));
    String group = outcome.err().replaceFirst("(?s).*consumer group ([^,]+),.*", "$1");
    assertThat(
        broker.ask(admin -> admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata()),
        is(
            Map.of(
                new TopicPartition(topic, 0),
                new OffsetAndMetadata(19),
                new TopicPartition(topic, 1),
                new OffsetAndMetadata(8))));
  }

  @Test
  void aLiveRunWaitsForAnOpenTransactionTakesOnPartitionsAndStopsAtARecreatedTopic()
      throws Exception {
    String input = broker.create("changing", 2, Map.of());
    Results results = new Results(folder.resolve("changing"));
    Path client = Files.writeString(folder.resolve("group.properties"), "group.id=monitored");
    try (KafkaProducer<String, String> producer = broker.transactionalProducer()) {
      send(producer, "changing", 0, 0, 15);
      send("changing", 1, 0, 15);
      try (Launcher.Running job =
          Launcher.startJob(
              "direct",
              results.folder(),
              "stats",
              input,
              "--asset=_key",
              "--idleAfter=200ms",
              "--readers=2",
              "--kafkaConfig=" + client)) {
        awaitStatusLines(job, 1);
        producer.commitTransaction();
        job.await("the committed rows", () -> job.printed().contains("30 rows read"));
        broker.ask(
            admin -> admin.createPartitions(Map.of("changing", NewPartitions.increaseTo(3))).all());
        send("changing", 2, 23, 26);
        // It takes two of the three machines to move the time.
        send("changing", 1, 25, 26);
        job.await(
            "the first day",
            () ->
                results.soFar("measures").stream().anyMatch(row -> row.get("window").equals("1d")));
        job.await(
            "the offsets",
            () ->
                broker
                        .ask(
                            admin ->
                                admin
                                    .listConsumerGroupOffsets("monitored")
                                    .partitionsToOffsetAndMetadata())
                        .size()
                    == 3);

        recreate("changing");

        Launcher.Outcome outcome = job.outcome();
        assertThat(outcome.err(), containsString("topic changing was deleted and recreated"));
        assertThat(outcome.status(), is(2));
      }
    }
    assertThat(
        results.where("measures", "window", "1d").stream().map(row -> row.get("count")).toList(),
        contains("31"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"flink", "spark"})
  void aResumedRunCountsDeletedMessagesAndTakesChangedOptions(String runner) throws Exception {
    String topic = "gaps-" + runner;
    Results results = new Results(folder.resolve(topic));
    List<String> job =
        List.of(
            "anomalies",
            broker.create(topic, 1, Map.of()),
            "--detector=ratio",
            "--checkpointDir=" + folder.resolve(topic + " checkpoints"));
    Function<String, String[]> with =
        more -> Stream.concat(job.stream(), Stream.of(more.split(" "))).toArray(String[]::new);
    send(topic, 0, 0, 100);
    try (Launcher.Running first =
        Launcher.startJob(runner, results.folder(), with.apply("--parallelism=2"))) {
      first.await("the first flags", () -> results.soFar("flags").size() == 99);
      awaitStatusLines(first, 2);
    }
    send(topic, 0, 100, 200);
    broker.deleteBefore(broker.address(topic), List.of(130L));

    Launcher.Outcome stopped =
        Launcher.startJob(runner, results.folder(), with.apply("--parallelism=2")).outcome();
    assertThat(stopped.err(), containsString("the broker deleted 30 messages of " + topic + "/0"));
    assertThat(stopped.status(), is(2));

    try (Launcher.Running resumed =
        Launcher.startJob(
            runner,
            results.folder(),
            with.apply("--acceptGaps --threshold=0.99 --parallelism=17"))) {
      resumed.await(
          "the later flags",
          () -> results.soFar("flags").stream().anyMatch(row -> row.get("position").equals("168")));
      resumed.await("a warning", () -> resumed.printed().contains("the results lack 30 messages"));
      resumed.await("the count", () -> results.summary().path("messages_lost").asInt() == 30);
    }
    List<Integer> flagged =
        results.where("flags", "flag", "1").stream()
            .map(row -> Integer.valueOf(row.get("position")))
            .toList();
    assertThat(flagged, hasSize(greaterThan(20)));
    assertThat(flagged, everyItem(greaterThan(98)));

    recreate(topic);
    Launcher.Outcome refused =
        Launcher.startJob(runner, results.folder(), with.apply("--acceptGaps")).outcome();
    assertThat(refused.err(), containsString("was deleted and recreated"));
    assertThat(refused.status(), is(2));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "flink | (?s).*\\)#4 [^\\n]*FAILED.*",
        "spark | (?s)(.*restarts from its checkpoint){2}.*"
      })
  void aJobOutlastsFaultsInARow(String runner, String signOfFaults) throws Exception {
    String topic = "faulty-" + runner;
    Results results = new Results(folder.resolve(topic));
    String input = broker.create(topic, 1, Map.of());
    send(topic, 0, 0, 10);
    try (Launcher.Running job =
        Launcher.startJob(
            runner,
            results.folder(),
            "anomalies",
            input,
            "--maxDelay=0",
            "--checkpointDir=" + folder.resolve(topic + " checkpoints"))) {
      job.await("the first flags", () -> results.soFar("flags").size() == 10);
      Path flags = results.folder().resolve("flags");
      Path aside = Files.move(flags, folder.resolve(topic + " aside"));
      Files.createFile(flags);
      send(topic, 0, 10, 20);
      job.await(
          "the faults",
          () ->
              (runner.equals("spark")
                      ? job.printed()
                      : Files.readString(results.folder().resolve("wearline.log")))
                  .matches(signOfFaults));
      Files.delete(flags);
      Files.move(aside, flags);
      send(topic, 0, 20, 30);
      job.await(
          "all flags",
          () ->
              results.soFar("flags").stream().map(row -> row.get("position")).distinct().count()
                  == 30);
    }
  }

  @Test
  void severalTopicsAreReadFromAGivenTime() throws Exception {
    try (KafkaProducer<String, String> producer = broker.producer()) {
      for (int hour = 0; hour < 6; hour++) {
        for (String topic : List.of("north", "south")) {
          producer.send(
              new ProducerRecord<>(
                  topic,
                  hour % 2,
                  START.plusSeconds(3600L * hour).toEpochMilli(),
                  "",
                  "{\"heat\":1}"));
        }
      }
    }
    Function<String, String[]> from =
        start ->
            new String[] {
              "anomalies",
              "--input=" + broker.address("north"),
              "--input=" + broker.address("south"),
              "--stopAtEnd",
              "--startAt=" + start
            };

    Results results = Launcher.job("direct", folder, from.apply("2024-01-01T03:30:00Z"));

    assertThat(
        results.table("flags").stream()
            .map(row -> row.get("asset") + " " + row.get("ts").substring(11, 13))
            .toList(),
        containsInAnyOrder("north 04", "north 05", "south 04", "south 05"));
    Results none =
        Launcher.job(
            "direct",
            folder,
            Stream.concat(Stream.of(from.apply("latest")), Stream.of("--measures=heat"))
                .toArray(String[]::new));
    assertThat(none.summary().get("rows_read").asInt(), is(0));
  }
}
