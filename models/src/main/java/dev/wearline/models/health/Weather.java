package dev.wearline.models.health;

import java.util.Arrays;

/**
 * The given measures, and how far they alone move each of the others. Such a move is excused when a
 * reading is scored, but not in learning, where that would tighten the limits. All is in
 * deviations.
 */
final class Weather {
  private final int[] places;
  private final boolean[] isGiven;

  /** For each given measure, what one deviation of it adds to every measure. It is not saved. */
  private double[][] effects = {};

  Weather(Columns columns) {
    places =
        columns.given.stream()
            .mapToInt(columns::placeOf)
            .filter(at -> at >= 0)
            .distinct()
            .toArray();
    isGiven = new boolean[columns.size()];
    Arrays.stream(places).forEach(place -> isGiven[place] = true);
  }

  boolean includes(int measure) {
    return isGiven[measure];
  }

  /** Excuses nothing until the next fit. */
  void forget() {
    effects = new double[0][];
  }

  void fit(Relations relations) {
    effects = new double[places.length < isGiven.length ? places.length : 0][isGiven.length];
    for (int k = 0; k < effects.length; k++) {
      Arrays.setAll(effects[k], i -> isGiven[i] ? 0 : Double.NaN);
      effects[k][places[k]] = 1;
      relations.fillGaps(effects[k]);
    }
  }

  /**
   * The point nearest to a measure's value, between its drift and where the weather alone puts it.
   */
  double excused(int measure, double[] row, double drift) {
    if (effects.length == 0) {
      return drift;
    }
    double move = 0;
    for (int k = 0; k < effects.length; k++) {
      move += effects[k][measure] * row[places[k]];
    }
    return Math.max(Math.min(drift, move), Math.min(Math.max(drift, move), row[measure]));
  }
}
