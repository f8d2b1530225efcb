package dev.wearline.transforms.files;

import dev.wearline.transforms.decode.OddHours;
import dev.wearline.transforms.decode.RowDecoder;
import dev.wearline.transforms.formats.RecordReader;
import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.time.Micros;
import dev.wearline.transforms.time.WorkMeter;
import java.io.Closeable;
import java.io.IOException;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Decodes the rows of a split, one by one. */
final class SplitReader implements Closeable {
  private static final int ROWS_PER_REPORT = 4096;

  private final Split split;
  private final RecordReader records;
  private final String stem;
  private final RowDecoder decoder;
  private final RowDecoder identities;
  private final SplitReader leader;
  private final OddHours hours;
  private long row;
  private boolean isMetered;
  private long meteredBytes;
  private long unmeteredRows;

  SplitReader(Split split) {
    this(split, open(split), null);
  }

  private SplitReader(Split split, RecordReader records, @Nullable SplitReader leader) {
    this.leader = leader == null ? this : leader;
    this.split = split;
    hours = leader == null ? new OddHours() : leader.hours;
    this.records = records;
    row = split.firstRow() - 1;
    decoder = split.decoder().copy();
    identities = decoder.identitiesOnly();
    stem = split.file().content().stem();
  }

  /** Decodes this reader's rows in another way. Only this reader steps through them. */
  SplitReader alsoAs(Split same) {
    return new SplitReader(same, records, this);
  }

  private static RecordReader open(Split split) {
    try {
      return split.file().open(split.part());
    } catch (IOException e) {
      throw new InputException(split.file().content().name(), e);
    }
  }

  boolean step() {
    try {
      row++;
      hours.nextRow();
      boolean hasMore = records.next();
      unmeteredRows += hasMore ? 1 : 0;
      if (isMetered && (!hasMore || unmeteredRows == ROWS_PER_REPORT)) {
        report(hasMore);
      }
      return hasMore;
    } catch (IOException e) {
      throw new InputException(split.file().content().name(), e);
    }
  }

  /** Makes its steps count as the run's progress. */
  SplitReader metered() {
    isMetered = true;
    return this;
  }

  /** The size of a compressed file's text is a guess, so such a file counts only at its end. */
  private void report(boolean hasMore) {
    long bytes = hasMore ? meteredBytes : split.bytes();
    if (hasMore && split.file().content().isStored()) {
      bytes = Math.max(bytes, Math.min(split.bytes() - 1, records.offset() - split.part().start()));
    }
    WorkMeter.READING.add(bytes - meteredBytes, unmeteredRows);
    meteredBytes = bytes;
    unmeteredRows = 0;
  }

  /** Passes the present row to one of the two. */
  void pass(Consumer<Reading> readings, Rejections rejections) {
    Reading reading;
    try {
      reading = decode(decoder);
    } catch (BadRow bad) {
      rejections.reject(bad, source(), records, split.position(records.place()));
      return;
    }
    if (reading == null) {
      rejections.filter(true);
      return;
    }
    for (int i = 0; i < reading.flaws().size(); i++) {
      rejections.flaw(reading.flaws().get(i), source(), records.line(), reading.position());
    }
    if (reading.failed()) {
      rejections.failure();
    }
    readings.accept(reading);
  }

  /** Whether the present row is known not to meet the conditions. */
  boolean isUnwanted() {
    try {
      records.checkShape();
      return !decoder.keeps(records);
    } catch (BadRow rejectedWhenRead) {
      return false;
    }
  }

  OptionalLong time() {
    Reading reading = decoder.changesClocks() ? identify() : null;
    try {
      return OptionalLong.of(reading == null ? decoder.time(records) : reading.time());
    } catch (BadRow noTime) {
      return OptionalLong.empty();
    }
  }

  private String source() {
    return split.file().content().name();
  }

  /** The present row, or null if it is bad or unwanted. */
  @Nullable Reading decodeOrNull() {
    return tryDecode(decoder);
  }

  /** The present row's asset, time and position alone, which are the same for every job. */
  @Nullable Reading identify() {
    return tryDecode(identities);
  }

  private @Nullable Reading tryDecode(RowDecoder roles) {
    try {
      return decode(roles);
    } catch (BadRow bad) {
      return null;
    }
  }

  /** Null if the row does not meet the conditions. */
  private @Nullable Reading decode(RowDecoder roles) {
    records.checkShape();
    if (!roles.keeps(records)) {
      return null;
    }
    Reading.Builder reading = roles.decode(records, stem, leader.row * Micros.SECOND, hours);
    long position = split.position(records.place());
    if (!split.finalRows().isEmpty() && split.finalRows().contains(position)) {
      reading.failed(true);
    }
    return (split.history() ? reading.history() : reading).position(position).build();
  }

  RecordReader record() {
    return records;
  }

  @Override
  public void close() throws IOException {
    records.close();
  }
}
