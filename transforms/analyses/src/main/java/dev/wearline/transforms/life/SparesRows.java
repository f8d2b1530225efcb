package dev.wearline.transforms.life;

import dev.wearline.models.life.Fitting;
import dev.wearline.models.life.FormChoice;
import dev.wearline.models.life.LifeTable;
import dev.wearline.models.life.Spares;
import dev.wearline.models.life.Weibull;
import dev.wearline.models.life.WeibullFit;
import dev.wearline.transforms.decode.RunningLives;
import dev.wearline.transforms.table.Row;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes one cohort's rows of the table {@code spares}. */
record SparesRows(
    String cohort, List<RunningLives> running, double horizon, AsOf asOf, Consumer<Row> rows) {
  private static final int HORIZONS = 4;
  private static final Fitting CONSTANT_RATE = Fitting.of(FormChoice.TWO_PARAMETER).withShape(1);

  void fromFit(WeibullFit fit) {
    write(sparesOf(fit)::within, null);
  }

  /** For a cohort without a usable fit. */
  void fromConstantRate(LifeTable lives, long minFailures) {
    WeibullFit fit = CONSTANT_RATE.fit(lives).all().get(0);
    double exposure = lives.exposure(Weibull.UNIT);
    if (fit.model().isPresent()) {
      write(
          sparesOf(fit)::within,
          "from a constant rate, as there "
              + (fit.failures() < minFailures
                  ? "are fewer than " + minFailures + " failures"
                  : "is no fit"));
    } else if (fit.failures() == 0 && exposure > 0) {
      long assets = assets();
      write(
          within -> Spares.withoutFailures(exposure, assets, within),
          "from a constant rate, as there is no failure");
    } else {
      rows.accept(
          asOf.row(
              LifeTables.SPARES,
              cohort,
              1,
              null,
              assets(),
              null,
              null,
              null,
              "no rate, as no life was seen to run for any time"));
    }
  }

  private Spares sparesOf(WeibullFit fit) {
    return new Spares(
        fit,
        running.stream()
            .collect(Collectors.toMap(RunningLives::age, RunningLives::count, Long::sum)));
  }

  private long assets() {
    return running.stream().mapToLong(RunningLives::count).sum();
  }

  private void write(DoubleFunction<Spares.Forecast> forecasts, @Nullable String note) {
    for (int horizons = 1; horizons <= HORIZONS; horizons++) {
      Spares.Forecast forecast = forecasts.apply(horizons * horizon);
      rows.accept(
          asOf.row(
              LifeTables.SPARES,
              cohort,
              horizons,
              horizons * horizon,
              assets(),
              forecast.expected(),
              forecast.low(),
              forecast.high(),
              note == null && 2 * forecast.expected() > assets()
                  ? "the replacements may fail too, and are not counted"
                  : note));
    }
  }
}
