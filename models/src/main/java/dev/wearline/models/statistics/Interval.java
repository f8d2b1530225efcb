package dev.wearline.models.statistics;

/** A range of values; both ends are NaN when it is unknown. */
public record Interval(double low, double high) {
  public static final Interval UNKNOWN = new Interval(Double.NaN, Double.NaN);

  /** False if the range is unknown. */
  public boolean contains(double value) {
    return low <= value && value <= high;
  }
}
