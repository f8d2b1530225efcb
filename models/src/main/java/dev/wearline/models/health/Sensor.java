package dev.wearline.models.health;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;

/** What is followed of one measure: by itself, and against what the others expect of it. */
final class Sensor {
  private static final double RATE = 2 / 9.0;
  private static final double RECENT_RATE = 0.5;
  private static final double CALM_RATE = 2 / 601.0;
  private static final double BASELINE_RATE = 2 / 301.0;

  final ErrorSeries alone = new ErrorSeries();
  final ErrorSeries related = new ErrorSeries();

  // These are the sums from learning.
  private double learned;
  private double errors;
  private double recentSquares;

  private double unrest;
  private double shift;
  private double baseline;
  private double recentResidual;

  /** The distance from the baseline over the last few readings. */
  private double recent;

  /** The size of the errors over the last few readings. */
  private double quick;

  /** By how much the errors of the last hundreds of readings were larger than in learning. */
  private double calm;

  /** The weights of the four parts of the unrest. */
  record Weights(double alone, double related, double levelAlone, double levelRelated) {}

  void learnErrors(double value, double residual) {
    alone.learnErrors(value);
    related.learnErrors(residual);
    followBaseline(value);
    learned++;
    errors += Math.abs(alone.error);
    recentSquares += recent * recent;
  }

  void follow(double value, double residual, Weights weights) {
    alone.follow(value);
    related.follow(residual);
    followBaseline(value);
    recentResidual += RATE * (residual - recentResidual);
    quick += RATE * (Math.abs(alone.error) - quick);
    calm += CALM_RATE * (Math.abs(alone.error) - usualError() - calm);
    double square = related.level() * related.level() / related.allowance();
    unrest +=
        RATE
            * (weights.alone * alone.energy()
                + weights.related * related.energy()
                + weights.levelAlone * alone.level() * alone.level()
                + weights.levelRelated * square
                - unrest);
    shift += RATE * (square * square - shift);
  }

  private void followBaseline(double value) {
    recent += RECENT_RATE * (value - baseline - recent);
    baseline += BASELINE_RATE * (value - baseline);
  }

  void pause() {
    alone.pause();
    related.pause();
  }

  void clear() {
    alone.clear();
    related.clear();
    unrest = 0;
    shift = 0;
    baseline = 0;
    recentResidual = 0;
    recent = 0;
    quick = 0;
    calm = 0;
  }

  double unrest() {
    return unrest;
  }

  /** The fourth power of the level against the others. */
  double shift() {
    return shift;
  }

  /** What the measure has been of late, less its mean. */
  double baseline() {
    return baseline;
  }

  /**
   * How far the measure has moved by itself: its errors of late, and its distance from its
   * baseline.
   */
  double blameAlone() {
    double usual = usualError();
    return usual > 0 && recentSquares > 0
        ? 1.6 * quick / Math.sqrt(usual * (1.1 * usual + calm))
            + Math.abs(recent) * Math.sqrt(learned / recentSquares)
        : 0;
  }

  /** The same for its latest error against the others. */
  double blameOfError() {
    return 0.1 * Math.abs(related.error);
  }

  /** The same for its shift against them. One that reaches its limit outweighs any noise. */
  double blameOfShift() {
    return 0.12 * Math.sqrt(shift);
  }

  /** The residual over the last few readings. */
  double residual() {
    return recentResidual;
  }

  private double usualError() {
    return errors / Math.max(1, learned);
  }

  void pack(Packer out) {
    alone.pack(out);
    related.pack(out);

    out.putDoubles(
        new double[] {
          learned,
          errors,
          recentSquares,
          unrest,
          shift,
          baseline,
          recent,
          quick,
          calm,
          recentResidual
        });
  }

  void restore(Unpacker in) {
    alone.restore(in);
    related.restore(in);

    learned = in.getDouble();
    errors = in.getDouble();
    recentSquares = in.getDouble();
    unrest = in.getDouble();
    shift = in.getDouble();
    baseline = in.getDouble();
    recent = in.getDouble();
    quick = in.getDouble();
    calm = in.getDouble();
    recentResidual = in.getDouble();
  }
}
