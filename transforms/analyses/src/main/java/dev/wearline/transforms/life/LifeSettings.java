package dev.wearline.transforms.life;

import dev.wearline.models.life.Fitting;
import dev.wearline.models.life.FormChoice;
import dev.wearline.models.life.WeibullFit;
import dev.wearline.transforms.reading.AssetStates;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.time.Micros;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/** The settings of {@link ForecastLives}, which checks them and changes only its own copies. */
final class LifeSettings implements Serializable {
  private static final long serialVersionUID = 1;

  Fitting fitting = Fitting.of(FormChoice.BEST);
  Decisions decisions = Decisions.defaults();
  List<Double> backtestAges = List.of();
  long goneAfter = 7 * Micros.DAY;
  long period = Micros.DAY;
  double warnAbove = 0.7;
  long minFailures = 5;

  boolean forecasts = true;
  long forgetAfter = AssetStates.NEVER;
  AfterFailure afterFailure = AfterFailure.STOP;

  /** False if the times of the readings only give their order. */
  boolean hasClock = true;

  /** The end of the refit period that holds a reading's clock. All history is one period. */
  long periodEnd(long clock) {
    return clock < Reading.HISTORY_END
        ? Reading.HISTORY_END
        : Micros.nextMultiple(clock, period, 0);
  }

  LifeSettings copy() {
    LifeSettings copy = new LifeSettings();
    copy.fitting = fitting;
    copy.decisions = decisions;
    copy.period = period;
    copy.warnAbove = warnAbove;
    copy.minFailures = minFailures;
    copy.backtestAges = backtestAges;
    copy.goneAfter = goneAfter;
    copy.forecasts = forecasts;
    copy.forgetAfter = forgetAfter;
    copy.afterFailure = afterFailure;
    copy.hasClock = hasClock;
    return copy;
  }

  Optional<WeibullFit> usable(Fitting.Fits fits) {
    return Decisions.usable(fits, minFailures);
  }
}
