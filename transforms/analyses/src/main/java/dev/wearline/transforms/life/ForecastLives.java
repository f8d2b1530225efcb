package dev.wearline.transforms.life;

import dev.wearline.models.life.Family;
import dev.wearline.models.life.Fitting;
import dev.wearline.transforms.decode.InputRoles;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.log.LogSettings;
import dev.wearline.transforms.log.WithLog;
import dev.wearline.transforms.order.Feed;
import dev.wearline.transforms.order.Flow;
import dev.wearline.transforms.order.Lanes;
import dev.wearline.transforms.order.Stages;
import dev.wearline.transforms.reading.AssetStates;
import dev.wearline.transforms.reading.ReadingBlock;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.RowBlock;
import dev.wearline.transforms.table.Table;
import dev.wearline.transforms.time.Micros;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.PCollection;

/**
 * Refits a life distribution per cohort as its lives fail and survive, and forecasts every reading:
 * the {@link LifeTables} and {@link Alerts}.
 *
 * <p>A reading is scored with the last fit made before its period, so later input never changes an
 * earlier forecast. State grows with the assets and with a cohort's distinct ages.
 */
public final class ForecastLives extends PTransform<Feed<ReadingBlock>, PCollection<RowBlock>> {
  private static final long serialVersionUID = 1;

  private final LifeSettings settings;

  private ForecastLives(LifeSettings settings) {
    this.settings = settings;
  }

  public static ForecastLives create() {
    return new ForecastLives(new LifeSettings());
  }

  /** By default the form with the lower AICc. */
  public ForecastLives withFitting(Fitting fitting) {
    return with(copy -> copy.fitting = fitting);
  }

  /** Of several, the one with the lowest AICc is chosen. By default Weibull's alone. */
  public ForecastLives withDistributions(List<Family> families) {
    return with(copy -> copy.families = List.copyOf(families));
  }

  /** True fits each mode of failure apart, and forecasts from all of them together. */
  public ForecastLives withModes(boolean hasModes) {
    return with(copy -> copy.hasModes = hasModes);
  }

  /** The period at whose end a cohort with new evidence is refitted; by default a day. */
  public ForecastLives withRefitEvery(Duration period) {
    check(period.toMillis() > 0, "refitEvery", period.toMillis() + "ms", "above 0");
    return with(copy -> copy.period = Micros.of(period));
  }

  /** The failure probability above which an asset is in warning; by default 0.7. */
  public ForecastLives withWarnAbove(double probability) {
    check(probability >= 0 && probability <= 1, "warnAbove", probability, "from 0 to 1");
    return with(copy -> copy.warnAbove = probability);
  }

  /** A fit on fewer failures gives no forecast; by default 5. */
  public ForecastLives withMinFailures(long failures) {
    check(failures >= 1, "minFailures", failures, "at least 1");
    return with(copy -> copy.minFailures = failures);
  }

  /** The horizon, and what to decide from the final fits. */
  public ForecastLives withDecisions(Decisions decisions) {
    return with(copy -> copy.decisions = decisions);
  }

  /**
   * An asset silent this long before the last period has vanished, and is not running; by default 7
   * days.
   */
  public ForecastLives withGoneAfter(Duration silence) {
    check(!silence.isNegative(), "goneAfter", silence, "at least 0");
    return with(copy -> copy.goneAfter = Micros.of(silence));
  }

  /**
   * The ages at which forecasts are kept for the backtest; by default round ones that suit the fit.
   */
  public ForecastLives withBacktestAges(List<Double> ages) {
    check(
        ages.stream().allMatch(age -> age >= 0 && Double.isFinite(age)),
        "backtestAges",
        ages,
        "at least 0");
    return with(copy -> copy.backtestAges = ages.stream().distinct().toList());
  }

  /** False leaves out the table of forecasts, but not the alerts. */
  public ForecastLives withForecasts(boolean forecasts) {
    return with(copy -> copy.forecasts = forecasts);
  }

  /** Ends, as censored, the life of an asset that is silent for this long. */
  public ForecastLives withForgetAfter(Duration silence) {
    return with(copy -> copy.forgetAfter = AssetStates.check(silence));
  }

  /** By default a failure ends the life. */
  public ForecastLives withAfterFailure(AfterFailure afterFailure) {
    return with(copy -> copy.afterFailure = afterFailure);
  }

  /** False if the readings' times only give their order. */
  ForecastLives withClock(boolean hasClock) {
    return with(copy -> copy.hasClock = hasClock);
  }

  /** The tables that this transform writes. */
  public List<Table> tables() {
    return Stream.of(
            List.of(LifeTables.FITS),
            settings.forecasts ? List.of(LifeTables.FORECASTS) : List.<Table>of(),
            List.of(settings.livesTable(), Alerts.TABLE, LifeTables.BACKTEST),
            settings.method().tables())
        .flatMap(List::stream)
        .toList();
  }

  @Override
  public PCollection<RowBlock> expand(Feed<ReadingBlock> readings) {
    return stages(readings.flow()).run(readings);
  }

  Stages stages(Flow<ReadingBlock> readings) {
    int lanes = readings.lanes();
    Flow<Finding> fits =
        readings
            .through(
                "life-lives",
                new LivesOperator.Factory(settings),
                Lanes.forSummaries(lanes),
                LaneNews.CODEC)
            .through("life-fits", new RefitOperator.Factory(settings), lanes, Finding.CODEC);
    return readings
        .map(ForecastOperator::readings)
        .and(fits.map(ForecastOperator::finding))
        .through("life-forecasts", new ForecastOperator.Factory(settings), 1, Finding.CODEC)
        .into("life-fleet", new FleetOperator.Factory(settings.method()));
  }

  /** The stages where lives come from a log or a register. */
  Stages stages(Flow<ReadingBlock> readings, LogSettings log, InputRoles roles) {
    LogRules rules = new LogRules(settings, log, roles.has(Role.AGE), roles.has(Role.COHORT));
    int lanes = readings.lanes();
    Flow<Finding> findings =
        WithLog.through(
                readings,
                "life-logged-lives",
                new LoggedLivesOperator.Factory(rules),
                Lanes.forSummaries(lanes),
                LogNews.CODEC)
            .through(
                "life-logged-fits",
                new LoggedRefitOperator.Factory(rules),
                log.hasReadings() ? lanes : 1,
                Finding.CODEC);
    if (log.hasReadings()) {
      findings =
          WithLog.through(
              readings
                  .map(block -> new LoggedForecastOperator.Arrival(block, null))
                  .and(findings.map(finding -> new LoggedForecastOperator.Arrival(null, finding))),
              "life-logged-forecasts",
              new LoggedForecastOperator.Factory(rules),
              1,
              Finding.CODEC);
    }
    return findings.into("life-fleet", new FleetOperator.Factory(settings.method()));
  }

  private ForecastLives with(Consumer<LifeSettings> change) {
    LifeSettings copy = settings.copy();
    change.accept(copy);
    return new ForecastLives(copy);
  }

  private static void check(boolean holds, String name, Object value, String range) {
    if (!holds) {
      throw new IllegalArgumentException(name + " is " + value + ", but must be " + range);
    }
  }
}
