package dev.wearline.transforms.kafka;

import dev.wearline.transforms.clock.Timekeeper;
import dev.wearline.transforms.message.Message;
import dev.wearline.transforms.reading.SourceElement;
import dev.wearline.transforms.stream.Poll;
import dev.wearline.transforms.stream.Poller;
import dev.wearline.transforms.stream.Progress;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.time.Micros;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads the analyses' histories and then its share of the topic. Each message is fetched and parsed
 * once.
 */
final class TopicPoller implements Poller {
  /**
   * A poll travels as one element, so it takes fewer rows if they are wide or their rejects are
   * long.
   */
  private static final int MOST_VALUES = 10_000_000;

  private static final Logger LOG = LoggerFactory.getLogger(TopicPoller.class);
  private static final int MOST_EXTENSIONS = 2;
  private static final long PROBE_EVERY = Micros.SECOND / 5;
  private static final long COMMIT_EVERY = 2 * Micros.SECOND;
  private static final int ITEM_BITS = 24;

  private final TopicSettings settings;
  private final TopicState state;
  private final Predicate<TopicPartition> isOwn;
  private final Peers peers;

  private final List<SourceElement> elements = new ArrayList<>();
  private final AnalysisIntake.Envelope envelope;
  private final List<AnalysisIntake> intakes = new ArrayList<>();
  private @Nullable Messages messages;
  private @Nullable TopicProbe probe;
  private List<Long> knownEnds;
  private long probedAt;
  private long committedAt;

  TopicPoller(TopicSettings settings, Predicate<TopicPartition> isOwn, TopicState state) {
    this.isOwn = isOwn;
    peers = new Peers(settings.crew(), state);
    this.settings = settings;
    this.state = state;

    envelope = new AnalysisIntake.Envelope(state);
    for (int i = 0; i < state.analyses.size(); i++) {
      intakes.add(
          new AnalysisIntake(
              i,
              settings.intakes().get(i).history(),
              state.analyses.get(i),
              envelope,
              elements::add));
    }
    knownEnds = settings.ends();
  }

  static long now() {
    return System.currentTimeMillis() * 1000;
  }

  @Override
  public Poll next() throws IOException {
    long readBefore = highest(Counts.ROWS_READ);
    long lateBefore = highest(StreamTables.ROWS_LATE);
    Optional<AnalysisIntake> behind =
        intakes.stream().filter(AnalysisIntake::hasHistoryLeft).findFirst();
    if (state.ended) {
      state.analyses.forEach(own -> own.counts.add(Progress.HEARTBEATS_AFTER_END, 1));
    } else if (behind.isPresent()) {
      behind.get().readHistory();
    } else {
      readMessages();
    }
    long read = highest(Counts.ROWS_READ) - readBefore;
    intakes.forEach(AnalysisIntake::flushRows);
    if (read > 0 || state.ended || !elements.isEmpty()) {
      intakes.forEach(AnalysisIntake::reportCounts);
    }
    Poll poll =
        new Poll(List.copyOf(elements), read, highest(StreamTables.ROWS_LATE) - lateBefore, lag());
    elements.clear();
    return poll;
  }

  @Override
  public boolean hasEnded() {
    return state.ended;
  }

  @Override
  public long activity() {
    TopicState.OfAnalysis any = state.analyses.get(0);
    return any.counts.get(Counts.ROWS_READ) + lag() + any.progress.activityOfOthers();
  }

  @Override
  public byte[] save() {
    return state.toBytes();
  }

  @Override
  public void close() throws IOException {
    for (AnalysisIntake intake : intakes) {
      intake.close();
    }
    closeMessages();
    if (probe != null) {
      probe.close();
      probe = null;
    }
  }

  private void closeMessages() {
    if (messages != null) {
      messages.close();
      messages = null;
    }
  }

  /** The analyses count the same rows, so the job's count is the highest and not the sum. */
  private long highest(String count) {
    return state.analyses.stream().mapToLong(own -> own.counts.get(count)).max().orElseThrow();
  }

  private void readMessages() throws IOException {
    if (probe == null) {
      probe = new TopicProbe(settings.topics());
    }
    if (messages == null) {
      LOG.info(
          "Reader {} of {} decodes {}",
          state.reader + 1,
          settings.readers(),
          state.partitions.all());
      messages = new Messages(settings.topics().brokers(), state.partitions, state.offsets);
    }
    try {
      // Each poll makes every lane load its state, so a backlog is taken in longer polls.
      int extensions = 0;
      while (readUntil(now() + settings.pollTime(), messages)
          && lag() > 0
          && extensions < MOST_EXTENSIONS) {
        extensions++;
      }
    } catch (OffsetOutOfRangeException outOfRange) {
      closeMessages();
      long lost = Gaps.pass(state, probe, settings);
      intakes.forEach(intake -> intake.state.counts.add(StreamTables.MESSAGES_LOST, lost));
    }
    look(probe);
    peers.listen();
    intakes.forEach(AnalysisIntake::countRows);
    Set<Integer> paused = settings.stopsAtEnd() ? endPartitions() : new HashSet<>();
    long now = now();
    boolean hasReadAll = paused.size() == state.offsets.length;
    // The readers end together, since Flink cannot resume a source that has ended only in part.
    state.ended = hasReadAll && peers.haveReadAll();
    Timekeeper.Place going =
        settings.stopsAtEnd() ? Timekeeper.Place.BEFORE_A_FIXED_END : Timekeeper.Place.LIVE;
    intakes.forEach(
        intake -> intake.handOn(now, state.ended ? Timekeeper.Place.AT_THE_END : going, lag()));
    peers.tell(hasReadAll, lag(), each -> backlog(each) > 0);
    if (state.ended || (now - committedAt >= COMMIT_EVERY && !probe.isCommitting())) {
      probe.commit(
          state.partitions,
          IntStream.range(0, state.offsets.length).mapToLong(this::readUpTo).toArray());
      committedAt = now;
    }
    if (state.ended) {
      close();
    } else if (messages != null) {
      paused.addAll(tooFarAhead());
      messages.pauseOnly(paused);
    }
  }

  /**
   * A partition is paused only if all analyses want that. Otherwise two analyses could pause every
   * partition between them.
   */
  private Set<Integer> tooFarAhead() {
    Set<Integer> ahead =
        IntStream.range(0, state.offsets.length)
            .boxed()
            .collect(Collectors.toCollection(HashSet::new));
    state.analyses.forEach(
        own -> ahead.retainAll(own.time.clock.tooFarAhead(each -> backlog(each) > 0)));
    return ahead;
  }

  /** Returns whether it was the deadline alone that stopped the reading. */
  private boolean readUntil(long deadline, Messages from) {
    ConsumerRecord<byte[], byte[]> message;
    do {
      message = from.next();
      envelope.readAt = now();
      if (message != null) {
        take(from.place(), message);
      } else if (settings.stopsAtEnd() && lag() == 0 && peers.haveReadAll()) {
        break;
      }
    } while (envelope.readAt < deadline && hasRoom());
    return message != null && hasRoom();
  }

  private boolean hasRoom() {
    long values = 0;
    for (int i = 0; i < intakes.size(); i++) {
      values += intakes.get(i).valuesInPoll();
    }
    return values < MOST_VALUES;
  }

  private void take(int partition, ConsumerRecord<byte[], byte[]> message) {
    long offset = message.offset();
    if (settings.stopsAtEnd() && offset >= settings.ends().get(partition)) {
      return;
    }
    envelope.partition = partition;
    envelope.offset = offset;
    envelope.repeated = state.repeats.isRepeat(partition, message);
    long millis = message.timestamp();
    long timestamp = millis < 0 || millis > Micros.LATEST_MILLIS ? envelope.readAt : millis * 1000;
    for (int i = 0; i < intakes.size(); i++) {
      intakes.get(i).state.progress.noteMessage(timestamp);
    }
    state.decoder.decode(
        new Message(message.topic(), message.key(), message.value(), timestamp),
        offset << ITEM_BITS,
        intakes);
  }

  private Set<Integer> endPartitions() {
    Set<Integer> ended =
        IntStream.range(0, state.offsets.length)
            .filter(each -> backlog(each) == 0)
            .boxed()
            .collect(Collectors.toCollection(HashSet::new));
    intakes.forEach(intake -> ended.forEach(intake.state.time.clock::end));
    return ended;
  }

  /**
   * Asks the brokers whether the topics are still the same, and which partitions are new or
   * drained.
   */
  private void look(TopicProbe brokers) {
    long askedAt = now();
    if (askedAt - probedAt < PROBE_EVERY) {
      return;
    }
    brokers
        .describe()
        .map(topics -> state.partitions.with(topics).only(isOwn))
        .ifPresent(this::cover);
    if (!settings.stopsAtEnd()) {
      Optional<List<Long>> ends = brokers.ends(state.partitions);
      knownEnds = ends.orElse(knownEnds);
      intakes.forEach(
          intake -> intake.state.time.look(askedAt, ends.orElse(List.of()), state.offsets));
    }
    probedAt = now();
  }

  /** A partition that is added after the start lies beyond the end of a run that stops. */
  private void cover(Partitions present) {
    if (present.size() == state.partitions.size()) {
      state.partitions = present;
    } else if (!settings.stopsAtEnd()) {
      closeMessages();
      state.partitions = present;
      state.offsets = Arrays.copyOf(state.offsets, present.size());
      intakes.forEach(intake -> intake.state.time.clock.cover(present.size()));
    }
  }

  private long readUpTo(int each) {
    return settings.stopsAtEnd()
        ? Math.min(state.offsets[each], settings.ends().get(each))
        : state.offsets[each];
  }

  private long backlog(int each) {
    return each < knownEnds.size() ? Math.max(0, knownEnds.get(each) - state.offsets[each]) : 0;
  }

  private long lag() {
    return IntStream.range(0, state.offsets.length).mapToLong(this::backlog).sum();
  }
}
