package dev.wearline.models.life;

import dev.wearline.models.statistics.Interval;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Fisher bounds for any fit, by the delta method. They are normal on the logarithms of scale,
 * shape, quantile and cumulative hazard, and on the log odds of a share.
 */
final class DeltaBounds implements Bounds {
  private final LifeDistribution model;
  private final List<Draws.Neighbours> neighbours;
  private final double errors;

  DeltaBounds(LifeDistribution model, Draws draws, double confidence) {
    this.model = model;
    neighbours = draws.neighbours();
    errors = Normal.twoSided(confidence);
  }

  @Override
  public Interval scale() {
    return around(life -> LifeParameters.of("", life).scale());
  }

  @Override
  public Interval shape() {
    return around(life -> LifeParameters.of("", life).shape());
  }

  @Override
  public Interval location() {
    return Interval.UNKNOWN;
  }

  @Override
  public Interval share() {
    Interval odds =
        around(
            life -> life instanceof Defective own ? own.share() / (1 - own.share()) : Double.NaN);
    return new Interval(odds.low() / (1 + odds.low()), odds.high() / (1 + odds.high()));
  }

  @Override
  public Interval quantile(double probability) {
    return around(life -> life.quantile(probability));
  }

  @Override
  public Interval reliability(double age) {
    if (model.cumulativeHazard(age) == 0) {
      return new Interval(1, 1);
    }
    Interval hazard = around(life -> life.cumulativeHazard(age));
    return new Interval(Math.exp(-hazard.high()), Math.exp(-hazard.low()));
  }

  /** Unknown for a figure that is fixed. */
  private Interval around(ToDoubleFunction<LifeDistribution> figure) {
    double error = Draws.error(neighbours, life -> Math.log(figure.applyAsDouble(life)));
    return error > 0
        ? Normal.aroundLog(figure.applyAsDouble(model), errors * error)
        : Interval.UNKNOWN;
  }
}
