package dev.wearline.models.learning;

import dev.wearline.models.life.RemainingLife;
import java.io.Serializable;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The 5% and 95% points of how far the truth lay from held-out predictions, at evenly spaced
 * predictions from 0 to the cap. All values are shares of the cap.
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
public record Margins(double[] below, double[] above) implements Serializable {
  private static final int KNOTS = 21;
  private static final double TAIL_PERCENT = 5;
  private static final int FEWEST_CASES = 200;

  /** A prediction for an asset that its network had not seen. */
  record HeldOut(double predicted, double truth) {}

  public Margins {
    Shapes.require(below.length > 1, "margins");
    Shapes.vector(below, above.length, "margins");
    Shapes.vector(above, below.length, "margins");
  }

  /**
   * Truths that were filled in from few failures look surer than they are. A trust under 1 narrows
   * the tails by that factor.
   */
  static Margins of(List<HeldOut> cases, double trust) {
    double tail = trust * TAIL_PERCENT;
    Margins margins = new Margins(new double[KNOTS], new double[KNOTS]);
    for (int knot = 0; knot < KNOTS; knot++) {
      double at = (double) knot / (KNOTS - 1);
      ToDoubleFunction<HeldOut> distance = each -> Math.abs(each.predicted - at);
      double reach =
          Math.max(
              0.5 / (KNOTS - 1),
              cases.stream()
                  .mapToDouble(distance)
                  .sorted()
                  .limit(FEWEST_CASES)
                  .max()
                  .orElseThrow());
      List<HeldOut> near =
          cases.stream().filter(each -> distance.applyAsDouble(each) <= reach).toList();
      double[] errors = near.stream().mapToDouble(each -> each.truth - each.predicted).toArray();
      // Where more than a tail's share of the truths is at the cap, the interval must reach it
      // exactly.
      boolean reachesCap =
          near.stream().filter(each -> each.truth == 1).count() > near.size() * tail / 100;
      margins.below[knot] = Math.max(0, -StatUtils.percentile(errors, tail));
      margins.above[knot] =
          reachesCap ? 1 - at + reach : Math.max(0, StatUtils.percentile(errors, 100 - tail));
    }
    return margins;
  }

  RemainingLife around(double share, double cap) {
    return new RemainingLife(
        cap * share,
        cap * Math.max(0, share - at(below, share)),
        cap * Math.min(1, share + at(above, share)));
  }

  private static double at(double[] knots, double share) {
    double place = share * (knots.length - 1);
    int left = Math.min((int) place, knots.length - 2);
    return knots[left] + (place - left) * (knots[left + 1] - knots[left]);
  }
}
