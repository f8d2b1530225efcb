package dev.wearline.models.learning;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Learns remaining life from lives that failed. A life that has not failed adds the readings that
 * it outlived by the cap.
 *
 * <p>Each network leaves out a fifth of the assets. Its errors on those choose the number of wear
 * indexes, set the interval and give the figures.
 *
 * @param cap NaN for 60% of the median life
 */
public record RemainingLifeTrainer(
    List<String> settings, List<String> sensors, double cap, long seed) {
  private static final double CAP_OF_MEDIAN_LIFE = 0.6;
  private static final List<Double> SPANS_OF_CAP = List.of(0.08, 0.2, 0.5, 1.2);
  private static final int NETWORKS_A_FOLD = 2;

  public RemainingLifeTrainer {
    if (cap <= 0 || Double.isInfinite(cap)) {
      throw new IllegalArgumentException("rulCap is " + cap + ", but must be above 0");
    }
  }

  private record Trial(
      SensorFusion fusion, Scaling scaling, List<Network> networks, List<Margins.HeldOut> heldOut) {
    double rmse() {
      return Math.sqrt(
          heldOut.stream()
              .mapToDouble(
                  each -> (each.predicted() - each.truth()) * (each.predicted() - each.truth()))
              .average()
              .orElseThrow());
    }
  }

  public RemainingLifeModel train(List<SensorLife> lives, Map<String, String> roles) {
    List<SensorLife> failed =
        lives.stream()
            .filter(life -> life.failed() && life.lastAge() > life.ages().get(0))
            .toList();
    long assets = failed.stream().map(SensorLife::asset).distinct().count();
    if (assets < Folds.USUAL) {
      throw new IllegalArgumentException(
          "training needs at least "
              + Folds.USUAL
              + " assets that age and then fail, but has "
              + assets
              + "; check --asset, --age and --failure or --runToFailure");
    }
    double limit =
        Double.isNaN(cap) ? CAP_OF_MEDIAN_LIFE * median(failed, SensorLife::lastAge) : cap;
    double readingsToCap =
        limit
            * median(
                failed, life -> (life.ages().size() - 1) / (life.lastAge() - life.ages().get(0)));
    List<Double> spans = SPANS_OF_CAP.stream().map(share -> share * readingsToCap).toList();
    SensorFusion fusion = FusionFit.of(lives, settings.size(), seed);
    Trial best = trial(lives, fusion, spans, limit, 1);
    while (best.fusion.indexes() > 1) {
      Trial fewer = trial(lives, fusion.first(best.fusion.indexes() - 1), spans, limit, 1);
      if (fewer.rmse() >= best.rmse()) {
        break;
      }
      best = fewer;
    }
    best = trial(lives, best.fusion, spans, limit, NETWORKS_A_FOLD);
    Margins margins = Margins.of(best.heldOut);
    Map<String, Double> figures = new LinkedHashMap<>();
    figures.put("rows", (double) best.heldOut.size());
    figures.put("lives", (double) lives.size());
    figures.put("failures", (double) failed.size());
    figures.put("regimes", (double) fusion.regimes().count());
    figures.put("wear_indexes", (double) best.fusion.indexes());
    figures.put("rmse", limit * best.rmse());
    figures.put(
        "mae",
        limit
            * best.heldOut.stream()
                .mapToDouble(each -> Math.abs(each.predicted() - each.truth()))
                .average()
                .orElseThrow());
    List<String> warnings =
        fusion.indexes() > 0
            ? List.of()
            : List.of("no sensor drifts over the lives, so the model rests on age alone");
    return new RemainingLifeModel(
        settings,
        sensors,
        limit,
        new Training(
            roles, Folds.USUAL + "-fold cross-validation, split by asset", figures, warnings),
        spans,
        best.fusion,
        best.scaling,
        margins,
        best.networks);
  }

  private Trial trial(
      List<SensorLife> lives,
      SensorFusion fusion,
      List<Double> spans,
      double limit,
      int networksAFold) {
    List<List<NetworkFit.Case>> raw = casesByFold(lives, fusion, spans, limit);
    Scaling scaling =
        Scaling.of(
            raw.stream().flatMap(List::stream).map(NetworkFit.Case::features).toList(),
            WearHistory.featureCount(fusion.indexes(), spans.size()));
    raw.forEach(
        fold ->
            fold.replaceAll(
                each -> new NetworkFit.Case(scaling.apply(each.features()), each.share())));
    List<Network> networks =
        IntStream.range(0, Folds.USUAL * networksAFold)
            .parallel()
            .mapToObj(
                number ->
                    NetworkFit.of(
                        IntStream.range(0, Folds.USUAL)
                            .filter(fold -> fold != number / networksAFold)
                            .mapToObj(raw::get)
                            .flatMap(List::stream)
                            .toList(),
                        1000 * seed + number))
            .toList();
    List<Margins.HeldOut> heldOut = new ArrayList<>();
    for (int fold = 0; fold < Folds.USUAL; fold++) {
      List<Network> blind = networks.subList(fold * networksAFold, (fold + 1) * networksAFold);
      for (NetworkFit.Case each : raw.get(fold)) {
        heldOut.add(
            new Margins.HeldOut(
                blind.stream()
                    .mapToDouble(network -> network.predict(each.features()))
                    .average()
                    .orElseThrow(),
                each.share()));
      }
    }
    return new Trial(fusion, scaling, networks, heldOut);
  }

  private List<List<NetworkFit.Case>> casesByFold(
      List<SensorLife> lives, SensorFusion fusion, List<Double> spans, double limit) {
    int[] folds = Folds.byAsset(lives, SensorLife::asset, SensorLife::failed, seed);
    List<List<NetworkFit.Case>> cases =
        Stream.<List<NetworkFit.Case>>generate(ArrayList::new).limit(Folds.USUAL).toList();
    for (int number = 0; number < folds.length; number++) {
      SensorLife life = lives.get(number);
      WearHistory history = new WearHistory(fusion, spans);
      List<NetworkFit.Case> fold = cases.get(folds[number]);
      for (int i = 0; i < life.ages().size(); i++) {
        history.add(life.ages().get(i), life.readings().get(i));
        double share = Math.min(1, (life.lastAge() - life.ages().get(i)) / limit);
        if (life.failed() || share == 1) {
          fold.add(new NetworkFit.Case(history.features(), share));
        }
      }
    }
    return cases;
  }

  private static double median(List<SensorLife> lives, ToDoubleFunction<SensorLife> value) {
    return StatUtils.percentile(lives.stream().mapToDouble(value).toArray(), 50);
  }
}
