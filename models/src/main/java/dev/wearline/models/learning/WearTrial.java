package dev.wearline.models.learning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Networks that each leave out a fifth of the assets, and what they predict for those. */
final class WearTrial {
  final int indexes;
  final Scaling scaling;
  final List<Network> networks;
  final double[] predictions;

  private final Setting setting;
  private final int networksAFold;

  /**
   * What all trials share.
   *
   * @param folds by life
   */
  @SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
  record Setting(WearSample sample, int[] folds, int spans, long seed) {}

  /**
   * The features of the first indexes come first, so a trial with fewer takes only those. A case
   * whose target is NaN is left out.
   */
  WearTrial(Setting setting, int indexes, double[] targets, int networksAFold) {
    this.setting = setting;
    this.indexes = indexes;
    this.networksAFold = networksAFold;
    List<WearSample.Case> cases = setting.sample.cases;
    scaling =
        Scaling.of(
            cases.stream().map(WearSample.Case::features).toList(),
            WearHistory.featureCount(indexes, setting.spans));
    double usualWeight = Arrays.stream(setting.sample.weights).average().orElseThrow();
    List<List<NetworkFit.Case>> byFold =
        Stream.<List<NetworkFit.Case>>generate(ArrayList::new).limit(Folds.USUAL).toList();
    for (int i = 0; i < targets.length; i++) {
      if (Double.isNaN(targets[i])) {
        continue;
      }
      byFold
          .get(setting.folds[cases.get(i).life()])
          .add(
              new NetworkFit.Case(
                  scaling.apply(cases.get(i).features()),
                  targets[i],
                  setting.sample.weights[i] / usualWeight));
    }
    networks =
        IntStream.range(0, Folds.USUAL * networksAFold)
            .parallel()
            .mapToObj(
                number ->
                    NetworkFit.of(
                        IntStream.range(0, Folds.USUAL)
                            .filter(fold -> fold != number / networksAFold)
                            .mapToObj(byFold::get)
                            .flatMap(List::stream)
                            .toList(),
                        1000 * setting.seed + number))
            .toList();
    predictions =
        cases.parallelStream().mapToDouble(each -> blindly(each.life(), each.features())).toArray();
  }

  double squaredError(double[] targets) {
    return IntStream.range(0, targets.length)
        .mapToDouble(
            i ->
                setting.sample.weights[i]
                    * (predictions[i] - targets[i])
                    * (predictions[i] - targets[i]))
        .sum();
  }

  /**
   * The share of the cap that each case had left. A censored one gets the time that it was still
   * watched, and then what is left to assets that look as it did at its last reading.
   *
   * @param choice picks one value from the equally likely ones
   */
  double[] completed(ToDoubleFunction<DoubleStream> choice) {
    List<WearSample.Case> cases = setting.sample.cases;
    LifeLeft left = new LifeLeft(setting.sample, predictions);
    double[] shares = new double[cases.size()];
    double[] atEnd = {};
    int life = -1;
    for (int i = 0; i < shares.length; i++) {
      WearSample.Case each = cases.get(i);
      if (each.isCensored() && each.life() != life) {
        life = each.life();
        atEnd = left.partsAt(blindly(life, each.ending().features));
      }
      shares[i] =
          each.isCensored()
              ? choice.applyAsDouble(
                  Arrays.stream(atEnd).map(more -> Math.min(1, each.share() + more)))
              : each.share();
    }
    return shares;
  }

  /** Predictions beside truths, as often as their weights say. That of a censored case is drawn. */
  List<Margins.HeldOut> heldOut() {
    SplittableRandom random = new SplittableRandom(setting.seed);
    double[] truths =
        completed(shares -> shares.skip(random.nextInt(LifeLeft.PARTS)).findFirst().orElseThrow());
    double[] weights = setting.sample.weights;
    double unit = Math.max(1, Arrays.stream(weights).average().orElseThrow() / 4);
    List<Margins.HeldOut> heldOut = new ArrayList<>();
    double sum = 0.5;
    for (int i = 0; i < truths.length; i++) {
      sum += weights[i] / unit;
      heldOut.addAll(
          Collections.nCopies(
              (int) sum - heldOut.size(), new Margins.HeldOut(predictions[i], truths[i])));
    }
    return heldOut;
  }

  private double blindly(int life, double[] features) {
    double[] scaled = scaling.apply(features);
    int first = setting.folds[life] * networksAFold;
    return networks.subList(first, first + networksAFold).stream()
        .mapToDouble(network -> network.predict(scaled))
        .average()
        .orElseThrow();
  }
}
