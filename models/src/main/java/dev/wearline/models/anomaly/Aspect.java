package dev.wearline.models.anomaly;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;

/** One way of looking at a series. It takes each distance in units of the usual one. */
final class Aspect {
  private static final int WARM_UP = 100;

  private final double memory;
  private double measured;
  private double usual;

  /** The memory is the number of readings over which distances are averaged. */
  Aspect(double memory) {
    this.memory = memory;
  }

  /** A distance counts only once its usual size is known. The floor is added to that size. */
  double oddness(double distance, double floor) {
    if (Double.isNaN(distance)) {
      return 0;
    }
    double unit = usual + Math.max(floor, Double.MIN_NORMAL);
    measured = Math.min(measured + 1, memory);
    usual += (distance - usual) / measured;
    return measured > WARM_UP ? distance / unit : 0;
  }

  /** How many distances the usual one rests on. */
  double measured() {
    return measured;
  }

  void pack(Packer out) {
    out.putDouble(measured).putDouble(usual);
  }

  void restore(Unpacker in) {
    restore(in.getDouble(), in.getDouble());
  }

  void restore(double measured, double usual) {
    this.measured = measured;
    this.usual = usual;
  }
}
