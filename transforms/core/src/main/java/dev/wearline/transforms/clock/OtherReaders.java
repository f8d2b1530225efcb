package dev.wearline.transforms.clock;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * The partitions that a source's other readers read, as those last described them. A description
 * has a sample of the assets, so that it stays small.
 */
final class OtherReaders {
  private static final int LARGEST_SAMPLE = 256;

  private final long maxDelay;
  private final int count;
  private final Map<Integer, Other> byReader = new TreeMap<>();

  private static final class Other {
    final List<Partition> partitions = new ArrayList<>();
    boolean isHeard;
    boolean caughtUp;
    int level;
  }

  OtherReaders(int count, long maxDelay) {
    this.count = count;
    this.maxDelay = maxDelay;
  }

  /** Describes a reader's own partitions for the others. */
  static void describe(List<Partition> own, boolean caughtUp, IntPredicate hasBacklog, Packer out) {
    int level = levelFor(own);
    out.putBoolean(caughtUp).putLong(level).putLong(own.size());
    for (int i = 0; i < own.size(); i++) {
      Partition each = own.get(i);
      out.putLong(each.time())
          .putLong(each.rows)
          .putBoolean(each.ended)
          .putBoolean(hasBacklog.test(i));
      each.assets.packSample(level, out);
    }
  }

  void hear(int reader, Unpacker in) {
    Other other = byReader.computeIfAbsent(reader, unused -> new Other());
    other.isHeard = true;
    other.caughtUp = in.getBoolean();
    other.level = in.getInt();
    for (Partition each : cover(other, in.getInt())) {
      each.agreed = in.getLong();
      each.rows = in.getLong();
      each.ended = in.getBoolean();
      each.hasBacklog = in.getBoolean();
      each.assets.restore(in);
    }
  }

  boolean isEmpty() {
    return count == 0;
  }

  boolean areAllHeard() {
    return byReader.values().stream().filter(other -> other.isHeard).count() == count;
  }

  boolean areCaughtUp() {
    return byReader.values().stream().allMatch(other -> other.caughtUp);
  }

  /** The level of the smallest of their samples. */
  int level() {
    return byReader.values().stream().mapToInt(other -> other.level).max().orElse(0);
  }

  Stream<Partition> partitions() {
    return byReader.values().stream().flatMap(other -> other.partitions.stream());
  }

  /** The times of some of their partitions. A reader that has not been heard has an unknown one. */
  LongStream timesOf(Predicate<Partition> which) {
    return areAllHeard()
        ? partitions().filter(which).mapToLong(Partition::time)
        : LongStream.of(PartitionClock.UNKNOWN);
  }

  /** Saves what the votes have found out. The rest is in the others' posts. */
  void pack(Packer out) {
    out.putAll(
        byReader.entrySet(),
        (other, to) ->
            to.putLong(other.getKey())
                .putAll(
                    other.getValue().partitions,
                    (each, unused) ->
                        to.putLong(each.elapsedBefore)
                            .putLong(each.rowsAtVote)
                            .putLong(each.activeAtTick)));
  }

  void restore(Unpacker in) {
    for (int left = in.getInt(); left > 0; left--) {
      Other other = new Other();
      byReader.put(in.getInt(), other);
      for (Partition each : cover(other, in.getInt())) {
        each.elapsedBefore = in.getLong();
        each.rowsAtVote = in.getLong();
        each.activeAtTick = in.getLong();
      }
    }
  }

  /** The reader's first so many partitions. */
  private List<Partition> cover(Other other, int partitions) {
    while (other.partitions.size() < partitions) {
      Partition remote = new Partition(new Reporters(maxDelay));
      remote.isRemote = true;
      other.partitions.add(remote);
    }
    return other.partitions.subList(0, partitions);
  }

  private static int levelFor(List<Partition> own) {
    long assets = own.stream().mapToLong(each -> each.assets.reporting().size()).sum();
    return Long.SIZE - Long.numberOfLeadingZeros(Math.max(0, assets - 1) / LARGEST_SAMPLE);
  }
}
