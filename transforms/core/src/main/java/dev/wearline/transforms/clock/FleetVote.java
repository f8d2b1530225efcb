package dev.wearline.transforms.clock;

import dev.wearline.transforms.time.Micros;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToLongFunction;

/**
 * What the assets now reporting in all partitions say the time is. Each asset has one vote. Where
 * several readers share a large fleet, a sample of the assets votes.
 */
final class FleetVote {
  private static final int FEWEST_TO_JUDGE_A_CLOCK = 3;
  private static final long SMALLEST_OFFSET = 5 * Micros.SECOND;

  private final long maxDelay;
  private final Collection<Reporter> voters;
  private final List<Reporter> own = new ArrayList<>();
  private final List<Reporter> newcomers = new ArrayList<>();

  /** The fleet's elapsed time, which is that of the partition that has got furthest. */
  final long elapsed;

  /** The time that a majority has reached; unknown if nobody is reporting. */
  final long time;

  /** While there is a backlog, a partition's new rows do not show that it is keeping up. */
  FleetVote(
      List<Partition> partitions,
      long elapsedAtLastVote,
      long maxDelay,
      boolean caughtUp,
      int sampleLevel) {
    this.maxDelay = maxDelay;
    long ticks = partitions.stream().mapToLong(each -> each.assets.ticks()).sum();
    long furthest = elapsedAtLastVote;
    for (Partition each : partitions) {
      if (caughtUp && each.rows > each.rowsAtVote) {
        // A partition that starts or resumes has missed some of the fleet's elapsed time.
        each.elapsedBefore =
            Math.max(each.elapsedBefore, elapsedAtLastVote - each.assets.elapsed());
        each.activeAtTick = each.rowsAtVote == 0 && elapsedAtLastVote == 0 ? 0 : ticks;
        each.rowsAtVote = each.rows;
      }
      furthest = Math.max(furthest, each.elapsedBefore + each.assets.elapsed());
    }
    elapsed = furthest;
    Map<String, Reporter> byAsset = new HashMap<>();
    for (Partition each : partitions) {
      boolean mayBeSilent = ticks - each.activeAtTick >= Reporters.TICKS_OF_PATIENCE;
      for (Reporter one : each.assets.reporting()) {
        boolean isLeftBehind =
            mayBeSilent && elapsed - each.elapsedBefore - one.heardAt > one.patience(maxDelay);
        if (!isLeftBehind && !each.assets.isSilent(one)) {
          byAsset.merge(
              one.asset, one, (first, second) -> first.vote() >= second.vote() ? first : second);
          noteIfOwn(one, each);
        }
      }
    }
    own.removeIf(one -> byAsset.get(one.asset) != one);
    List<Reporter> sample =
        byAsset.values().stream().filter(one -> one.isInSample(sampleLevel)).toList();
    voters = sample.isEmpty() ? byAsset.values() : sample;
    time =
        voters.isEmpty()
            ? PartitionClock.UNKNOWN
            : median(voters.size() == 1 ? lone -> lone.latest : Reporter::vote);
  }

  boolean hasMajority() {
    return voters.size() >= FEWEST_TO_JUDGE_A_CLOCK;
  }

  /**
   * By how much each wrong clock is ahead of the fleet's. It is wrong if its time differs from the
   * fleet's, and the time that has elapsed for it does not explain that.
   */
  SortedMap<String, Long> offsets() {
    SortedMap<String, Long> offsets = new TreeMap<>();
    if (hasMajority()) {
      long origin = median(Reporter::origin);
      long tolerance = Math.max(maxDelay, SMALLEST_OFFSET);
      for (Reporter one : own) {
        long byOrigin = one.origin() - origin;
        long byTime = one.latest - time;
        long least = Math.min(Math.abs(byOrigin), Math.abs(byTime));
        if (one.isSteady()
            && (byOrigin > 0) == (byTime > 0)
            && least > tolerance + 2 * one.step()) {
          offsets.put(
              one.asset,
              Math.abs(byOrigin - byTime) <= tolerance + one.step()
                  ? byOrigin
                  : Long.signum(byTime) * least);
        }
      }
    }
    return offsets;
  }

  /**
   * The assets whose first rows have just come, and are behind the fleet. Their clocks may be slow.
   */
  List<String> newcomersBehind() {
    return newcomers.stream()
        .filter(one -> one.latest + maxDelay < time)
        .map(one -> one.asset)
        .toList();
  }

  private void noteIfOwn(Reporter one, Partition partition) {
    if (!partition.isRemote) {
      own.add(one);
      if (!one.isSteady() && one.heardAt == partition.assets.elapsed()) {
        newcomers.add(one);
      }
    }
  }

  private long median(ToLongFunction<Reporter> value) {
    return voters.stream().mapToLong(value).sorted().toArray()[(voters.size() - 1) / 2];
  }
}
