package dev.wearline.transforms.stats;

import dev.wearline.models.statistics.Quantiles;
import dev.wearline.transforms.log.LogSettings;
import dev.wearline.transforms.log.WithLog;
import dev.wearline.transforms.order.Feed;
import dev.wearline.transforms.order.Flow;
import dev.wearline.transforms.order.Lanes;
import dev.wearline.transforms.order.Stages;
import dev.wearline.transforms.reading.AssetStates;
import dev.wearline.transforms.reading.ReadingBlock;
import dev.wearline.transforms.table.RowBlock;
import dev.wearline.transforms.time.Micros;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.PCollection;

/**
 * Computes the {@link StatsTables} for every window that holds a reading.
 *
 * <p>The result does not depend on the order of the input. State grows with the assets and the
 * failures in open windows, not with the other rows. Only summaries of windows are brought
 * together.
 */
public final class SummarizeFleet extends PTransform<Feed<ReadingBlock>, PCollection<RowBlock>> {
  private static final long serialVersionUID = 1;

  private final StatsSettings settings;

  private SummarizeFleet(StatsSettings settings) {
    this.settings = settings;
  }

  /** Takes windows such as {@code 1d}, the sliding {@code 30d/1d}, and {@code all}. */
  public static SummarizeFleet over(List<String> windows) {
    if (windows.isEmpty()) {
      throw new IllegalArgumentException("window needs at least one value, such as 1d or all");
    }
    return new SummarizeFleet(
        new StatsSettings(windows.stream().distinct().map(WindowSpec::parse).toList()));
  }

  /** A time at which windows start; by default the epoch. */
  public SummarizeFleet withWindowOrigin(Instant origin) {
    return with(copy -> copy.origin = Micros.of(origin));
  }

  /** Keeps only these groups: names, or ranges such as {@code 1000-1020}. None keeps all. */
  public SummarizeFleet withGroups(List<String> groups) {
    return with(copy -> copy.groups = GroupFilter.parse(groups));
  }

  /** Lists in {@code failures} only the groups with one of these counts. None lists all. */
  public SummarizeFleet withFailureCounts(Set<Long> counts) {
    if (counts.stream().anyMatch(count -> count < 1)) {
      throw new IllegalArgumentException(
          "failureCounts is " + counts + ", but each must be at least 1");
    }
    return with(copy -> copy.failureCounts = Set.copyOf(counts));
  }

  /** The length of the rankings; by default 10. */
  public SummarizeFleet withTop(int top) {
    if (top < 1) {
      throw new IllegalArgumentException("top is " + top + ", but must be at least 1");
    }
    return with(copy -> copy.top = top);
  }

  public SummarizeFleet withQuantiles(Quantiles.Method quantiles) {
    return with(copy -> copy.quantiles = quantiles);
  }

  /**
   * Lets go of an asset that is silent for this long, or for the longest window if that is longer.
   */
  public SummarizeFleet withForgetAfter(Duration silence) {
    return with(copy -> copy.forgetAfter = AssetStates.check(silence));
  }

  private SummarizeFleet with(Consumer<StatsSettings> change) {
    StatsSettings copy = settings.copy();
    change.accept(copy);
    return new SummarizeFleet(copy);
  }

  @Override
  public PCollection<RowBlock> expand(Feed<ReadingBlock> readings) {
    return stages(readings.flow()).run(readings);
  }

  Stages stages(Flow<ReadingBlock> readings) {
    return readings
        .through(
            "stats-assets",
            new AssetsOperator.Factory(settings),
            Lanes.forSummaries(readings.lanes()),
            WindowSummary.codec(settings.quantiles))
        .into("stats-windows", new WindowsOperator.Factory(settings));
  }

  /** The stages where the fleet has a log or a register. */
  Stages stages(Flow<ReadingBlock> readings, LogSettings log) {
    return WithLog.through(
            readings,
            "stats-logged-assets",
            new LoggedAssetsOperator.Factory(new AssetsOperator.Factory(settings), log),
            Lanes.forSummaries(readings.lanes()),
            WindowSummary.codec(settings.quantiles))
        .into("stats-windows", new WindowsOperator.Factory(settings));
  }
}
