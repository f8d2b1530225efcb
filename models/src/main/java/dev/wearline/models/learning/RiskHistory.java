package dev.wearline.models.learning;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import java.util.Arrays;
import java.util.Set;

/**
 * What a risk model keeps of one life's readings, in constant space. Training and prediction both
 * get their features from here. Spans go by the horizon's clock, so readings may come at any pace.
 */
public final class RiskHistory {
  static final int AGE = 0;
  static final int COHORT = 1;

  /** No feature is larger, so a lower value can stand for a missing one. */
  static final float LARGEST = 1e37f;

  /** The spans of the means and rises, in horizons. */
  private static final double[] SPANS = {0.25, 1, 4};

  private static final int FEATURES_OF_AN_INPUT = 11;

  // These are the places of what is kept of each input.
  private static final int LEVEL = 0;
  private static final int STEP = 1;
  private static final int RISES = 2;
  private static final int CHANGED_AT = 5;
  private static final int CHANGES = 6;
  private static final int ROUGHNESS = 7;
  private static final int READINGS = 8;
  private static final int READ_AT = 9;
  private static final int KEPT = 10;

  // These are places among the features of an input.
  private static final Set<Integer> SMOOTHED = Set.of(1, 6, 7);
  private static final int SHARE_OF_CHANGES = 9;

  private final Horizon horizon;
  private final double[][] inputs;
  private final double[] decays = new double[SPANS.length];
  private double decaysFor = Double.NaN;
  private double now = Double.NaN;
  private double lastStep;
  private double age = Double.NaN;

  RiskHistory(Horizon horizon, int size) {
    this.horizon = horizon;
    inputs = new double[size][KEPT];
  }

  static int featureCount(int inputs) {
    return levelOf(inputs);
  }

  /** The place of an input's latest value among the features. Its other features follow. */
  static int levelOf(int input) {
    return 2 + input * FEATURES_OF_AN_INPUT;
  }

  /**
   * Whether a feature only smooths an input that seldom changes, and so would add nothing but more
   * to choose from.
   */
  static boolean isIdle(int feature, float[] typical) {
    int place = (feature - levelOf(0)) % FEATURES_OF_AN_INPUT;
    return feature >= levelOf(0)
        && SMOOTHED.contains(place)
        && typical[feature - place + SHARE_OF_CHANGES] == 0;
  }

  /** Takes the next reading. Where the age or a value is NaN, the last one stands. */
  public void add(double hour, double readingAge, double[] values) {
    age = Double.isNaN(readingAge) ? age : readingAge;
    double at = horizon.pick(hour, age);
    lastStep = at > now ? at - now : 0;
    now = at <= now ? now : at;
    double[] decay = decays();
    for (int i = 0; i < inputs.length; i++) {
      double[] own = inputs[i];
      boolean isPresent = !Double.isNaN(values[i]);
      double value = Vectors.clip(values[i], LARGEST);
      double step = isPresent && own[READINGS] > 0 ? value - own[LEVEL] : 0;
      if (isPresent) {
        own[LEVEL] = value;
        own[STEP] = step;
        own[READINGS]++;
        own[READ_AT] = now;
      }
      // Until a span is full, its mean is that of all readings so far.
      double ofAll = isPresent ? 1 - 1 / Math.max(1, own[READINGS] - 1) : 1;
      for (int span = 0; span < SPANS.length; span++) {
        own[RISES + span] = own[RISES + span] * Math.min(decay[span], ofAll) + step;
      }
      own[CHANGES] = own[CHANGES] * decay[2] + (step == 0 ? 0 : 1 - decay[2]);
      own[ROUGHNESS] = own[ROUGHNESS] * decay[1] + (1 - decay[1]) * Math.abs(step);
      own[CHANGED_AT] = step == 0 ? own[CHANGED_AT] : now;
    }
  }

  /** The latest age; NaN if there was none. */
  public double age() {
    return age;
  }

  /** Whether no input has had a value yet. */
  public boolean isEmpty() {
    for (double[] own : inputs) {
      if (own[READINGS] > 0) {
        return false;
      }
    }
    return inputs.length > 0;
  }

  double level(int input) {
    return inputs[input][READINGS] == 0 ? Double.NaN : inputs[input][LEVEL];
  }

  /** Whether an input has had values, but none within the last horizon. */
  boolean isStale(int input) {
    return inputs[input][READINGS] > 0 && now - inputs[input][READ_AT] > horizon.length();
  }

  /** The time of the latest reading, in horizons. */
  public double horizons() {
    return now / horizon.length();
  }

  /** How far an input lies above its mean over the longest span. */
  double rise(int input) {
    return inputs[input][RISES + 2];
  }

  /** The cohort is given by its place in a list, or as -1. */
  float[] features(int cohort) {
    float[] features = new float[featureCount(inputs.length)];
    features[AGE] = narrow(age);
    features[COHORT] = cohort;
    double[] decay = decays();
    for (int i = 0; i < inputs.length; i++) {
      double[] own = inputs[i];
      int next = levelOf(i);
      if (own[READINGS] == 0) {
        Arrays.fill(features, next, levelOf(i + 1), Float.NaN);
        continue;
      }
      double ofAll = 1 - 1 / own[READINGS];
      double overShortMean = Math.min(decay[0], ofAll) * own[RISES];
      features[next++] = narrow(own[LEVEL]);
      features[next++] = narrow(own[LEVEL] - overShortMean);
      features[next++] = narrow(own[STEP]);
      for (int span = 0; span < SPANS.length; span++) {
        features[next++] = narrow(own[RISES + span]);
      }
      for (int span = 1; span < SPANS.length; span++) {
        features[next++] = narrow(Math.min(decay[span], ofAll) * own[RISES + span] - overShortMean);
      }
      features[next++] = own[CHANGES] == 0 ? LARGEST : narrow(now - own[CHANGED_AT]);
      features[next++] = narrow(own[CHANGES]);
      features[next] = narrow(own[ROUGHNESS]);
    }
    return features;
  }

  private double[] decays() {
    if (lastStep != decaysFor) {
      decaysFor = lastStep;
      Arrays.setAll(decays, span -> StrictMath.exp(-lastStep / (SPANS[span] * horizon.length())));
    }
    return decays;
  }

  private static float narrow(double value) {
    return (float) (value > LARGEST ? LARGEST : value < -LARGEST ? -LARGEST : value + 0.0);
  }

  public void pack(Packer out) {
    out.putDouble(now).putDouble(lastStep).putDouble(age);
    Arrays.stream(inputs).forEach(out::putDoubles);
  }

  public void restore(Unpacker in) {
    now = in.getDouble();
    lastStep = in.getDouble();
    age = in.getDouble();
    Arrays.stream(inputs).forEach(in::fill);
  }
}
