package dev.wearline.models.anomaly;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import java.util.List;
import java.util.stream.Stream;

/** Looks at one signal in four ways: as it is, by a short and a long mean, and by its shape. */
final class Views {
  static final int NOW = 0;
  static final int SHORT = 1;
  static final int LONG = 2;
  static final int SHAPE = 3;

  private final List<Trace> traces =
      List.of(new Trace(1, 1, 0), new Trace(4, 1, 1), new Trace(64, 1, 16), new Trace(8, 4, 8));
  private final List<Aspect> aspects;
  private final double[] oddness = new double[traces.size()];

  Views(double memory) {
    aspects = Stream.generate(() -> new Aspect(memory)).limit(traces.size()).toList();
  }

  /** The oddness of the signal's next value, summed over the views; 0 if the value is NaN. */
  double next(double value, double grain, double floor) {
    double sum = 0;
    for (int view = 0; view < oddness.length; view++) {
      oddness[view] =
          Double.isNaN(value)
              ? 0
              : aspects.get(view).oddness(traces.get(view).next(value, grain), floor);
      sum += oddness[view];
    }
    return sum;
  }

  /** The view in which the last value was oddest. */
  int oddest() {
    int oddest = NOW;
    for (int view = 0; view < oddness.length; view++) {
      oddest = oddness[view] > oddness[oddest] ? view : oddest;
    }
    return oddest;
  }

  Trace trace(int view) {
    return traces.get(view);
  }

  Aspect aspect(int view) {
    return aspects.get(view);
  }

  void pack(Packer out) {
    traces.forEach(trace -> trace.pack(out));
    aspects.forEach(aspect -> aspect.pack(out));
  }

  void restore(Unpacker in) {
    traces.forEach(trace -> trace.restore(in));
    aspects.forEach(aspect -> aspect.restore(in));
  }
}
