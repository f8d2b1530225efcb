package dev.wearline.transforms.life;

import dev.wearline.models.life.CohortLives;
import dev.wearline.models.life.CovariateLives;
import dev.wearline.models.life.LifeDistribution;
import dev.wearline.models.life.LifeFit;
import dev.wearline.models.life.Regression;
import dev.wearline.models.statistics.Interval;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.beam.sdk.annotations.Internal;

/**
 * A cohort's fit with covariates, and the condition that it is stated for.
 *
 * @param condition a value for each column of the covariates
 */
@Internal
public record Stress(CovariateLives lives, List<Double> condition, Regression regression) {
  /** A column that the stated values lack is taken at its mean. */
  public static CohortFit fit(
      LifeMethod method,
      String cohort,
      CohortLives plain,
      CovariateLives lives,
      Map<String, Double> stated) {
    List<Double> condition =
        IntStream.range(0, lives.columns().size())
            .mapToObj(
                i ->
                    Objects.requireNonNullElseGet(
                        stated.get(lives.columns().get(i)), () -> meanOf(lives, i)))
            .toList();
    Regression regression = method.fitter().fitCovariates(lives, condition);
    return new CohortFit(
        method,
        cohort,
        "",
        plain,
        regression.fits(),
        Optional.of(new Stress(lives, condition, regression)));
  }

  /** A cohort whose lives all have an age of 0 has no mean, and no fit either. */
  private static double meanOf(CovariateLives lives, int column) {
    return Double.isNaN(lives.mean(column)) ? 1 : lives.mean(column);
  }

  /** The condition, as {@code --at} takes it. */
  String describe() {
    return IntStream.range(0, condition.size())
        .mapToObj(i -> lives.columns().get(i) + "=" + Alerts.readable(condition.get(i)))
        .collect(Collectors.joining(","));
  }

  /** Says how the condition lies outside the data, if it does. */
  Optional<String> extrapolation() {
    List<String> outside = new ArrayList<>();
    for (int i = 0; i < condition.size(); i++) {
      Interval range = lives.range(i);
      if (!range.contains(condition.get(i))) {
        outside.add(
            lives.columns().get(i)
                + " is from "
                + Alerts.readable(range.low())
                + " to "
                + Alerts.readable(range.high()));
      }
    }
    if (outside.isEmpty() && !(condition.size() > 1 && regression.extrapolates())) {
      return Optional.empty();
    }
    return Optional.of(
        "the condition lies outside the data, where "
            + (outside.isEmpty()
                ? "no life has such values together"
                : String.join(" and ", outside))
            + "; the bounds hold only if the law does there too");
  }

  /** Writes the tables {@code coefficients} and {@code stress}. */
  void write(String cohort, double confidence, Consumer<Row> rows) {
    LifeFit chosen = regression.fits().chosen().orElse(null);
    if (chosen == null) {
      return;
    }
    double gain = regression.likelihoodRatio();
    for (Regression.Coefficient each : regression.coefficients(confidence)) {
      rows.accept(
          Row.of(
              LifeTables.COEFFICIENTS,
              cohort,
              each.term(),
              each.estimate(),
              each.error(),
              each.bounds().low(),
              each.bounds().high(),
              each.chance(),
              gain,
              chosen.form()));
    }
    for (int column = 0; column < condition.size(); column++) {
      double stated = condition.get(column);
      Map<Double, CovariateLives.Level> levels =
          new TreeMap<>(
              Map.of(stated, new CovariateLives.Level(stated, 0, 0, Double.NaN, Double.NaN)));
      regression.levels(column).forEach(level -> levels.put(level.value(), level));
      for (CovariateLives.Level level : levels.values()) {
        List<Double> under = new ArrayList<>(condition);
        under.set(column, level.value());
        LifeDistribution life = regression.at(under);
        Interval median = regression.boundsAt(under, confidence).quantile(0.5);
        rows.accept(
            Row.of(
                LifeTables.STRESS,
                cohort,
                lives.columns().get(column),
                level.value(),
                level.value() == stated,
                Math.round(level.failures()),
                Math.round(level.censored()),
                level.firstFailure(),
                level.lastFailure(),
                life.quantile(0.1),
                life.quantile(0.5),
                median.low(),
                median.high()));
      }
    }
  }
}
