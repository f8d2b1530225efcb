package dev.wearline.transforms.kafka;

import static java.util.Objects.requireNonNull;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.files.EventRows;
import dev.wearline.transforms.input.Flaw;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.job.KafkaOptions;
import dev.wearline.transforms.log.EventSource;
import dev.wearline.transforms.log.LogCounts;
import dev.wearline.transforms.message.Message;
import dev.wearline.transforms.message.MessageDecoder;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.table.RowBuffer;
import java.io.Closeable;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Reads a topic of events from its start. Events are few, so it needs no thread of its own and
 * keeps no clock.
 */
final class EventTopic implements Closeable {
  private static final int SAMPLE_MESSAGES = 200;
  private static final Duration PATIENCE = Duration.ofMillis(200);

  private final EventSource source;
  private final KafkaAddress address;

  /** The next offset of each partition. */
  private final List<Long> offsets = new ArrayList<>();

  private @Nullable MessageDecoder decoder;
  private @Nullable KafkaConsumer<byte[], byte[]> consumer;

  EventTopic(EventSource source, KafkaOptions options) {
    this.source = source;
    address = KafkaAddress.parse(source.inputs().get(0), options);
  }

  /** Refuses a missing topic or column, without waiting for a message. */
  TopicPlan check() {
    return new TopicPlanner(
            InputTopics.of(address),
            List.of(source.options()),
            List.of(),
            Instant.MIN,
            true,
            line -> {})
        .plan();
  }

  /** Reads all that has been committed so far. */
  void readAll(EventRows into, RowBuffer rows) {
    close();
    offsets.clear();
    decoder = null;
    try {
      KafkaConsumer<byte[], byte[]> from = Consumers.open(address);
      consumer = from;
      List<TopicPartition> partitions =
          Consumers.partitions(address.topic(), from.partitionsFor(address.topic()).size());
      Map<TopicPartition, Long> starts = from.beginningOffsets(partitions);
      partitions.forEach(each -> offsets.add(requireNonNull(starts.get(each))));
      if (offsets.stream().anyMatch(offset -> offset > 0)) {
        rows.count(
            LogCounts.warning(
                "the broker has deleted the oldest events of "
                    + address
                    + "; set from under watched to the time since which none is missing"),
            1);
      }
      assign(from);
      Map<TopicPartition, Long> ends = from.endOffsets(partitions);
      while (partitions.stream()
          .anyMatch(each -> from.position(each) < requireNonNull(ends.get(each)))) {
        decode(from.poll(PATIENCE), into);
      }
    } catch (KafkaException e) {
      throw address.explain(e);
    }
  }

  /** Reads what has come since. Brokers may be away for a while, and then nothing comes. */
  void readNew(Duration wait, EventRows into) {
    if (consumer == null) {
      consumer = Consumers.open(address);
      assign(consumer);
    }
    try {
      int partitions = consumer.partitionsFor(address.topic(), PATIENCE).size();
      if (partitions > offsets.size()) {
        offsets.addAll(Collections.nCopies(partitions - offsets.size(), 0L));
        assign(consumer);
      }
      decode(consumer.poll(wait), into);
    } catch (OffsetOutOfRangeException e) {
      throw new InputException(
          "events of "
              + address
              + " were deleted before the job read them, so its lives would be wrong.\nStart a new job with a new --checkpointDir and --output.");
    } catch (org.apache.kafka.common.errors.TimeoutException brokersAreAway) {
      // The next poll asks again.
    }
  }

  private void assign(KafkaConsumer<byte[], byte[]> to) {
    List<TopicPartition> partitions = Consumers.partitions(address.topic(), offsets.size());
    to.assign(partitions);
    partitions.forEach(each -> to.seek(each, offsets.get(each.partition())));
  }

  private void decode(ConsumerRecords<byte[], byte[]> fetched, EventRows into) {
    List<ConsumerRecord<byte[], byte[]>> messages = new ArrayList<>();
    fetched.forEach(messages::add);
    for (ConsumerRecord<byte[], byte[]> message : messages) {
      if (decoder == null || decoder.sampleSize() == 0) {
        decoder =
            decoderOf(
                messages.stream()
                    .map(ConsumerRecord::value)
                    .filter(Objects::nonNull)
                    .limit(SAMPLE_MESSAGES)
                    .toList());
      }
      decoder.decode(
          new Message(
              message.topic(),
              message.key(),
              message.value(),
              Math.max(0, message.timestamp()) * 1000),
          message.offset(),
          List.of(
              new Rows(
                  source, message.topic() + "/" + message.partition(), message.offset(), into)));
      offsets.set(message.partition(), message.offset() + 1);
    }
  }

  private MessageDecoder decoderOf(List<byte[]> sample) {
    Packer out = new Packer();
    MessageDecoder.fromSample(label(), List.of(source.options()), List.of(), sample).pack(out);
    return unpackDecoder(new Unpacker(out.toBytes()));
  }

  /** Unpacking binds the roles. If that fails, rows are rejected until one fits. */
  private MessageDecoder unpackDecoder(Unpacker in) {
    return MessageDecoder.unpack(label(), List.of(source.options()), in, TopicState.VERSION);
  }

  private String label() {
    return "topic " + address.topic();
  }

  void pack(Packer out) {
    out.putAll(offsets, (offset, to) -> to.putLong(offset)).putBoolean(decoder != null);
    if (decoder != null) {
      decoder.pack(out);
    }
  }

  void restore(Unpacker in) {
    offsets.addAll(in.getAll(Unpacker::getLong));
    decoder = in.getBoolean() ? unpackDecoder(in) : null;
  }

  @Override
  public void close() {
    if (consumer != null) {
      consumer.close(Duration.ZERO);
      consumer = null;
    }
  }

  /** Receives the rows of one message. */
  private record Rows(EventSource source, String partition, long offset, EventRows into)
      implements MessageDecoder.Receiver {
    @Override
    public void reading(int item, Reading reading, Supplier<String> text) {
      into.add(source, reading, partition, offset, item);
    }

    @Override
    public void reject(int item, String reason, String text) {
      into.reject(partition, offset, item, reason, text);
    }

    @Override
    public void flaw(Flaw flaw, long order) {
      into.flaw(flaw, partition, offset, order);
    }

    @Override
    public void filter(boolean byCondition) {
      into.filter(byCondition);
    }

    @Override
    public void skippedValue() {
      // Options name every field that an event is read from, so none of those is ever skipped.
    }
  }
}
