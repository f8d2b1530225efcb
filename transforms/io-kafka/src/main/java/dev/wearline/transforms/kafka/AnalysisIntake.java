package dev.wearline.transforms.kafka;

import dev.wearline.transforms.clock.Timekeeper;
import dev.wearline.transforms.clock.TopicClock;
import dev.wearline.transforms.files.PlannedRows;
import dev.wearline.transforms.files.RowReport;
import dev.wearline.transforms.input.Flaw;
import dev.wearline.transforms.message.MessageDecoder;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.reading.ReadingPacker;
import dev.wearline.transforms.reading.SourceElement;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Rejects;
import dev.wearline.transforms.table.RowBuffer;
import dev.wearline.transforms.time.Durations;
import java.io.Closeable;
import java.io.IOException;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Takes a topic's decoded rows for one analysis: packs its readings, and writes its rejects. */
final class AnalysisIntake implements MessageDecoder.Receiver, Closeable {
  private static final int MOST_HISTORY_ROWS = 200_000;

  final TopicState.OfAnalysis state;

  private final Envelope message;
  private final ReadingPacker readings;
  private final RowBuffer rows;
  private final PlannedRows.Cursor history;
  private final RowReport report;
  private int rowsInPoll;
  private long valuesInPoll;

  /** What is known of the message that is being decoded. */
  static final class Envelope {
    /** The partition's place in {@link Partitions}. */
    int partition;

    long offset;
    boolean repeated;
    long readAt;
    final TopicState source;

    Envelope(TopicState source) {
      this.source = source;
    }
  }

  AnalysisIntake(
      int analysis,
      TopicSettings.History earlier,
      TopicState.OfAnalysis state,
      Envelope message,
      Consumer<SourceElement> output) {
    this.state = state;
    this.message = message;
    readings =
        new ReadingPacker(
            state.dispatcher, batch -> output.accept(SourceElement.of(analysis, batch)));
    rows = new RowBuffer(state.counts, block -> output.accept(SourceElement.of(analysis, block)));
    report = new RowReport(rows);
    // The first reader reads the history. Once that is done, its files may change or go without
    // harm.
    history =
        message.source.reader > 0 || state.dispatcher.watermark() >= Reading.HISTORY_END
            ? PlannedRows.NONE.open(0, 0)
            : earlier.get().open(state.historySplit, state.historyRow);
  }

  boolean hasHistoryLeft() {
    return !history.atEnd();
  }

  void readHistory() throws IOException {
    history.readInto(readings::add, rows, MOST_HISTORY_ROWS);
    state.historySplit = history.split();
    state.historyRow = history.row();
    readings.flush(history.atEnd() ? Reading.HISTORY_END : Long.MIN_VALUE);
  }

  /** A measure of the room that the present poll's rows take. */
  long valuesInPoll() {
    return valuesInPoll;
  }

  /** Counts the rows that were taken since the last call. */
  void countRows() {
    rows.count(Counts.ROWS_READ, rowsInPoll);
    rowsInPoll = 0;
  }

  /** Hands on the messages that were taken since the last call, and says what is complete. */
  void handOn(long now, Timekeeper.Place place, long lag) {
    valuesInPoll = 0;
    long complete =
        state.time.handOn(
            now,
            place,
            readings,
            offsets -> WrongClocks.note(offsets, message.source.reader, state.counts));
    state
        .progress
        .handOn(now, place == Timekeeper.Place.AT_THE_END, state.counts, lag, complete)
        .filter(row -> message.source.reader == 0)
        .ifPresent(rows::add);
  }

  /** Emits the rows that are waiting. */
  void flushRows() {
    rows.flush();
  }

  void reportCounts() {
    rows.flushWithCounts(message.source.reader == 0 ? "topic" : "topic/" + message.source.reader);
  }

  @Override
  public void reading(int item, Reading reading, Supplier<String> text) {
    if (isNew()) {
      long needed = state.time.take(message.partition, reading, message.readAt, readings);
      if (needed == TopicClock.KEPT) {
        valuesInPoll += ReadingPacker.valuesOf(reading);
        for (int i = 0; i < reading.flaws().size(); i++) {
          flaw(reading.flaws().get(i), reading.position());
        }
        if (reading.failed()) {
          report.failure();
        }
      } else {
        rows.count(StreamTables.ROWS_LATE, 1);

        addReject(
            item,
            "the row came later than --maxDelay allows; --maxDelay="
                + Durations.atLeast(needed)
                + " would have kept it",
            text.get());
      }
    }
  }

  @Override
  public void reject(int item, String reason, String text) {
    if (isNew()) {
      addReject(item, reason, text);
    }
  }

  @Override
  public void flaw(Flaw flaw, long order) {
    if (!message.repeated) {
      report.flaw(flaw, message.source.partitions.label(message.partition), message.offset, order);
    }
  }

  @Override
  public void filter(boolean byCondition) {
    if (isNew()) {
      report.filter(byCondition);
    }
  }

  @Override
  public void skippedValue() {
    if (!message.repeated) {
      rows.count(StreamTables.VALUES_SKIPPED, 1);
    }
  }

  @Override
  public void close() throws IOException {
    history.close();
  }

  /** Counts a row of the present message, and returns false if it was seen before. */
  private boolean isNew() {
    rowsInPoll++;
    if (message.repeated) {
      rows.count(Counts.ROWS_FILTERED, 1);
      rows.count(StreamTables.ROWS_REPEATED, 1);
    }
    return !message.repeated;
  }

  private void addReject(int item, String reason, String text) {
    valuesInPoll += (reason.length() + text.length()) / Integer.BYTES;
    Rejects.add(
        rows,
        message.source.partitions.label(message.partition),
        message.offset,
        item,
        reason,
        text);
  }
}
