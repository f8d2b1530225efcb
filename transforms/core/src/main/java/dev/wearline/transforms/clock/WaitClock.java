package dev.wearline.transforms.clock;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.reading.Standing;
import dev.wearline.transforms.time.Micros;
import java.util.ArrayList;
import java.util.List;

/**
 * Measures how long readings have waited while their partition was connected and drained.
 *
 * <p>Its time is the wall clock's, less the spells in which the brokers did not answer or the job
 * was down. A partition is drained up to the last look at the brokers whose end offset it has read.
 */
final class WaitClock {
  private static final long NONE = Standing.NONE;

  /** A partition that is drained up to so short a while ago has no backlog to speak of. */
  private static final long KEEPING_UP = Micros.SECOND;

  private static final long LONGEST_SPELL = 5 * Micros.SECOND;

  private final ClockRules rules;
  private final int reader;
  private final int readers;
  private final List<Line> lines = new ArrayList<>();
  private long time;
  private long timeOfLookBefore;
  private long lookedAt = NONE;

  /** The stamps of the readings that may still wait run from the first to the last. */
  private long firstStamp;

  private long lastStamp;
  private long stampBeforeFirst = NONE;

  private static final class Line {
    long drainedUpTo = NONE;

    /** The end offset that the partition is to reach next, and the time at which that was seen. */
    long goal = NONE;

    long goalSeenAt;
  }

  WaitClock(ClockRules rules, int reader, int readers) {
    this.rules = rules;
    this.reader = reader;
    this.readers = readers;
  }

  /** Notes a look at the brokers. The ends are empty if they did not answer. */
  void look(long wallTime, List<Long> ends, long[] offsets) {
    if (ends.isEmpty()) {
      lookedAt = NONE;
      return;
    }
    timeOfLookBefore = time;
    time = timeAt(wallTime);
    lookedAt = wallTime;
    for (int i = 0; i < ends.size(); i++) {
      if (i == lines.size()) {
        lines.add(new Line());
      }
      Line line = lines.get(i);
      if (offsets[i] >= line.goal) {
        line.drainedUpTo =
            offsets[i] >= ends.get(i) ? time : line.goal == NONE ? NONE : line.goalSeenAt;
        line.goal = ends.get(i);
        line.goalSeenAt = time;
      }
    }
  }

  /** Whether every partition has been read up to about the last look. */
  boolean isCaughtUp() {
    return lookedAt != NONE && !lines.isEmpty() && lines.stream().allMatch(this::isKeepingUp);
  }

  /**
   * Stamps the readings that are handed on now, and says which are due. Values change only while a
   * reading waits for that.
   */
  Standing standing(long wallTime, boolean hasReadings, long complete, boolean caughtUp) {
    if (hasReadings) {
      boolean noneWaits =
          !lines.isEmpty()
              && lines.stream().allMatch(line -> waited(line, rules.maxDelay()) >= lastStamp);
      stampBeforeFirst = noneWaits ? lastStamp : stampBeforeFirst;
      lastStamp = Math.max(lastStamp, timeAt(wallTime));
      firstStamp = noneWaits ? lastStamp : firstStamp;
    }
    long slack = Math.min(rules.maxDelay(), rules.idleAfter());
    return new Standing(
        reader,
        readers,
        lastStamp,
        lines.stream().map(line -> waited(line, rules.maxDelay())).toList(),
        lines.stream().mapToLong(line -> waited(line, slack)).min().orElse(NONE),
        rules.maxDelay(),
        complete,
        caughtUp);
  }

  void pack(Packer out) {
    out.putLong(time)
        .putLong(timeOfLookBefore)
        .putLong(lookedAt)
        .putLong(firstStamp)
        .putLong(lastStamp)
        .putLong(stampBeforeFirst);
    out.putAll(
        lines,
        (line, to) -> to.putLong(line.drainedUpTo).putLong(line.goal).putLong(line.goalSeenAt));
  }

  void restore(Unpacker in) {
    time = in.getLong();
    timeOfLookBefore = in.getLong();
    lookedAt = in.getLong();
    firstStamp = in.getLong();
    lastStamp = in.getLong();
    stampBeforeFirst = in.getLong();
    for (int left = in.getInt(); left > 0; left--) {
      Line line = new Line();
      line.drainedUpTo = in.getLong();
      line.goal = in.getLong();
      line.goalSeenAt = in.getLong();
      lines.add(line);
    }
  }

  /** A long spell without a look, as when the job was down, counts only in part. */
  private long timeAt(long wallTime) {
    return lookedAt == NONE
        ? time
        : time + Math.max(0, Math.min(wallTime - lookedAt, LONGEST_SPELL));
  }

  private boolean isKeepingUp(Line line) {
    return line.drainedUpTo >= Math.min(timeOfLookBefore, time - KEEPING_UP);
  }

  /** The last stamp that has waited so long in this partition. */
  private long waited(Line line, long wait) {
    if (line.drainedUpTo == NONE) {
      return NONE;
    }
    long stamp = wait == 0 && isKeepingUp(line) ? lastStamp : line.drainedUpTo - wait;
    return stamp < firstStamp ? stampBeforeFirst : Math.min(stamp, lastStamp);
  }
}
