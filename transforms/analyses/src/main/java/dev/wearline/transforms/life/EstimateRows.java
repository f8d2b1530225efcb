package dev.wearline.transforms.life;

import dev.wearline.models.life.Bounds;
import dev.wearline.models.life.CohortLives;
import dev.wearline.models.life.Incidence;
import dev.wearline.models.life.KaplanMeier;
import dev.wearline.models.life.LifeDistribution;
import dev.wearline.models.life.LifeFit;
import dev.wearline.models.life.LifeTable;
import dev.wearline.models.life.LogRank;
import dev.wearline.models.life.MeanCumulativeFunction;
import dev.wearline.models.life.Repairs;
import dev.wearline.models.statistics.Interval;
import dev.wearline.transforms.table.Row;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;

/** Writes a cohort's B-lives, and the estimates that need no model. */
record EstimateRows(CohortFit fit, AsOf asOf, Consumer<Row> rows, ObjLongConsumer<String> counts) {

  void bLives() {
    Optional<LifeFit> used = fit.fits().used();
    Optional<Bounds> bounds = used.flatMap(own -> own.bounds(confidence()));
    Optional<LifeDistribution> worst = fit.worstCase();
    if (used.isEmpty() && worst.isEmpty()) {
      return;
    }
    for (double percent : fit.method().decisions().bLives()) {
      double share = percent / 100;
      Interval range =
          bounds
              .map(own -> own.quantile(share))
              .orElseGet(() -> new Interval(worst.orElseThrow().quantile(share), Double.NaN));
      rows.accept(
          asOf.row(
              LifeTables.B_LIVES,
              fit.cohort(),
              percent,
              used.flatMap(LifeFit::distribution).map(life -> life.quantile(share)).orElse(null),
              range.low(),
              range.high(),
              used.orElse(fit.fits().all().get(0)).form()));
    }
  }

  /**
   * Writes Kaplan-Meier's estimate, or Turnbull's. With covariates it is that of the rescaled
   * lives.
   */
  void survival(boolean showsFit) {
    Optional<LifeFit> used = fit.fits().used().filter(own -> showsFit);
    Optional<Bounds> bounds = used.flatMap(own -> own.bounds(confidence()));
    LifeTable lives =
        fit.stress()
            .map(stress -> stress.regression().rescaled().orElseGet(LifeTable::new))
            .orElse(fit.lives().table());
    List<KaplanMeier.Step> steps = KaplanMeier.orTurnbull(lives, confidence());
    if (steps.isEmpty() && lives.hasIntervals()) {
      FitDoubts.count(
          fit,
          "it has no rows in survival, as the search for Turnbull's estimate did not settle",
          counts);
    }
    for (KaplanMeier.Step step : steps) {
      Interval fitted = bounds.map(own -> own.reliability(step.age())).orElse(Interval.UNKNOWN);
      rows.accept(
          asOf.row(
              LifeTables.SURVIVAL,
              fit.cohort(),
              step.age(),
              step.atRisk(),
              step.failures(),
              step.survival(),
              step.bounds().low(),
              step.bounds().high(),
              used.flatMap(LifeFit::distribution)
                  .map(model -> model.reliability(step.age()))
                  .orElse(null),
              fitted.low(),
              fitted.high()));
    }
  }

  void incidence() {
    if (fit.lives().table().hasIntervals()) {
      FitDoubts.count(
          fit, "it has no rows in incidence, which needs exact ages of failure", counts);
    }
    Incidence.of(fit.lives(), confidence())
        .forEach(
            (mode, steps) ->
                steps.forEach(
                    step ->
                        rows.accept(
                            asOf.row(
                                LifeTables.INCIDENCE,
                                fit.cohort(),
                                mode,
                                step.age(),
                                step.incidence(),
                                step.error(),
                                step.bounds().low(),
                                step.bounds().high()))));
  }

  /** Writes the mean cumulative function and the test of trend. */
  void repairs() {
    Optional<LifeDistribution> model = fit.fits().used().flatMap(LifeFit::distribution);
    for (MeanCumulativeFunction.Step step :
        MeanCumulativeFunction.of(fit.lives().repairs(), confidence())) {
      rows.accept(
          asOf.row(
              LifeTables.REPAIRS,
              fit.cohort(),
              step.age(),
              step.atRisk(),
              Math.round(step.failures()),
              step.mean(),
              step.error(),
              step.bounds().low(),
              step.bounds().high(),
              model.map(life -> life.cumulativeHazard(step.age())).orElse(null)));
    }
    Repairs.TrendTest test = fit.lives().repairs().trendTest();
    String trend = test.laplace() > 0 ? "worsening" : "improving";
    rows.accept(
        asOf.row(
            LifeTables.TREND_TESTS,
            fit.cohort(),
            test.assets(),
            Math.round(test.failures()),
            test.laplace(),
            test.chance(),
            test.chance() < 1 - confidence() ? trend : "none shown",
            test.meanTimeBetween(),
            test.logLikelihood(),
            model.map(life -> life.cumulativeHazard(1)).orElse(null)));
  }

  static void comparisons(SortedMap<String, CohortLives> cohorts, AsOf asOf, Consumer<Row> rows) {
    LogRank test = LogRank.of(cohorts.values().stream().map(CohortLives::table).toList());
    boolean isMade = test.note().isEmpty();
    String rough =
        test.expected().stream().anyMatch(count -> count < 5)
            ? "p is rough, as some cohort expects under 5 failures"
            : null;
    int index = 0;
    for (String cohort : cohorts.keySet()) {

      rows.accept(
          asOf.row(
              LifeTables.COMPARISONS,
              cohort,
              Math.round(test.observed().get(index)),
              test.expected().get(index),
              test.chiSquare(),
              isMade ? test.degrees() : null,
              test.chance(),
              isMade ? rough : test.note()));
      index++;
    }
  }

  private double confidence() {
    return fit.method().decisions().confidence();
  }
}
