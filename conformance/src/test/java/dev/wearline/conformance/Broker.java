package dev.wearline.conformance;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/**
 * The real Kafka that {@code wearline broker} starts, with a second port that asks for a password.
 */
final class Broker implements AutoCloseable {
  static final String PASSWORD = "hunter2-secret";

  final int port = freePort();
  final int guardedPort = freePort();
  private final Path folder;
  private Launcher.Running running;

  Broker(Path folder) throws Exception {
    this.folder = folder;
    int controller = freePort();
    Files.write(
        folder.resolve("broker.properties"),
        List.of(
            "listeners=CLIENTS://127.0.0.1:%s,CONTROLLER://127.0.0.1:%s,GUARDED://127.0.0.1:%s"
                .formatted(port, controller, guardedPort),
            "controller.quorum.voters=1@127.0.0.1:" + controller,
            "listener.security.protocol.map=CLIENTS:PLAINTEXT,CONTROLLER:PLAINTEXT,GUARDED:SASL_PLAINTEXT",
            "sasl.enabled.mechanisms=PLAIN",
            "listener.name.guarded.plain.sasl.jaas.config=org.apache.kafka.common.security.plain.PlainLoginModule required user_u=\""
                + PASSWORD
                + "\";"));
    start();
  }

  static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  String address(String topic) {
    return "kafka://127.0.0.1:" + port + "/" + topic;
  }

  /** Replays files to a new topic, and returns the option that reads it. */
  String replay(String input, String... options) throws IOException {
    String topic = address("t" + UUID.randomUUID());
    Launcher.run(
            Stream.concat(Stream.of("replay", input, "--output=" + topic), Stream.of(options))
                .toArray(String[]::new))
        .succeeded();
    return "--input=" + topic;
  }

  KafkaProducer<String, String> producer() {
    return new CheckedProducer<>(port, Map.of(), new StringSerializer());
  }

  /** Sends messages to a new topic, each under its key, and returns the option that reads it. */
  String send(int partitions, List<Map.Entry<String, byte[]>> messages) throws Exception {
    String topic = "t" + UUID.randomUUID();
    String input = create(topic, partitions, Map.of());
    try (KafkaProducer<String, byte[]> producer =
        new CheckedProducer<>(port, Map.of(), new ByteArraySerializer())) {
      messages.forEach(
          message ->
              producer.send(new ProducerRecord<>(topic, message.getKey(), message.getValue())));
    }
    return input;
  }

  /** A producer whose first transaction has begun. */
  KafkaProducer<String, String> transactionalProducer() {
    KafkaProducer<String, String> producer =
        new CheckedProducer<>(
            port,
            Map.of(
                "transactional.id",
                UUID.randomUUID().toString(),
                "transaction.timeout.ms",
                600_000),
            new StringSerializer());
    producer.initTransactions();
    producer.beginTransaction();
    return producer;
  }

  <T> T ask(Function<Admin, KafkaFuture<T>> question) throws Exception {
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", "127.0.0.1:" + port))) {
      return question.apply(admin).get();
    }
  }

  /** Makes a topic, and returns the option that reads it. */
  String create(String topic, int partitions, Map<String, String> settings) throws Exception {
    ask(
        admin ->
            admin
                .createTopics(List.of(new NewTopic(topic, partitions, (short) 1).configs(settings)))
                .all());
    return "--input=" + address(topic);
  }

  /** Deletes each partition's messages before its offset, as retention would. */
  void deleteBefore(String address, List<Long> offsets) throws Exception {
    Map<TopicPartition, RecordsToDelete> before = new HashMap<>();
    offsets.forEach(
        offset ->
            before.put(
                new TopicPartition(address.replaceFirst(".*/", ""), before.size()),
                RecordsToDelete.beforeOffset(offset)));
    ask(admin -> admin.deleteRecords(before).all());
  }

  /** Runs kcat against the broker. */
  String kcat(String... arguments) throws IOException {
    assumeTrue(Files.exists(Path.of("/usr/bin/kcat")), "no kcat; install the package kcat");
    String[] all =
        Stream.concat(Stream.of("-b", "127.0.0.1:" + port), Stream.of(arguments))
            .toArray(String[]::new);
    return Launcher.runIn(folder, Path.of("/usr/bin/kcat"), all).succeeded().out();
  }

  void restart() throws Exception {
    running.process().destroy();
    running.outcome();
    start();
  }

  @Override
  public void close() {
    running.close();
  }

  private void start() throws Exception {
    running =
        Launcher.start(
            "broker",
            "--port=" + port,
            "--partitions=4",
            "--dataDir=" + folder.resolve("kafka"),
            "--brokerConfig=" + folder.resolve("broker.properties"));
    running.await("the broker", () -> running.printed().contains("is ready"));
  }
}
