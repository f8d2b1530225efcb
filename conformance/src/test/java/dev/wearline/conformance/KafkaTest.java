package dev.wearline.conformance;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsInAnyOrder;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.matchesPattern;
import static org.hamcrest.Matchers.not;
import static org.hamcrest.Matchers.startsWith;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Jobs on a real broker, against the same jobs on files. */
class KafkaTest extends WithBroker {
  @ParameterizedTest
  @CsvSource({"flink, stats, 1, 4", "spark, life, 50, 4", "direct, anomalies, 7, 1"})
  void aTopicGivesTheRowsOfItsFiles(String runner, String job, int batch, int partitions)
      throws IOException {
    String files = generate("--kind=disks", "--assets=600", "--days=40");
    Files.writeString(
        Path.of(files.substring("--input=".length())),
        "cut off,\"\n2023-05-01,W1,M,0,1000" + ",hot".repeat(34) + "\n",
        StandardOpenOption.APPEND);
    String topic =
        broker.replay(
            files,
            "--batch=" + batch,
            "--partitions=" + partitions,
            "--disorder=2d",
            "--repeats=0.05");
    String prefix = broker.address(job);
    Results live =
        Launcher.job(
            runner,
            folder,
            job,
            topic,
            "--stopAtEnd",
            "--maxDelay=2d",
            "--readers=2",
            "--output=" + prefix);
    Results expected = Launcher.job("direct", folder, job, files);
    // A row is rejected for a bad age, which anomalies does not read.
    assertThat(expected.table("rejects"), hasSize(job.equals("anomalies") ? 1 : 2));
    if (job.equals("anomalies")) {
      assertThat(expected.where("quality", "text", "hot"), not(hasSize(0)));
    }
    live.assertEquals(expected, false);
    assertThat(live.summary().get("rows_repeated").asInt(), greaterThan(0));

    Path exported = folder.resolve("export of " + job);
    Launcher.run("export", "--input=" + prefix, "--output=" + exported).succeeded();
    new Results(exported).assertEquals(expected, false);
  }

  @Test
  void whatAFileImpliesTravelsWithItsRows() throws IOException {
    Path file =
        Files.writeString(folder.resolve("pump 7.csv"), "hours;heat\n1,5;20\n2,5;\n4;22,25\n");
    String history = "--history=" + Files.writeString(folder.resolve("old.csv"), "hours\n1\n9\n");
    String topic = broker.replay("--input=" + file, "--runToFailure", "--age=hours");
    Launcher.job(
            "direct",
            folder,
            "life",
            topic,
            "--stopAtEnd",
            "--age=hours",
            "--runToFailure",
            "--readers=2",
            history)
        .assertEquals(
            Launcher.job(
                "direct",
                folder,
                "life",
                "--input=" + file,
                "--age=hours",
                "--runToFailure",
                history),
            false);
  }

  @ParameterizedTest
  @ValueSource(strings = {"flink", "spark"})
  void aLiveRunKeepsUpThroughSilenceFaultsAndABrokerRestart(String runner) throws Exception {
    String topic = "live-" + runner;
    Results results = new Results(folder.resolve(topic));
    BiFunction<Integer, String, ProducerRecord<String, String>> message =
        (partition, value) -> new ProducerRecord<>(topic, partition, null, value);
    BiFunction<Integer, String, ProducerRecord<String, String>> row =
        (partition, time) -> message.apply(partition, "{\"date\":\"" + time + "\",\"value\":1}");
    try (KafkaProducer<String, String> producer = broker.producer()) {
      for (int i = 0; i < 42; i++) {
        producer.send(row.apply(i % 21 == 0 ? 1 : 0, "2013-01-0" + (1 + i / 21) + " 12:00"));
      }
      Stream.of(
              row.apply(0, "2099-01-01"),
              row.apply(0, "2012-12-31"),
              message.apply(1, null),
              message.apply(1, "{oops"))
          .forEach(producer::send);
      producer.flush();
      try (Launcher.Running job =
          Launcher.startJob(
              runner,
              results.folder(),
              "stats",
              "--input=" + broker.address(topic),
              "--idleAfter=2s",
              "--readers=2",
              "--maxDelay=1h")) {
        job.await(
            "the first day, with two partitions empty",
            () ->
                Files.exists(results.folder().resolve("measures"))
                    && !results.where("measures", "window", "1d").isEmpty());
        broker.restart();
        producer.send(row.apply(0, "2013-01-04")).get();
        producer.send(row.apply(2, "2013-01-02 13:00")).get();
        job.await("the second day", () -> results.where("measures", "window", "1d").size() == 2);
        job.await(
            "a running result",
            () ->
                !results.where("measures", "window", "all", "count", "43", "final", "0").isEmpty());
        job.process().destroy();
        job.outcome();
      }
    }
    assertThat(
        results.where("measures", "window", "1d").stream()
            .map(each -> each.get("count") + each.get("final"))
            .toList(),
        contains("211", "221"));
    assertThat(
        results.table("rejects").stream()
            .map(each -> each.get("source") + "@" + each.get("position") + " " + each.get("reason"))
            .toList(),
        containsInAnyOrder(
            is(
                topic
                    + "/0@41 the row came later than --maxDelay allows; --maxDelay=60h would have kept it"),
            is(topic + "/1@2 the message is a tombstone"),
            startsWith(topic + "/1@3 the message is not valid JSON")));
    assertThat(results.summary().get("finished").asBoolean(), is(false));
  }

  @ParameterizedTest
  @ValueSource(strings = {"flink", "spark"})
  void aKilledRunResumes(String runner) throws Exception {
    String files = generate("--kind=series", "--points=4000000");
    String topic = broker.replay(files);
    survive(runner, 1, 41, topic)
        .assertEquals(Launcher.job("direct", folder, "stats", files), true);
  }

  @Test
  void kcatCanSendReadingsAndReadAlerts() throws IOException {
    List<String> engines = new ArrayList<>();
    for (Map<String, String> row :
        Results.read(Launcher.HOME.resolve("testdata/engines/engines.csv"))) {
      engines.add(
          row.entrySet().stream()
              .map(cell -> "\"" + cell.getKey() + "\":" + Double.valueOf(cell.getValue()))
              .collect(Collectors.joining(",", "{", "}")));
    }
    broker.kcat(
        "-P",
        "-t",
        "fans",
        "-p",
        "0",
        "-l",
        Files.write(folder.resolve("fans.jsonl"), engines).toString());
    Results lives =
        Launcher.job("direct", folder, "life", "--input=" + broker.address("fans"), "--stopAtEnd");
    assertThat(
        lives.where("lives", "failed", "1").stream().map(life -> life.get("asset")).toList(),
        containsInAnyOrder(IntStream.rangeClosed(1, 12).mapToObj(Integer::toString).toArray()));

    String series =
        IntStream.range(0, 30)
            .mapToObj(
                i ->
                    "{\"id\":\"%s\",\"date\":\"2022-01-01 0:00:00\",\"value\":\"%s\",\"label\":\"0\"}"
                        .formatted(i, i == 25 ? "9.0" : "0.0"))
            .collect(Collectors.joining(",", "[", "]"));
    broker.kcat(
        "-P",
        "-t",
        "sensor",
        "-l",
        Files.writeString(folder.resolve("sensor.json"), series + "\n").toString());
    Launcher.startJob(
            "direct",
            broker.address("odd"),
            "anomalies",
            "--input=" + broker.address("sensor"),
            "--stopAtEnd")
        .outcome()
        .succeeded();
    assertThat(
        new ObjectMapper()
            .readTree(broker.kcat("-C", "-t", "odd.alerts", "-e"))
            .get("message")
            .asText(),
        is("Measure value is 9 where 0 was expected"));
  }

  @Test
  void followingARunThatHasNotEndedDropsRepeatsAndKeepsASummary() throws Exception {
    Results followed = new Results(folder.resolve("followed"));
    Function<Integer, ProducerRecord<String, String>> alert =
        position ->
            new ProducerRecord<>(
                "going.alerts",
                0,
                null,
                "{\"id\":\"a\",\"ts\":\"2024-01-01T00:00:00Z\",\"asset\":\"p\",\"kind\":\"spike\",\"score\":6,\"message\":\"odd\",\"position\":"
                    + position
                    + "}");
    try (KafkaProducer<String, String> producer = broker.producer()) {
      producer.send(alert.apply(1)).get();
      try (Launcher.Running export =
          Launcher.start(
              "export",
              "--follow",
              "--input=" + broker.address("going"),
              "--output=" + followed.folder())) {
        export.await("a summary", () -> Files.exists(followed.folder().resolve("summary.json")));
        Stream.of(1, 2).map(alert).forEach(producer::send);
        export.await(
            "the second alert", () -> followed.summary().at("/tables/alerts").asInt() == 2);
      }
    }

    assertThat(
        followed.table("alerts").stream().map(row -> row.get("position")).toList(),
        containsInAnyOrder("1", "2"));
    assertThat(followed.summary().get("finished").asBoolean(), is(false));
  }

  @Test
  void aPasswordIsUsedAndNeverShown() throws IOException {
    String settings =
        "security.protocol=SASL_PLAINTEXT\nsasl.mechanism=PLAIN\nsasl.jaas.config=org.apache.kafka.common.security.plain.PlainLoginModule required ";
    Path config = folder.resolve("client.properties");
    String topic =
        broker
            .replay("--input=testdata/series")
            .replace(":" + broker.port, ":" + broker.guardedPort);
    Path output = folder.resolve("guarded");
    String[] job = {
      "stats",
      topic,
      "--stopAtEnd",
      "--kafkaConfig=" + config,
      "--checkpointDir=" + output.resolve("checkpoints")
    };
    for (String wrong :
        List.of("username=\"u\" password=\"no" + Broker.PASSWORD + "\";", Broker.PASSWORD + ";")) {
      Files.writeString(config, settings + wrong);
      Launcher.Outcome refused = Launcher.startJob("flink", output, job).outcome();
      assertThat(
          refused.err(),
          allOf(containsString("--kafkaConfig"), not(containsString(Broker.PASSWORD))));
      assertThat(refused.status(), is(2));
    }
    Files.writeString(config, settings + "username=\"u\" password=\"" + Broker.PASSWORD + "\";");
    Launcher.startJob("flink", output, job).outcome().succeeded();
    assertThat(new Results(output).summary().get("rows_used").asInt(), is(3000));
    try (Stream<Path> files = Files.walk(output)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        assertThat(file.toString(), !Files.readString(file, ISO_8859_1).contains(Broker.PASSWORD));
      }
    }
  }

  @Test
  void aMissingBrokerOrTopicIsRefused() throws IOException {
    Map<String, String> advice =
        Map.of(
            "kafka://127.0.0.1:" + Broker.freePort() + "/t",
            "no broker answers",
            broker.address("absent"),
            "there is no topic");
    for (String input : advice.keySet()) {
      Launcher.Outcome outcome =
          Launcher.run("stats", "--input=" + input, "--output=" + folder.resolve("never"));
      assertThat(
          outcome.err(), allOf(containsString(advice.get(input)), matchesPattern("[^\n]*\n")));
      assertThat(outcome.status(), is(2));
    }
    assertThat(broker.kcat("-L"), not(containsString("absent")));
  }
}
