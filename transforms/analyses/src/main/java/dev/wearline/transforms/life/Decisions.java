package dev.wearline.transforms.life;

import static java.util.Objects.requireNonNull;

import dev.wearline.models.learning.Training;
import dev.wearline.models.learning.WeibullModel;
import dev.wearline.models.life.Fitting;
import dev.wearline.models.life.KaplanMeier;
import dev.wearline.models.life.LifeTable;
import dev.wearline.models.life.RemainingLife;
import dev.wearline.models.life.ReplacementPolicy;
import dev.wearline.models.life.Weibull;
import dev.wearline.models.life.WeibullFit;
import dev.wearline.models.statistics.Interval;
import dev.wearline.transforms.decode.RunningLives;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.Table;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;

/**
 * What to work out from a cohort's fit: its survival curve, spares, watchlist and replacement age.
 */
public final class Decisions implements Serializable {
  private static final long serialVersionUID = 1;

  /** A smaller share of the cost is within the error of any fit. */
  private static final double LEAST_SAVING = 0.01;

  /** NaN for a tenth of the highest age in the fit. */
  private final double horizon;

  private final int top;
  private final double plannedCost;
  private final double failureCost;

  private Decisions(double horizon, int top, double plannedCost, double failureCost) {
    this.horizon = horizon;
    this.top = top;
    this.plannedCost = plannedCost;
    this.failureCost = failureCost;
  }

  public static Decisions defaults() {
    return new Decisions(Double.NaN, 100, Double.NaN, Double.NaN);
  }

  /** In the units of the age; by default a tenth of the highest age in the fit. */
  public Decisions withHorizon(double horizon) {
    if (!(horizon > 0 && Double.isFinite(horizon))) {
      throw new IllegalArgumentException("horizon is " + horizon + ", but must be above 0");
    }
    return new Decisions(horizon, top, plannedCost, failureCost);
  }

  /** The length of the watchlist; by default 100. */
  public Decisions withTop(int top) {
    if (top < 1) {
      throw new IllegalArgumentException("top is " + top + ", but must be at least 1");
    }
    return new Decisions(horizon, top, plannedCost, failureCost);
  }

  /**
   * The whole costs of a planned replacement and of one after a failure, for the table of policies.
   */
  public Decisions withCosts(double plannedCost, double failureCost) {
    if (!(plannedCost > 0 && failureCost > 0 && Double.isFinite(plannedCost + failureCost))) {
      throw new IllegalArgumentException(
          "plannedCost and --failureCost must both be given, and be above 0");
    }
    return new Decisions(horizon, top, plannedCost, failureCost);
  }

  public List<Table> tables() {
    List<Table> tables =
        List.of(LifeTables.SURVIVAL, LifeTables.WATCHLIST, LifeTables.SPARES, LifeTables.POLICY);
    return Double.isNaN(plannedCost) ? tables.subList(0, 3) : tables;
  }

  /** The chosen fit, if it rests on enough failures to forecast and decide by. */
  @Internal
  public static Optional<WeibullFit> usable(Fitting.Fits fits, long minFailures) {
    return fits.chosen().filter(fit -> fit.failures() >= minFailures);
  }

  double horizonFor(double highestAge) {
    return Double.isNaN(horizon) ? highestAge / 10 : horizon;
  }

  /** Writes a cohort's spares and policy, and returns its candidates for the watchlist. */
  @Internal
  public List<AtRisk> decide(
      String cohort,
      LifeTable lives,
      Fitting.Fits fits,
      long minFailures,
      List<RunningLives> running,
      AsOf asOf,
      Consumer<Row> rows) {
    Optional<WeibullFit> fit = usable(fits, minFailures);
    double within = horizonFor(fits.all().get(0).highestAge());
    SparesRows spares = new SparesRows(cohort, running, within, asOf, rows);
    if (fit.isEmpty()) {
      spares.fromConstantRate(lives, minFailures);
      return List.of();
    }
    Weibull model = fit.get().model().orElseThrow();
    spares.fromFit(fit.get());
    if (!Double.isNaN(plannedCost)) {
      rows.accept(policy(cohort, fit.get(), asOf));
    }
    return shortlist(
        running.stream()
            .map(
                each ->
                    new AtRisk(
                        each.asset(),
                        cohort,
                        each.age(),
                        each.count(),
                        model.failureProbabilityWithin(each.age(), within),
                        within,
                        model)));
  }

  /** Ranks the candidates of all cohorts, over the shortest of their horizons. */
  @Internal
  public void watchlist(List<AtRisk> candidates, AsOf asOf, Consumer<Row> rows) {
    int rank = 0;
    double within = candidates.stream().mapToDouble(AtRisk::horizon).min().orElse(horizon);
    for (AtRisk each : shortlist(candidates.stream().map(own -> own.within(within)))) {
      Weibull model = each.model();
      RemainingLife left = model.remainingLife(each.age());
      rows.accept(
          asOf.row(
              LifeTables.WATCHLIST,
              ++rank,
              each.asset(),
              each.cohort(),
              each.age(),
              each.chance(),
              each.horizon(),
              model.failureProbability(each.age()),
              left.expected(),
              left.low(),
              left.high(),
              each.count()));
    }
  }

  private List<AtRisk> shortlist(Stream<AtRisk> candidates) {
    return candidates
        .sorted(
            Comparator.comparingDouble((AtRisk each) -> -each.chance())
                .thenComparing(AtRisk::asset)
                .thenComparing(AtRisk::cohort))
        .limit(top)
        .toList();
  }

  private Row policy(String cohort, WeibullFit fit, AsOf asOf) {
    ReplacementPolicy policy =
        ReplacementPolicy.best(fit.model().orElseThrow(), plannedCost, failureCost);
    List<String> lacks = new ArrayList<>();
    if (!policy.runsToFailure() && !fit.showsWearOut()) {
      lacks.add("the shape is not above 1 with 95% confidence");
    }
    if (!policy.runsToFailure() && policy.age() > fit.highestAge()) {
      lacks.add(
          "the best age lies beyond the highest one seen, " + Alerts.readable(fit.highestAge()));
    }
    boolean isShown = lacks.isEmpty();
    if (!policy.runsToFailure() && policy.saving() < LEAST_SAVING) {
      lacks.add("replacing would save under 1%");
    }
    boolean replaces = lacks.isEmpty() && !policy.runsToFailure();
    return asOf.row(
        LifeTables.POLICY,
        cohort,
        replaces ? "replace" : isShown ? "run to failure" : "no evidence for replacing",
        replaces ? policy.age() : null,
        replaces ? policy.costRate() : policy.runToFailureRate(),
        policy.runToFailureRate(),
        replaces ? policy.saving() : 0.0,
        lacks.isEmpty() ? null : String.join("; ", lacks),
        plannedCost,
        failureCost);
  }

  /** A model to save, from rows of the table {@code fits} that have a fit. */
  @Internal
  public WeibullModel toModel(List<Row> fits, Map<String, String> roles) {
    SortedMap<String, WeibullModel.Cohort> cohorts = new TreeMap<>();
    for (Row fit : fits) {
      ToDoubleFunction<String> number =
          column -> ((Number) requireNonNull(fit.get(column))).doubleValue();
      cohorts.put(
          String.valueOf(fit.get("cohort")),
          new WeibullModel.Cohort(
              String.valueOf(fit.get("form")),
              number.applyAsDouble("scale"),
              number.applyAsDouble("shape"),
              number.applyAsDouble("location"),
              Objects.equals(fit.get("wear_out"), true),
              horizonFor(number.applyAsDouble("highest_age")),
              (long) number.applyAsDouble("failures"),
              (long) number.applyAsDouble("censored")));
    }
    return new WeibullModel(cohorts, new Training(roles, "", Map.of(), List.of()));
  }

  /** Writes Kaplan-Meier's estimate, beside the fit if there is one. */
  @Internal
  public static void survival(
      String cohort, LifeTable lives, Optional<WeibullFit> fit, AsOf asOf, Consumer<Row> rows) {
    for (KaplanMeier.Step step : KaplanMeier.of(lives)) {
      Interval fitted =
          fit.flatMap(WeibullFit::bounds)
              .map(bounds -> bounds.reliability(step.age()))
              .orElse(Interval.UNKNOWN);
      rows.accept(
          asOf.row(
              LifeTables.SURVIVAL,
              cohort,
              step.age(),
              step.atRisk(),
              step.failures(),
              step.survival(),
              step.bounds().low(),
              step.bounds().high(),
              fit.flatMap(WeibullFit::model)
                  .map(model -> model.reliability(step.age()))
                  .orElse(null),
              fitted.low(),
              fitted.high()));
    }
  }
}
