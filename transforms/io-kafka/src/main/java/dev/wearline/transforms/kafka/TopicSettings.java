package dev.wearline.transforms.kafka;

import dev.wearline.transforms.clock.ClockRules;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.files.PlannedRows;
import dev.wearline.transforms.message.MessageDecoder;
import dev.wearline.transforms.stream.Crew;
import dev.wearline.transforms.stream.Poller;
import java.io.Serializable;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * All that a worker needs to poll a topic.
 *
 * @param starts each partition's first offset
 * @param ends the offsets at which to stop; empty if the run goes on
 * @param decoder the packed {@link MessageDecoder} that has seen the topic's first messages
 * @param pollTime the microseconds for which rows gather into blocks
 */
@SuppressWarnings("ArrayRecordComponent") // Settings are never compared.
record TopicSettings(
    InputTopics topics,
    Partitions partitions,
    List<Long> starts,
    List<Long> ends,
    byte[] decoder,
    int lanes,
    long pollTime,
    List<Intake> intakes,
    Crew crew)
    implements Poller.Recipe {

  /**
   * How one analysis takes the topic.
   *
   * @param history gives the rows that go before the topic; it is not called once they are read
   */
  record Intake(ReadOptions options, History history, ClockRules rules) implements Serializable {}

  interface History extends Supplier<PlannedRows>, Serializable {}

  boolean stopsAtEnd() {
    return !ends.isEmpty();
  }

  List<ReadOptions> ways() {
    return intakes.stream().map(Intake::options).toList();
  }

  @Override
  public int readers() {
    return crew.readers();
  }

  @Override
  public Poller open(int reader, byte @Nullable [] saved) {
    TopicSettings own = shareOf(reader);
    long now = TopicPoller.now();
    return new TopicPoller(
        own,
        readBy(reader),
        saved == null
            ? TopicState.start(own, reader, now)
            : TopicState.restore(own, reader, saved, now));
  }

  /**
   * Partitions go to the readers in turn. One that is added later goes on from those that its topic
   * had at the start, so every reader finds the same owner for it.
   */
  private Predicate<TopicPartition> readBy(int reader) {
    List<String> topicByPlace = partitions.all().stream().map(TopicPartition::topic).toList();
    return each -> (topicByPlace.indexOf(each.topic()) + each.partition()) % readers() == reader;
  }

  /** The settings with only one reader's partitions. */
  private TopicSettings shareOf(int reader) {
    Partitions own = partitions.only(readBy(reader));
    List<Integer> places = own.all().stream().map(partitions.all()::indexOf).toList();
    return new TopicSettings(
        topics,
        own,
        places.stream().map(starts::get).toList(),
        stopsAtEnd() ? places.stream().map(ends::get).toList() : ends,
        decoder,
        lanes,
        pollTime,
        intakes,
        crew);
  }
}
