package dev.wearline.transforms.life;

import dev.wearline.models.life.LifeDistribution;
import dev.wearline.models.life.LifeFit;
import dev.wearline.models.life.LifeParameters;
import dev.wearline.models.life.PowerLaw;
import dev.wearline.models.life.RemainingLife;
import dev.wearline.models.life.Repairs;
import dev.wearline.models.life.ReplacementPolicy;
import dev.wearline.transforms.decode.RunningLives;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.Table;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;

/**
 * What to work out from a cohort's fit: its survival curve, B-lives, spares, watchlist and
 * replacement age.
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
  private final double confidence;
  private final List<Double> bLives;

  private Decisions(
      double horizon,
      int top,
      double plannedCost,
      double failureCost,
      double confidence,
      List<Double> bLives) {
    this.horizon = horizon;
    this.top = top;
    this.plannedCost = plannedCost;
    this.failureCost = failureCost;
    this.confidence = confidence;
    this.bLives = bLives;
  }

  public static Decisions defaults() {
    return new Decisions(Double.NaN, 100, Double.NaN, Double.NaN, 0.95, List.of(1.0, 10.0, 50.0));
  }

  /** In the units of the age; by default a tenth of the highest age in the fit. */
  public Decisions withHorizon(double horizon) {
    if (!(horizon > 0 && Double.isFinite(horizon))) {
      throw new IllegalArgumentException("horizon is " + horizon + ", but must be above 0");
    }
    return new Decisions(horizon, top, plannedCost, failureCost, confidence, bLives);
  }

  /** The horizon that was set, or else the given value. */
  double horizonOr(double unset) {
    return Double.isNaN(horizon) ? unset : horizon;
  }

  /** The length of the watchlist; by default 100. */
  public Decisions withTop(int top) {
    if (top < 1) {
      throw new IllegalArgumentException("top is " + top + ", but must be at least 1");
    }
    return new Decisions(horizon, top, plannedCost, failureCost, confidence, bLives);
  }

  /**
   * The whole costs of a planned replacement and of one after a failure, for the table of policies.
   */
  public Decisions withCosts(double plannedCost, double failureCost) {
    if (!(plannedCost > 0 && failureCost > 0 && Double.isFinite(plannedCost + failureCost))) {
      throw new IllegalArgumentException(
          "plannedCost and --failureCost must both be given, and be above 0");
    }
    return new Decisions(horizon, top, plannedCost, failureCost, confidence, bLives);
  }

  /**
   * That of all bounds on fits and estimates; by default 0.95. Wear-out is always judged at 0.95.
   */
  public Decisions withConfidence(double confidence) {
    if (!(confidence >= 0.5 && confidence <= 0.999999)) {
      throw new IllegalArgumentException(
          "confidence is " + confidence + ", but must be from 0.5 to 0.999999, such as 0.9");
    }
    return new Decisions(horizon, top, plannedCost, failureCost, confidence, bLives);
  }

  /** The percentages failed whose ages the table {@code b_lives} gives; by default 1, 10 and 50. */
  public Decisions withBLives(List<Double> percents) {
    if (!percents.stream().allMatch(percent -> percent > 0 && percent < 100)) {
      throw new IllegalArgumentException(
          "bLife is " + percents + ", but each must be a percentage above 0 and under 100");
    }
    return new Decisions(
        horizon, top, plannedCost, failureCost, confidence, percents.stream().distinct().toList());
  }

  public List<Table> tables() {
    return Stream.of(
            LifeTables.SURVIVAL,
            LifeTables.WATCHLIST,
            LifeTables.SPARES,
            LifeTables.POLICY,
            LifeTables.B_LIVES)
        .filter(table -> !table.equals(LifeTables.POLICY) || !Double.isNaN(plannedCost))
        .toList();
  }

  double confidence() {
    return confidence;
  }

  List<Double> bLives() {
    return bLives;
  }

  double horizonFor(double highestAge) {
    return Double.isNaN(horizon) ? highestAge / 10 : horizon;
  }

  /** Writes a cohort's spares and policy, and returns its candidates for the watchlist. */
  List<AtRisk> decide(CohortFit cohort, List<RunningLives> running, AsOf asOf, Consumer<Row> rows) {
    LifeFit fit = cohort.usable().orElse(null);
    double within =
        horizonFor(
            cohort
                .stress()
                .map(stress -> stress.lives().highestAge())
                .orElse(cohort.fits().all().get(0).highestAge()));
    SparesRows spares = new SparesRows(cohort, running, within, asOf, rows);
    if (fit == null) {
      spares.withoutFit();
      return List.of();
    }
    spares.fromFit(fit);
    if (!Double.isNaN(plannedCost)) {
      rows.accept(policy(cohort, fit, asOf));
    }
    return shortlist(
        running.stream()
            .map(
                each -> {
                  LifeDistribution model =
                      cohort
                          .stress()
                          .map(stress -> stress.regression().at(each.condition()))
                          .or(fit::distribution)
                          .orElseThrow();
                  return new AtRisk(
                      each.asset(),
                      cohort.cohort(),
                      each.age(),
                      Math.round(each.count()),
                      model.failureProbabilityWithin(each.age(), within),
                      within,
                      model);
                }));
  }

  /** Why a fit is no reason to act on an asset's age. */
  static String noWearOut(LifeFit fit) {
    return fit.parameters().namesWeibull() || fit.form().equals(LifeParameters.POWER_LAW)
        ? "the shape is not above 1 with 95% confidence"
        : "the hazard is not shown to rise with 95% confidence";
  }

  /** Ranks the candidates of all cohorts, over the shortest of their horizons. */
  @Internal
  public void watchlist(List<AtRisk> candidates, AsOf asOf, Consumer<Row> rows) {
    int rank = 0;
    double within = candidates.stream().mapToDouble(AtRisk::horizon).min().orElse(horizon);
    for (AtRisk each : shortlist(candidates.stream().map(own -> own.within(within)))) {
      LifeDistribution model = each.model();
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

  private Row policy(CohortFit cohort, LifeFit fit, AsOf asOf) {
    LifeDistribution life = fit.distribution().orElseThrow();
    ReplacementPolicy policy =
        life instanceof PowerLaw repaired
            ? ReplacementPolicy.withRepairs(repaired, plannedCost, failureCost, fit.highestAge())
            : ReplacementPolicy.best(life, plannedCost, failureCost);
    List<String> notes = new ArrayList<>();
    if (!policy.runsToFailure() && !fit.wearOutAges().contains(policy.age())) {
      notes.add(noWearOut(fit));
    } else if (!policy.runsToFailure() && lacksTrend(cohort)) {
      notes.add("Laplace's test shows no worsening with 95% confidence");
    }
    if (!policy.runsToFailure() && policy.age() > fit.highestAge()) {
      notes.add(
          "the best age lies beyond the highest one seen, " + Alerts.readable(fit.highestAge()));
    }
    boolean isShown = notes.isEmpty();
    if (!policy.runsToFailure() && policy.saving() < LEAST_SAVING) {
      notes.add("replacing would save under 1%");
    }
    boolean replaces = notes.isEmpty() && !policy.runsToFailure();
    notes.addAll(caveats(fit, replaces));
    return asOf.row(
        LifeTables.POLICY,
        cohort.cohort(),
        replaces ? "replace" : isShown ? "run to failure" : "no evidence for replacing",
        replaces ? policy.age() : null,
        replaces ? policy.costRate() : policy.runToFailureRate(),
        policy.runToFailureRate(),
        replaces ? policy.saving() : 0.0,
        notes.isEmpty() ? null : String.join("; ", notes),
        plannedCost,
        failureCost);
  }

  /** Watches that end at a repair bend the fit towards a worsening, but not this test. */
  private static boolean lacksTrend(CohortFit cohort) {
    if (!cohort.method().isRepaired() || cohort.method().fitter().fitting().hasFixedShape()) {
      return false;
    }
    Repairs.TrendTest test = cohort.lives().repairs().trendTest();
    return !(test.laplace() > 0 && test.chance() < 0.05);
  }

  private static List<String> caveats(LifeFit fit, boolean replaces) {
    LifeDistribution life = fit.distribution().orElseThrow();
    List<String> caveats = new ArrayList<>();
    if (replaces && life.isRepaired()) {
      caveats.add(
          "the saving is against repairing until the highest age seen, "
              + Alerts.readable(fit.highestAge()));
    }
    if (Double.isInfinite(life.mean())) {
      caveats.add("in this form some assets last without end, so the long-run cost is 0");
    }
    FitDoubts.caveatOn(fit).ifPresent(caveats::add);
    return caveats;
  }
}
