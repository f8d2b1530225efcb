package dev.wearline.models.life;

import dev.wearline.models.statistics.Interval;

/**
 * Two-sided bounds on a fit, at 95% unless another confidence was asked for. Those of a parameter
 * that is not fitted are unknown.
 */
public interface Bounds {
  Interval scale();

  Interval shape();

  Interval location();

  /** On the share that can fail at all, where that is fitted. */
  default Interval share() {
    return Interval.UNKNOWN;
  }

  /** On the age by which this share has failed; 0.1 gives the bounds on B10. */
  Interval quantile(double probability);

  /** On the share that survives the age. */
  Interval reliability(double age);
}
