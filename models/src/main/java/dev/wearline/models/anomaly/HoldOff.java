package dev.wearline.models.anomaly;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;

/**
 * After a flag, scores count as 0 until they have been low for some readings, unless something much
 * odder comes.
 */
final class HoldOff {
  private static final double MUCH_ODDER = 3;

  private final int readings;
  private int left;
  private double flaggedScore;

  HoldOff(int readings) {
    this.readings = readings;
  }

  Detector.Verdict judge(
      DetectorSettings settings, double score, double value, double expected, String aspect) {
    boolean rests = left > 0 && score <= MUCH_ODDER * flaggedScore;
    left = Math.max(0, left - 1);
    Detector.Verdict verdict = settings.judge(rests ? 0 : score, value, expected, aspect);
    if (verdict.flagged() || (rests && score > settings.threshold())) {
      left = readings;
    }
    flaggedScore = verdict.flagged() ? score : flaggedScore;
    return verdict;
  }

  void pack(Packer out) {
    out.putLong(left).putDouble(flaggedScore);
  }

  void restore(Unpacker in) {
    left = in.getInt();
    flaggedScore = in.getDouble();
  }
}
