package dev.wearline.models.learning;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.ml.clustering.DoublePoint;
import org.apache.commons.math3.ml.clustering.KMeansPlusPlusClusterer;
import org.apache.commons.math3.ml.distance.EuclideanDistance;
import org.apache.commons.math3.random.Well19937c;

/**
 * Operating regimes: clusters of the settings, which are the first values of a reading.
 *
 * @param centres in scaled settings
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
public record Regimes(Scaling settings, double[][] centres) implements Serializable {
  private static final int MOST = 12;
  private static final int SAMPLE = 4000;
  private static final int FEWEST_ROWS_EACH = 100;

  /** More regimes must take about a tenth off the sensors' variance. */
  private static final double WORTHWHILE = 0.1;

  public Regimes {
    Shapes.require(centres.length > 0, "regimes");
    Shapes.matrix(centres, centres.length, settings.columns(), "regimes");
  }

  /** The fewest clusters that explain the sensors about as well as any number of them does. */
  static Regimes find(List<double[]> readings, int settings, long seed) {
    Scaling scaling = Scaling.of(readings, settings);
    List<double[]> sample =
        new Random(seed).ints(SAMPLE, 0, readings.size()).mapToObj(readings::get).toList();
    List<DoublePoint> points =
        sample.stream()
            .map(scaling::apply)
            .filter(point -> Arrays.stream(point).noneMatch(Double::isNaN))
            .map(DoublePoint::new)
            .toList();
    long most =
        Math.min(
            points.stream().distinct().limit(MOST).count(), readings.size() / FEWEST_ROWS_EACH);
    Regimes best = new Regimes(scaling, new double[1][settings]);
    double least = best.unexplained(sample);
    for (int count = 2; count <= most; count++) {
      Regimes next =
          new Regimes(
              scaling,
              new KMeansPlusPlusClusterer<DoublePoint>(
                      count, 20, new EuclideanDistance(), new Well19937c(seed))
                  .cluster(points).stream()
                      .map(cluster -> cluster.getCenter().getPoint())
                      .toArray(double[][]::new));
      double left = next.unexplained(sample);
      if (left < least - WORTHWHILE) {
        best = next;
        least = left;
      }
    }
    return best;
  }

  int count() {
    return centres.length;
  }

  /** The nearest regime by the settings that are present. */
  int of(double[] reading) {
    double[] point = settings.apply(reading);
    int nearest = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int regime = 0; regime < centres.length; regime++) {
      double distance = 0;
      for (int i = 0; i < point.length; i++) {
        double apart = point[i] - centres[regime][i];
        distance += Double.isNaN(apart) ? 0 : apart * apart;
      }
      if (distance < least) {
        least = distance;
        nearest = regime;
      }
    }
    return nearest;
  }

  List<Scaling> scalings(List<double[]> readings) {
    Map<Integer, List<double[]>> byRegime =
        readings.stream().collect(Collectors.groupingBy(this::of));
    return IntStream.range(0, count())
        .mapToObj(
            regime -> Scaling.of(byRegime.getOrDefault(regime, List.of()), readings.get(0).length))
        .toList();
  }

  /** The mean over the sensors of the log of the share of their variance that is left. */
  private double unexplained(List<double[]> sample) {
    Scaling overall = Scaling.of(sample, sample.get(0).length);
    List<Scaling> within = scalings(sample);
    double[] squares = new double[overall.columns()];
    for (double[] reading : sample) {
      double[] means = within.get(of(reading)).means();
      for (int i = 0; i < squares.length; i++) {
        double error = (Vectors.squarable(reading[i]) - means[i]) * overall.factors()[i];
        squares[i] += Double.isNaN(error) ? 0 : error * error;
      }
    }
    return IntStream.range(settings.columns(), squares.length)
        .filter(i -> overall.factors()[i] > 0)
        .mapToDouble(i -> StrictMath.log(squares[i] / sample.size() + 1e-9))
        .average()
        .orElse(0);
  }
}
