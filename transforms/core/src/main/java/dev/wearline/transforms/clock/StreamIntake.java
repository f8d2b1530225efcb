package dev.wearline.transforms.clock;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.order.Dispatcher;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.reading.ReadingPacker;
import dev.wearline.transforms.reading.SourceElement;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Rejects;
import dev.wearline.transforms.table.RowBuffer;
import dev.wearline.transforms.time.Durations;
import dev.wearline.transforms.time.Micros;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes the readings of a user's own stream as a topic's reader takes those of one partition. */
final class StreamIntake {
  private static final int VERSION = 1;
  private static final String SOURCE = "stream";

  /** Running results follow the last reading within this time. */
  private static final long TIME_TO_REPORT = 2 * Micros.SECOND;

  private final ClockRules rules;
  private final Timekeeper time;
  private final Dispatcher dispatcher;
  private final Counts counts;
  private final ReadingPacker feed;
  private final RowBuffer rows;
  private long heardAt;

  /** Goes on from what {@link #toBytes} gave, or starts anew if that is null. */
  StreamIntake(
      ClockRules rules, int lanes, byte @Nullable [] saved, Consumer<SourceElement> output) {
    this.rules = rules;
    time = new Timekeeper(rules, lanes, 0, 1);
    if (saved == null) {
      dispatcher = ReadingPacker.dispatcher(lanes);
      counts = new Counts();
      time.clock.cover(1);
    } else {
      Unpacker in = new Unpacker(saved).expectVersion(VERSION, "The state of a stream");
      dispatcher = Dispatcher.unpack(in);
      counts = Counts.unpack(in);
      heardAt = in.getLong();
      time.restore(in, false);
      time.clock.restoreAssets(in);
    }
    feed = new ReadingPacker(dispatcher, batch -> output.accept(SourceElement.of(0, batch)));
    rows = new RowBuffer(counts, block -> output.accept(SourceElement.of(0, block)));
  }

  void handOn(Iterable<Reading> readings, long now) {
    boolean any = take(readings, now);
    time.look(now, List.of(0L), new long[1]);
    time.handOn(now, Timekeeper.Place.LIVE, feed, offsets -> {});
    if (any) {
      rows.flushWithCounts(SOURCE);
    }
  }

  void end(Iterable<Reading> readings) {
    take(readings, heardAt == 0 ? System.currentTimeMillis() * 1000 : heardAt);
    time.clock.end(0);
    time.handOn(heardAt, Timekeeper.Place.AT_THE_END, feed, offsets -> {});
    rows.flushWithCounts(SOURCE);
  }

  /** Whether the wall clock may still make something fall due. */
  boolean isWaiting(long now) {
    return now - heardAt - TIME_TO_REPORT < (rules.byAsset() ? rules.maxDelay() : 0);
  }

  byte[] toBytes() {
    Packer out = new Packer().putByte(VERSION);
    dispatcher.pack(out);
    counts.pack(out);
    time.pack(out.putLong(heardAt));
    time.clock.packAssets(out);
    return out.toBytes();
  }

  /** A runner may reorder the elements that come together, so they are sorted first. */
  private boolean take(Iterable<Reading> readings, long now) {
    List<Reading> sorted = new ArrayList<>();
    readings.forEach(sorted::add);
    sorted.sort(Reading.ORDER);
    for (Reading reading : sorted) {
      heardAt = now;
      if (reading.isHistory()) {
        reject(reading, "history cannot come in a stream");
      } else {
        long needed = time.take(0, reading, now, feed);
        if (needed != TopicClock.KEPT) {
          reject(
              reading,
              "the reading came too late; a maxDelay of "
                  + Durations.atLeast(needed)
                  + " would have kept it");
        }
      }
      rows.count(Counts.ROWS_READ, 1);
    }
    return !sorted.isEmpty();
  }

  private void reject(Reading reading, String reason) {
    Rejects.add(rows, SOURCE, counts.get(Counts.ROWS_READ), reason, reading.toString());
  }
}
