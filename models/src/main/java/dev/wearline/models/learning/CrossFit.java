package dev.wearline.models.learning;

import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealVector;

/**
 * A forest for each fold, which has not seen that fold's assets. Their errors there choose the
 * number of trees, and calibrate the probabilities by Platt's method.
 */
final class CrossFit {
  private static final int STEPS = 30;

  /** The slope stays at 1 unless about this many failures speak against it. */
  private static final double FIRMNESS = 3;

  private final Boosting.Task task;
  private final List<Forest> blind;
  private final int trees;
  private double shift;
  private double slope = 1;

  /** The folds are those of the cases' groups. */
  CrossFit(Boosting.Task task, int[] folds) {
    this.task = task;
    RiskTable table = task.table();
    List<Boosting> fits =
        IntStream.range(0, Folds.USUAL)
            .parallel()
            .mapToObj(
                fold ->
                    new Boosting(
                        task,
                        table.rows(each -> folds[each.group()] != fold),
                        table.rows(each -> folds[each.group()] == fold),
                        Boosting.MOST_TREES))
            .toList();
    trees =
        IntStream.rangeClosed(0, Boosting.MOST_TREES)
            .boxed()
            .min(
                Comparator.comparingDouble(
                    count -> fits.stream().mapToDouble(fit -> fit.losses[count]).sum()))
            .orElseThrow();
    List<Forest> plain = fits.stream().map(fit -> fit.forest.calibrated(trees, 0, 1)).toList();
    double[] starts =
        table.cases.stream()
            .mapToDouble(each -> plain.get(folds[each.group()]).intercept())
            .toArray();
    calibrate(
        starts,
        IntStream.range(0, starts.length)
            .parallel()
            .mapToDouble(
                row ->
                    plain
                            .get(folds[table.cases.get(row).group()])
                            .logOdds(table.cases.get(row).features())
                        - starts[row])
            .toArray());
    blind = plain.stream().map(this::calibrated).toList();
  }

  Forest blindTo(int fold) {
    return blind.get(fold);
  }

  /** A fit to some of the rows, with the number of trees that did best. */
  Boosting fit(Predicate<RiskTable.Case> isLearned) {
    return new Boosting(task, task.table().rows(isLearned), new int[0], trees);
  }

  Forest calibrated(Forest forest) {
    return forest.calibrated(trees, shift, slope);
  }

  private void calibrate(double[] starts, double[] sums) {
    RiskTable table = task.table();
    double prior = FIRMNESS * task.rowsOfAFailure();
    for (int step = 0; step < STEPS; step++) {
      double[] gradient = {0, prior * (slope - 1)};
      double[][] hessian = {{1e-6, 0}, {0, prior}};
      for (int row = 0; row < sums.length; row++) {
        double p = LogisticModel.sigmoid(starts[row] + shift + slope * sums[row]);
        double[] inputs = {1, sums[row]};
        Vectors.addScaled(
            gradient, table.weights[row] * (table.cases.get(row).fails() ? p - 1 : p), inputs);
        Vectors.addOuter(hessian, table.weights[row] * p * (1 - p), inputs, inputs);
      }
      RealVector move =
          new LUDecomposition(new Array2DRowRealMatrix(hessian, false), 0)
              .getSolver()
              .solve(new ArrayRealVector(gradient));
      double damping = 1 / Math.max(1, 4 * move.getLInfNorm());
      shift -= damping * move.getEntry(0);
      slope = Math.max(0, slope - damping * move.getEntry(1));
    }
  }
}
