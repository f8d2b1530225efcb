package dev.wearline.transforms.life;

import dev.wearline.models.life.Bounds;
import dev.wearline.models.life.LifeDistribution;
import dev.wearline.models.life.LifeFit;
import dev.wearline.models.life.LifeParameters;
import dev.wearline.models.statistics.Interval;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes the rows of the table {@code fits}. */
final class FitRows {
  private static final double B10 = 0.1;

  private FitRows() {}

  /**
   * Writes a row for each form. The doubts go into the chosen fit's note, and the remark into that
   * of the fit in use.
   */
  static void write(
      CohortFit cohort, AsOf asOf, List<String> doubts, String remark, Consumer<Row> rows) {
    Optional<LifeDistribution> worst = cohort.worstCase();
    for (LifeFit fit : cohort.fits().all()) {
      boolean isChosen = cohort.fits().chosen().equals(Optional.of(fit));
      boolean isUsed = cohort.fits().used().equals(Optional.of(fit));
      List<String> notes = new ArrayList<>(List.of(fit.note()));
      cohort
          .stress()
          .filter(stress -> fit.distribution().isPresent())
          .ifPresent(stress -> notes.add("at " + stress.describe()));
      notes.addAll(isChosen ? doubts : List.of(fit.fitsBadly() ? FitDoubts.fitsBadly(fit) : ""));
      worst.ifPresent(
          life ->
              notes.add(
                  "with this shape, the scale is at least "
                      + Alerts.readable(scaleOf(life))
                      + " with "
                      + Alerts.readable(100 * cohort.method().decisions().confidence())
                      + "% confidence"));
      notes.add(isUsed ? remark : "");
      notes.removeIf(String::isEmpty);
      rows.accept(row(cohort, fit, worst, asOf, notes.isEmpty() ? null : String.join("; ", notes)));
    }
  }

  private static Row row(
      CohortFit cohort,
      LifeFit fit,
      Optional<LifeDistribution> worst,
      AsOf asOf,
      @Nullable String note) {
    Optional<LifeDistribution> model = fit.distribution();
    Optional<Bounds> bounds = fit.bounds(cohort.method().decisions().confidence());
    Interval scale =
        bounds.map(Bounds::scale).orElseGet(() -> atLeast(worst.map(FitRows::scaleOf)));
    Interval shape = bounds.map(Bounds::shape).orElse(Interval.UNKNOWN);
    Interval location = bounds.map(Bounds::location).orElse(Interval.UNKNOWN);
    Interval share = bounds.map(Bounds::share).orElse(Interval.UNKNOWN);
    Interval b10 =
        bounds
            .map(own -> own.quantile(B10))
            .orElseGet(() -> atLeast(worst.map(life -> life.quantile(B10))));
    LifeParameters parameters = fit.parameters();
    Interval wearOut = fit.wearOutAges();
    return Row.of(
        LifeTables.FITS,
        asOf.time(),
        cohort.cohort(),
        fit.form(),
        cohort.fits().chosen().equals(Optional.of(fit)),
        asOf.isFinal(),
        parameters.scale(),
        parameters.shape(),
        parameters.location(),
        scale.low(),
        scale.high(),
        shape.low(),
        shape.high(),
        location.low(),
        location.high(),
        fit.failures(),
        fit.censored(),
        fit.logLikelihood(),
        fit.aicc(),
        fit.bic(),
        model.map(LifeDistribution::mean).orElse(null),
        model.map(life -> life.quantile(B10)).orElse(null),
        note,
        b10.low(),
        b10.high(),
        fit.andersonDarling(),
        model
            .filter(life -> wearOut.contains(Math.min(life.quantile(0.5), fit.highestAge())))
            .isPresent(),
        fit.highestAge(),
        cohort.fits().used().equals(Optional.of(fit)),
        cohort.mode().isEmpty() ? null : cohort.mode(),
        fit.errorOfLog(LifeParameters::scale),
        fit.errorOfLog(LifeParameters::shape),
        parameters.share() < 1 ? parameters.share() : null,
        share.low(),
        share.high(),
        fit.goodnessOfFit(),
        wearOut.low(),
        wearOut.high());
  }

  private static double scaleOf(LifeDistribution life) {
    return LifeParameters.of("", life).scale();
  }

  private static Interval atLeast(Optional<Double> low) {
    return new Interval(low.orElse(Double.NaN), Double.NaN);
  }
}
