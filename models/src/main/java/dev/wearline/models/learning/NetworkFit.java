package dev.wearline.models.learning;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Trains a {@link Network} on squared error, by Adam with decoupled weight decay. */
final class NetworkFit {
  private static final int[] UNITS = {32, 16, 1};
  private static final int STEPS = 4000;
  private static final int BATCH = 64;
  private static final double RATE = 4e-3;
  private static final double WEIGHT_DECAY = 0.15;

  private final Network network;
  private final double[][][] gradients;
  private final double[][][] momenta;
  private final double[][][] variances;
  private final double[][] outputs;
  private final double[][] slopes;
  private final double[][] errors;

  /** Scaled features, and the share of the capped life that was left. */
  @SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
  record Case(double[] features, double share, double weight) {}

  private NetworkFit(int inputs, Random random) {
    double[][][] layers = zeros(inputs);
    for (double[][] layer : layers) {
      for (double[] unit : layer) {
        Arrays.setAll(
            unit,
            i -> i == unit.length - 1 ? 0 : random.nextGaussian() / Math.sqrt(unit.length - 1));
      }
    }
    network = new Network(layers);
    gradients = zeros(inputs);
    momenta = zeros(inputs);
    variances = zeros(inputs);
    outputs = network.units();
    slopes = network.units();
    errors = network.units();
  }

  static Network of(List<Case> cases, long seed) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    NetworkFit fit = new NetworkFit(cases.get(0).features.length, random);
    for (int step = 1; step <= STEPS; step++) {
      for (int i = 0; i < BATCH; i++) {
        fit.addGradient(cases.get(random.nextInt(cases.size())));
      }
      fit.descend(step);
    }
    return fit.network;
  }

  private void addGradient(Case example) {
    errors[UNITS.length - 1][0] =
        example.weight
            * (network.forward(example.features, outputs, slopes) - example.share)
            / BATCH;
    for (int layer = UNITS.length - 1; layer >= 0; layer--) {
      double[] in = layer == 0 ? example.features : outputs[layer - 1];
      for (int unit = 0; unit < UNITS[layer]; unit++) {
        double error = errors[layer][unit] * slopes[layer][unit];
        errors[layer][unit] = 0;
        Vectors.addScaled(gradients[layer][unit], error, in);
        gradients[layer][unit][in.length] += error;
        for (int i = 0; layer > 0 && i < in.length; i++) {
          errors[layer - 1][i] += error * network.layers()[layer][unit][i];
        }
      }
    }
  }

  private void descend(int step) {
    double rate = RATE * (1 - (double) step / STEPS);
    double warmth = 1 - StrictMath.pow(0.99, step);
    for (int layer = 0; layer < UNITS.length; layer++) {
      for (int unit = 0; unit < UNITS[layer]; unit++) {
        double[] weights = network.layers()[layer][unit];
        double[] gradient = gradients[layer][unit];
        double[] momentum = momenta[layer][unit];
        double[] variance = variances[layer][unit];
        for (int i = 0; i < weights.length; i++) {
          momentum[i] += 0.1 * (gradient[i] - momentum[i]);
          variance[i] += 0.01 * (gradient[i] * gradient[i] - variance[i]);
          double decay = i == weights.length - 1 ? 0 : WEIGHT_DECAY * weights[i];
          weights[i] -= rate * (decay + momentum[i] / (Math.sqrt(variance[i] / warmth) + 1e-8));
          gradient[i] = 0;
        }
      }
    }
  }

  private static double[][][] zeros(int inputs) {
    return IntStream.range(0, UNITS.length)
        .mapToObj(layer -> new double[UNITS[layer]][1 + (layer == 0 ? inputs : UNITS[layer - 1])])
        .toArray(double[][][]::new);
  }
}
