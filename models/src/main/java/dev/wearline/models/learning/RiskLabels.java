package dev.wearline.models.learning;

import java.util.function.Consumer;

/** Says of each row whether its life fails within the horizon, where that is known. */
final class RiskLabels {
  /** Hours are rounded, so this share of a horizon beyond it still counts as within. */
  private static final double ROUNDING = 1e-9;

  private final FleetHistory fleet;
  private final Horizon horizon;
  private final double end;

  /** What came of a row. */
  enum Outcome {
    FAILS,
    SURVIVES,
    /** The watch of its life ended within the horizon. */
    CENSORED,
    /**
     * It is a failure's own row, or no row of its time was watched for a whole horizon. Failures
     * alone would teach that all fail then.
     */
    UNUSED
  }

  /** A row with its outcome. What is left of its life is in horizons. */
  record Labelled(
      FleetHistory.Observation row, RiskHistory history, Outcome outcome, double left) {}

  RiskLabels(FleetHistory fleet, Horizon horizon) {
    this.fleet = fleet;
    this.horizon = horizon;
    end = fleet.lives().stream().mapToDouble(this::endOf).filter(Double::isFinite).max().orElse(0);
  }

  /** The history that comes with a row is valid only until the next one. */
  void replay(String purpose, Consumer<Labelled> rows) {
    fleet.replay(
        purpose,
        new Consumer<>() {
          private int life = -1;
          private RiskHistory history = new RiskHistory(horizon, 0);

          @Override
          public void accept(FleetHistory.Observation row) {
            history = row.life() == life ? history : new RiskHistory(horizon, row.values().length);
            life = row.life();
            history.add(row.hour(), row.age(), row.values());
            rows.accept(label(row, history));
          }
        });
  }

  private Labelled label(FleetHistory.Observation row, RiskHistory history) {
    FleetHistory.Life life = fleet.lives().get(row.life());
    double at = horizon.pick(row.hour(), history.age());
    double left = (endOf(life) - at) / horizon.length();
    Outcome outcome;
    if (!row.isWatched()
        || history.isEmpty()
        || !(left > 0)
        || (end - at) / horizon.length() < 1 - ROUNDING) {
      outcome = Outcome.UNUSED;
    } else if (life.failed()) {
      outcome = left <= 1 + ROUNDING ? Outcome.FAILS : Outcome.SURVIVES;
    } else {
      outcome = left < 1 - ROUNDING ? Outcome.CENSORED : Outcome.SURVIVES;
    }
    return new Labelled(row, history, outcome, left);
  }

  private double endOf(FleetHistory.Life life) {
    return horizon.pick(life.endHour(), life.endAge());
  }
}
