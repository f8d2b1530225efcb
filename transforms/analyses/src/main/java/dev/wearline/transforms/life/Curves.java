package dev.wearline.transforms.life;

import dev.wearline.models.life.LifeDistribution;
import dev.wearline.models.life.ReplacementPolicy;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.view.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** The curves that the page draws for a fit. */
final class Curves {
  private static final int POINTS = 60;

  private Curves() {}

  /** The policy's row gives the costs, if there are any. */
  static Map<String, Object> of(Row fit, LifeDistribution life, Optional<Row> policy) {
    Optional<Row> costs = policy.filter(row -> row.get("planned_cost") != null);
    double last =
        Math.max(
            Values.number(fit, "highest_age"),
            costs.map(row -> 1.3 * Values.number(row, "age")).orElse(0.0));
    NavigableSet<Double> ages = new TreeSet<>();
    for (int i = 1; i <= POINTS; i++) {
      ages.add(last * i / POINTS);
    }
    // A probability plot stretches the early failures, where even steps would leave corners.
    DoubleStream.concat(
            DoubleStream.of(0.0005, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05).map(life::quantile),
            DoubleStream.iterate(last / POINTS / 2, age -> age / 2)
                .limit(8)
                .filter(age -> life.failureProbability(age) > 1e-5))
        .filter(age -> age < last)
        .forEach(ages::add);
    List<List<@Nullable Number>> points = new ArrayList<>();
    for (double age : ages) {
      double cost =
          costs
              .map(
                  row ->
                      ReplacementPolicy.costRate(
                          life,
                          age,
                          Values.number(row, "planned_cost"),
                          Values.number(row, "failure_cost")))
              .orElse(Double.NaN);
      points.add(
          DoubleStream.of(
                  age,
                  life.failureProbability(age),
                  life.density(age),
                  life.hazard(age),
                  cost,
                  life.cumulativeHazard(age))
              .mapToObj(Values::shortened)
              .toList());
    }
    return Map.of(
        "form",
        Values.text(fit, "form"),
        "chosen",
        SavedFits.isUsed(fit),
        "standsIn",
        SavedFits.isUsed(fit) && !Objects.equals(fit.get("chosen"), true),
        "columns",
        List.of("age", "failed", "density", "hazard", "cost", "cumulative"),
        "points",
        points);
  }
}
