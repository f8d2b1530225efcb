package dev.wearline.transforms.clock;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.reading.AssetStates;
import dev.wearline.transforms.time.Leaps;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalLong;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;

/**
 * The time up to which a topic is complete: that of its slowest partition, less the allowed delay.
 * A partition's time is the one that its assets agree on, so a few fast clocks cannot move it.
 *
 * <p>A partition that has been silent for a while, and is then seen to hold nothing unread, is
 * moved up to where the fleet stood that while ago. The wall clock thus never becomes the input's
 * time, and a producer that resumes has that while to reach all partitions.
 *
 * <p>Where several readers share a topic, each has a clock for its own partitions. The other
 * partitions take part in the vote of the fleet.
 */
@Internal
public final class TopicClock {
  public static final long UNKNOWN = PartitionClock.UNKNOWN;

  /** What {@link #admit} returns for a row that is kept. */
  public static final long KEPT = 0;

  private static final long MOST_ROWS_AHEAD = 100_000;

  /** What other readers post is up to a poll old, so a reader may run further ahead of them. */
  private static final long MOST_ROWS_AHEAD_AMONG_READERS = 400_000;

  private static final int SAMPLES_PER_WAIT = 20;

  /** A vote of the fleet visits every asset, so the next waits this many microseconds for each. */
  private static final long REST_PER_VOTER = 5;

  private final ClockRules rules;
  private final List<Partition> partitions = new ArrayList<>();
  private final OtherReaders others;

  /** For each recent wall time, the fleet's time then. */
  private final NavigableMap<Long, Long> leads = new TreeMap<>();

  private long furthest = UNKNOWN;
  private long lead = UNKNOWN;
  private long complete = UNKNOWN;
  private long elapsedAtVote;
  private long nextVoteAt;
  private long forgottenAt = UNKNOWN;
  private boolean owesVote;

  /** Whether the last vote was among several partitions, and enough assets for a majority. */
  private boolean hasFleet;

  private boolean isLastRowBehind;

  /**
   * What a vote of the fleet found out.
   *
   * @param offsets by how much each wrong clock is ahead
   * @param newcomersBehind the assets whose first rows have just come, and are behind the fleet
   */
  public record Findings(SortedMap<String, Long> offsets, List<String> newcomersBehind) {
    static final Findings NONE = new Findings(Collections.emptySortedMap(), List.of());
  }

  public TopicClock(ClockRules rules, int readers) {
    this.rules = rules;
    others = new OtherReaders(readers - 1, rules.maxDelay());
  }

  /** Adds partitions up to this number. */
  public void cover(int count) {
    while (partitions.size() < count) {
      partitions.add(new Partition(new Reporters(rules.maxDelay())));
    }
  }

  /**
   * Notes a row. Returns {@link #KEPT}, or for a late row the smallest delay that would keep it.
   */
  public long admit(int number, String asset, long time, long wallTime) {
    Partition partition = partitions.get(number);
    partition.heardAt = wallTime;
    partition.rows++;
    owesVote = true;
    Reporter own = partition.assets.hear(asset, time);
    // Where assets write to any partition, one of those sees too little of them to outvote the
    // fleet.
    long forWindows = lagOf(time, hasFleet ? Math.min(partition.agreed, lead) : partition.agreed);
    long lag = rules.byAsset() ? lagForItsAsset(own, time, partition, forWindows) : forWindows;
    isLastRowBehind = time >= own.latest && time + rules.maxDelay() < partition.time();
    if (lagOf(time, partition.furthest.time()) <= rules.maxDelay()
        || forWindows <= rules.maxDelay()) {
      partition.furthest.observe(time, furthest, wallTime);
      furthest = Math.max(furthest, partition.furthest.time());
    }
    if (partition.assets.isVoteDue()) {
      partition.agreeOn(partition.assets.vote(partitions.size() == 1 && others.isEmpty()));
    }
    return lag > rules.maxDelay() ? lag : KEPT;
  }

  /** If the last row was its asset's latest and yet behind its partition, that partition's time. */
  public OptionalLong timeAheadOfLastRow(int number) {
    return isLastRowBehind ? OptionalLong.of(partitions.get(number).time()) : OptionalLong.empty();
  }

  /** The partition will give no more rows. */
  public void end(int number) {
    partitions.get(number).ended = true;
  }

  /** At this wall time the partition held nothing that has not been read. */
  public void drained(int number, long wallTime) {
    Partition partition = partitions.get(number);
    Map.Entry<Long, Long> then = leads.floorEntry(wallTime - rules.idleAfter());
    // An order by asset makes no row late by this, so there a slow clock need not hold the time.
    boolean mayMove =
        partition.heardAt <= wallTime - rules.idleAfter() || (rules.byAsset() && hasFleet);
    if (then != null && mayMove) {
      partition.credit = Math.max(partition.credit, Math.min(then.getValue(), lead));
    }
  }

  /**
   * Lets the whole fleet vote, if rows have come and the last vote is not too recent. Partitions
   * are comparable only while none has a backlog. Only then does the vote move them, and find
   * anything out.
   */
  public Findings vote(long wallTime, boolean ownCaughtUp) {
    List<Partition> all = Stream.concat(partitions.stream(), others.partitions()).toList();
    boolean ended = all.stream().allMatch(each -> each.ended);
    if (!owesVote || !others.areAllHeard() || (wallTime < nextVoteAt && !ended)) {
      return Findings.NONE;
    }
    boolean caughtUp = ownCaughtUp && (ended || others.areCaughtUp());
    FleetVote vote = new FleetVote(all, elapsedAtVote, rules.maxDelay(), caughtUp, others.level());
    long before = lead;
    lead = Math.min(furthest, vote.time);
    hasFleet = all.size() > 1 && vote.hasMajority();
    nextVoteAt =
        wallTime
            + REST_PER_VOTER
                * partitions.stream().mapToLong(each -> each.assets.reporting().size()).sum();
    if (!caughtUp) {
      return Findings.NONE;
    }
    // While one asset uploads its past, the elapsed time outruns the fleet's.
    boolean isCalm =
        ended
            || elapsedAtVote == 0
            || before == UNKNOWN
            || vote.elapsed - elapsedAtVote <= 2 * (lead - before);
    owesVote = false;
    elapsedAtVote = vote.elapsed;
    partitions.forEach(each -> each.agreeOn(lead));
    return new Findings(
        isCalm ? vote.offsets() : Collections.emptySortedMap(),
        ended ? List.of() : vote.newcomersBehind());
  }

  /** The fleet's time at the last vote. */
  public long fleetTime() {
    return lead;
  }

  /** Returns the time before which all further rows are late for a window. */
  public long advance(long wallTime) {
    if (leads.isEmpty()
        || (leads.lastEntry().getValue() != lead
            && wallTime - leads.lastKey() >= rules.idleAfter() / SAMPLES_PER_WAIT)) {
      leads.put(wallTime, lead);
    }
    Long oldestNeeded = leads.floorKey(wallTime - 2 * rules.idleAfter());
    if (oldestNeeded != null) {
      leads.headMap(oldestNeeded).clear();
    }
    OptionalLong elsewhere = others.timesOf(each -> !each.ended).min();
    long slowest =
        partitions.stream()
            .filter(each -> !each.ended)
            .mapToLong(Partition::time)
            .min()
            .orElse(elsewhere.orElse(lead));
    for (Partition partition : partitions) {
      partition.rowsAt.putIfAbsent(partition.agreed, partition.rows);
      partition.rowsAt.headMap(Math.min(slowest, elsewhere.orElse(slowest)), true).clear();
    }
    if (slowest != UNKNOWN) {
      complete = Math.max(complete, slowest - rules.maxDelay());
      forgetSilentAssets();
    }
    return complete;
  }

  /** The partitions to leave unread for now, because their rows would only wait for a backlog. */
  public Set<Integer> tooFarAhead(IntPredicate hasBacklog) {
    long slowest =
        LongStream.concat(
                IntStream.range(0, partitions.size())
                    .filter(hasBacklog)
                    .mapToLong(i -> partitions.get(i).time()),
                others.timesOf(each -> each.hasBacklog))
            .min()
            .orElse(Long.MAX_VALUE);
    long mostRows = others.isEmpty() ? MOST_ROWS_AHEAD : MOST_ROWS_AHEAD_AMONG_READERS;
    Set<Integer> ahead = new HashSet<>();
    for (int i = 0; i < partitions.size(); i++) {
      Map.Entry<Long, Long> passed = partitions.get(i).rowsAt.higherEntry(slowest);
      if (passed != null
          && partitions.get(i).rows - passed.getValue() > mostRows / partitions.size()) {
        ahead.add(i);
      }
    }
    return ahead;
  }

  void describe(boolean caughtUp, IntPredicate hasBacklog, Packer out) {
    OtherReaders.describe(partitions, caughtUp, hasBacklog, out.putLong(furthest));
  }

  void hear(int reader, Unpacker in) {
    furthest = Math.max(furthest, in.getLong());
    others.hear(reader, in);
    owesVote = true;
  }

  /** Saves all but the assets. */
  public void pack(Packer out) {
    out.putLong(lead).putLong(complete);
    TimeMaps.pack(leads, out);
    out.putAll(partitions, Partition::pack);
    out.putLong(furthest)
        .putLong(elapsedAtVote)
        .putLong(nextVoteAt)
        .putLong(forgottenAt)
        .putBoolean(owesVote)
        .putBoolean(hasFleet);
    others.pack(out);
  }

  /**
   * The assets are saved apart from the rest, since they are many and an idle source leaves them as
   * they are.
   */
  public void packAssets(Packer out) {
    partitions.forEach(each -> each.assets.pack(out));
  }

  public void restoreAssets(Unpacker in) {
    partitions.forEach(each -> each.assets.restore(in));
  }

  /** This changes whenever what {@link #packAssets} writes does. */
  public List<Long> versionOfAssets() {
    return Stream.concat(Stream.of(forgottenAt), partitions.stream().map(each -> each.rows))
        .toList();
  }

  /** A clock of format 1 knows no assets, and its times are the furthest. */
  public void restore(Unpacker in, boolean isFormat1) {
    lead = in.getLong();
    complete = in.getLong();
    TimeMaps.restore(leads, in);
    cover(in.getInt());
    partitions.forEach(each -> each.restore(in, isFormat1));
    furthest = isFormat1 ? lead : in.getLong();
    if (!isFormat1) {
      elapsedAtVote = in.getLong();
      nextVoteAt = in.getLong();
      forgottenAt = in.getLong();
      owesVote = in.getBoolean();
      hasFleet = in.getBoolean();
      others.restore(in);
    }
  }

  /** How far a time lags a partition's, or the topic's if that is further. */
  private long lagOf(long time, long partitionTime) {
    long reached =
        Math.max(partitionTime, complete == UNKNOWN ? UNKNOWN : complete + rules.maxDelay());
    return reached == UNKNOWN ? 0 : reached - time;
  }

  /**
   * A row that is close to its partition's furthest is kept, whatever its asset has sent before.
   */
  private long lagForItsAsset(Reporter own, long time, Partition partition, long forWindows) {
    long lag = Math.min(own.latest - time, lagOf(time, partition.furthest.time()));
    boolean isWithTheFleet = lag > rules.maxDelay() && forWindows <= rules.maxDelay();
    own.refused = isWithTheFleet ? own.refused + 1 : 0;
    if (own.refused < (own.isSteady() ? Leaps.ROWS_TO_BELIEVE : 1)) {
      return lag;
    }
    // The asset's clock was fast and has been set right, or its latest time was a glitch.
    own.latest = time;
    own.refused = 0;
    return 0;
  }

  private void forgetSilentAssets() {
    if (rules.forgetAfter() != AssetStates.NEVER
        && complete > forgottenAt + rules.forgetAfter() / 4) {
      forgottenAt = complete;
      partitions.forEach(each -> each.assets.forgetBefore(complete - rules.forgetAfter()));
    }
  }
}
