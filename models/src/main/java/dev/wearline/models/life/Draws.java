package dev.wearline.models.life;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.random.SobolSequenceGenerator;

/**
 * A fit's uncertainty: the distribution that each point of a standard normal stands for. The origin
 * is the fit itself. Bounds, ranges of spares and the evidence of wear-out all rest on this.
 */
record Draws(int dimensions, Function<double[], LifeDistribution> at) {
  static final int COUNT = 511;

  /** The distance of the neighbours from the fit, in standard errors. */
  private static final double NUDGE = 1e-4;

  private static final Map<Integer, List<double[]>> POINTS = new ConcurrentHashMap<>();

  /** The distributions on either side of the fit, along one dimension. */
  record Neighbours(LifeDistribution below, LifeDistribution above) {
    /** How much a figure changes with one standard error along this dimension. */
    double slopeOf(ToDoubleFunction<LifeDistribution> figure) {
      return (figure.applyAsDouble(above) - figure.applyAsDouble(below)) / (2 * NUDGE);
    }
  }

  /** Modes are fitted apart, and their errors are independent. */
  static Draws ofModes(List<Draws> modes) {
    return new Draws(
        modes.stream().mapToInt(Draws::dimensions).sum(),
        point -> {
          List<LifeDistribution> drawn = new ArrayList<>();
          int first = 0;
          for (Draws mode : modes) {
            drawn.add(mode.at.apply(Arrays.copyOfRange(point, first, first + mode.dimensions)));
            first += mode.dimensions;
          }
          return new CompetingModes(drawn);
        });
  }

  /** Distributions that are spread evenly over the uncertainty, without randomness. */
  List<LifeDistribution> spread() {
    return POINTS.computeIfAbsent(dimensions, Draws::normalPoints).stream().map(at).toList();
  }

  List<Neighbours> neighbours() {
    return IntStream.range(0, dimensions)
        .mapToObj(along -> new Neighbours(nudged(along, -NUDGE), nudged(along, NUDGE)))
        .toList();
  }

  /** The standard error of a figure, by the delta method. */
  static double error(List<Neighbours> neighbours, ToDoubleFunction<LifeDistribution> figure) {
    double sum = 0;
    for (Neighbours pair : neighbours) {
      double slope = pair.slopeOf(figure);
      sum += slope * slope;
    }
    return Math.sqrt(sum);
  }

  private LifeDistribution nudged(int along, double by) {
    double[] point = new double[dimensions];
    point[along] = by;
    return at.apply(point);
  }

  private static List<double[]> normalPoints(int dimensions) {
    SobolSequenceGenerator points = new SobolSequenceGenerator(dimensions);
    NormalDistribution normal = new NormalDistribution();
    // The first point is the corner, which has no normal quantile.
    return Stream.generate(points::nextVector)
        .skip(1)
        .limit(COUNT)
        .map(point -> Arrays.stream(point).map(normal::inverseCumulativeProbability).toArray())
        .toList();
  }
}
