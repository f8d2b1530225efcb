package dev.wearline.models.learning;

/** Sums over arrays, in a fixed order so that training is repeatable. */
final class Vectors {
  private Vectors() {}

  static double dot(double[] first, double[] second) {
    double sum = 0;
    for (int i = 0; i < second.length; i++) {
      sum += first[i] * second[i];
    }
    return sum;
  }

  static void addScaled(double[] sum, double factor, double[] values) {
    for (int i = 0; i < values.length; i++) {
      sum[i] += factor * values[i];
    }
  }

  /** Adds the outer product, times the factor. */
  static void addOuter(double[][] sum, double factor, double[] rows, double[] columns) {
    for (int i = 0; i < rows.length; i++) {
      if (rows[i] != 0) {
        addScaled(sum[i], factor * rows[i], columns);
      }
    }
  }

  static double clip(double value, double limit) {
    return Math.max(-limit, Math.min(limit, value));
  }

  /** The value, held within a range whose squares and their sums stay finite. */
  static double squarable(double value) {
    return clip(value, 1e150);
  }
}
