package dev.wearline.conformance;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Writes logs and fleet files, sends logs to topics, and runs them. */
abstract class WithLogs extends WithBroker {
  static Path write(String ending, String text) throws IOException {
    return Files.writeString(Files.createTempFile(folder, "log ", ending), text);
  }

  static Path table(List<String> lines) throws IOException {
    return write(".csv", String.join("\n", lines) + "\n");
  }

  static Path table(String rows) throws IOException {
    return table(List.of(rows.split(" ")));
  }

  static Results run(String runner, String fleet, String... options) throws IOException {
    return Launcher.job(
        runner,
        folder,
        Stream.concat(Stream.of("run", write(".yaml", fleet).toString()), Stream.of(options))
            .toArray(String[]::new));
  }

  /** Sends the rows of a table as JSON, in the order that they have. */
  static String topicOf(List<String> lines) throws Exception {
    return topicOf(3, lines);
  }

  static String topicOf(int partitions, List<String> lines) throws Exception {
    return broker
        .send(partitions, messagesOf(lines.get(0), lines.subList(1, lines.size())))
        .substring("--input=".length());
  }

  /** Sends further rows to a topic's first partition. */
  static void sendRows(String topic, String header, List<String> rows) throws IOException {
    try (KafkaProducer<String, String> producer = broker.producer()) {
      for (Map.Entry<String, byte[]> message : messagesOf(header, rows)) {
        producer.send(
            new ProducerRecord<>(
                topic.replaceFirst(".*/", ""),
                0,
                message.getKey(),
                new String(message.getValue(), StandardCharsets.UTF_8)));
      }
    }
  }

  private static List<Map.Entry<String, byte[]>> messagesOf(String header, List<String> rows)
      throws IOException {
    String[] names = header.split(",");
    ObjectMapper json = new ObjectMapper();
    List<Map.Entry<String, byte[]>> messages = new ArrayList<>();
    for (String line : rows) {
      String[] cells = line.split(",", -1);
      messages.add(
          Map.entry(
              line,
              json.writeValueAsBytes(
                  IntStream.range(0, names.length)
                      .boxed()
                      .collect(Collectors.toMap(i -> names[i], i -> cells[i])))));
    }
    return messages;
  }

  static void send(String topic, String message) {
    try (KafkaProducer<String, String> producer = broker.producer()) {
      producer.send(new ProducerRecord<>(topic.replaceFirst(".*/", ""), 0, "", message));
    }
  }

  static void assertSameRows(Results live, Results files, boolean allowRepeats) throws IOException {
    for (String analysis : List.of("life", "stats", "fleet")) {
      live.of(analysis).assertEquals(files.of(analysis), allowRepeats);
    }
  }
}
