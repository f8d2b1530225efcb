package dev.wearline.models.learning;

import java.io.Serializable;
import java.util.List;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/** Brings each column to mean 0 and deviation 1. A constant column has a factor of 0. */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
public record Scaling(double[] means, double[] factors) implements Serializable {
  /** Keeps one wild value from outweighing all others. */
  private static final double MOST_DEVIATIONS = 8;

  public Scaling {
    Shapes.vector(means, factors.length, "means");
    Shapes.vector(factors, means.length, "factors");
  }

  /** Missing values are passed over. */
  static Scaling of(List<double[]> rows, int columns) {
    double[] means = new double[columns];
    double[] factors = new double[columns];
    for (int column = 0; column < columns; column++) {
      SummaryStatistics values = new SummaryStatistics();
      for (double[] row : rows) {
        if (!Double.isNaN(row[column])) {
          values.addValue(Vectors.squarable(row[column]));
        }
      }
      means[column] = values.getN() == 0 ? 0 : values.getMean();
      factors[column] =
          values.getStandardDeviation() > 1e-12 * Math.abs(means[column]) + 1e-150
              ? 1 / values.getStandardDeviation()
              : 0;
    }
    return new Scaling(means, factors);
  }

  int columns() {
    return means.length;
  }

  /** Scales the first columns of the row. A missing value stays missing. */
  double[] apply(double[] row) {
    double[] scaled = new double[means.length];
    for (int i = 0; i < scaled.length; i++) {
      scaled[i] = Vectors.clip((row[i] - means[i]) * factors[i], MOST_DEVIATIONS);
    }
    return scaled;
  }
}
