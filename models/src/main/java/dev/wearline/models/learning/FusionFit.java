package dev.wearline.models.learning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/** Learns a {@link SensorFusion} by slow feature analysis (Wiskott and Sejnowski, 2002). */
final class FusionFit {
  private static final int MOST_INDEXES = 8;

  /** An index must vary this many times as much over lives as noise alone would make it. */
  private static final double LEAST_SIGNAL = 1.25;

  private static final double RIDGE = 1e-3;
  private static final int NEIGHBOURS = 4;

  private final int inputs;
  private final int regimes;
  private final List<List<Scaled>> lives = new ArrayList<>();

  @SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
  private record Scaled(int regime, double[] values) {}

  private FusionFit(SensorFusion unfused, List<List<double[]>> all) {
    inputs = unfused.inputs();
    regimes = unfused.regimes().count();
    for (List<double[]> life : all) {
      double[] latest = new double[inputs];
      lives.add(
          life.stream()
              .map(reading -> new Scaled(unfused.scaleInto(latest, reading), latest.clone()))
              .toList());
    }
  }

  /** Each life is a stretch of readings in order. */
  static SensorFusion of(List<List<double[]>> lives, int settings, long seed) {
    List<double[]> readings = lives.stream().flatMap(List::stream).toList();
    Regimes regimes = Regimes.find(readings, settings, seed);
    List<Scaling> scalings = regimes.scalings(readings);
    FusionFit fit =
        new FusionFit(new SensorFusion(regimes, scalings, new double[regimes.count()][0][]), lives);
    return new SensorFusion(regimes, scalings, fit.byRegime(fit.slowestMixes(readings.size())));
  }

  /** The leading generalised eigenvectors of the covariance against that of the steps. */
  private double[][] slowestMixes(int readings) {
    double[][] total = new double[inputs][inputs];
    double[][] noise = new double[inputs][inputs];
    for (List<Scaled> life : lives) {
      for (int i = 1; i < life.size(); i++) {
        double[] step = life.get(i).values.clone();
        Vectors.addOuter(total, 1.0 / readings, step, step);
        Vectors.addScaled(step, -1, life.get(i - 1).values);
        Vectors.addOuter(noise, 0.5 / readings, step, step);
      }
    }
    SingularValueDecomposition steps = new SingularValueDecomposition(withRidge(noise, RIDGE));
    RealMatrix whiten =
        steps
            .getU()
            .multiply(
                MatrixUtils.createRealDiagonalMatrix(
                    Arrays.stream(steps.getSingularValues())
                        .map(value -> 1 / Math.sqrt(value))
                        .toArray()));
    SingularValueDecomposition signal =
        new SingularValueDecomposition(
            whiten.transpose().multiply(new Array2DRowRealMatrix(total)).multiply(whiten));
    RealMatrix mixes = whiten.multiply(signal.getU());
    double byChance = 1 + 2 * Math.sqrt((double) inputs / readings);
    return IntStream.range(0, Math.min(inputs, MOST_INDEXES))
        .filter(i -> signal.getSingularValues()[i] > LEAST_SIGNAL * byChance)
        .mapToObj(mixes::getColumn)
        .toArray(double[][]::new);
  }

  /**
   * Wear shows more in some regimes than in others, so each gets the loadings that best foretell
   * the indexes of the readings before and after. A rare regime stays near the common ones.
   */
  private double[][][] byRegime(double[][] mixes) {
    double[][][] squares = new double[regimes][inputs][inputs];
    double[][][] products = new double[regimes][mixes.length][inputs];
    int[] counts = new int[regimes];
    for (List<Scaled> life : lives) {
      for (int i = 0; i < life.size() && life.size() > 1; i++) {
        Scaled reading = life.get(i);
        double[] around = meanAround(life, i);
        counts[reading.regime]++;
        Vectors.addOuter(squares[reading.regime], 1, reading.values, reading.values);
        Vectors.addOuter(
            products[reading.regime],
            1,
            Arrays.stream(mixes).mapToDouble(mix -> Vectors.dot(mix, around)).toArray(),
            reading.values);
      }
    }
    for (int regime = 0; regime < regimes; regime++) {
      double ridge = RIDGE * counts[regime] + inputs;
      DecompositionSolver solver =
          new LUDecomposition(withRidge(squares[regime], ridge)).getSolver();
      for (int index = 0; index < mixes.length; index++) {
        Vectors.addScaled(products[regime][index], ridge, mixes[index]);
        products[regime][index] =
            solver.solve(new ArrayRealVector(products[regime][index])).toArray();
      }
    }
    return products;
  }

  private double[] meanAround(List<Scaled> life, int centre) {
    int from = Math.max(0, centre - NEIGHBOURS);
    int to = Math.min(life.size() - 1, centre + NEIGHBOURS);
    double[] mean = new double[inputs];
    for (int i = from; i <= to; i++) {
      Vectors.addScaled(mean, i == centre ? 0 : 1.0 / (to - from), life.get(i).values);
    }
    return mean;
  }

  private RealMatrix withRidge(double[][] matrix, double ridge) {
    return new Array2DRowRealMatrix(matrix)
        .add(MatrixUtils.createRealIdentityMatrix(inputs).scalarMultiply(ridge));
  }
}
