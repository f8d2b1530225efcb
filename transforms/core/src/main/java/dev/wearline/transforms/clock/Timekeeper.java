package dev.wearline.transforms.clock;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.order.Batch;
import dev.wearline.transforms.reading.ArrivalPacker;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.reading.ReadingPacker;
import java.util.List;
import java.util.SortedMap;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;

/**
 * Decides which of a stream's readings an analysis keeps, and tells its lanes when they are due.
 */
@Internal
public final class Timekeeper {
  public final TopicClock clock;
  private final ClockRules rules;
  private final WatermarkEmitter watermarks = new WatermarkEmitter();
  private final WaitClock waits;
  private final ArrivalPacker arrivals;

  /** How far the source has read. */
  public enum Place {
    /** It reads up to fixed offsets, so the wall clock decides nothing. */
    BEFORE_A_FIXED_END,
    /** It reads for as long as it runs. */
    LIVE,
    /** It has read all. */
    AT_THE_END
  }

  public Timekeeper(ClockRules rules, int lanes, int reader, int readers) {
    this.rules = rules;
    clock = new TopicClock(rules, readers);
    waits = new WaitClock(rules, reader, readers);
    arrivals = new ArrivalPacker(lanes);
  }

  /** Takes a reading for the feed, and returns what {@link TopicClock#admit} does. */
  public long take(int partition, Reading reading, long wallTime, ReadingPacker feed) {
    long needed = clock.admit(partition, reading.asset(), reading.clock(), wallTime);
    if (needed == TopicClock.KEPT && rules.byAsset()) {

      arrivals.add(partition, reading);
      clock.timeAheadOfLastRow(partition).ifPresent(time -> arrivals.hear(reading.asset(), time));
    } else if (needed == TopicClock.KEPT) {
      feed.add(reading);
    }
    return needed;
  }

  /** Notes the partitions' end offsets, which are empty if the brokers did not answer. */
  public void look(long wallTime, List<Long> ends, long[] offsets) {
    waits.look(wallTime, ends, offsets);
    IntStream.range(0, ends.size())
        .filter(each -> offsets[each] >= ends.get(each))
        .forEach(each -> clock.drained(each, wallTime));
  }

  /**
   * Hands on the readings that were taken since the last call, and returns the complete time.
   *
   * @param onWrongClocks receives the microseconds by which each wrong clock is ahead
   */
  public long handOn(
      long now, Place place, ReadingPacker feed, Consumer<SortedMap<String, Long>> onWrongClocks) {
    boolean caughtUp = place == Place.LIVE && waits.isCaughtUp();
    if (place != Place.BEFORE_A_FIXED_END) {
      TopicClock.Findings found = clock.vote(now, caughtUp || place == Place.AT_THE_END);
      onWrongClocks.accept(found.offsets());
      if (rules.byAsset()) {
        Stream.concat(found.offsets().keySet().stream(), found.newcomersBehind().stream())
            .forEach(asset -> arrivals.hear(asset, clock.fleetTime()));
      }
    }
    long complete = clock.advance(now);
    if (rules.byAsset()) {
      arrivals.flush(feed, waits.standing(now, arrivals.hasReadings(), complete, caughtUp), now);

    } else if (place != Place.AT_THE_END) {
      watermarks.flush(feed, complete, now);
    }
    if (place == Place.AT_THE_END) {
      feed.flush(Batch.END);
    }
    return complete;
  }

  /** Writes what the source's other readers need to know of this one's partitions. */
  public void describe(IntPredicate hasBacklog, Packer out) {
    clock.describe(waits.isCaughtUp(), hasBacklog, out);
  }

  /** Takes in what another reader has described. */
  public void hear(int reader, Unpacker in) {
    clock.hear(reader, in);
  }

  /** Saves all but the clock's assets. */
  public void pack(Packer out) {
    clock.pack(out);
    watermarks.pack(out);
    waits.pack(out);
    arrivals.pack(out);
  }

  public void restore(Unpacker in, boolean isFormat1) {
    clock.restore(in, isFormat1);
    watermarks.restore(in);
    if (!isFormat1) {
      waits.restore(in);
      arrivals.restore(in);
    }
  }
}
