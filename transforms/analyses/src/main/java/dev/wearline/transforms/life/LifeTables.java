package dev.wearline.transforms.life;

import static dev.wearline.transforms.table.Column.flag;
import static dev.wearline.transforms.table.Column.integer;
import static dev.wearline.transforms.table.Column.number;
import static dev.wearline.transforms.table.Column.text;
import static dev.wearline.transforms.table.Column.time;

import dev.wearline.models.life.Bounds;
import dev.wearline.models.life.Fitting;
import dev.wearline.models.life.Weibull;
import dev.wearline.models.life.WeibullFit;
import dev.wearline.models.statistics.Interval;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Column;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.Table;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;

/** The tables and counts of {@link ForecastLives}, beside {@link Alerts}. */
public final class LifeTables {
  public static final Table FITS =
      Table.of(
          "fits",
          time("ts").key(),
          text("cohort").key(),
          text("form").key(),
          flag("chosen"),
          flag("final"),
          number("scale"),
          number("shape"),
          number("location"),
          number("scale_low"),
          number("scale_high"),
          number("shape_low"),
          number("shape_high"),
          number("location_low"),
          number("location_high"),
          integer("failures"),
          integer("censored"),
          number("log_likelihood"),
          number("aicc"),
          number("bic"),
          number("mttf"),
          number("b10"),
          text("note"),
          number("b10_low"),
          number("b10_high"),
          number("anderson_darling"),
          flag("wear_out"),
          number("highest_age"));
  public static final Table FORECASTS =
      Table.of(
          "forecasts",
          time("ts").key(),
          text("asset").key(),
          text("cohort"),
          number("age"),
          number("p_failed"),
          number("p_horizon"),
          number("rul"),
          number("rul_low"),
          number("rul_high"),
          text("state"),
          integer("position").key());
  public static final Table LIVES =
      Table.of(
          "lives",
          text("asset").key(),
          text("cohort"),
          number("entry"),
          number("age"),
          flag("failed"),
          time("since").key(),
          integer("life").key(),
          time("until"));

  public static final Table SURVIVAL =
      decided(
          "survival",
          text("cohort").key(),
          number("age").key(),
          integer("at_risk"),
          integer("failures"),
          number("survival"),
          number("survival_low"),
          number("survival_high"),
          number("fitted"),
          number("fitted_low"),
          number("fitted_high"));
  public static final Table WATCHLIST =
      decided(
          "watchlist",
          integer("rank").key(),
          text("asset"),
          text("cohort"),
          number("age"),
          number("p_horizon"),
          number("horizon"),
          number("p_failed"),
          number("rul"),
          number("rul_low"),
          number("rul_high"),
          integer("count"));
  public static final Table SPARES =
      decided(
          "spares",
          text("cohort").key(),
          integer("horizons").key(),
          number("within"),
          integer("running"),
          number("expected"),
          integer("low"),
          integer("high"),
          text("note"));
  public static final Table POLICY =
      decided(
          "policy",
          text("cohort").key(),
          text("advice"),
          number("age"),
          number("cost_rate"),
          number("run_to_failure_rate"),
          number("saving"),
          text("note"),
          number("planned_cost"),
          number("failure_cost"));
  public static final Table BACKTEST =
      Table.of(
          "backtest",
          text("cohort").key(),
          number("age").key(),
          text("form").key(),
          integer("assets"),
          number("bias"),
          number("mae"),
          number("rmse"),
          number("coverage"));

  public static final List<Table> ALL =
      List.of(FITS, FORECASTS, LIVES, SURVIVAL, WATCHLIST, SPARES, POLICY, BACKTEST);

  public static final String LIVES_OF_ZERO_AGE = "lives_of_zero_age";
  public static final String COHORTS_OF_ONE = "cohorts_of_one";
  static final String ASSETS_VANISHED = "assets_vanished";
  static final String HISTORY_ROWS = "history_rows";
  static final String ROWS_WITHOUT_AGE = "rows_without_age";
  static final String AGE_STEPS_BACK = "age_steps_back";
  public static final String ROWS_AFTER_FAILURE = "rows_after_failure";
  static final String LIVES_RESTARTED = "lives_restarted";
  static final String LIVES_WITHOUT_AGE = "lives_without_age";

  /** The names of the counts of untidy lives. */
  @Internal
  public static final List<String> COUNTS =
      List.of(
          HISTORY_ROWS,
          ROWS_WITHOUT_AGE,
          AGE_STEPS_BACK,
          ROWS_AFTER_FAILURE,
          LIVES_RESTARTED,
          LIVES_WITHOUT_AGE,
          LIVES_OF_ZERO_AGE,
          ASSETS_VANISHED,
          COHORTS_OF_ONE);

  private LifeTables() {}

  /** The message of an alert for an asset's age. */
  @Internal
  public static String warning(String cohort, double age, Weibull weibull) {
    return "At age "
        + Alerts.readable(age)
        + ", the fit of cohort "
        + cohort
        + " expects "
        + toTenths(100 * weibull.failureProbability(age))
        + "% to have failed, and survivors to last "
        + toTenths(weibull.meanResidualLife(age))
        + " more on average";
  }

  /** As {@code %.1f}, which is slow enough to show when a whole fleet is warned. */
  private static String toTenths(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).setScale(1, RoundingMode.HALF_UP).toPlainString()
        : Double.toString(value);
  }

  private static Table decided(String name, Column... own) {
    return new Table(
        name, Stream.concat(Stream.of(own), Stream.of(time("ts"), flag("final"))).toList());
  }

  /** The rows of {@link #FITS} for one cohort. A remark is added to the chosen fit's note. */
  @Internal
  public static List<Row> fitRows(
      @Nullable Instant time, String cohort, Fitting.Fits fits, boolean isFinal, String remark) {
    List<Row> rows = new ArrayList<>();
    for (WeibullFit fit : fits.all()) {
      boolean chosen = fits.chosen().equals(Optional.of(fit));
      Optional<Weibull> model = fit.model();
      Interval scale = fit.bounds().map(Bounds::scale).orElse(Interval.UNKNOWN);
      Interval shape = fit.bounds().map(Bounds::shape).orElse(Interval.UNKNOWN);
      Interval location = fit.bounds().map(Bounds::location).orElse(Interval.UNKNOWN);
      Interval b10 = fit.bounds().map(bounds -> bounds.quantile(0.1)).orElse(Interval.UNKNOWN);
      String note =
          Stream.of(fit.note(), chosen ? remark : "")
              .filter(part -> !part.isEmpty())
              .collect(Collectors.joining("; "));
      rows.add(
          Row.of(
              FITS,
              time,
              cohort,
              fit.form().label(),
              chosen,
              isFinal,
              model.map(Weibull::scale).orElse(null),
              model.map(Weibull::shape).orElse(null),
              model.map(Weibull::location).orElse(null),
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
              model.map(Weibull::mean).orElse(null),
              model.map(weibull -> weibull.quantile(0.1)).orElse(null),
              note.isEmpty() ? null : note,
              b10.low(),
              b10.high(),
              fit.andersonDarling(),
              fit.showsWearOut(),
              fit.highestAge()));
    }
    return rows;
  }
}
