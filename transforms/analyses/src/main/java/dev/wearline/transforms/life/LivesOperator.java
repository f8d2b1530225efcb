package dev.wearline.transforms.life;

import static java.util.Objects.requireNonNull;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.models.life.CohortLives;
import dev.wearline.models.life.LifeTable;
import dev.wearline.models.life.Repairs;
import dev.wearline.transforms.life.LaneNews.PeriodChange;
import dev.wearline.transforms.order.Lanes;
import dev.wearline.transforms.order.Operator;
import dev.wearline.transforms.order.Outbox;
import dev.wearline.transforms.reading.AssetStates;
import dev.wearline.transforms.reading.CounterFaults;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.reading.ReadingBlock;
import dev.wearline.transforms.reading.ReadingQueue;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.time.Micros;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Follows a lane's lives, and at the end of each period sends what changed in them. */
final class LivesOperator implements Operator<ReadingBlock, LaneNews> {
  private static final long NO_CENSUS = Long.MAX_VALUE;

  private final LifeSettings settings;
  private final ReadingQueue queue = new ReadingQueue();
  private final AssetStates<Life> lives;
  private final CounterFaults faults = new CounterFaults();
  private @Nullable PeriodChange period;
  private long reached = Reading.HISTORY_END - 1;

  /** The end of the period in which a live source last asked for running results. */
  private long censusDue = NO_CENSUS;

  record Factory(LifeSettings settings) implements Operator.Factory<ReadingBlock, LaneNews> {
    @Override
    public LivesOperator start() {
      return new LivesOperator(settings);
    }

    @Override
    public int version() {
      return Life.VERSION;
    }

    @Override
    public LivesOperator unpack(Unpacker in, int version) {
      LivesOperator operator = start();
      operator.queue.restore(in);
      operator.lives.restore(in, from -> Life.unpack(from, version));
      operator.period = in.getBoolean() ? (PeriodChange) LaneNews.CODEC.unpack(in) : null;
      operator.reached = in.getLong();
      operator.censusDue = in.getLong();
      if (version >= Life.VERSION) {
        operator.faults.restore(in);
      }
      return operator;
    }
  }

  private LivesOperator(LifeSettings settings) {
    this.settings = settings;
    lives = new AssetStates<>(settings.forgetAfter);
  }

  @Override
  public void add(long time, ReadingBlock block, Outbox<LaneNews> out) {
    queue.add(block);
    censusDue = block.isTrigger() ? settings.periodEnd(time) : censusDue;
  }

  @Override
  public void advance(long time, Outbox<LaneNews> out) {
    reached = time;
    queue.drainBefore(time, reading -> take(reading, out));
    closeUpTo(time, out);
    lives.sweep(time, (asset, life) -> forget(asset, life, out));
  }

  @Override
  public void finish(Outbox<LaneNews> out) {
    censusDue = NO_CENSUS;
    queue.drainBefore(Long.MAX_VALUE, reading -> take(reading, out));
    closeUpTo(AT_THE_END, out);
    // Sending this at a later time would complete the last period first, and its fits would then
    // not be marked final.
    sendCensus(true, earliestSend(reached), out);
    lives.all().forEach((asset, life) -> censor(asset, life, out));
  }

  private void forget(String asset, Life life, Outbox<LaneNews> out) {
    out.count(LifeAccount.FORGOTTEN, !life.failed && life.hasAge() ? 1 : 0);
    censor(asset, life, out);
  }

  private void censor(String asset, Life life, Outbox<LaneNews> out) {
    if (!life.failed) {
      end(asset, life.snapshot(life.heardAt()), null, out);
    }
  }

  @Override
  public long earliestSend(long time) {
    return settings.periodEnd(time) - 1;
  }

  private void take(Reading reading, Outbox<LaneNews> out) {
    closeUpTo(reading.clock(), out);
    if (period == null) {
      period = new PeriodChange(settings.periodEnd(reading.clock()), new HashMap<>());
    }
    reading.count(Counts.ROWS_USED, out::count);
    if (reading.isHistory()) {
      out.count(LifeTables.HISTORY_ROWS, 1);
    }
    Life life = lives.of(reading, Life::new, (asset, forgotten) -> forget(asset, forgotten, out));
    double ageBefore = life.age;
    boolean wasFresh = life.isFresh();
    Life.Step step = life.take(reading, settings);
    faults.note(life.fault, reading.asset(), out::count);
    switch (step) {
      case ONWARD -> {}
      case NO_AGE -> out.count(LifeTables.ROWS_WITHOUT_AGE, 1);
      case BACK -> out.count(LifeTables.AGE_STEPS_BACK, 1);
      case RESTART -> out.count(LifeTables.LIVES_RESTARTED, 1);
      case REPLACED -> {
        out.count(LifeAccount.REPLACED, 1);
        end(reading.asset(), requireNonNull(life.replaced), null, out);
      }
      case FALSE_START -> {
        Life.Snapshot spike = requireNonNull(life.replaced);
        changeOf(spike.cohort()).table().add(spike.entry(), spike.age(), false, -1);
        keepStretch(reading.asset(), spike, Repairs.Stretch.NONE);
      }
      case AFTER_FAILURE -> {
        out.count(LifeTables.ROWS_AFTER_FAILURE, 1);
        return;
      }
    }
    LifeTable change = changeOf(life.cohort).table();
    if (!step.startsALife() && !Double.isNaN(ageBefore)) {
      change.extend(life.entry, ageBefore, life.age, life.failed);
    } else if (life.hasAge()) {
      change.add(life.entry, life.age, life.failed, 1);
    }
    if (settings.isRepaired() && life.hasAge()) {
      keepStretch(
          reading.asset(),
          life.snapshot(0),
          new Repairs.Stretch(life.entry, life.age, life.failed ? 1 : 0));
    }
    if (life.failed) {
      if (wasFresh) {
        out.count(LifeWarnings.FAILURES_IN_A_ROW, 1);
      }
      fail(reading, life, out);
    }
  }

  private void fail(Reading reading, Life life, Outbox<LaneNews> out) {
    String mode = settings.modeOf(reading.mode());
    end(reading.asset(), life.snapshot(reading.time()), mode, out);
    if (mode != null && life.hasAge()) {
      changeOf(life.cohort).addMode(mode, life.entry, life.age, life.age, 1);
    }
    if (settings.afterFailure != AfterFailure.STOP) {
      life.runOn(reading.time(), settings);
      if (life.hasAge()) {
        changeOf(life.cohort).table().add(life.entry, life.age, false, 1);
      }
    }
  }

  private void keepStretch(String asset, Life.Snapshot life, Repairs.Stretch stretch) {
    if (settings.isRepaired()) {
      changeOf(life.cohort())
          .repairs()
          .put(new Repairs.Key(asset, life.since(), life.number()), stretch);
    }
  }

  private CohortLives changeOf(String cohort) {
    return requireNonNull(period).byCohort().computeIfAbsent(cohort, unused -> new CohortLives());
  }

  private void end(String asset, Life.Snapshot life, @Nullable String mode, Outbox<LaneNews> out) {
    if (Double.isNaN(life.age())) {
      out.count(LifeTables.LIVES_WITHOUT_AGE, 1);
    } else {
      out.row(
          settings.livesRow(
              asset,
              life.cohort(),
              life.entry(),
              life.age(),
              life.failed(),
              Micros.toInstant(life.since()),
              life.number(),
              Micros.toInstant(life.until()),
              mode));
    }
  }

  private void sendCensus(boolean isFinal, long time, Outbox<LaneNews> out) {
    List<List<LaneNews.Survivor>> shares =
        Stream.<List<LaneNews.Survivor>>generate(ArrayList::new).limit(out.lanes()).toList();
    lives
        .all()
        .forEach(
            (asset, life) -> {
              if (!life.failed && life.hasAge()) {
                shares
                    .get(Lanes.of(life.cohort, out.lanes()))
                    .add(new LaneNews.Survivor(asset, life.cohort, life.age, life.heardAt()));
              }
            });
    for (int lane = 0; lane < out.lanes(); lane++) {
      out.send(lane, time, new LaneNews.Census(isFinal, shares.get(lane)));
    }
  }

  /**
   * Every receiver hears of every period, changed or not, since it dates its fits by the first and
   * the last period.
   */
  private void closeUpTo(long time, Outbox<LaneNews> out) {
    if (censusDue <= time) {
      sendCensus(false, censusDue - 1, out);
      censusDue = NO_CENSUS;
    }
    if (period == null || period.end() > time) {
      return;
    }
    for (int lane = 0; lane < out.lanes(); lane++) {
      Map<String, CohortLives> share = new HashMap<>();
      for (Map.Entry<String, CohortLives> change : period.byCohort().entrySet()) {
        if (Lanes.of(change.getKey(), out.lanes()) == lane) {
          share.put(change.getKey(), change.getValue());
        }
      }
      out.send(lane, period.end() - 1, new PeriodChange(period.end(), share));
    }
    period = null;
  }

  @Override
  public void pack(Packer out) {
    queue.pack(out);
    lives.pack(out, Life::pack);
    out.putBoolean(period != null);
    if (period != null) {
      period.pack(out);
    }
    faults.pack(out.putLong(reached).putLong(censusDue));
  }
}
