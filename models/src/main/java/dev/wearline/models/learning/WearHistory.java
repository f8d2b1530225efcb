package dev.wearline.models.learning;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * What is kept of an asset's readings, in constant space. Training and prediction both get their
 * features from here.
 *
 * <p>For each wear index and each span, it fits level + wear * exp(-(readings ago) / span) to the
 * whole history by least squares, which takes only a plain and an exponentially weighted sum.
 */
public final class WearHistory {
  /** The first readings show how the asset was when new. */
  private static final int READINGS_WHEN_NEW = 25;

  /** Keeps the fitted wear near 0 while there are too few readings to tell it from the level. */
  private static final double PRIOR = 0.5;

  private static final double RECENT_RATE = 0.1;

  private final SensorFusion fusion;
  private final double[] decays;
  private final double[] latest;
  private final double[] recent;
  private final double[] whenNew;
  private final double[] sums;
  private final double[] indexesWhenNew;
  private final double[] weights;
  private final double[] squaredWeights;
  private final double[] weightedSums;
  private long readings;
  private double age;
  private int regime;

  WearHistory(SensorFusion fusion, List<Double> spans) {
    this.fusion = fusion;
    decays = spans.stream().mapToDouble(span -> StrictMath.exp(-1 / span)).toArray();
    latest = new double[fusion.inputs()];
    recent = new double[fusion.inputs()];
    whenNew = new double[fusion.inputs()];
    sums = new double[fusion.indexes()];
    indexesWhenNew = new double[fusion.indexes()];
    weights = new double[decays.length];
    squaredWeights = new double[decays.length];
    weightedSums = new double[decays.length * sums.length];
  }

  static int featureCount(int indexes, int spans) {
    return 2 + indexes * (1 + 2 * spans);
  }

  /**
   * Whether an age is under half the highest so far. The caller must have ruled out a glitch, since
   * this starts a new life.
   */
  public static boolean startsOver(double highestAge, double age) {
    return age < highestAge / 2;
  }

  /** The highest age of the present life. */
  public double age() {
    return age;
  }

  /** Takes the next reading; NaN is missing. Returns whether it began a new life. */
  public boolean add(double readingAge, double[] values) {
    boolean startsOver = startsOver(age, readingAge);
    if (startsOver) {
      parts().forEach(part -> Arrays.fill(part, 0));
      readings = 0;
    }
    age = startsOver || readingAge > age ? readingAge : age;
    readings++;
    regime = fusion.scaleInto(latest, values);
    double newShare = readings <= READINGS_WHEN_NEW ? 1.0 / readings : 0;
    for (int i = 0; i < latest.length; i++) {
      recent[i] += Math.max(RECENT_RATE, 1.0 / readings) * (latest[i] - recent[i]);
      whenNew[i] += newShare * (latest[i] - whenNew[i]);
    }
    for (int span = 0; span < decays.length; span++) {
      weights[span] = weights[span] * decays[span] + 1;
      squaredWeights[span] = squaredWeights[span] * decays[span] * decays[span] + 1;
    }
    for (int index = 0; index < sums.length; index++) {
      double value = Vectors.dot(fusion.loadings()[regime][index], latest);
      sums[index] += value;
      indexesWhenNew[index] += newShare * (value - indexesWhenNew[index]);
      for (int span = 0; span < decays.length; span++) {
        int at = index * decays.length + span;
        weightedSums[at] = weightedSums[at] * decays[span] + value;
      }
    }
    return startsOver;
  }

  double[] features() {
    return features(new double[sums.length]);
  }

  /** The features as they would be if one input had drifted less, by the given share. */
  double[] featuresWithLessDrift(int input, double share) {
    return features(
        Arrays.stream(fusion.loadings()[regime])
            .mapToDouble(mix -> share * mix[input] * drift(input))
            .toArray());
  }

  /** How far an input has moved since the asset was new, in deviations. */
  double drift(int input) {
    return recent[input] - whenNew[input];
  }

  public void pack(Packer out) {
    out.putLong(readings).putDouble(age).putLong(regime);
    parts().forEachOrdered(out::putDoubles);
  }

  public WearHistory restore(Unpacker in) {
    readings = in.getLong();
    age = in.getDouble();
    regime = in.getInt();
    parts().forEachOrdered(in::fill);
    return this;
  }

  private double[] features(double[] undone) {
    double[] features = new double[featureCount(sums.length, decays.length)];
    int next = 0;
    features[next++] = age;
    features[next++] = StrictMath.log((double) readings);
    for (int index = 0; index < sums.length; index++) {
      double mean = sums[index] / readings;
      features[next++] = indexesWhenNew[index];
      for (int span = 0; span < decays.length; span++) {
        double meanWeight = weights[span] / readings;
        double wear =
            (weightedSums[index * decays.length + span] - weights[span] * mean)
                / (squaredWeights[span] - weights[span] * meanWeight + PRIOR);
        features[next++] = wear - undone[index];
        features[next++] = mean + wear * (1 - meanWeight) - undone[index];
      }
    }
    return features;
  }

  private Stream<double[]> parts() {
    return Stream.of(
        latest, recent, whenNew, sums, indexesWhenNew, weights, squaredWeights, weightedSums);
  }
}
