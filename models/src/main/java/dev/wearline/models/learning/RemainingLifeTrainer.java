package dev.wearline.models.learning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Learns remaining life from lives that failed and lives that still run. A reading of a running
 * life says "at least this long", and the rest is filled in over a few rounds of fitting.
 *
 * <p>Each network leaves out a fifth of the assets. Its errors on those choose the number of wear
 * indexes, set the interval and give the figures.
 *
 * @param cap NaN for 60% of the median life, or less if assets were not watched that long
 */
public record RemainingLifeTrainer(
    List<String> settings, List<String> sensors, double cap, long seed) {
  private static final double CAP_OF_MEDIAN_LIFE = 0.6;
  private static final double CAP_OF_LONG_WATCH = 0.7;
  private static final List<Double> SPANS_OF_CAP = List.of(0.08, 0.2, 0.5, 1.2);
  private static final int NETWORKS_A_FOLD = 2;
  private static final int ROUNDS = 3;
  private static final double NO_BETTER = 0.9;
  private static final int FEW_FAILURES = 20;

  public RemainingLifeTrainer {
    if (cap <= 0 || Double.isInfinite(cap)) {
      throw new IllegalArgumentException("rulCap is " + cap + ", but must be above 0");
    }
  }

  public RemainingLifeModel train(List<SensorLife> lives, Map<String, String> roles) {
    return train(new LivesInMemory(lives), roles).model();
  }

  /** Throws {@link IllegalArgumentException} if there is too little to learn from. */
  public FleetHistory.Learned<RemainingLifeModel> train(
      FleetHistory fleet, Map<String, String> roles) {
    return train(fleet, roles, WearSample.MOST_ROWS);
  }

  FleetHistory.Learned<RemainingLifeModel> train(
      FleetHistory fleet, Map<String, String> roles, int mostRows) {
    List<FleetHistory.Life> failed = failedLives(fleet);
    double limit = Double.isNaN(cap) ? usualCap(fleet, failed) : cap;
    double readingsToCap =
        limit * percentile(failed, life -> (double) (life.rows() - 1) / spanOf(life), 50);
    List<Double> spans = SPANS_OF_CAP.stream().map(share -> share * readingsToCap).toList();
    List<String> inputs = Stream.concat(settings.stream(), sensors.stream()).toList();
    Giveaways leaks = new Giveaways(fleet, inputs, new Horizon(limit / 2, false));
    SensorFusion fusion =
        FusionFit.of(
            WearSample.stretches(fleet, inputs.size(), mostRows, seed, leaks::add),
            settings.size(),
            seed);
    WearSample sample =
        new WearSample(fleet, () -> new WearHistory(fusion, spans), limit, mostRows, seed);
    boolean byAsset = assetsOf(failed) >= Folds.USUAL;
    int[] folds =
        byAsset
            ? Folds.byAsset(
                fleet.lives(), FleetHistory.Life::asset, FleetHistory.Life::failed, seed)
            : Folds.deal(fleet.lives().stream().map(FleetHistory.Life::failed).toList(), seed);
    WearTrial.Setting setting = new WearTrial.Setting(sample, folds, spans.size(), seed);
    WearTrial best = fit(setting, fusion.indexes());
    List<Margins.HeldOut> heldOut = best.heldOut();
    double[] errors =
        heldOut.stream().mapToDouble(each -> limit * (each.predicted() - each.truth())).toArray();
    Map<String, Double> figures = new LinkedHashMap<>();
    figures.put("rows", (double) sample.cases.size());
    figures.put(
        "rows_censored",
        (double) sample.cases.stream().filter(WearSample.Case::isCensored).count());
    figures.put("lives", (double) fleet.lives().size());
    figures.put("failures", (double) failed.size());
    figures.put("cap", limit);
    figures.put(Training.OLDEST_AGE, sample.oldestAge);
    figures.put("regimes", (double) fusion.regimes().count());
    figures.put("wear_indexes", (double) best.indexes);
    figures.put("rmse", Math.sqrt(StatUtils.sumSq(errors) / errors.length));
    figures.put("mae", Arrays.stream(errors).map(Math::abs).average().orElseThrow());
    List<String> warnings = new ArrayList<>(leaks.warnings());
    double[] targets = best.completed(RemainingLifeTrainer::mean);
    if (fusion.indexes() == 0) {
      warnings.add("no sensor drifts over the lives, so the model rests on age alone");
    } else if (best.squaredError(targets)
        > NO_BETTER * new WearTrial(setting, 0, targets, 1).squaredError(targets)) {
      warnings.add(
          "the model is hardly better than one of age alone; wearline life gives that with bounds");
    }
    warnings.addAll(doubts(fleet, failed.size(), limit));
    Training training =
        new Training(
            roles,
            Folds.USUAL + "-fold cross-validation, split by " + (byAsset ? "asset" : "life"),
            figures,
            warnings);
    return new FleetHistory.Learned<>(
        new RemainingLifeModel(
            settings,
            sensors,
            limit,
            training,
            spans,
            fusion.first(best.indexes),
            best.scaling,
            Margins.of(
                heldOut,
                sample.isCensored() ? (double) failed.size() / (failed.size() + FEW_FAILURES) : 1),
            best.networks),
        sample.inputRows);
  }

  private static List<String> doubts(FleetHistory fleet, int failures, double cap) {
    List<String> doubts = new ArrayList<>();
    int lives = fleet.lives().size();
    if (fleet.lives().stream().allMatch(life -> spanOf(life) < cap) && lives > failures) {
      doubts.add(
          "no life was watched for as long as the cap, so a long remaining life is a guess; pass a lower --rulCap");
    }
    if (failures < FEW_FAILURES && lives > 2 * failures) {
      doubts.add(
          "only "
              + failures
              + " of "
              + lives
              + " lives have ended in a failure, so the model and its figures are rough");
    }
    return doubts;
  }

  private static WearTrial fit(WearTrial.Setting setting, int indexes) {
    List<WearSample.Case> cases = setting.sample().cases;
    boolean isCensored = setting.sample().isCensored();
    // The first fit leaves censored readings out, unless it would then see hardly a healthy one.
    double first =
        10 * cases.stream().filter(each -> each.share() == 1).count() < cases.size()
            ? 1
            : Double.NaN;
    double[] targets =
        cases.stream().mapToDouble(each -> each.isCensored() ? first : each.share()).toArray();
    WearTrial best = new WearTrial(setting, indexes, targets, 1);
    for (int round = 1; isCensored && round < ROUNDS; round++) {
      targets = best.completed(RemainingLifeTrainer::mean);
      best = new WearTrial(setting, indexes, targets, 1);
    }
    while (best.indexes > 1) {
      WearTrial fewer = new WearTrial(setting, best.indexes - 1, targets, 1);
      if (fewer.squaredError(targets) >= best.squaredError(targets)) {
        break;
      }
      best = fewer;
    }
    return new WearTrial(
        setting, best.indexes, best.completed(RemainingLifeTrainer::mean), NETWORKS_A_FOLD);
  }

  private static List<FleetHistory.Life> failedLives(FleetHistory fleet) {
    List<FleetHistory.Life> failed =
        fleet.lives().stream()
            .filter(life -> life.failed() && life.rows() > 1 && spanOf(life) > 0)
            .toList();
    long assets = assetsOf(failed);
    if (assets < Folds.USUAL && failed.size() < 2 * Folds.USUAL) {
      throw new IllegalArgumentException(
          "training needs at least "
              + Folds.USUAL
              + " assets that age and then fail, but has "
              + assets
              + "; check --asset, --age and --failure or --runToFailure"
              + Training.WITH_FEW_FAILURES);
    }
    return failed;
  }

  private static long assetsOf(List<FleetHistory.Life> lives) {
    return lives.stream().map(FleetHistory.Life::asset).distinct().count();
  }

  private static double usualCap(FleetHistory fleet, List<FleetHistory.Life> failed) {
    List<FleetHistory.Life> aged = fleet.lives().stream().filter(life -> spanOf(life) > 0).toList();
    return Math.min(
        CAP_OF_MEDIAN_LIFE * percentile(failed, FleetHistory.Life::endAge, 50),
        CAP_OF_LONG_WATCH * percentile(aged, RemainingLifeTrainer::spanOf, 75));
  }

  private static double spanOf(FleetHistory.Life life) {
    return life.endAge() - life.firstAge();
  }

  private static double mean(DoubleStream values) {
    return values.average().orElseThrow();
  }

  private static double percentile(
      List<FleetHistory.Life> lives, ToDoubleFunction<FleetHistory.Life> value, double percent) {
    return StatUtils.percentile(lives.stream().mapToDouble(value).toArray(), percent);
  }
}
