package dev.wearline.transforms.kafka;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.files.EventRows;
import dev.wearline.transforms.files.LogFiles;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.job.ConfiguredAnalysis;
import dev.wearline.transforms.log.LogEntry;
import dev.wearline.transforms.log.LogSender;
import dev.wearline.transforms.log.LogSpec;
import dev.wearline.transforms.log.Logbook;
import dev.wearline.transforms.order.Batch;
import dev.wearline.transforms.order.Dispatcher;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.reading.ReadingPacker;
import dev.wearline.transforms.reading.SourceElement;
import dev.wearline.transforms.stream.Progress;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.RowBuffer;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Gives one analysis of a live job its log: first the register and all events so far, and then the
 * events that topics bring.
 *
 * <p>It promises no more than the readings have, so an event is late only if the readings' time has
 * passed it.
 */
final class LogFeed implements Closeable {
  private static final Duration WAIT_WITHOUT_READINGS = Duration.ofMillis(500);

  private final ConfiguredAnalysis own;
  private final LogSpec log;
  private final List<EventTopic> topics;
  private final Logbook book;
  private final LogSender sender;
  private final Counts counts;
  private final RowBuffer rows;

  /** Stands in for the readings' sender, if there are none. */
  private final Dispatcher clock;

  private final ReadingPacker triggers;

  private @Nullable Map<String, LogEntry.Registration> register;
  private boolean hasBegun;
  private long latest = Reading.HISTORY_END;

  LogFeed(
      int analysis,
      ConfiguredAnalysis own,
      int lanes,
      @Nullable Unpacker saved,
      Consumer<SourceElement> output) {
    this.own = own;
    log = own.log.orElseThrow();
    topics = log.topics().stream().map(source -> new EventTopic(source, own.run.kafka)).toList();
    book = new Logbook(asset -> register().get(asset), log.settings().until());
    Consumer<Batch> batches = batch -> output.accept(SourceElement.of(analysis, batch));
    sender =
        new LogSender(
            saved == null ? LogSender.dispatcher(lanes) : Dispatcher.unpack(saved), batches);
    clock = saved == null ? ReadingPacker.dispatcher(lanes) : Dispatcher.unpack(saved);
    triggers = new ReadingPacker(clock, batches);
    counts = saved == null ? new Counts() : Counts.unpack(saved);
    rows = new RowBuffer(counts, block -> output.accept(SourceElement.of(analysis, block)));
    if (saved != null) {
      hasBegun = saved.getBoolean();
      latest = saved.getLong();
      book.restore(saved);
      topics.forEach(topic -> topic.restore(saved));
    }
  }

  long rowsRead() {
    return counts.get(Counts.ROWS_READ);
  }

  boolean hasEnded() {
    return sender.dispatcher().watermark() == Batch.END;
  }

  /** Reads and sends what is new. */
  void poll() throws IOException {
    if (hasEnded()) {
      if (!own.hasReadings()) {
        counts.add(Progress.HEARTBEATS_AFTER_END, 1);
        rows.flushWithCounts(LogEntry.SENDER);
      }
      return;
    }
    long before = rowsRead();
    EventRows events = new EventRows(rows);
    boolean isFirst = !hasBegun;
    if (isFirst) {
      LogFiles files = new LogFiles(log, own.workingFolder);
      register = files.readRegister(rows);
      register.values().forEach(sender);
      files.readEvents(events);
      topics.forEach(topic -> topic.readAll(events, rows));
      hasBegun = true;
    } else {
      topics.forEach(
          topic ->
              topic.readNew(own.hasReadings() ? Duration.ZERO : WAIT_WITHOUT_READINGS, events));
    }
    if (isFirst || rowsRead() > before) {
      events.enter(
          log, book, isFirst ? Optional.of(register().values()) : Optional.empty(), this::send);
      rows.flushWithCounts(LogEntry.SENDER);
      handOn();
    }
  }

  /** The readings have promised that nothing before this time will follow. */
  void keepUpWith(long watermark) {
    sender.dispatcher().flush(watermark, sender.output());
  }

  private void handOn() {
    boolean isAll = topics.isEmpty() || own.run.stopAtEnd;
    long complete = isAll ? Batch.END : sender.dispatcher().watermark();
    if (!own.hasReadings()) {
      if (!isAll && latest > Reading.HISTORY_END) {
        // Even a late event must move the time on, by enough for a request for results to follow
        // it.
        complete = Math.max(latest, complete) + 2;
        triggers.trigger(complete - 1);
      }
      triggers.flush(complete);
    }
    keepUpWith(complete);
  }

  private void send(LogEntry entry) {
    if (entry instanceof LogEntry.Event event) {
      latest = Math.max(latest, event.time());
    } else if (entry instanceof LogEntry.Activity activity) {
      latest = Math.max(latest, activity.time());
    }
    sender.accept(entry);
  }

  /**
   * The register is large and does not change, so a resumed job reads it again and no checkpoint
   * holds it.
   */
  private Map<String, LogEntry.Registration> register() {
    if (register == null) {
      try {
        register =
            new LogFiles(
                    new LogSpec(List.of(), log.register(), log.registerOptions(), log.settings()),
                    own.workingFolder)
                .readRegister(new RowBuffer(new Counts(), block -> {}));
      } catch (IOException e) {
        throw new InputException(log.register().get(0), e);
      }
    }
    return register;
  }

  void pack(Packer out) {
    sender.dispatcher().pack(out);
    clock.pack(out);
    counts.pack(out);
    out.putBoolean(hasBegun).putLong(latest);
    (hasEnded() ? new Logbook(asset -> null, 0) : book).pack(out);
    topics.forEach(topic -> topic.pack(out));
  }

  @Override
  public void close() {
    topics.forEach(EventTopic::close);
  }
}
