package dev.wearline.models.anomaly;

import dev.wearline.models.binary.Unpacker;
import java.io.Serializable;

/** Makes detectors of one kind. Start from {@link DetectorKind#defaults}. */
public final class DetectorSettings implements Serializable {
  private static final long serialVersionUID = 1;

  /** Values are held within this, so that their squares and sums stay finite. */
  private static final double LARGEST_VALUE = 1e150;

  private final DetectorKind kind;
  private final double threshold;
  private final double minDeviation;
  private final boolean packedCounters;

  DetectorSettings(
      DetectorKind kind, double threshold, double minDeviation, boolean packedCounters) {
    if (!(threshold > 0 && Double.isFinite(threshold))) {
      throw new IllegalArgumentException("threshold is " + threshold + ", but must be above 0");
    }
    if (!(minDeviation >= 0 && Double.isFinite(minDeviation))) {
      throw new IllegalArgumentException(
          "minDeviation is " + minDeviation + ", but must be at least 0");
    }
    this.kind = kind;
    this.packedCounters = packedCounters;
    this.threshold = threshold;
    this.minDeviation = minDeviation;
  }

  /** Scores above the threshold are flagged. */
  public DetectorSettings withThreshold(double threshold) {
    return new DetectorSettings(kind, threshold, minDeviation, packedCounters);
  }

  /** A value closer than this to the expected one is never flagged. */
  public DetectorSettings withMinDeviation(double minDeviation) {
    return new DetectorSettings(kind, threshold, minDeviation, packedCounters);
  }

  /** Readings hold three 16-bit counters, as Seagate's SMART 188 does, and the largest counts. */
  public DetectorSettings withPackedCounters() {
    return new DetectorSettings(kind, threshold, minDeviation, true);
  }

  public DetectorKind kind() {
    return kind;
  }

  public double threshold() {
    return threshold;
  }

  /** The value that a detector should be given for a reading. */
  public double valueOf(double reading) {
    long bits = (long) reading;
    if (!packedCounters || bits != reading || bits < 0 || bits >= 1L << 48) {
      return reading;
    }
    return (double) Math.max(bits & 0xFFFF, Math.max(bits >> 16 & 0xFFFF, bits >> 32));
  }

  public Detector create() {
    return switch (kind) {
      case SPIKE -> new SpikeDetector(this, SpikeDetector.Tuning.CHOSEN);
      case RATIO -> new RatioDetector(this);
      case NOVELTY -> new NoveltyDetector(this, NoveltyDetector.Tuning.CHOSEN);
      case GROWTH -> new GrowthDetector(this);
    };
  }

  public Detector unpack(Unpacker in) {
    Detector detector = create();
    detector.restore(in);
    return detector;
  }

  Detector.Verdict judge(double score, double value, double expected, String aspect) {
    boolean flagged = score > threshold && Math.abs(value - expected) >= minDeviation;
    return new Detector.Verdict(Math.min(score, Double.MAX_VALUE), flagged, expected, aspect);
  }

  static double withinRange(double value) {
    return Math.max(-LARGEST_VALUE, Math.min(LARGEST_VALUE, value));
  }
}
