package dev.wearline.transforms.kafka;

import static java.util.Objects.requireNonNull;

import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.message.MessageDecoder;
import dev.wearline.transforms.message.TopicBinding;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/**
 * Looks at a job's topics and makes its {@link TopicPlan}.
 *
 * @param ways how each analysis decodes the messages
 * @param csvColumns the names for CSV lines without a header; empty to work them out
 * @param startAt the earliest timestamp to read; {@link Instant#MIN} is the start, and {@link
 *     Instant#MAX} the end
 * @param status receives a line whenever planning has to wait
 */
record TopicPlanner(
    InputTopics topics,
    List<ReadOptions> ways,
    List<String> csvColumns,
    Instant startAt,
    boolean stopAtEnd,
    Consumer<String> status) {
  /**
   * So few rows without the asset or the time may be strays. With more, the option is taken to be
   * wrong.
   */
  private static final int FEW_ROWS = 4;

  private static final int MOST_KEPT_WHILE_WAITING = 200;

  /** How far a run without an end looks for a named field before it starts without. */
  private static final int MOST_SEARCHED = 200_000;

  TopicPlan plan() {
    if (ways.stream().anyMatch(ReadOptions::runToFailure)) {
      throw new InputException(
          "--runToFailure needs to know the last row, so it is for files; give it to replay, which sends the marks along");
    }
    Partitions partitions = Partitions.NONE.with(topics.describe());
    try (KafkaConsumer<byte[], byte[]> consumer = Consumers.open(topics.brokers())) {
      List<Long> committed =
          partitions.all().stream().map(consumer.endOffsets(partitions.all())::get).toList();
      List<Long> starts = startsOf(consumer, partitions.all(), committed);
      List<Long> ends = stopAtEnd ? endsOf(partitions, consumer) : List.of();
      Preview preview = new Preview(consumer, partitions.all(), starts);
      MessageDecoder decoder = decoderOf(preview.first());
      search(preview, decoder, stopAtEnd ? ends : committed);
      if (!stopAtEnd && isTooEarly(decoder)) {
        status.accept(
            "Waiting for the first row in "
                + topics.addresses()
                + (decoder.sampleSize() == 0
                    ? decoder.firstFault().map(fault -> "; so far, " + fault).orElse("")
                    : " that has the fields which --asset, --time and --sequence name"));
        preview = new Preview(consumer, partitions.all(), starts);
        decoder = await(preview);
      }
      bindings(decoder)
          .filter(binding -> stopAtEnd || binding.lacksIdentity())
          .forEach(TopicBinding::requireNamed);
      return new TopicPlan(topics, ways, partitions, starts, ends, decoder, preview.keys());
    } catch (KafkaException e) {
      throw topics.brokers().explain(e);
    }
  }

  private List<Long> startsOf(
      KafkaConsumer<byte[], byte[]> consumer, List<TopicPartition> all, List<Long> ends) {
    if (startAt.equals(Instant.MIN)) {
      return all.stream().map(consumer.beginningOffsets(all)::get).toList();
    }
    if (startAt.equals(Instant.MAX)) {
      return ends;
    }
    Map<TopicPartition, OffsetAndTimestamp> found =
        consumer.offsetsForTimes(
            all.stream()
                .collect(
                    Collectors.toMap(each -> each, each -> Math.max(0, startAt.toEpochMilli()))));
    return IntStream.range(0, all.size())
        .mapToObj(
            i ->
                Optional.ofNullable(found.get(all.get(i)))
                    .map(OffsetAndTimestamp::offset)
                    .orElse(ends.get(i)))
        .toList();
  }

  /** An open transaction hides the committed messages behind it, so the ends include it. */
  private List<Long> endsOf(Partitions partitions, KafkaConsumer<byte[], byte[]> consumer) {
    List<Long> ends = topics.brokers().ends(partitions.all());
    Map<TopicPartition, Long> committed = consumer.endOffsets(partitions.all());
    IntStream.range(0, ends.size())
        .filter(i -> requireNonNull(committed.get(partitions.all().get(i))) < ends.get(i))
        .findFirst()
        .ifPresent(
            i ->
                status.accept(
                    "A transaction is open in "
                        + partitions.label(i)
                        + ", so the run ends only once that has been committed or aborted"));
    return ends;
  }

  /** Reads on until there is a row and every named field has come. */
  private void search(Preview preview, MessageDecoder decoder, List<Long> ends) {
    long left = stopAtEnd ? Long.MAX_VALUE : MOST_SEARCHED;
    while (left > 0
        && !preview.hasReached(ends)
        && (decoder.sampleSize() == 0 || bindings(decoder).anyMatch(TopicBinding::lacksNamed))) {
      List<byte[]> more = preview.next(ends);
      more.forEach(decoder::preview);
      left -= more.size();
    }
  }

  private MessageDecoder await(Preview preview) {
    List<byte[]> messages = new ArrayList<>();
    MessageDecoder decoder;
    do {
      messages.subList(0, Math.max(0, messages.size() - MOST_KEPT_WHILE_WAITING)).clear();
      messages.addAll(preview.next(List.of()));
      decoder = decoderOf(messages);
    } while (isTooEarly(decoder));
    return decoder;
  }

  private boolean isTooEarly(MessageDecoder decoder) {
    return decoder.sampleSize() == 0
        || (decoder.sampleSize() <= FEW_ROWS
            && bindings(decoder).anyMatch(TopicBinding::lacksIdentity));
  }

  private MessageDecoder decoderOf(List<byte[]> messages) {
    return MessageDecoder.fromSample(topics.label(), ways, csvColumns, messages);
  }

  private Stream<TopicBinding> bindings(MessageDecoder decoder) {
    return IntStream.range(0, decoder.sampleSize() == 0 ? 0 : ways.size()).mapToObj(decoder::bind);
  }
}
