package dev.wearline.transforms.kafka;

import dev.wearline.transforms.files.PlannedRows;
import dev.wearline.transforms.message.MessageDecoder;
import dev.wearline.transforms.order.Parcel;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.reading.ReadingPacker;
import dev.wearline.transforms.reading.SourceElement;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Rejects;
import dev.wearline.transforms.table.RowBuffer;
import dev.wearline.transforms.time.Micros;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.beam.sdk.io.kafka.KafkaRecord;
import org.apache.beam.sdk.options.PipelineOptions;
import org.jspecify.annotations.Nullable;

/**
 * Reads history and then the topic, a turn at a time: decodes, packs, and says what is complete.
 */
final class TopicTurns implements Closeable, MessageDecoder.Receiver {
  private static final int MOST_HISTORY_ROWS = 200_000;

  /** A turn is one element, so wide rows and long rejects must make it shorter. */
  private static final int MOST_VALUES = 10_000_000;

  private static final int MOST_EXTENSIONS = 2;
  private static final long PROBE_EVERY = Micros.SECOND / 5;
  private static final long LOOK_FOR_PARTITIONS_EVERY = 2 * Micros.SECOND;
  private static final int ITEM_BITS = 24;

  final TopicState state;
  private final TopicSettings settings;
  private final PipelineOptions options;
  private final List<SourceElement> elements = new ArrayList<>();
  private final ReadingPacker readings;
  private final RowBuffer rows;
  private final PlannedRows.Cursor history;
  private @Nullable Messages messages;
  private List<Long> knownEnds;
  private long probedAt;
  private long lookedAt;

  private int partition;
  private long offset;
  private boolean repeated;
  private long readAt;
  private int rowsInTurn;
  private long valuesInTurn;

  TopicTurns(TopicSettings settings, TopicState state, PipelineOptions options) {
    this.settings = settings;
    this.state = state;
    this.options = options;
    readings =
        new ReadingPacker(state.dispatcher, parcel -> elements.add(SourceElement.of(parcel)));
    rows = new RowBuffer(state.counts, block -> elements.add(SourceElement.of(block)));
    history = settings.history.open(state.historySplit, state.historyRow);
    knownEnds = settings.ends;
  }

  static long now() {
    return System.currentTimeMillis() * 1000;
  }

  /** Reads for a moment. The turn has no elements if nothing has changed. */
  Turn next() throws IOException {
    long readBefore = state.counts.get(Counts.ROWS_READ);
    long lateBefore = state.counts.get(StreamTables.ROWS_LATE);
    if (state.ended) {
      rows.count(StreamTables.BEATS_AFTER_END, 1);
    } else if (history.atEnd()) {
      readMessages();
    } else {
      history.readInto(readings::add, rows, MOST_HISTORY_ROWS);
      state.historySplit = history.split();
      state.historyRow = history.row();
      readings.flush(history.atEnd() ? Reading.HISTORY_END : Long.MIN_VALUE);
    }
    long read = state.counts.get(Counts.ROWS_READ) - readBefore;
    rows.flush();
    if (read > 0 || state.ended || !elements.isEmpty()) {
      rows.flushWithCounts("topic");
    }
    Turn turn =
        new Turn(
            List.copyOf(elements),
            read,
            state.counts.get(StreamTables.ROWS_LATE) - lateBefore,
            lag());
    elements.clear();
    return turn;
  }

  private void readMessages() throws IOException {
    if (messages == null) {
      messages = new Messages(settings.address, state.offsets, options);
    }
    Messages from = messages;
    rowsInTurn = 0;
    valuesInTurn = 0;
    // Every turn costs the lanes a visit, so a backlog is taken in longer ones.
    int extensions = 0;
    while (readUntil(now() + settings.turn, from) && lag() > 0 && extensions < MOST_EXTENSIONS) {
      extensions++;
    }
    rows.count(Counts.ROWS_READ, rowsInTurn);
    Arrays.setAll(state.offsets, each -> from.steering().skipGap(each, state.offsets[each]));

    Set<Integer> paused = settings.stopsAtEnd() ? endPartitions() : probe(from);
    long now = now();
    long complete = state.clock.advance(now);
    state.ended = paused.size() == state.offsets.length;
    state.progress.handOn(now, state.ended, state.counts, lag(), complete).ifPresent(rows::add);
    if (state.ended) {
      readings.flush(Parcel.END);
      close();
    } else {
      state.marker.flush(readings, complete, now);
      paused.addAll(state.clock.tooFarAhead(each -> backlog(each) > 0));
      from.steering().pauseOnly(paused);
    }
  }

  /** Returns whether it was the deadline alone that stopped the reading. */
  private boolean readUntil(long deadline, Messages from) throws IOException {
    KafkaRecord<byte[], byte[]> message;
    do {
      message = from.next();
      readAt = now();
      if (message != null) {
        take(message);
      } else if (settings.stopsAtEnd() && lag() == 0) {
        break;
      }
    } while (readAt < deadline && valuesInTurn < MOST_VALUES);
    return message != null && valuesInTurn < MOST_VALUES;
  }

  private void take(KafkaRecord<byte[], byte[]> message) {
    partition = message.getPartition();
    offset = message.getOffset();
    state.offsets[partition] = offset + 1;
    if (settings.stopsAtEnd() && offset >= settings.ends.get(partition)) {
      return;
    }
    repeated = state.repeats.isRepeat(message);
    long millis = message.getTimestamp();
    long timestamp = millis < 0 || millis > Micros.LATEST_MILLIS ? readAt : millis * 1000;
    state.progress.noteMessage(timestamp);
    state.decoder.decode(message.getKV().getValue(), timestamp, offset << ITEM_BITS, this);
  }

  @Override
  public void reading(int item, Reading reading, Supplier<String> text) {
    if (isNew()) {
      if (state.clock.admit(partition, reading.clock(), readAt)) {
        readings.add(reading);
        valuesInTurn += ReadingPacker.valuesOf(reading);
      } else {
        rows.count(StreamTables.ROWS_LATE, 1);
        addReject(item, "the row came later than --maxDelay allows", text.get());
      }
    }
  }

  @Override
  public void reject(int item, String reason, String text) {
    if (isNew()) {
      addReject(item, reason, text);
    }
  }

  /** Counts a row of the present message, and returns false if it was seen before. */
  private boolean isNew() {
    rowsInTurn++;
    if (repeated) {
      rows.count(Counts.ROWS_FILTERED, 1);
      rows.count(StreamTables.ROWS_REPEATED, 1);
    }
    return !repeated;
  }

  private void addReject(int item, String reason, String text) {
    valuesInTurn += (reason.length() + text.length()) / Integer.BYTES;
    Rejects.add(rows, settings.address.topic() + "/" + partition, offset, item, reason, text);
  }

  private Set<Integer> endPartitions() {
    Set<Integer> ended =
        IntStream.range(0, state.offsets.length)
            .filter(each -> backlog(each) == 0)
            .boxed()
            .collect(Collectors.toCollection(HashSet::new));
    ended.forEach(state.clock::end);
    return ended;
  }

  /**
   * Asks the broker which partitions are drained, and whether there are new ones. None ever ends.
   */
  private Set<Integer> probe(Messages from) throws IOException {
    long askedAt = now();
    if (askedAt - probedAt >= PROBE_EVERY) {
      Optional<List<Long>> ends = from.ends();
      knownEnds = ends.orElse(knownEnds);
      IntStream.range(0, ends.map(List::size).orElse(0))
          .filter(each -> backlog(each) == 0)
          .forEach(each -> state.clock.drained(each, askedAt));
      probedAt = now();
    }
    if (askedAt - lookedAt >= LOOK_FOR_PARTITIONS_EVERY) {
      lookedAt = askedAt;
      int count = from.partitionCount();
      if (count > state.offsets.length) {
        state.offsets = Arrays.copyOf(state.offsets, count);
        state.clock.cover(count);
        close();
      }
    }
    return new HashSet<>();
  }

  private long backlog(int each) {
    return each < knownEnds.size() ? Math.max(0, knownEnds.get(each) - state.offsets[each]) : 0;
  }

  private long lag() {
    return IntStream.range(0, state.offsets.length).mapToLong(this::backlog).sum();
  }

  @Override
  public void close() throws IOException {
    history.close();
    if (messages != null) {
      messages.close();
      messages = null;
    }
  }
}
