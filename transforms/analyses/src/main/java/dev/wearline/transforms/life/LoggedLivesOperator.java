package dev.wearline.transforms.life;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.log.LogEntry;
import dev.wearline.transforms.log.LogOperator;
import dev.wearline.transforms.order.Lanes;
import dev.wearline.transforms.order.Outbox;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.reading.ReadingBlock;
import dev.wearline.transforms.reading.ReadingQueue;
import dev.wearline.transforms.table.Counts;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Follows a lane's lives through the log and the readings, and at the end of each period sends what
 * changed in them.
 */
final class LoggedLivesOperator implements LogOperator<ReadingBlock, LogNews>, LoggedLife.Changes {
  private static final long NONE = Long.MAX_VALUE;

  private final LogRules rules;
  private final ReadingQueue queue = new ReadingQueue();
  private final LoggedAssets assets;
  private final List<LogNews.Change> changes = new ArrayList<>();

  /** A running life may change with every reading, so only its latest state waits to be sent. */
  private final Map<String, LoggedLife> running = new LinkedHashMap<>();

  private long first = Long.MAX_VALUE;
  private long latest = Long.MIN_VALUE;
  private long periodEnd = NONE;
  private long resultsDue = NONE;
  private long reached = LogEntry.BEFORE_ALL;

  record Factory(LogRules rules) implements LogOperator.Factory<ReadingBlock, LogNews> {
    @Override
    public LoggedLivesOperator start() {
      return new LoggedLivesOperator(rules);
    }

    @Override
    public LoggedLivesOperator unpack(Unpacker in, int version) {
      LoggedLivesOperator operator = start();
      operator.queue.restore(in);
      operator.assets.restore(in);
      operator.changes.addAll(in.getAll(LogNews.Change::unpack));
      in.getAll(LoggedLife::unpack).forEach(life -> operator.running.put(life.name(), life));
      operator.first = in.getLong();
      operator.latest = in.getLong();
      operator.periodEnd = in.getLong();
      operator.resultsDue = in.getLong();
      operator.reached = in.getLong();
      return operator;
    }
  }

  private LoggedLivesOperator(LogRules rules) {
    this.rules = rules;
    assets = new LoggedAssets(rules, this);
  }

  @Override
  public void add(LoggedLife life, Outlook outlook) {
    if (life.outcome() == LoggedLife.Outcome.RUNNING) {
      running.put(life.name(), life);
    } else {
      changes.add(new LogNews.Change(life, false));
    }
  }

  @Override
  public void add(long time, ReadingBlock block, Outbox<LogNews> out) {
    queue.add(block);
    resultsDue = block.isTrigger() ? earliestSend(time) + 1 : resultsDue;
  }

  @Override
  public void takeBack(LoggedLife life) {
    if (life.outcome() == LoggedLife.Outcome.RUNNING) {
      running.remove(life.name());
    }
    changes.add(new LogNews.Change(life, true));
  }

  @Override
  public void takeEntries(long time, List<LogEntry> entries, Outbox<LogNews> out) {
    queue.drainBefore(time + 1, reading -> take(reading, out));
    if (time == LogEntry.BEFORE_ALL) {
      assets.take(time, entries, out::count);
      send(LogNews.Occasion.REGISTER, time, out);
      return;
    }
    open(time, out);
    for (LogEntry entry : entries) {
      if (entry instanceof LogEntry.Event event) {
        see(event.time());
      } else if (entry instanceof LogEntry.Activity activity) {
        see(activity.time());
      }
    }
    assets.take(time, entries, out::count);
  }

  @Override
  public void advance(long time, Outbox<LogNews> out) {
    reached = Math.max(reached, time);
    queue.drainBefore(time, reading -> take(reading, out));
    closeUpTo(time, out);
  }

  @Override
  public void finish(Outbox<LogNews> out) {
    resultsDue = NONE;
    queue.drainBefore(Long.MAX_VALUE, reading -> take(reading, out));
    closeUpTo(AT_THE_END, out);
    assets.finish();
    // Sending this at a later time would complete the last period first, and its fits would then
    // not be marked final.
    send(LogNews.Occasion.END_OF_INPUT, earliestSend(reached), out);
  }

  /**
   * Events alone may leave the time standing for days, so without readings results do not wait for
   * the period's end.
   */
  @Override
  public long earliestSend(long time) {
    return rules.log().hasReadings() ? rules.life().periodEnd(time) - 1 : time;
  }

  private void take(Reading reading, Outbox<LogNews> out) {
    open(reading.time(), out);
    boolean isWatched = reading.time() <= rules.log().until();
    reading.count(isWatched ? Counts.ROWS_USED : Counts.ROWS_FILTERED, out::count);
    if (isWatched) {
      see(reading.time());
      assets.takeMark(reading, assets.take(reading, out::count), out::count);
    }
  }

  private void see(long time) {
    first = Math.min(first, time);
    latest = Math.max(latest, time);
  }

  private void open(long time, Outbox<LogNews> out) {
    closeUpTo(time, out);
    periodEnd = periodEnd == NONE ? rules.life().periodEnd(time) : periodEnd;
  }

  private void closeUpTo(long time, Outbox<LogNews> out) {
    if (resultsDue <= time) {
      send(LogNews.Occasion.REQUEST_FOR_RESULTS, resultsDue - 1, out);
      resultsDue = NONE;
    }
    if (periodEnd <= time) {
      send(LogNews.Occasion.END_OF_PERIOD, periodEnd - 1, out);
      periodEnd = NONE;
    }
  }

  /**
   * Every receiver hears of every occasion, since the ages of its running lives follow the fleet's
   * time.
   */
  private void send(LogNews.Occasion occasion, long time, Outbox<LogNews> out) {
    List<LogNews> shares =
        Stream.generate(
                () -> new LogNews(occasion, first, latest, new ArrayList<>(), new ArrayList<>()))
            .limit(out.lanes())
            .toList();
    running.values().forEach(life -> changes.add(new LogNews.Change(life, false)));
    changes.forEach(
        change -> shares.get(Lanes.of(change.life().cohort(), out.lanes())).changes().add(change));
    if (occasion == LogNews.Occasion.END_OF_INPUT
        && (rules.log().hasRegister() || rules.log().hasReadings())) {
      for (LoggedAsset asset : assets.all()) {
        shares
            .get(Lanes.of(NameCheck.keyOf(asset.name), out.lanes()))
            .names()
            .add(
                new NameCheck.Name(
                    asset.name, asset.readings > 0, asset.hasEvents, asset.registration != null));
      }
    }
    for (int lane = 0; lane < out.lanes(); lane++) {
      out.send(lane, time, shares.get(lane));
    }
    changes.clear();
    running.clear();
    first = Long.MAX_VALUE;
  }

  @Override
  public void pack(Packer out) {
    queue.pack(out);
    assets.pack(out);
    out.putAll(changes, LogNews.Change::pack).putAll(running.values(), LoggedLife::pack);
    out.putLong(first).putLong(latest).putLong(periodEnd).putLong(resultsDue).putLong(reached);
  }
}
