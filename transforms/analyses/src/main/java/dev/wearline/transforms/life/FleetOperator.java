package dev.wearline.transforms.life;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.models.life.CohortLives;
import dev.wearline.transforms.order.Flow.Nothing;
import dev.wearline.transforms.order.Operator;
import dev.wearline.transforms.order.Outbox;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Joins the lanes' parts of the watchlist, the comparison of cohorts and the backtest, which all
 * bear the same time.
 */
final class FleetOperator implements Operator<Finding, Nothing> {
  private final LifeMethod method;
  private final Map<AsOf, SortedMap<String, CohortLives>> lives = new HashMap<>();
  private final Map<AsOf, List<AtRisk>> candidates = new HashMap<>();
  private final Backtest backtest = new Backtest();

  record Factory(LifeMethod method) implements Operator.Factory<Finding, Nothing> {
    @Override
    public FleetOperator start() {
      return new FleetOperator(method);
    }

    @Override
    public FleetOperator unpack(Unpacker in, int version) {
      return start();
    }
  }

  private FleetOperator(LifeMethod method) {
    this.method = method;
  }

  @Override
  public void add(long time, Finding finding, Outbox<Nothing> out) {
    if (finding instanceof Finding.Shortlist part) {
      candidates
          .computeIfAbsent(part.asOf(), unused -> new ArrayList<>())
          .addAll(part.candidates());
      lives.computeIfAbsent(part.asOf(), unused -> new TreeMap<>()).putAll(part.lives());
    } else if (finding instanceof Backtest part) {
      backtest.merge(part);
    }
  }

  @Override
  public void advance(long time, Outbox<Nothing> out) {
    candidates.forEach((asOf, all) -> method.decisions().watchlist(all, asOf, out::row));
    candidates.clear();
    lives.forEach((asOf, all) -> method.writeAcross(all, asOf, out::row));
    lives.clear();
  }

  @Override
  public void finish(Outbox<Nothing> out) {
    advance(AT_THE_END, out);
    backtest.write(out::row);
  }

  @Override
  public void pack(Packer out) {
    // There is nothing to save. An operator is saved only after it has advanced, which empties
    // this one, and the backtest arrives only at the end.
  }
}
