package dev.wearline.transforms.trend;

import dev.wearline.transforms.order.Feed;
import dev.wearline.transforms.order.Flow;
import dev.wearline.transforms.order.Stages;
import dev.wearline.transforms.reading.AssetStates;
import dev.wearline.transforms.reading.ReadingBlock;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.RowBlock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.PCollection;

/**
 * Fits a line to each asset's wearing measures against its age, and says when the line will meet a
 * limit: {@link TrendTables#TRENDS} and {@link Alerts}.
 *
 * <p>A row uses only its own reading and those before it. State grows with assets and limits.
 *
 * <pre>{@code
 * readings.apply(FollowTrends.to(Map.of("wear", 8.0)).withWarnBelow(5000));
 * }</pre>
 */
public final class FollowTrends extends PTransform<Feed<ReadingBlock>, PCollection<RowBlock>> {
  private static final long serialVersionUID = 1;

  private final TrendOperator.Factory settings;

  private FollowTrends(
      List<Limit> limits, double halfLife, double warnBelow, long forgetAfter, boolean hasClock) {
    settings = new TrendOperator.Factory(limits, halfLife, warnBelow, forgetAfter, hasClock);
  }

  /** Takes the limits by the names of their measures. */
  public static FollowTrends to(Map<String, Double> limits) {
    List<Limit> sorted =
        new TreeMap<>(limits)
            .entrySet().stream()
                .map(limit -> new Limit(limit.getKey(), limit.getValue(), null))
                .toList();
    return new FollowTrends(sorted, Double.POSITIVE_INFINITY, 0, AssetStates.NEVER, true);
  }

  /** States which side of a measure's limit is safe. By default each life's first value tells. */
  public FollowTrends withSafeSide(String measure, boolean below) {
    if (settings.limits().stream().noneMatch(limit -> limit.measure().equals(measure))) {
      throw new IllegalArgumentException("safe names " + measure + ", which has no limit");
    }
    List<Limit> limits =
        settings.limits().stream()
            .map(
                limit ->
                    limit.measure().equals(measure)
                        ? new Limit(measure, limit.value(), below)
                        : limit)
            .toList();
    return new FollowTrends(
        limits,
        settings.halfLife(),
        settings.warnBelow(),
        settings.forgetAfter(),
        settings.hasClock());
  }

  /** The age over which a reading's weight halves. By default all of a life counts alike. */
  public FollowTrends withHalfLife(double age) {
    if (!(age > 0)) {
      throw new IllegalArgumentException("halfLife is " + age + ", but must be above 0");
    }
    return new FollowTrends(
        settings.limits(), age, settings.warnBelow(), settings.forgetAfter(), settings.hasClock());
  }

  /** The age left that raises an alert. By default that comes when the limit is met. */
  public FollowTrends withWarnBelow(double age) {
    if (!(age >= 0)) {
      throw new IllegalArgumentException("warnBelow is " + age + ", but must be at least 0");
    }
    return new FollowTrends(
        settings.limits(), settings.halfLife(), age, settings.forgetAfter(), settings.hasClock());
  }

  /** Lets go of the lines of an asset that is silent for this long. */
  public FollowTrends withForgetAfter(Duration silence) {
    return new FollowTrends(
        settings.limits(),
        settings.halfLife(),
        settings.warnBelow(),
        AssetStates.check(silence),
        settings.hasClock());
  }

  /** False if the readings' times only give their order. */
  FollowTrends withClock(boolean hasClock) {
    return new FollowTrends(
        settings.limits(),
        settings.halfLife(),
        settings.warnBelow(),
        settings.forgetAfter(),
        hasClock);
  }

  @Override
  public PCollection<RowBlock> expand(Feed<ReadingBlock> readings) {
    return stages(readings.flow()).run(readings);
  }

  Stages stages(Flow<ReadingBlock> readings) {
    return readings.into("trends", settings);
  }
}
