package dev.wearline.transforms.life;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.log.LogEntry;
import dev.wearline.transforms.time.Micros;
import java.util.Map;
import java.util.function.Consumer;

/**
 * One component of an asset, or the whole asset if it has none: its present life, and how marks end
 * that and start the next.
 */
final class PartLives {
  /**
   * A counter that is first read within this time of an event is taken to have shown the same then.
   */
  private static final long CLOSE_ENOUGH = Micros.DAY;

  /** What is worth counting about a mark. */
  enum Effect {
    NONE,
    MERGED,
    AFTER_FAILURE,
    ESTIMATED,
    UNLOGGED
  }

  enum Status {
    RUNNING,
    FAILED,
    RETIRED
  }

  final String name;
  final String cohort;
  Outlook outlook = new Outlook();
  Status status = Status.RUNNING;
  long since;

  /**
   * The time at which its age was 0. A repair that leaves it as old as it was does not move this.
   */
  long origin;

  /**
   * The numbers that lives have already, by their starts. It is filled only while marks are applied
   * again.
   */
  Map<Long, Integer> keptNumbers = Map.of();

  int number;
  int highestNumber;
  private long installedAt;
  private boolean isFirst = true;
  private boolean isWatched;

  /** What the counter showed when the life began. */
  private double base = Double.NaN;

  private double entry = Double.NaN;
  private double ageAtRepair;
  private long failedAt = LogEntry.NO_TIME;

  /** The time of the latest failure, whether it counted or was merged. */
  private long reportedAt = LogEntry.NO_TIME;

  PartLives(String name, String cohort) {
    this.name = name;
    this.cohort = cohort;
  }

  /** Begins the first life, whose start may be unknown. Such a life gets no number. */
  void install(long time) {
    installedAt = time;
    since = time;
    origin = time;
    number = time == LogEntry.NO_TIME ? 0 : numberAt(time);
  }

  /**
   * The age that a counter's value stands for; NaN if the counter was not read when the life began.
   */
  double ageAt(double counter) {
    return Math.max(0, counter - base);
  }

  /** Whether the counter stands where it stood when the life began. */
  boolean hasNotRun(double counter) {
    return ageAt(counter) == ageAtRepair;
  }

  LoggedLife life(long end, LoggedLife.Outcome outcome, String mode, double counter, long heardAt) {
    return new LoggedLife(
        name,
        cohort,
        number,
        since,
        origin,
        end,
        outcome,
        mode,
        entry,
        Math.max(entry, ageAt(counter)),
        heardAt);
  }

  /** Applies a mark, and passes on the life that it ends. */
  Effect apply(Mark mark, AfterFailure afterFailure, Consumer<LoggedLife> ended) {
    switch (mark.type()) {
      case FIRST_AGE -> {
        return readFirstAge(mark);
      }
      case WATCHED -> {
        isWatched = true;
        entry = ageAt(mark.counter());
      }
      case FALL -> {
        return fall(mark, ended);
      }
      case FAILURE -> {
        return fail(mark, afterFailure, ended);
      }
      case RETIREMENT -> {
        endUnlessNew(mark, LoggedLife.Outcome.RETIRED, ended);
        status = Status.RETIRED;
      }
      case REPLACEMENT -> replace(mark, afterFailure, ended);
    }
    return Effect.NONE;
  }

  /** With a failure of the same time it is one event, which leaves even a repaired asset new. */
  private void replace(Mark mark, AfterFailure afterFailure, Consumer<LoggedLife> ended) {
    if (status == Status.RETIRED) {
      return;
    }
    if (mark.time() != since
        && (mark.time() != reportedAt || afterFailure == AfterFailure.CONTINUE)) {
      endUnlessNew(mark, LoggedLife.Outcome.REPLACED, ended);
      begin(mark.time(), mark.counter());
    } else if (origin != since) {
      makeNew(mark.counter());
    }
  }

  /**
   * The counter is taken to have risen evenly from 0 at the installation, where no reading tells
   * better.
   */
  private Effect readFirstAge(Mark mark) {
    if (isFirst) {
      base = mark.time() <= origin ? mark.counter() : 0;
      if (since == LogEntry.NO_TIME) {
        since = mark.time();
        origin = since;
        number = numberAt(since);
      }
    } else if (mark.time() - origin <= CLOSE_ENOUGH && installedAt == LogEntry.NO_TIME) {
      base = mark.counter();
    } else if (installedAt != LogEntry.NO_TIME) {
      base =
          mark.time() == origin
              ? mark.counter()
              : mark.counter() * ((double) (origin - installedAt) / (mark.time() - installedAt));
      return status == Status.RUNNING && mark.time() - origin > CLOSE_ENOUGH
          ? Effect.ESTIMATED
          : Effect.NONE;
    }
    return Effect.NONE;
  }

  /** If the part has not run since an event, the counter was reset for that same event. */
  private Effect fall(Mark mark, Consumer<LoggedLife> ended) {
    boolean isNew = status == Status.RUNNING && !isFirst && ageAt(mark.counter()) == 0;
    if (status == Status.RETIRED) {
      return Effect.NONE;
    }
    if (isNew) {
      base = 0;
    } else {
      endUnlessNew(mark, LoggedLife.Outcome.REPLACED, ended);
      begin(mark.time(), 0);
      entry = isWatched ? mark.counterAfter() : Double.NaN;
    }
    return isNew ? Effect.NONE : Effect.UNLOGGED;
  }

  private Effect fail(Mark mark, AfterFailure afterFailure, Consumer<LoggedLife> ended) {
    reportedAt = mark.time();
    if (failedAt != LogEntry.NO_TIME && mark.time() - failedAt <= mark.mergeWithin()) {
      return Effect.MERGED;
    }
    if (status != Status.RUNNING) {
      return status == Status.FAILED ? Effect.AFTER_FAILURE : Effect.NONE;
    }
    ended.accept(life(mark.time(), LoggedLife.Outcome.FAILED, mark.mode(), mark.counter(), 0));
    failedAt = mark.time();
    status = Status.FAILED;
    if (afterFailure == AfterFailure.RENEW) {
      begin(mark.time(), mark.counter());
    } else if (afterFailure == AfterFailure.CONTINUE) {
      start(mark.time());
      ageAtRepair = ageAt(mark.counter());
      entry = isWatched ? ageAtRepair : Double.NaN;
    }
    return Effect.NONE;
  }

  private void endUnlessNew(Mark mark, LoggedLife.Outcome outcome, Consumer<LoggedLife> ended) {
    if (status == Status.RUNNING && mark.time() > since) {
      ended.accept(life(mark.time(), outcome, "", mark.counter(), 0));
    }
  }

  private void begin(long time, double counter) {
    start(time);
    makeNew(counter);
  }

  private void start(long time) {
    number = time == since ? ++highestNumber : numberAt(time);
    since = time;
    status = Status.RUNNING;
  }

  private void makeNew(double counter) {
    origin = since;
    ageAtRepair = 0;
    isFirst = false;
    base = counter;
    entry = isWatched ? 0 : Double.NaN;
    outlook.clear();
  }

  private int numberAt(long time) {
    Integer kept = keptNumbers.get(time);
    return kept == null ? ++highestNumber : kept;
  }

  void pack(Packer out) {
    out.putString(name)
        .putString(cohort)
        .putEnum(status)
        .putLong(since)
        .putLong(origin)
        .putLong(number)
        .putLong(highestNumber);
    out.putLong(installedAt)
        .putBoolean(isFirst)
        .putBoolean(isWatched)
        .putDouble(base)
        .putDouble(entry)
        .putDouble(ageAtRepair)
        .putLong(failedAt)
        .putLong(reportedAt);
    out.putDouble(outlook.highestAge)
        .putBoolean(outlook.warned)
        .putAll(outlook.forecasts, Backtest.Forecast::pack);
  }

  static PartLives unpack(Unpacker in) {
    PartLives part = new PartLives(in.getString(), in.getString());
    part.status = in.getEnum(Status.values());
    part.since = in.getLong();
    part.origin = in.getLong();
    part.number = in.getInt();
    part.highestNumber = in.getInt();
    part.installedAt = in.getLong();
    part.isFirst = in.getBoolean();
    part.isWatched = in.getBoolean();
    part.base = in.getDouble();
    part.entry = in.getDouble();
    part.ageAtRepair = in.getDouble();
    part.failedAt = in.getLong();
    part.reportedAt = in.getLong();
    part.outlook.highestAge = in.getDouble();
    part.outlook.warned = in.getBoolean();
    part.outlook.forecasts.addAll(in.getAll(Backtest.Forecast::unpack));
    return part;
  }
}
