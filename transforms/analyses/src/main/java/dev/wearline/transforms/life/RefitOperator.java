package dev.wearline.transforms.life;

import static java.util.Objects.requireNonNull;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.models.life.CohortLives;
import dev.wearline.transforms.decode.RunningLives;
import dev.wearline.transforms.life.LaneNews.Census;
import dev.wearline.transforms.life.LaneNews.PeriodChange;
import dev.wearline.transforms.life.LaneNews.Survivor;
import dev.wearline.transforms.order.Operator;
import dev.wearline.transforms.order.Outbox;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.time.Micros;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Keeps the life tables of some cohorts, refits them, sends each fit to every lane, and decides.
 */
final class RefitOperator implements Operator<LaneNews, Finding> {
  private final LifeSettings settings;
  private final Refits refits;
  private final Map<String, CohortLives> cohorts = new HashMap<>();
  private final List<Survivor> finalSurvivors = new ArrayList<>();
  private long periodEnd = Reading.HISTORY_END;

  // These wait for their time to be complete, and so are empty whenever the operator is saved.
  private final Map<String, Boolean> hasFailedByCohort = new TreeMap<>();
  private final Map<Long, List<Survivor>> survivorsAt = new HashMap<>();

  record Factory(LifeSettings settings) implements Operator.Factory<LaneNews, Finding> {
    @Override
    public RefitOperator start() {
      return new RefitOperator(settings);
    }

    @Override
    public int version() {
      return Life.VERSION;
    }

    @Override
    public RefitOperator unpack(Unpacker in, int version) {
      RefitOperator operator = start();
      operator.cohorts.putAll(
          in.getNamed(version < Life.VERSION ? LaneNews::unpackBareTable : CohortLives::unpack));
      operator.finalSurvivors.addAll(in.getAll(Survivor::unpack));
      operator.periodEnd = in.getLong();
      if (version >= Life.VERSION) {
        operator.refits.restore(in);
      }
      return operator;
    }
  }

  private RefitOperator(LifeSettings settings) {
    this.settings = settings;
    refits = new Refits(settings);
  }

  @Override
  public void add(long time, LaneNews news, Outbox<Finding> out) {
    if (news instanceof Census census) {
      (census.isFinal()
              ? finalSurvivors
              : survivorsAt.computeIfAbsent(time + 1, end -> new ArrayList<>()))
          .addAll(census.survivors());
      return;
    }
    PeriodChange change = (PeriodChange) news;
    boolean isHistory = change.end() == Reading.HISTORY_END;
    if (inHistory() && !isHistory) {
      // History's fits are dated at the start of the first period, which is known only now.
      cohorts.forEach(
          (cohort, lives) ->
              refits.writeHistory(cohort, lives, change.end() - settings.period, out));
    }
    periodEnd = change.end();
    change
        .byCohort()
        .forEach(
            (cohort, lives) -> {
              cohorts.computeIfAbsent(cohort, unused -> new CohortLives()).merge(lives);
              hasFailedByCohort.merge(
                  cohort, isHistory || lives.table().failures() > 0, Boolean::logicalOr);
            });
  }

  @Override
  public void advance(long time, Outbox<Finding> out) {
    hasFailedByCohort.forEach(
        (cohort, hasFailed) -> {
          CohortLives lives = requireNonNull(cohorts.get(cohort));
          if (hasFailed) {
            refits.refit(cohort, lives, periodEnd, out);
          } else {
            refits.afterSurvival(cohort, lives, periodEnd, out);
          }
        });
    hasFailedByCohort.clear();
    survivorsAt.forEach(
        (end, survivors) ->
            out.send(0, end, decide(survivors, end, new AsOf(Micros.toInstant(end), false), out)));
    survivorsAt.clear();
  }

  @Override
  public void finish(Outbox<Finding> out) {
    AsOf end = new AsOf(inHistory() ? null : Micros.toInstant(periodEnd), true);
    out.send(0, AT_THE_END, decide(finalSurvivors, periodEnd, end, out));
  }

  private boolean inHistory() {
    return periodEnd == Reading.HISTORY_END;
  }

  private Finding decide(List<Survivor> survivors, long end, AsOf asOf, Outbox<Finding> out) {
    Map<String, List<RunningLives>> running =
        survivors.stream()
            .filter(
                each -> inHistory() || end - settings.period - each.heardAt() <= settings.goneAfter)
            .collect(
                Collectors.groupingBy(
                    Survivor::cohort,
                    Collectors.mapping(
                        each -> RunningLives.one(each.asset(), each.age()), Collectors.toList())));

    if (asOf.isFinal()) {
      out.count(
          LifeTables.ASSETS_VANISHED,
          (long) survivors.size() - running.values().stream().mapToInt(List::size).sum());
    }
    return refits.decide(cohorts, cohort -> running.getOrDefault(cohort, List.of()), asOf, out);
  }

  @Override
  public void pack(Packer out) {
    out.putNamed(cohorts, CohortLives::pack)
        .putAll(finalSurvivors, Survivor::pack)
        .putLong(periodEnd);
    refits.pack(out);
  }
}
