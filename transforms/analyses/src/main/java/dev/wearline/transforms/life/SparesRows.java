package dev.wearline.transforms.life;

import dev.wearline.models.life.Family;
import dev.wearline.models.life.Fitting;
import dev.wearline.models.life.FormChoice;
import dev.wearline.models.life.LifeDistribution;
import dev.wearline.models.life.LifeFit;
import dev.wearline.models.life.LifeFitter;
import dev.wearline.models.life.LifeTable;
import dev.wearline.models.life.Regression;
import dev.wearline.models.life.Spares;
import dev.wearline.models.life.Weibull;
import dev.wearline.transforms.decode.RunningLives;
import dev.wearline.transforms.table.Row;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes one cohort's rows of the table {@code spares}. */
record SparesRows(
    CohortFit cohort, List<RunningLives> running, double horizon, AsOf asOf, Consumer<Row> rows) {
  private static final int HORIZONS = 4;
  private static final LifeFitter CONSTANT_RATE =
      LifeFitter.of(Fitting.of(FormChoice.TWO_PARAMETER).withShape(1), List.of(Family.WEIBULL));

  void fromFit(LifeFit fit) {
    Spares spares =
        cohort
            .stress()
            .map(
                stress ->
                    stress
                        .regression()
                        .spares(
                            running.stream()
                                .map(
                                    each ->
                                        new Regression.Running(
                                            each.age(), each.count(), each.condition()))
                                .toList()))
            .orElseGet(() -> sparesOf(fit));
    write(spares::within, FitDoubts.caveatOn(fit).orElse(null));
  }

  /** For a cohort without a usable fit. */
  void withoutFit() {
    LifeTable lives = cohort.lives().table();
    long minFailures = cohort.method().minFailures();
    LifeFit fit =
        (isRepaired() ? CONSTANT_RATE.fitRepairs(lives) : CONSTANT_RATE.fit(lives)).all().get(0);
    Optional<LifeDistribution> worst = cohort.worstCase();
    if (fit.distribution().isPresent()) {
      write(
          sparesOf(fit)::within,
          "from a constant rate, as there "
              + (fit.failures() < minFailures
                  ? "are fewer than " + minFailures + " failures"
                  : "is no fit"));
    } else if (fit.failures() == 0 && lives.exposure(Weibull.UNIT) > 0) {
      LifeDistribution shape = worst.orElse(Weibull.UNIT);
      double exposure = lives.exposure(shape);
      write(
          within ->
              Spares.withoutFailures(
                  running.stream()
                          .mapToDouble(
                              each ->
                                  each.count()
                                      * (shape.cumulativeHazard(each.age() + within)
                                          - shape.cumulativeHazard(each.age())))
                          .sum()
                      / exposure,
                  isRepaired() ? Integer.MAX_VALUE : assets()),
          "from "
              + (worst.isPresent() ? "the known shape" : "a constant rate")
              + ", as there is no failure");
    } else {
      rows.accept(
          asOf.row(
              LifeTables.SPARES,
              cohort.cohort(),
              1,
              null,
              assets(),
              null,
              null,
              null,
              "no rate, as no life was seen to run for any time"));
    }
  }

  private boolean isRepaired() {
    return cohort.method().isRepaired();
  }

  private Spares sparesOf(LifeFit fit) {
    return new Spares(
        fit,
        running.stream()
            .collect(Collectors.toMap(RunningLives::age, RunningLives::count, Double::sum)));
  }

  private long assets() {
    return Math.round(running.stream().mapToDouble(RunningLives::count).sum());
  }

  private void write(DoubleFunction<Spares.Forecast> forecasts, @Nullable String note) {
    for (int horizons = 1; horizons <= HORIZONS; horizons++) {
      Spares.Forecast forecast = forecasts.apply(horizons * horizon);
      rows.accept(
          asOf.row(
              LifeTables.SPARES,
              cohort.cohort(),
              horizons,
              horizons * horizon,
              assets(),
              forecast.expected(),
              forecast.low(),
              forecast.high(),
              note == null && !isRepaired() && 2 * forecast.expected() > assets()
                  ? "the replacements may fail too, and are not counted"
                  : note));
    }
  }
}
