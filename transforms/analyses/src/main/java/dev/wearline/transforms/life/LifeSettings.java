package dev.wearline.transforms.life;

import dev.wearline.models.life.Family;
import dev.wearline.models.life.Fitting;
import dev.wearline.models.life.FormChoice;
import dev.wearline.models.life.LifeFitter;
import dev.wearline.transforms.reading.AssetStates;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.Table;
import dev.wearline.transforms.time.Micros;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The settings of {@link ForecastLives}, which checks them and changes only its own copies. */
final class LifeSettings implements Serializable {
  private static final long serialVersionUID = 1;

  Fitting fitting = Fitting.of(FormChoice.BEST);
  List<Family> families = List.of(Family.WEIBULL);
  boolean hasModes;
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
    copy.families = families;
    copy.hasModes = hasModes;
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

  boolean isRepaired() {
    return afterFailure == AfterFailure.CONTINUE;
  }

  /** Throws {@link IllegalArgumentException} if the settings do not go together. */
  LifeMethod method() {
    return new LifeMethod(
        LifeFitter.of(fitting, families), hasModes, isRepaired(), minFailures, decisions);
  }

  /**
   * Rows without times are taken as a list of repairs: each asset was watched from new, and two
   * failures may have one age.
   */
  boolean listsRepairs() {
    return isRepaired() && !hasClock;
  }

  Table livesTable() {
    return hasModes ? LifeTables.LIVES_WITH_MODES : LifeTables.LIVES;
  }

  /** Takes the cells of a life with its mode, which is left out unless modes are told apart. */
  Row livesRow(@Nullable Object... cells) {
    return Row.of(livesTable(), Arrays.copyOf(cells, livesTable().columns().size()));
  }

  /** The mode under which a failure counts; null if modes are not told apart. */
  @Nullable String modeOf(String stated) {
    return !hasModes ? null : stated.isEmpty() ? Reading.UNKNOWN : stated;
  }
}
