package dev.wearline.transforms.life;

import static dev.wearline.transforms.Pipelines.day;
import static dev.wearline.transforms.Pipelines.lines;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.hasItem;

import dev.wearline.models.life.Fitting;
import dev.wearline.models.life.FormChoice;
import dev.wearline.models.life.LifeTable;
import dev.wearline.models.life.Weibull;
import dev.wearline.transforms.Pipelines;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.reading.ReadingSchema;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.RowBlock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.apache.beam.sdk.testing.PAssert;
import org.apache.beam.sdk.testing.TestPipeline;
import org.apache.beam.sdk.values.PCollection;
import org.junit.jupiter.api.Test;

class ForecastLivesTest {
  private static final ReadingSchema SCHEMA = new ReadingSchema(List.of(), true, false);

  private final TestPipeline pipeline = Pipelines.create();
  private final List<Reading> readings = new ArrayList<>();

  private void add(double day, String asset, double age, boolean failed) {
    readings.add(Reading.builder(SCHEMA, asset, day(day)).age(age).failed(failed).build());
  }

  /** These fit scale 646.14815 and shape 4.6830658, which passes F = 0.7 at age 672.3. */
  private void addHistory() {
    for (double life : new double[] {410, 520, 640, 790}) {
      readings.add(Reading.builder(SCHEMA, "old" + life, day(50)).history().age(0).build());
      readings.add(
          Reading.builder(SCHEMA, "old" + life, day(51)).history().age(life).failed(true).build());
    }
  }

  private PCollection<RowBlock> run(ForecastLives transform) {
    return Pipelines.feed(pipeline, readings)
        .apply("Life", transform.withFitting(Fitting.of(FormChoice.TWO_PARAMETER)));
  }

  @Test
  void aReadingIsScoredWithTheLastFitBeforeItsPeriod() {
    addHistory();
    add(3.0, "a", 0, false);
    add(3.1, "a", 100, true);
    add(3.9, "b", 646.14815, false);
    add(4.0, "b", 646.14815, false);
    PCollection<RowBlock> rows = run(ForecastLives.create().withMinFailures(4));

    Weibull refit =
        Fitting.of(FormChoice.TWO_PARAMETER)
            .fit(lifeTable(100, 410, 520, 640, 790))
            .chosen()
            .orElseThrow()
            .model()
            .orElseThrow();
    PAssert.that(lines(rows, LifeTables.FORECASTS, "asset", "position", "p_failed", "state"))
        .containsInAnyOrder(
            "a 0 0 OK",
            "a 1 0.000160371 FAILED",
            "b 0 0.632121 OK",
            "b 1 " + Alerts.readable(refit.failureProbability(646.14815)) + " WARNING");
    PAssert.that(lines(rows, LifeTables.FITS, "ts", "final", "failures", "censored"))
        .containsInAnyOrder(
            "1970-01-04T00:00:00Z false 4 0",
            "1970-01-05T00:00:00Z false 5 1",
            "1970-01-06T00:00:00Z true 5 1");
    pipeline.run();
  }

  private static LifeTable lifeTable(double... failures) {
    LifeTable table = new LifeTable();
    Arrays.stream(failures).forEach(age -> table.add(0, age, true, 1));
    return table;
  }

  @Test
  void anAssetIsAlertedOncePerLife() {
    addHistory();
    double[] ages = {672, 673, 600, 700};
    for (int i = 0; i < ages.length; i++) {
      add(i / 10.0, "a", ages[i], false);
    }
    add(0.5, "a", 701, true);
    add(0.6, "a", 1, false);
    add(0.7, "a", 680, false);
    PCollection<RowBlock> rows =
        run(ForecastLives.create().withMinFailures(4).withForecasts(false));
    PAssert.that(lines(rows, Alerts.TABLE, "asset", "kind", "position"))
        .containsInAnyOrder("a life 1", "a life 6");
    PAssert.that(lines(rows, LifeTables.FORECASTS, "asset")).empty();
    pipeline.run();
  }

  @Test
  void tooFewFailuresGiveNoForecast() {
    addHistory();
    add(0, "a", 900, false);
    PCollection<RowBlock> rows = run(ForecastLives.create());
    PAssert.that(lines(rows, LifeTables.FORECASTS, "p_failed", "rul", "state"))
        .containsInAnyOrder("- - UNKNOWN");
    PAssert.that(lines(rows, LifeTables.FITS, "note"))
        .containsInAnyOrder(Collections.nCopies(2, "no forecasts: fewer than 5 failures"));
    pipeline.run();
  }

  @Test
  void withoutWearOutAgeIsNoReasonToWarn() {
    for (double life : new double[] {0.5, 2, 9, 40, 300, 2500, 60000}) {
      add(0, "old" + life, 0, false);
      add(0.5, "old" + life, life, true);
    }
    add(1, "a", 50_000, false);
    PCollection<RowBlock> rows = run(ForecastLives.create());
    PAssert.that(lines(rows, LifeTables.FORECASTS, "asset", "state"))
        .satisfies(
            all -> {
              assertThat(all, hasItem("a OK"));
              return null;
            });
    PAssert.that(lines(rows, Alerts.TABLE, "asset")).empty();
    pipeline.run();
  }

  @Test
  void aSilentAssetIsCensoredAndComesBackAsNew() {
    add(0, "a", 10, false);
    add(2, "a", 58, false);
    add(4.5, "a", 118, true);
    PAssert.that(
            lines(
                run(ForecastLives.create().withForgetAfter(Duration.ofDays(2))),
                LifeTables.LIVES,
                "entry",
                "age",
                "failed",
                "since"))
        .containsInAnyOrder(
            "10 58 false 1970-01-01T00:00:00Z", "118 118 true 1970-01-05T12:00:00Z");
    pipeline.run();
  }

  @Test
  void untidyLivesFollowTheStatedRules() {
    add(0, "back", 100, false);
    add(1, "back", 130, false);
    add(2, "back", 120, true);
    add(3, "back", 140, true);
    add(0, "gap", Double.NaN, false);
    add(1, "gap", 7, false);
    add(2, "gap", Double.NaN, true);
    add(0, "never", Double.NaN, true);
    add(0, "again", 90, true);
    add(1, "again", 2, false);
    add(2, "again", 26, false);
    PCollection<RowBlock> rows = run(ForecastLives.create());
    PAssert.that(lines(rows, LifeTables.LIVES, "asset", "life", "entry", "age", "failed"))
        .containsInAnyOrder(
            "back 1 100 130 true", "gap 1 7 7 true", "again 1 90 90 true", "again 2 2 26 false");
    PAssert.that(rows)
        .satisfies(
            blocks -> {
              List<Row> all = new ArrayList<>();
              blocks.forEach(block -> all.addAll(block.rows()));
              Counts counts =
                  Counts.sum(all.stream().filter(row -> row.table().equals(Counts.TABLE)));
              assertThat(
                  Stream.of(
                          "rows_used",
                          "age_steps_back",
                          "rows_after_failure",
                          "rows_without_age",
                          "lives_restarted",
                          "lives_without_age")
                      .map(counts::get)
                      .toList(),
                  contains(11L, 1L, 1L, 3L, 1L, 1L));
              return null;
            });
    pipeline.run();
  }

  @Test
  void aRenewedAssetCountsItsAgeFromItsFailureWhetherOrNotItsCounterIsReset() {
    double[] ages = {0, 90, 90, 150, 10, 30};
    for (int day = 0; day < ages.length; day++) {
      add(day, "a", ages[day], day >= 1 && day <= 3);
    }

    PAssert.that(
            lines(
                run(ForecastLives.create().withAfterFailure(AfterFailure.RENEW)),
                LifeTables.LIVES,
                "life",
                "entry",
                "age",
                "failed",
                "since"))
        .containsInAnyOrder(
            "1 0 90 true 1970-01-01T00:00:00Z",
            "2 0 60 true 1970-01-02T00:00:00Z",
            "3 0 30 false 1970-01-04T00:00:00Z");
    pipeline.run();
  }

  /**
   * The survivor adds under 1% to the exposure, so the history's fit stays in use, and that passes
   * 0.7 at 672.3.
   */
  @Test
  void anAlertNeedsTheAgreementOfAFreshFit() {
    addHistory();
    add(0, "young", 0, false);
    add(0.5, "young", 220, false);
    add(1, "barely", 672.35, false);
    add(1, "clearly", 690, false);

    PCollection<RowBlock> rows = run(ForecastLives.create().withMinFailures(4));

    PAssert.that(lines(rows, LifeTables.FITS, "ts"))
        .containsInAnyOrder("1970-01-01T00:00:00Z", "1970-01-03T00:00:00Z");
    PAssert.that(lines(rows, Alerts.TABLE, "asset")).containsInAnyOrder("clearly");
    pipeline.run();
  }

  @Test
  void theFinalFitDecidesForTheAssetsThatStillRun() {
    addHistory();
    add(0, "vanished", 700, false);
    add(9, "young", 1, false);
    add(9, "old", 600, false);
    add(9, "middling", 500, false);
    PCollection<RowBlock> rows =
        run(
            ForecastLives.create()
                .withMinFailures(4)
                .withDecisions(Decisions.defaults().withHorizon(100).withTop(2).withCosts(1, 5)));
    // A life seen only once adds nothing to the likelihood, so the fit is that of the history.
    PAssert.that(lines(rows, LifeTables.WATCHLIST, "rank", "asset", "p_horizon", "final"))
        .containsInAnyOrder("1 old 0.526701 true", "2 middling 0.333593 true");
    PAssert.that(lines(rows, LifeTables.SPARES, "horizons", "running", "expected"))
        .satisfies(
            all -> {
              assertThat(all, hasItem("1 3 0.860462"));
              return null;
            });
    PAssert.that(lines(rows, LifeTables.SURVIVAL, "age", "at_risk", "survival"))
        .containsInAnyOrder("410 4 0.75", "520 3 0.5", "640 2 0.25", "790 1 0");
    PAssert.that(lines(rows, LifeTables.POLICY, "advice")).containsInAnyOrder("replace");
    pipeline.run();
  }

  @Test
  void theBacktestJudgesForecastsOfAssetsThatFailed() {
    addHistory();
    for (double life : new double[] {600, 1000}) {
      add(0.1, "a" + life, 100, false);
      add(0.2, "a" + life, life, true);
    }
    add(0.1, "running", 100, false);
    add(0.2, "running", 900, false);
    PAssert.that(
            lines(
                run(
                    ForecastLives.create()
                        .withMinFailures(4)
                        .withBacktestAges(List.of(50.0, 500.0))),
                LifeTables.BACKTEST,
                "age",
                "form",
                "assets",
                "bias",
                "mae",
                "coverage"))
        .containsInAnyOrder("500 2p 2 -143.998 200 0.5");
    pipeline.run();
  }
}
