package dev.wearline.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wearline.transforms.kafka.KafkaAddress;
import dev.wearline.transforms.kafka.WriteTopics;
import dev.wearline.transforms.mongo.MongoAddress;
import dev.wearline.transforms.mongo.WriteCollections;
import dev.wearline.transforms.table.RowBlock;
import dev.wearline.transforms.table.Table;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PDone;

/** A server that receives tables: Kafka topics under a prefix, or a MongoDB database. */
public interface Destination {
  /** Refuses a server that cannot be reached, before the run. */
  void prepare(List<Table> tables);

  PTransform<PCollection<RowBlock>, PDone> sink(List<Table> tables, boolean inputEnds);

  void send(List<RowBlock> blocks) throws IOException;

  void publishSummary(String json);

  static boolean isOne(String name) {
    return KafkaAddress.isOne(name) || MongoAddress.isOne(name);
  }

  static Destination of(String name, Function<String, KafkaAddress> topics) {
    return KafkaAddress.isOne(name)
        ? new Topics(topics.apply(name))
        : new Database(MongoAddress.parse(name));
  }

  /** An output as it may be shown and stored, without a password. */
  static String shown(String name) {
    return MongoAddress.isOne(name) ? MongoAddress.parse(name).toString() : name;
  }

  /** The topics under a prefix. */
  record Topics(KafkaAddress prefix) implements Destination {
    @Override
    public void prepare(List<Table> tables) {
      prefix.create(
          Stream.concat(tables.stream().map(Table::name), Stream.of(WriteTopics.SUMMARY))
              .map(prefix::topicOf)
              .toList(),
          Optional.empty());
    }

    @Override
    public void send(List<RowBlock> blocks) throws IOException {
      WriteTopics.send(prefix, blocks);
    }

    @Override
    public WriteTopics sink(List<Table> tables, boolean inputEnds) {
      return WriteTopics.to(prefix, tables);
    }

    @Override
    public void publishSummary(String json) {
      WriteTopics.publishSummary(prefix, json.getBytes(UTF_8));
    }
  }

  /** The collections of a database. */
  record Database(MongoAddress address) implements Destination {
    @Override
    public void prepare(List<Table> tables) {
      address.check();
    }

    @Override
    public void send(List<RowBlock> blocks) throws IOException {
      WriteCollections.send(address, blocks);
    }

    @Override
    public WriteCollections sink(List<Table> tables, boolean inputEnds) {
      WriteCollections all = WriteCollections.to(address, tables);
      return inputEnds ? all.withFinalRowsOnly() : all;
    }

    @Override
    public void publishSummary(String json) {
      address.writeSummary(json);
    }
  }
}
