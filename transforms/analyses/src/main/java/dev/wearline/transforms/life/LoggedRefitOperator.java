package dev.wearline.transforms.life;

import static java.util.Objects.requireNonNull;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.models.life.CohortLives;
import dev.wearline.transforms.order.Operator;
import dev.wearline.transforms.order.Outbox;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.time.Micros;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Keeps the lives of some cohorts as the log tells them, writes their rows, refits them, and
 * decides.
 */
final class LoggedRefitOperator implements Operator<LogNews, Finding> {
  /**
   * Without readings no forecast rests on a fit, so beyond so many failures a refit waits for as
   * many again.
   */
  private static final int MANY_FAILURES = 20;

  private final LogRules rules;
  private final Refits refits;
  private final Map<String, LoggedCohort> cohorts = new TreeMap<>();
  private final List<LogNews> atTheEnd = new ArrayList<>();
  private long from;
  private long latest = Long.MIN_VALUE;
  private long periodEnd = Reading.HISTORY_END;

  // These wait for their time to be complete, and so are empty whenever the operator is saved.
  private final List<LogNews> waiting = new ArrayList<>();
  private long time;

  record Factory(LogRules rules) implements Operator.Factory<LogNews, Finding> {
    @Override
    public LoggedRefitOperator start() {
      return new LoggedRefitOperator(rules);
    }

    @Override
    public LoggedRefitOperator unpack(Unpacker in, int version) {
      LoggedRefitOperator operator = start();
      operator.refits.restore(in);
      operator.cohorts.putAll(in.getNamed(own -> LoggedCohort.unpack(rules, own)));
      operator.atTheEnd.addAll(in.getAll(LogNews::unpack));
      operator.from = in.getLong();
      operator.latest = in.getLong();
      operator.periodEnd = in.getLong();
      return operator;
    }
  }

  private LoggedRefitOperator(LogRules rules) {
    this.rules = rules;
    refits = new Refits(rules.life());
    from = rules.log().hasFrom() ? rules.log().from() : Long.MAX_VALUE;
  }

  @Override
  public void add(long at, LogNews news, Outbox<Finding> out) {
    time = at;
    (news.occasion() == LogNews.Occasion.END_OF_INPUT ? atTheEnd : waiting).add(news);
    periodEnd = news.occasion() == LogNews.Occasion.END_OF_PERIOD ? at + 1 : periodEnd;
  }

  @Override
  public void advance(long to, Outbox<Finding> out) {
    Set<LogNews.Occasion> occasions = EnumSet.noneOf(LogNews.Occasion.class);
    waiting.forEach(news -> occasions.add(news.occasion()));
    apply(waiting, out);
    if (latest < from) {
      return;
    }
    if (occasions.contains(LogNews.Occasion.END_OF_PERIOD)) {
      // No life has aged in a period that brought only late events, or readings after the watch.
      boolean hasAged = latest >= periodEnd - rules.life().period;
      cohorts.forEach(
          (name, cohort) -> {
            if (hasAged || cohort.hasFailed || cohort.isCorrected) {
              endPeriod(name, cohort, out);
            }
          });
    }
    if (occasions.contains(LogNews.Occasion.REQUEST_FOR_RESULTS)) {
      out.send(0, time + 1, decide(latest, new AsOf(Micros.toInstant(time + 1), false), out));
    }
  }

  @Override
  public void finish(Outbox<Finding> out) {
    apply(waiting, out);
    NameCheck.count(
        atTheEnd.stream().flatMap(news -> news.names().stream()).toList(), rules.log(), out::count);
    apply(atTheEnd, out);
    long until = rules.log().hasUntil() ? rules.log().until() : latest;
    if (from <= until) {
      out.count(LifeAccount.watched(from, until, rules.log()), 1);
    }
    cohorts.values().forEach(cohort -> cohort.close(from, until, out));
    out.send(
        0,
        AT_THE_END,
        decide(
            until,
            new AsOf(periodEnd == Reading.HISTORY_END ? null : Micros.toInstant(periodEnd), true),
            out));
  }

  /**
   * All lanes' news of one time is taken together, since the first of it tells when the watch
   * began.
   */
  private void apply(List<LogNews> all, Outbox<Finding> out) {
    if (from == Long.MAX_VALUE) {
      from = all.stream().mapToLong(LogNews::first).min().orElse(from);
    }
    long periodStart = rules.life().periodEnd(time) - rules.life().period;
    for (LogNews news : all) {
      latest = Math.max(latest, news.latest());
      for (LogNews.Change change : news.changes()) {
        LoggedCohort cohort =
            cohorts.computeIfAbsent(change.life().cohort(), unused -> new LoggedCohort(rules));
        cohort.apply(change, from, out::row);
        cohort.isCorrected |=
            change.life().outcome() != LoggedLife.Outcome.RUNNING
                && (change.isTakenBack() || change.life().end() < periodStart);
      }
    }
    all.clear();
  }

  private void endPeriod(String name, LoggedCohort cohort, Outbox<Finding> out) {
    boolean isWorthIt =
        rules.log().hasReadings()
            || cohort.failures <= MANY_FAILURES
            || cohort.failures >= 2 * refits.failuresOf(name);
    if (cohort.isCorrected || (cohort.hasFailed && isWorthIt)) {
      refits.refit(name, cohort.livesAt(from, latest), periodEnd, out);
    } else if (rules.log().hasReadings() && cohort.failures >= rules.life().minFailures) {
      refits.afterSurvival(name, cohort.livesAt(from, latest), periodEnd, out);
    }
    cohort.hasFailed = false;
    cohort.isCorrected = false;
  }

  private Finding decide(long now, AsOf asOf, Outbox<Finding> out) {

    Map<String, CohortLives> lives = new TreeMap<>();
    cohorts.forEach((name, cohort) -> lives.put(name, cohort.livesAt(from, now)));
    lives.values().removeIf(own -> own.table().lives() == 0);
    return refits.decide(
        lives, name -> requireNonNull(cohorts.get(name)).runningAt(from, now), asOf, out);
  }

  @Override
  public void pack(Packer out) {
    refits.pack(out);
    out.putNamed(cohorts, LoggedCohort::pack)
        .putAll(atTheEnd, LogNews::pack)
        .putLong(from)
        .putLong(latest)
        .putLong(periodEnd);
  }
}
