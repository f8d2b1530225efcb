package dev.wearline.replay.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.job.Registry;
import dev.wearline.transforms.kafka.Consumers;
import dev.wearline.transforms.kafka.KafkaAddress;
import dev.wearline.transforms.kafka.WriteTopics;
import dev.wearline.transforms.stream.Progress;
import dev.wearline.transforms.table.Plurals;
import dev.wearline.transforms.table.Rejects;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.RowJson;
import dev.wearline.transforms.table.Table;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Reads the topics of a run's tables, and of its summary, from their start. */
public final class ResultTopics implements Closeable {
  private static final Duration POLL = Duration.ofMillis(200);
  private static final ObjectMapper JSON = new ObjectMapper();

  private final KafkaAddress prefix;
  private final List<Table> known;
  private final Map<String, Table> tables = new LinkedHashMap<>();
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final TopicFollower follower;
  private final Map<TopicPartition, Long> ends;
  private Map<String, Object> summary = Map.of();

  /** Receives a row and the offset of its message. */
  public interface Receiver {
    void accept(Row row, long offset) throws IOException;
  }

  /** Takes those of the tables that have a topic, and refuses a prefix that has none. */
  public ResultTopics(KafkaAddress prefix, List<Table> known) {
    this.prefix = prefix;
    this.known = known;
    Set<String> existing = prefix.allTopics();
    known.stream()
        .filter(table -> existing.contains(prefix.topicOf(table.name())))
        .forEach(table -> tables.putIfAbsent(prefix.topicOf(table.name()), table));
    if (tables.isEmpty()) {
      throw new InputException(
          "there are no topics of results under "
              + prefix
              + "; give the address that the job had as its --output");
    }
    tables.put(prefix.topicOf(Rejects.TABLE.name()), Rejects.TABLE);
    consumer = Consumers.open(prefix);
    try {
      follower =
          new TopicFollower(
              consumer,
              Stream.concat(
                      tables.keySet().stream(), Stream.of(prefix.topicOf(WriteTopics.SUMMARY)))
                  .filter(existing::contains)
                  .toList());
      Set<TopicPartition> partitions = Set.copyOf(consumer.assignment());
      ends = new HashMap<>(consumer.endOffsets(partitions));
      partitions.forEach(this::chooseShape);
      consumer.resume(partitions);
    } catch (KafkaException e) {
      consumer.close();
      throw prefix.explain(e);
    }
  }

  public List<Table> tables() {
    return List.copyOf(tables.values());
  }

  /** The latest summary that the job has published, or an empty map. */
  public Map<String, Object> summary() {
    return summary;
  }

  /** A line for each table of results that lacks rows. */
  public List<String> warnings() {
    return follower.gone().entrySet().stream()
        .filter(
            topic ->
                tables.containsKey(topic.getKey())
                    && !Progress.TABLE.equals(tables.get(topic.getKey())))
        .map(
            topic ->
                "rows are missing, since the broker has deleted "
                    + Plurals.count(topic.getValue(), "message")
                    + " of topic "
                    + topic.getKey())
        .toList();
  }

  /** A summary with more notes. */
  public static Map<String, Object> withNotes(Map<String, Object> summary, List<String> notes) {
    Map<String, Object> noted = new LinkedHashMap<>(summary);
    if (!notes.isEmpty()) {
      List<?> own = summary.get("notes") instanceof List<?> list ? list : List.of();
      noted.put("notes", Stream.concat(own.stream(), notes.stream()).distinct().toList());
    }
    return noted;
  }

  /** Takes what the topics hold now as the end to catch up with. */
  public void extendToPresent() {
    follower.lookForPartitions();
    ends.putAll(consumer.endOffsets(consumer.assignment()));
  }

  /** Whether all that the topics held at the start has been read. */
  public boolean isCaughtUp() {
    try {
      ends.entrySet().removeIf(end -> consumer.position(end.getKey()) >= end.getValue());
    } catch (KafkaException e) {
      throw prefix.explain(e);
    }
    return ends.isEmpty();
  }

  /**
   * Passes on what comes within a moment. A message that is no row of its table comes as a reject.
   */
  public void poll(Receiver rows) throws IOException {
    for (ConsumerRecord<byte[], byte[]> message : follower.poll()) {
      Table table = tables.get(message.topic());
      byte[] value = Objects.requireNonNullElse(message.value(), new byte[0]);
      Row row;
      try {
        if (table == null) {
          summary = JSON.readerForMapOf(Object.class).readValue(value);
          continue;
        }
        // A topic that was empty at the start shows only now which table it holds.
        row = RowJson.parse(shapeOf(message.topic(), value).orElse(table), value);
      } catch (IOException notARow) {
        row =
            Rejects.row(
                message.topic() + "/" + message.partition(),
                message.offset(),
                0,
                "the message is not a row of results",
                new String(value, UTF_8));
      }
      rows.accept(row, message.offset());
    }
  }

  @Override
  public void close() {
    consumer.close();
  }

  /** Where several tables share a name, the topic's first message tells which of them it holds. */
  private void chooseShape(TopicPartition partition) {
    long start = consumer.position(partition);
    if (shapes(partition.topic()).size() < 2) {
      return;
    }
    consumer.pause(consumer.assignment());
    consumer.resume(List.of(partition));
    while (consumer.position(partition) == start && start < ends.getOrDefault(partition, 0L)) {
      consumer.poll(POLL).records(partition).stream()
          .limit(1)
          .forEach(
              first ->
                  shapeOf(partition.topic(), first.value())
                      .ifPresent(table -> tables.put(partition.topic(), table)));
    }
    consumer.seek(partition, start);
  }

  private List<Table> shapes(String topic) {
    return known.stream().filter(table -> prefix.topicOf(table.name()).equals(topic)).toList();
  }

  /**
   * Of several tables with the topic's name, the one that has most of the message's fields, and
   * then the first.
   */
  private Optional<Table> shapeOf(String topic, byte @Nullable [] message) {
    List<Table> shapes = shapes(topic).stream().distinct().toList();
    Optional<Table> best = Optional.empty();
    for (int i = 0; message != null && shapes.size() > 1 && i < shapes.size(); i++) {
      if (fieldsIn(shapes.get(i), message)
          > best.map(table -> fieldsIn(table, message)).orElse(0L)) {
        best = Optional.of(shapes.get(i));
      }
    }
    return best;
  }

  /** It is 0 unless the message is a row of the table. */
  private static long fieldsIn(Table table, byte[] message) {
    try {
      RowJson.parse(table, message);
      return table.columnNames().stream().filter(JSON.readTree(message)::has).count();
    } catch (IOException otherColumns) {
      return 0;
    }
  }

  /** The analyses of a fleet file that have topics under this prefix. */
  public static List<String> sectionsUnder(KafkaAddress prefix) {
    Set<String> existing = prefix.allTopics();
    return Registry.analyses().keySet().stream()
        .filter(name -> existing.contains(prefix.under(name).topicOf(WriteTopics.SUMMARY)))
        .toList();
  }

  /** Whether an analysis's own command has written topics under this prefix. */
  public static boolean existUnder(KafkaAddress prefix) {
    return prefix.allTopics().contains(prefix.topicOf(WriteTopics.SUMMARY));
  }
}
