package dev.wearline.transforms.clock;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.everyItem;
import static org.hamcrest.Matchers.is;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.reading.AssetStates;
import dev.wearline.transforms.time.Durations;
import dev.wearline.transforms.time.Micros;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TopicClockTest {
  private static final long SECOND = Micros.SECOND;
  private static final long DAY = Micros.DAY;
  private static final long NOW = 20_000 * DAY;

  private TopicClock clock = fresh();

  private static TopicClock fresh() {
    TopicClock clock =
        new TopicClock(new ClockRules(10 * SECOND, 5 * SECOND, AssetStates.NEVER, false), 1);
    clock.cover(2);
    return clock;
  }

  /** Every step goes through a checkpoint, as on Spark. */
  private long advance(long wallSeconds) {
    clock.vote(NOW + wallSeconds * SECOND, true);
    long complete = clock.advance(NOW + wallSeconds * SECOND);
    Packer saved = new Packer();
    clock.pack(saved);
    clock.packAssets(saved);
    clock = fresh();
    Unpacker in = new Unpacker(saved.toBytes());
    clock.restore(in, false);
    clock.restoreAssets(in);
    return complete;
  }

  private List<Boolean> admit(int partition, long wallSeconds, long... times) {
    return LongStream.of(times)
        .mapToObj(
            time ->
                clock.admit(partition, "a", time, NOW + wallSeconds * SECOND) == TopicClock.KEPT)
        .toList();
  }

  @Test
  void aRowIsLateByItsOwnPartitionOnly() {
    assertThat(
        admit(0, 0, 99 * SECOND, 100 * SECOND, 90 * SECOND, 89 * SECOND),
        contains(true, true, true, false));
    assertThat(advance(0), is(TopicClock.UNKNOWN));
    assertThat(admit(1, 0, 20 * SECOND, 30 * SECOND), contains(true, true));
    assertThat(advance(1), is(20 * SECOND));
  }

  @Test
  void aLateRowIsToldTheDelayThatWouldHaveKeptIt() {
    admit(0, 0, 99 * SECOND, 100 * SECOND);
    assertThat(clock.admit(0, "a", 40 * SECOND, NOW), is(60 * SECOND));
    advance(0);
    clock.drained(1, NOW + 5 * SECOND);
    advance(5);
    assertThat(clock.admit(1, "a", 85 * SECOND, NOW), is(15 * SECOND));
    assertThat(
        LongStream.of(
                1,
                1500_000,
                15 * SECOND,
                60 * SECOND,
                3541 * SECOND,
                36 * Micros.HOUR,
                10 * DAY + 1)
            .mapToObj(Durations::atLeast)
            .toList(),
        contains("1ms", "1500ms", "15s", "1m", "60m", "36h", "11d"));
  }

  @Test
  void anEmptyPartitionHoldsBackUntilItIsIdle() {
    admit(0, 0, 0, 100 * SECOND);
    advance(0);
    clock.drained(1, NOW + 4 * SECOND);
    assertThat(advance(4), is(TopicClock.UNKNOWN));
    clock.drained(1, NOW + 5 * SECOND);
    assertThat(advance(5), is(90 * SECOND));
    assertThat(admit(1, 6, 89 * SECOND, 90 * SECOND), contains(false, true));
  }

  @Test
  void aProducerThatResumesHasTimeToReachEveryPartition() {
    admit(0, 0, 0, 50 * SECOND);
    admit(1, 0, 50 * SECOND);
    for (long wall = 0; wall <= 600; wall++) {
      clock.drained(0, NOW + wall * SECOND);
      clock.drained(1, NOW + wall * SECOND);
      assertThat(advance(wall), is(40 * SECOND));
    }
    admit(0, 601, 5000 * SECOND);
    advance(601);
    clock.drained(1, NOW + 603 * SECOND);
    advance(603);
    assertThat(admit(1, 604, 51 * SECOND), contains(true));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 5})
  void aRowFromTheFarFutureMakesNoOtherLate(int place) {
    List<Long> times =
        new ArrayList<>(LongStream.range(0, 8).map(day -> day * DAY).boxed().toList());
    times.add(place, 400 * DAY);
    assertThat(
        admit(0, 0, times.stream().mapToLong(Long::longValue).toArray()), everyItem(is(true)));
    clock.end(1);
    assertThat(advance(0), is(7 * DAY - 10 * SECOND));
  }

  @Test
  void aRowAheadOfTheWallClockMakesNoOtherLate() {
    assertThat(
        admit(0, 0, NOW - SECOND, NOW, NOW + 2 * Micros.HOUR, NOW + SECOND), everyItem(is(true)));
  }

  @Test
  void aRealGapIsBelievedOnceTenRowsAgree() {
    clock.end(1);
    admit(0, 0, 0, SECOND);
    admit(0, 0, LongStream.range(0, 9).map(i -> 90 * DAY + i).toArray());
    assertThat(advance(0), is(-9 * SECOND));
    admit(0, 0, 90 * DAY + 9);
    assertThat(advance(0), is(90 * DAY - 10 * SECOND));
  }

  @Test
  void aPartitionFarAheadOfABacklogWaits() {
    admit(0, 0, 0, 0);
    admit(1, 0, SECOND, SECOND);
    advance(0);
    admit(1, 0, LongStream.range(0, 60_000).map(i -> SECOND + i).toArray());
    advance(0);
    assertThat(clock.tooFarAhead(partition -> true), contains(1));
    assertThat(clock.tooFarAhead(partition -> partition == 1), is(empty()));
  }
}
