package dev.wearline.transforms.life;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.models.life.LifeDistribution;
import dev.wearline.models.life.LifeFit;
import dev.wearline.models.statistics.Interval;
import dev.wearline.transforms.table.Alerts;
import java.math.BigDecimal;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/**
 * A fit as it is used on an asset's age, and the rule by which it warns.
 *
 * @param wearOutAges the ages at which the hazard is shown to rise
 */
record Prognosis(LifeDistribution life, Interval wearOutAges, double horizon) {
  private static final Interval ALL_AGES = new Interval(0, Double.POSITIVE_INFINITY);

  // The first two are the no and yes of format 1.
  private static final int AT_NO_AGE = 0;
  private static final int AT_ALL_AGES = 1;
  private static final int AT_SOME_AGES = 2;

  static Prognosis of(LifeFit fit, Decisions decisions) {
    return new Prognosis(
        fit.distribution().orElseThrow(),
        fit.wearOutAges(),
        decisions.horizonFor(fit.highestAge()));
  }

  boolean canWarn() {
    return !Double.isNaN(wearOutAges.low());
  }

  /**
   * The share that has failed by this age. Nearly all repaired assets have, so for those it is the
   * chance of a failure within the horizon.
   */
  double score(double age) {
    return life.isRepaired()
        ? life.failureProbabilityWithin(age, horizon)
        : life.failureProbability(age);
  }

  boolean warns(double age, double threshold) {
    return wearOutAges.contains(age) && score(age) > threshold;
  }

  /** The message of an alert. */
  String warning(String cohort, double age) {
    String start = "At age " + Alerts.readable(age) + ", the fit of cohort " + cohort + " expects ";
    if (life.isRepaired()) {
      return start
          + toTenths(life.expectedFailures(age, horizon))
          + " failures within the next "
          + Alerts.readable(horizon)
          + ", and ever more with age";
    }
    double left = life.meanResidualLife(age);
    return start
        + toTenths(100 * life.failureProbability(age))
        + "% to have failed"
        + (Double.isFinite(left)
            ? ", and survivors to last " + toTenths(left) + " more on average"
            : "");
  }

  /** As {@code %.1f}, which is slow enough to show when a whole fleet is warned. */
  private static String toTenths(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).setScale(1, RoundingMode.HALF_UP).toPlainString()
        : Double.toString(value);
  }

  static void pack(@Nullable Prognosis prognosis, Packer out) {
    out.putBoolean(prognosis != null);
    if (prognosis == null) {
      out.putByte(AT_NO_AGE).putDouble(Double.NaN);
      return;
    }
    prognosis.life.pack(out);
    Interval ages = prognosis.wearOutAges;
    if (ages.equals(ALL_AGES) || !prognosis.canWarn()) {
      out.putByte(prognosis.canWarn() ? AT_ALL_AGES : AT_NO_AGE);
    } else {
      out.putByte(AT_SOME_AGES).putDouble(ages.low()).putDouble(ages.high());
    }
    out.putDouble(prognosis.horizon);
  }

  static @Nullable Prognosis unpack(Unpacker in) {
    LifeDistribution life = in.getBoolean() ? LifeDistribution.unpack(in) : null;
    Interval ages =
        switch (in.getByte()) {
          case AT_NO_AGE -> Interval.UNKNOWN;
          case AT_ALL_AGES -> ALL_AGES;
          default -> new Interval(in.getDouble(), in.getDouble());
        };
    double horizon = in.getDouble();
    return life == null ? null : new Prognosis(life, ages, horizon);
  }
}
