package dev.wearline.transforms.reading;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.time.Leaps;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;

/** One asset's readings that wait for their turn, and the place of the last that had it. */
final class AssetLine {
  private static final Comparator<Waiting> ORDER =
      Comparator.comparing(Waiting::reading, Reading.ORDER);

  final List<Waiting> waiting = new ArrayList<>(2);

  /** The fleet's time when the asset last reported, if its own time was far from that. */
  long heardAt = Standing.NONE;

  /** Whether the line is among those that are looked at after every poll. */
  boolean listed;

  private boolean sorted = true;

  // The first waiting reading is described here too, since a large fleet's lines are looked at
  // after every poll and each step into memory costs a cache miss.
  private boolean hasNews;
  private boolean isFirstPassed;
  private long firstClock;
  private long firstStamp = Long.MAX_VALUE;
  private int firstPartition;

  private long lastClock;
  private long takenClock = Standing.NONE;
  private long takenSequence;
  private long takenPosition;

  /** A reading, with the partition and the stamp by which its wait is measured. */
  record Waiting(Reading reading, int partition, long stamp) {}

  void add(Waiting next) {
    sorted &=
        waiting.isEmpty()
            || next.reading.clock() > lastClock
            || ORDER.compare(waiting.get(waiting.size() - 1), next) <= 0;
    lastClock =
        waiting.isEmpty() ? next.reading.clock() : Math.max(lastClock, next.reading.clock());
    waiting.add(next);
    hasNews = true;
  }

  /** Passes on the readings that are due, and returns how many of them came after a later one. */
  int releaseDue(Standings standing, Consumer<Reading> next) {
    if (!hasNews
        && (firstStamp == Long.MAX_VALUE
            || !isDue(firstClock, firstPartition, firstStamp, standing))) {
      return 0;
    }
    sort();
    int due = 0;
    while (due < waiting.size() && (isDue(waiting.get(due), standing) || joinsTheOneBefore(due))) {
      due++;
    }
    int outOfOrder = release(due, standing.maxDelay(), next);
    hasNews = false;
    isFirstPassed = false;
    firstStamp = Long.MAX_VALUE;
    if (!waiting.isEmpty()) {
      Waiting first = waiting.get(0);
      firstClock = first.reading.clock();
      firstStamp = first.stamp;
      firstPartition = first.partition;
      isFirstPassed = lastClock - firstClock > standing.maxDelay();
    }
    return outOfOrder;
  }

  /** After a release, whether the first reading waits only for the other partitions. */
  boolean waitsForOthers() {
    return isFirstPassed;
  }

  /** After a release, the stamp of the first reading; the highest value if there is none. */
  long firstStamp() {
    return firstStamp;
  }

  /** Passes on so many readings, and returns how many of them came after a later one. */
  int release(int count, long maxDelay, Consumer<Reading> next) {
    sort();
    int outOfOrder = 0;
    for (int i = 0; i < count; i++) {
      Reading reading = waiting.get(i).reading;
      if (joinsTheOneBefore(i)) {
        next.accept(reading);
        continue;
      }
      boolean isBehind = isBehind(reading);
      outOfOrder += isBehind ? 1 : 0;
      // A reading with a wrong date must not put all that follow it out of order.
      if (!isBehind || takenClock - reading.clock() > Math.min(maxDelay, Leaps.SMALLEST)) {
        takenClock = reading.clock();
        takenSequence = reading.sequence();
        takenPosition = reading.position();
      }
      next.accept(reading);
    }
    waiting.subList(0, count).clear();
    return outOfOrder;
  }

  /** Saves all but the waiting readings. */
  void pack(Packer out) {
    out.putLong(takenClock).putLong(takenSequence).putLong(takenPosition);
    out.putBoolean(heardAt != Standing.NONE);
    if (heardAt != Standing.NONE) {
      out.putLong(heardAt);
    }
  }

  static AssetLine unpack(Unpacker in) {
    AssetLine line = new AssetLine();
    line.takenClock = in.getLong();
    line.takenSequence = in.getLong();
    line.takenPosition = in.getLong();
    line.heardAt = in.getBoolean() ? in.getLong() : Standing.NONE;
    return line;
  }

  /** The rows of one reading in long form go together, though the later ones have waited less. */
  private boolean joinsTheOneBefore(int place) {
    Reading row = waiting.get(place).reading;
    return place > 0
        && row.tag() != null
        && row.clock() == waiting.get(place - 1).reading.clock()
        && row.sequence() == waiting.get(place - 1).reading.sequence();
  }

  private boolean isDue(Waiting one, Standings standing) {
    return isDue(one.reading.clock(), one.partition, one.stamp, standing) || isBehind(one.reading);
  }

  /** The asset may also write to a partition that is behind, so its own time is not enough. */
  private boolean isDue(long clock, int partition, long stamp, Standings standing) {
    return (lastClock - clock > standing.maxDelay()
            && (clock < standing.complete() || standing.isSettled(partition, stamp)))
        || standing.hasWaited(partition, stamp);
  }

  /** A row of long form is also behind if the rest of its reading has gone without it. */
  private boolean isBehind(Reading reading) {
    if (reading.clock() != takenClock) {
      return reading.clock() < takenClock;
    }
    return reading.sequence() != takenSequence
        ? reading.sequence() < takenSequence
        : reading.position() < takenPosition || reading.tag() != null;
  }

  /**
   * A straggler takes on the wait of the reading that it goes before, which it must not prolong.
   */
  private void sort() {
    if (sorted) {
      return;
    }
    waiting.sort(ORDER);
    for (int i = waiting.size() - 1; i > 0; i--) {
      Waiting later = waiting.get(i);
      if (later.stamp < waiting.get(i - 1).stamp) {
        waiting.set(i - 1, new Waiting(waiting.get(i - 1).reading, later.partition, later.stamp));
      }
    }
    sorted = true;
  }
}
