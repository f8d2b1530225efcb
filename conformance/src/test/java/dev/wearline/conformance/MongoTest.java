package dev.wearline.conformance;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import com.mongodb.client.MongoCollection;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.bson.Document;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** MongoDB as an output, against a real server. */
class MongoTest extends WithBroker {
  private static final String DISKS = "--input=testdata/disks";

  private static Mongo mongo;

  @BeforeAll
  static void startServer() throws Exception {
    mongo = new Mongo(folder);
  }

  @AfterAll
  static void stopServer() {
    if (mongo != null) {
      mongo.close();
    }
  }

  private static Launcher.Outcome statsTo(String address) throws IOException {
    Launcher.Outcome outcome = Launcher.run("stats", DISKS, "--output=" + address);
    assertThat(outcome.out() + outcome.err(), not(containsString("hunter2")));
    return outcome;
  }

  @Test
  void aRerunAddsNoDuplicates() throws IOException {
    Results expected = Launcher.job("direct", folder, "stats", DISKS);
    for (String runner : List.of("direct", "flink")) {
      Launcher.startJob(runner, mongo.address("writer"), "stats", DISKS).outcome().succeeded();
    }

    MongoCollection<Document> rates = mongo.database().getCollection("rates");
    assertThat(rates.countDocuments(), is((long) expected.table("rates").size()));
    Map<String, String> first = expected.table("rates").get(0);
    Document found =
        rates
            .find(
                new Document("cohort", first.get("cohort"))
                    .append("ts", Instant.parse(first.get("ts"))))
            .first();
    assertThat(found.getDouble("afr_high"), is(Double.parseDouble(first.get("afr_high"))));
  }

  @Test
  void aUserWhoMayNotWriteIsRefusedBeforeTheWork() throws IOException {
    statsTo(mongo.address("reader")).refused("does not allow writing");
    statsTo("mongodb://127.0.0.1:" + mongo.port + "/fleet").refused("does not allow writing");
    statsTo(mongo.address("nobody")).refused("refused the user or password");
  }

  @Test
  void eachFaultOfAnAddressIsNamed() throws IOException {
    statsTo(mongo.address("writer") + ".prod").refused("has a dot in the database's name");
    statsTo(mongo.address("writer").replace("mongo-", "mongo@")).refused("write @ as %40");
    // A name with so long a label is refused by the resolver itself, which asks no server.
    statsTo("mongodb://" + "x".repeat(70) + ".invalid/fleet").refused("not known to DNS");
  }

  @Test
  void aServerThatFallsSilentIsNotWaitedForWithoutEnd() throws IOException {
    try (Relay relay = new Relay(mongo.port, chunk -> chunk.contains("updates") ? "" : chunk)) {
      statsTo(mongo.address("writer").replace(":" + mongo.port, ":" + relay.port()))
          .refused("does not answer");
    }
  }

  @Test
  void sparksCheckpointHoldsNoPasswordAndAResumedJobStillWrites() throws Exception {
    String topic = "t" + UUID.randomUUID();
    Path checkpoints = folder.resolve("checkpoints");
    String[] job = {
      "anomalies",
      broker.create(topic, 1, Map.of()),
      "--asset=asset",
      "--time=ts",
      "--maxDelay=0",
      "--checkpointDir=" + checkpoints
    };
    for (int start = 0; start < 2; start++) {
      long before = mongo.database().getCollection("flags").countDocuments();
      try (KafkaProducer<String, String> producer = broker.producer()) {
        for (int second = 10; second < 30; second++) {
          producer.send(
              new ProducerRecord<>(
                  topic,
                  "{\"asset\":\"P1\",\"ts\":\"2024-01-01T00:0%s:%sZ\",\"heat\":%s}"
                      .formatted(start, second, second % 7)));
        }
      }
      try (Launcher.Running running = Launcher.startJob("spark", mongo.address("writer"), job)) {
        running.await(
            "new rows",
            () -> mongo.database().getCollection("flags").countDocuments() > before + 5);
        running.process().destroy();
        Secrets.assertNowhere(Mongo.PASSWORD, running.outcome().err(), checkpoints);
      }
    }
  }
}
