package dev.wearline.models.statistics;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;

/**
 * Count, mean, sample deviation and range, by Welford's update and Chan's merge.
 *
 * <p>Values are taken relative to the first one, so a large common offset costs no precision.
 * Figures that do not exist yet are NaN.
 */
public final class Moments {
  private long count;
  private double origin;
  private double meanFromOrigin;
  private double squaredDeviations;
  private double min = Double.NaN;
  private double max = Double.NaN;

  public void add(double value) {
    if (count++ == 0) {
      origin = value;
      min = value;
      max = value;
      return;
    }
    double fromOrigin = value - origin;
    double step = fromOrigin - meanFromOrigin;
    meanFromOrigin += step / count;
    squaredDeviations += step * (fromOrigin - meanFromOrigin);
    if (!(value > min && value < max)) {
      min = Math.min(min, value);
      max = Math.max(max, value);
    }
  }

  public void merge(Moments other) {
    if (other.count == 0) {
      return;
    }
    if (count == 0) {
      origin = other.origin;
      min = other.min;
      max = other.max;
    }
    double gap = (other.origin - origin) + (other.meanFromOrigin - meanFromOrigin);
    double share = (double) other.count / (count + other.count);
    meanFromOrigin += gap * share;
    squaredDeviations += other.squaredDeviations + gap * count * share * gap;
    count += other.count;
    min = Math.min(min, other.min);
    max = Math.max(max, other.max);
  }

  public long count() {
    return count;
  }

  public double mean() {
    return count == 0 ? Double.NaN : origin + meanFromOrigin;
  }

  /** The deviation with n - 1 in the denominator. */
  public double standardDeviation() {
    return count < 2 ? Double.NaN : Math.sqrt(squaredDeviations / (count - 1));
  }

  public double min() {
    return min;
  }

  public double max() {
    return max;
  }

  public void pack(Packer out) {
    out.putLong(count).putDouble(origin).putDouble(meanFromOrigin).putDouble(squaredDeviations);
    out.putDouble(min).putDouble(max);
  }

  public static Moments unpack(Unpacker in) {
    Moments moments = new Moments();
    moments.count = in.getLong();
    moments.origin = in.getDouble();
    moments.meanFromOrigin = in.getDouble();
    moments.squaredDeviations = in.getDouble();
    moments.min = in.getDouble();
    moments.max = in.getDouble();
    return moments;
  }
}
