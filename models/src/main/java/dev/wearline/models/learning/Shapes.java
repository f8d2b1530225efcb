package dev.wearline.models.learning;

import java.util.Arrays;

/** Checks the parts of a model as it is made, so that a damaged file fails when it is opened. */
final class Shapes {
  private Shapes() {}

  static void require(boolean holds, String part) {
    if (!holds) {
      throw new IllegalArgumentException("its " + part + " are not valid");
    }
  }

  static void vector(double[] values, int length, String part) {
    require(values.length == length && Arrays.stream(values).allMatch(Double::isFinite), part);
  }

  static void matrix(double[][] values, int rows, int columns, String part) {
    require(values.length == rows, part);
    Arrays.stream(values).forEach(row -> vector(row, columns, part));
  }

  static void finite(float[] values, String part) {
    for (float value : values) {
      require(Float.isFinite(value), part);
    }
  }
}
