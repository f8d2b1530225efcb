package dev.wearline.transforms.life;

import static java.util.Objects.requireNonNull;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.log.LogEntry;
import dev.wearline.transforms.log.LogOperator;
import dev.wearline.transforms.order.Outbox;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.reading.ReadingBlock;
import dev.wearline.transforms.reading.ReadingQueue;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Scores each of an asset's lives at each of its readings, where lives come from a log. */
final class LoggedForecastOperator
    implements LogOperator<LoggedForecastOperator.Arrival, Finding>, LoggedLife.Changes {

  private final LogRules rules;
  private final ReadingQueue queue = new ReadingQueue();
  private final LoggedAssets assets;
  private final Scoring scoring;

  /** Readings or a finding. */
  record Arrival(@Nullable ReadingBlock readings, @Nullable Finding finding) {}

  record Factory(LogRules rules) implements LogOperator.Factory<Arrival, Finding> {
    @Override
    public LoggedForecastOperator start() {
      return new LoggedForecastOperator(rules);
    }

    @Override
    public LoggedForecastOperator unpack(Unpacker in, int version) {
      LoggedForecastOperator operator = start();
      operator.queue.restore(in);
      operator.assets.restore(in);
      operator.scoring.restore(in, /* hasRechecks= */ true);
      return operator;
    }
  }

  private LoggedForecastOperator(LogRules rules) {
    this.rules = rules;
    assets = new LoggedAssets(rules, this);
    scoring = new Scoring(rules.life());
  }

  @Override
  public void add(long time, Arrival arrival, Outbox<Finding> out) {
    if (arrival.finding == null) {
      queue.add(requireNonNull(arrival.readings));
    } else if (!scoring.use(arrival.finding)) {
      out.send(0, time, arrival.finding);
    }
  }

  @Override
  public void add(LoggedLife life, Outlook outlook) {
    if (life.outcome() == LoggedLife.Outcome.FAILED && !outlook.forecasts.isEmpty()) {
      scoring.judge(
          life.cohort(),
          rules.byCounter() ? life.age() : LoggedLife.hoursBetween(life.origin(), life.end()),
          outlook);
    }
  }

  @Override
  public void takeBack(LoggedLife life) {
    // Forecasts that were made stand, and so does the backtest of them.
  }

  @Override
  public void takeEntries(long time, List<LogEntry> entries, Outbox<Finding> out) {
    advance(time + 1, out);
    assets.take(time, entries, LoggedForecastOperator::uncounted);
  }

  @Override
  public void advance(long time, Outbox<Finding> out) {
    queue.drainBefore(time, reading -> take(reading, out));
  }

  @Override
  public void finish(Outbox<Finding> out) {
    advance(Long.MAX_VALUE, out);
    out.send(0, AT_THE_END, scoring.backtest);
  }

  private void take(Reading reading, Outbox<Finding> out) {
    if (reading.time() > rules.log().until()) {
      return;
    }
    LoggedAsset asset = assets.take(reading, LoggedForecastOperator::uncounted);
    for (PartLives part : asset.parts.values()) {
      if (part.status != PartLives.Status.RETIRED && reading.time() <= asset.retiredAt()) {
        double age = ageOf(part, asset, reading.time());
        if (part.status == PartLives.Status.RUNNING
            && !(age <= part.outlook.highestAge)
            && !Double.isNaN(age)) {
          scoring.keepForBacktest(part.cohort, part.outlook.highestAge, age, part.outlook);
          part.outlook.highestAge = age;
        }
        boolean failed = part.status == PartLives.Status.FAILED || assets.fails(reading, asset);
        scoring.score(
            new Scoring.Subject(
                reading.time(), part.name, part.cohort, age, failed, asset.readings - 1),
            part.outlook,
            out);
      }
    }
    assets.takeMark(reading, asset, LoggedForecastOperator::uncounted);
  }

  private double ageOf(PartLives part, LoggedAsset asset, long time) {
    if (rules.byCounter()) {
      return part.ageAt(asset.counter.age());
    }
    return part.origin == LogEntry.NO_TIME || time < part.origin
        ? Double.NaN
        : LoggedLife.hoursBetween(part.origin, time);
  }

  private static void uncounted(String name, long amount) {
    // The stage that follows the lives has counted all that there is to count.
  }

  @Override
  public void pack(Packer out) {
    queue.pack(out);
    assets.pack(out);
    scoring.pack(out);
  }
}
