package dev.wearline.models.health;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;

/**
 * One series that is about 0 when all is well: a measure less its mean, or less what the others
 * expect of it. Each value is forecast from the last one, and the errors are followed in two ways.
 * Their energy rises if the series is unsettled, and their level if it has moved.
 */
final class ErrorSeries {
  private static final double LEVEL_RATE = 2 / 21.0;
  private static final double WANDER_RATE = 2 / 31.0;

  /** Noise alone has about this share of its variance in the slow part. */
  private static final double WANDER_OF_NOISE = 0.04;

  private static final double WANDER_ALLOWANCE = 100;

  /** An error counts for the level as at most this many deviations, so a spike soon fades. */
  private static final double LARGEST_STEP = 6;

  /** Beyond so many deviations, the energy grows with the error and not with its square. */
  private static final double SOFT = 10;

  // These are the sums from learning.
  private double count;
  private double squares;
  private double fourths;
  private double pairs;
  private double products;
  private double slowSquares;
  private double errors;
  private double levelSquares;
  private double energies;

  // These follow from the sums.
  private double spread;
  private double persistence;
  private double errorSpread;
  private double levelSpread;
  private double allowance = 1;

  private double previous = Double.NaN;
  private double slow;
  private double smoothed;

  /** The latest error, in deviations. */
  double error;

  /** The first pass over learned values. */
  void learnSpread(double value) {
    count++;
    squares += value * value;
    fourths += value * value * value * value;
    if (!Double.isNaN(previous)) {
      pairs++;
      products += value * previous;
    }
    slow += WANDER_RATE * (value - slow);
    slowSquares += slow * slow;
    previous = value;
  }

  /** The second pass. */
  void learnErrors(double value) {
    follow(value);
    errors++;
    levelSquares += smoothed * smoothed;
    energies += energy();
  }

  /** Works out what follows from the sums so far. */
  void settle() {
    if (!isKnown()) {
      return;
    }
    double variance = squares / count;
    spread = Math.sqrt(variance);
    persistence =
        Math.max(-1, Math.min(1, products / Math.max(1, pairs) / variance)) * (1 - 1 / count);
    errorSpread = spread * Math.sqrt(1 - persistence * persistence);
    double wander = Math.max(0, slowSquares / squares - WANDER_OF_NOISE);
    double tails = Math.max(1, fourths / count / variance / variance / 3);
    allowance = (1 + WANDER_ALLOWANCE * wander) * tails;
    // A few readings may be smooth by chance, so the level gets at least two thirds of the variance
    // of noise. The error of the mean adds to that.
    levelSpread =
        Math.sqrt(Math.max(LEVEL_RATE / 3, levelSquares / Math.max(1, errors)) + 1 / count);
  }

  boolean isKnown() {
    return squares > 0;
  }

  void follow(double value) {
    if (isKnown()) {
      error =
          Double.isNaN(previous) ? value / spread : (value - persistence * previous) / errorSpread;
      smoothed += LEVEL_RATE * (Math.max(-LARGEST_STEP, Math.min(LARGEST_STEP, error)) - smoothed);
    }
    previous = value;
  }

  /** The next value does not follow on from the last. */
  void pause() {
    previous = Double.NaN;
  }

  void clear() {
    pause();
    smoothed = 0;
    error = 0;
  }

  double spread() {
    return spread;
  }

  double energy() {
    return error * error / (1 + Math.abs(error) / SOFT);
  }

  double usualEnergy() {
    return energies / Math.max(1, errors);
  }

  /** The mean error of late, in its own deviations. */
  double level() {
    return isKnown() ? smoothed / levelSpread : 0;
  }

  /**
   * By how much the square of the level may exceed that of noise, as the series wanders or leaps by
   * itself.
   */
  double allowance() {
    return allowance;
  }

  void pack(Packer out) {
    out.putDoubles(
        new double[] {
          count,
          squares,
          fourths,
          pairs,
          products,
          slowSquares,
          errors,
          levelSquares,
          energies,
          previous,
          slow,
          smoothed,
          error
        });
  }

  void restore(Unpacker in) {
    count = in.getDouble();
    squares = in.getDouble();
    fourths = in.getDouble();
    pairs = in.getDouble();
    products = in.getDouble();
    slowSquares = in.getDouble();
    errors = in.getDouble();
    levelSquares = in.getDouble();
    energies = in.getDouble();
    previous = in.getDouble();
    slow = in.getDouble();
    smoothed = in.getDouble();
    error = in.getDouble();
    settle();
  }
}
