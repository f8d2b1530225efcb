package dev.wearline.transforms.life;

import static dev.wearline.transforms.table.Column.flag;
import static dev.wearline.transforms.table.Column.integer;
import static dev.wearline.transforms.table.Column.number;
import static dev.wearline.transforms.table.Column.text;
import static dev.wearline.transforms.table.Column.time;

import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Column;
import dev.wearline.transforms.table.Table;
import java.util.List;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;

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
          number("highest_age"),
          flag("used"),
          text("mode"),
          number("log_scale_se"),
          number("log_shape_se"),
          number("share"),
          number("share_low"),
          number("share_high"),
          number("goodness_of_fit"),
          number("wear_out_from"),
          number("wear_out_until"));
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

  /** Takes the place of {@link #LIVES} where modes are told apart. */
  public static final Table LIVES_WITH_MODES =
      new Table(
          LIVES.name(), Stream.concat(LIVES.columns().stream(), Stream.of(text("mode"))).toList());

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

  public static final Table B_LIVES =
      decided(
          "b_lives",
          text("cohort").key(),
          number("percent").key(),
          number("age"),
          number("low"),
          number("high"),
          text("form"));

  public static final Table COMPARISONS =
      decided(
          "comparisons",
          text("cohort").key(),
          integer("observed"),
          number("expected"),
          number("chi_square"),
          integer("df"),
          number("p"),
          text("note"));

  public static final Table INCIDENCE =
      decided(
          "incidence",
          text("cohort").key(),
          text("mode").key(),
          number("age").key(),
          number("incidence"),
          number("se"),
          number("low"),
          number("high"));

  public static final Table REPAIRS =
      decided(
          "repairs",
          text("cohort").key(),
          number("age").key(),
          integer("at_risk"),
          integer("events"),
          number("mcf"),
          number("se"),
          number("low"),
          number("high"),
          number("fitted"));

  public static final Table TREND_TESTS =
      decided(
          "trend_tests",
          text("cohort").key(),
          integer("assets"),
          integer("events"),
          number("laplace"),
          number("p"),
          text("trend"),
          number("mtbf"),
          number("constant_log_likelihood"),
          number("lambda"));

  public static final Table COEFFICIENTS =
      Table.of(
          "coefficients",
          text("cohort").key(),
          text("term").key(),
          number("estimate"),
          number("se"),
          number("low"),
          number("high"),
          number("p"),
          number("lr_chi_square"),
          text("form"));

  public static final Table STRESS =
      Table.of(
          "stress",
          text("cohort").key(),
          text("column").key(),
          number("value").key(),
          flag("stated"),
          integer("failures"),
          integer("censored"),
          number("first_failure"),
          number("last_failure"),
          number("b10"),
          number("median"),
          number("median_low"),
          number("median_high"));

  public static final List<Table> ALL =
      List.of(
          FITS,
          FORECASTS,
          LIVES,
          SURVIVAL,
          WATCHLIST,
          SPARES,
          POLICY,
          BACKTEST,
          B_LIVES,
          COMPARISONS,
          INCIDENCE,
          REPAIRS,
          TREND_TESTS,
          COEFFICIENTS,
          STRESS);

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

  private static Table decided(String name, Column... own) {
    return new Table(
        name, Stream.concat(Stream.of(own), Stream.of(time("ts"), flag("final"))).toList());
  }
}
