package dev.wearline.transforms.clock;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.time.Leaps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The assets of one partition, and the time that those now reporting agree on. */
final class Reporters {
  /**
   * An asset counts as silent only once the elapsed time has moved this often, since one long step
   * of another may be a clock that was set.
   */
  static final int TICKS_OF_PATIENCE = 5;

  private static final int VOTES_PER_ROUND = 4;

  /** The first vote waits until an asset reports again, or until there are this many. */
  private static final int QUORUM = 64;

  /** Of the assets in one of several partitions, one in this many may be left behind. */
  private static final int STRAGGLERS_ONE_IN = 4;

  private final long maxDelay;

  private final Map<String, Reporter> byAsset = new LinkedHashMap<>();
  private final List<Reporter> reporting = new ArrayList<>();
  private @Nullable Reporter latest;
  private long elapsed;
  private long ticks;
  private long rowsToVote;
  private boolean hasQuorum;

  Reporters(long maxDelay) {
    this.maxDelay = maxDelay;
  }

  /** The time that has elapsed since the first rows, by the steps of the assets' own times. */
  long elapsed() {
    return elapsed;
  }

  /** How often the elapsed time has moved. */
  long ticks() {
    return ticks;
  }

  List<Reporter> reporting() {
    return reporting;
  }

  Reporter hear(String asset, long time) {
    // Fleets report in much the same order every time, and a right guess spares cache misses.
    Reporter guess = latest == null ? null : latest.follower;
    Reporter own =
        (guess != null && guess.reporting && guess.asset.equals(asset))
            ? guess
            : byAsset.get(asset);
    if (own == null) {
      own = new Reporter(asset, time, elapsed);
      byAsset.put(asset, own);
      hasQuorum |= byAsset.size() >= QUORUM;
    } else {
      long now = own.take(time, elapsed);
      ticks += now > elapsed ? 1 : 0;
      elapsed = now;
      hasQuorum = true;
    }
    if (latest != null && latest.follower != own) {
      latest.follower = own;
    }
    latest = own;
    own.heardAt = elapsed;
    own.heardAtTick = ticks;
    if (!own.reporting) {
      own.reporting = true;
      reporting.add(own);
    }
    rowsToVote--;
    return own;
  }

  /** Votes go by the number of rows alone, so every reading of a partition gives the same. */
  boolean isVoteDue() {
    return hasQuorum && rowsToVote <= 0;
  }

  /**
   * The time that most assets now reporting have reached. One of several partitions asks for three
   * quarters of them, since its majority may be the fleet's minority.
   */
  long vote(boolean isOnlyPartition) {
    retire(this::isSilent);
    long time = reporting.size() == 1 ? reporting.get(0).latest : agreedTime(isOnlyPartition);
    // Assets with one row each move no elapsed time, so they retire once they are left behind.
    retire(one -> one.step() == 0 && one.latest + one.patience(maxDelay) < time);
    rowsToVote = reporting.size() / VOTES_PER_ROUND;
    return time;
  }

  private long agreedTime(boolean isOnlyPartition) {
    long[] votes = new long[reporting.size()];
    Arrays.setAll(votes, i -> reporting.get(i).vote());
    Arrays.sort(votes);
    int middle = (votes.length - 1) / 2;
    if (isOnlyPartition) {
      return votes[middle];
    }
    int first = 0;
    while (votes[middle] - votes[first] > Leaps.SMALLEST) {
      first++;
    }
    return votes[Math.min(middle, first + (votes.length - 1 - first) / STRAGGLERS_ONE_IN)];
  }

  boolean isSilent(Reporter one) {
    return elapsed - one.heardAt > one.patience(maxDelay)
        && ticks - one.heardAtTick >= TICKS_OF_PATIENCE;
  }

  /** Lets go of the assets that have stopped reporting, and whose latest time is before this. */
  void forgetBefore(long time) {
    byAsset.values().removeIf(each -> !each.reporting && each.latest < time);
  }

  void pack(Packer out) {
    pack(byAsset.values(), out);
  }

  /** As {@link #pack}, with only a sample of the assets now reporting. */
  void packSample(int level, Packer out) {
    pack(reporting.stream().filter(one -> one.isInSample(level)).toList(), out);
  }

  private void pack(Collection<Reporter> some, Packer out) {
    out.putLong(elapsed)
        .putLong(ticks)
        .putLong(rowsToVote)
        .putBoolean(hasQuorum)
        .putLong(some.size());
    Reporter before = new Reporter("", 0, 0);
    for (Reporter each : some) {
      each.pack(before, out);
      before = each;
    }
  }

  void restore(Unpacker in) {
    byAsset.clear();
    latest = null;
    reporting.clear();
    elapsed = in.getLong();
    ticks = in.getLong();
    rowsToVote = in.getLong();
    hasQuorum = in.getBoolean();
    Reporter each = new Reporter("", 0, 0);
    for (int left = in.getInt(); left > 0; left--) {
      each = Reporter.unpack(each, in);
      byAsset.put(each.asset, each);
      if (each.reporting) {
        reporting.add(each);
      }
    }
  }

  private void retire(Predicate<Reporter> hasStopped) {
    reporting.removeIf(
        one -> {
          one.reporting = !hasStopped.test(one);
          if (!one.reporting) {
            one.follower = null;
          }
          return !one.reporting;
        });
  }
}
