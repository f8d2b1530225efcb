package dev.wearline.models.health;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import java.util.Arrays;

/**
 * How far each measure has slowly moved together with what the others expect of it, as with the
 * load or the season. A fault moves only one of the two, and so is no drift. All is in deviations.
 */
final class Drift {
  private static final double RATE = 0.005;

  private final double[] ofValues;
  private final double[] ofExpected;

  /** The readings that a gap has swallowed since the last one. */
  private double missed;

  Drift(int size) {
    ofValues = new double[size];
    ofExpected = new double[size];
  }

  /** Takes a standardised row, and returns each measure's drift. */
  double[] follow(double[] values, double[] residuals) {
    double reach = RATE * (1 + missed);
    double rate = Math.min(1, reach);
    missed = 0;
    double[] drifts = new double[values.length];
    for (int i = 0; i < drifts.length; i++) {
      ofValues[i] += within(reach, rate * (values[i] - ofValues[i]));
      ofExpected[i] += within(reach, rate * (values[i] - residuals[i] - ofExpected[i]));
      drifts[i] =
          ofValues[i] * ofExpected[i] <= 0 ? 0 : within(Math.abs(ofExpected[i]), ofValues[i]);
    }
    return drifts;
  }

  void miss(double readings) {
    missed += readings;
  }

  void clear() {
    Arrays.fill(ofValues, 0);
    Arrays.fill(ofExpected, 0);
    missed = 0;
  }

  private static double within(double limit, double value) {
    return value > limit ? limit : value < -limit ? -limit : value;
  }

  void pack(Packer out) {
    out.putDoubles(ofValues).putDoubles(ofExpected).putDouble(missed);
  }

  void restore(Unpacker in) {
    missed = in.fill(ofValues).fill(ofExpected).getDouble();
  }
}
