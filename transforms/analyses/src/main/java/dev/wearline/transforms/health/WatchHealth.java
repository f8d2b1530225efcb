package dev.wearline.transforms.health;

import dev.wearline.models.health.LearningSpan;
import dev.wearline.transforms.anomaly.LaneTotals;
import dev.wearline.transforms.anomaly.WatchOperator;
import dev.wearline.transforms.log.WithLog;
import dev.wearline.transforms.order.Feed;
import dev.wearline.transforms.order.Flow;
import dev.wearline.transforms.order.Stages;
import dev.wearline.transforms.reading.AssetStates;
import dev.wearline.transforms.reading.ReadingBlock;
import dev.wearline.transforms.table.RowBlock;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.PCollection;

/**
 * Learns what is normal for each asset's measures together, and scores every later reading: the
 * {@link HealthTables}, alerts and metrics. State grows with the assets and the square of their
 * measures.
 */
public final class WatchHealth extends PTransform<Feed<ReadingBlock>, PCollection<RowBlock>> {
  private static final long serialVersionUID = 1;

  private final HealthSettings settings;

  private WatchHealth(HealthSettings settings) {
    WatchOperator.checkForgetting(settings.forgetAfter, settings.silentAfter);
    this.settings = settings;
  }

  public static WatchHealth create() {
    return new WatchHealth(new HealthSettings());
  }

  /** How long the first readings of an asset without history are taken as normal. */
  public WatchHealth withLearnFor(LearningSpan span) {
    return with(copy -> copy.span = span);
  }

  /** Measures such as the weather, which explain the others and are never odd themselves. */
  public WatchHealth withGiven(List<String> measures) {
    return with(copy -> copy.given = new ArrayList<>(measures));
  }

  /** True learns from the readings that are marked as history. */
  public WatchHealth withHistory(boolean hasHistory) {
    return with(copy -> copy.hasHistory = hasHistory);
  }

  /** Higher scores are flagged; by default 1, which is the limit that each asset sets itself. */
  public WatchHealth withThreshold(double threshold) {
    if (!(threshold > 0 && Double.isFinite(threshold))) {
      throw new IllegalArgumentException("threshold is " + threshold + ", but must be above 0");
    }
    return with(copy -> copy.threshold = threshold);
  }

  /** True also writes {@link HealthTables#EXPECTED}. */
  public WatchHealth withExpected(boolean writes) {
    return with(copy -> copy.writesExpected = writes);
  }

  /** Lets go of all that was learned of an asset that is silent for this long. */
  public WatchHealth withForgetAfter(Duration silence) {
    return with(copy -> copy.forgetAfter = AssetStates.check(silence));
  }

  /** Raises an alert when the fleet's time has moved this far past an asset's last reading. */
  public WatchHealth withSilentAfter(Duration silence) {
    return with(copy -> copy.silentAfter = WatchOperator.checkSilence(silence));
  }

  /** The zone of the times in messages; by default UTC. */
  public WatchHealth withZone(ZoneId zone) {
    return with(copy -> copy.zone = zone);
  }

  /** False keeps times out of messages, since they only give the order of the readings. */
  WatchHealth withClock(boolean hasClock) {
    return with(copy -> copy.hasClock = hasClock);
  }

  @Override
  public PCollection<RowBlock> expand(Feed<ReadingBlock> readings) {
    return stages(readings.flow(), false).run(readings);
  }

  Stages stages(Flow<ReadingBlock> readings, boolean hasLog) {
    Flow<HealthLane.Arrival> arrivals = readings.map(block -> new HealthLane.Arrival(block, null));
    if (settings.hasHistory) {
      HistoryOperator.Factory pupils = new HistoryOperator.Factory(settings.span, settings.given);
      Flow<Lesson> lessons =
          hasLog
              ? WithLog.through(readings, "health-history", pupils, readings.lanes(), Lesson.CODEC)
              : readings.through("health-history", pupils, readings.lanes(), Lesson.CODEC);
      arrivals = arrivals.and(lessons.map(lesson -> new HealthLane.Arrival(null, lesson)));
    }
    HealthLane.Factory lanes = new HealthLane.Factory(settings);
    return WatchOperator.addUp(
        hasLog
            ? WithLog.through(arrivals, "health-scores", lanes, 1, LaneTotals.CODEC)
            : arrivals.through("health-scores", lanes, 1, LaneTotals.CODEC),
        "health-metrics",
        settings.silentAfter);
  }

  private WatchHealth with(Consumer<HealthSettings> change) {
    HealthSettings copy = settings.copy();
    change.accept(copy);
    return new WatchHealth(copy);
  }
}
