package dev.wearline.transforms.clock;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;

import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.time.Durations;
import dev.wearline.transforms.time.Micros;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The time that closes windows, in fleets whose clocks disagree. */
class FleetTimeTest {
  /** Every asset reports once a second, with its clock ahead by its offset. */
  private static void report(
      LiveFleet fleet, int partitions, int from, int to, boolean live, long... offsets) {
    for (int second = from; second < to; second++) {
      for (int asset = 0; asset < offsets.length; asset++) {
        fleet.send(asset % partitions, "a" + asset, second + offsets[asset]);
      }
      if (live) {
        fleet.poll(1);
      } else {
        fleet.pollBeforeAFixedEnd();
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "1, 15, true",
    "1, 86400, false",
    "3, 15, false",
    "3, 3600, true",
    "7, 3600, true",
    "7, 40000000, true"
  })
  void aFastMinorityMovesNothingAndIsNamed(int partitions, long ahead, boolean live) {
    LiveFleet fleet = LiveFleet.forWindows(partitions);
    report(fleet, partitions, 0, 60, live, ahead, ahead, 0, ahead, 0, 0, 0);

    assertThat(fleet.completeSecond(), is(49L));
    if (live) {
      fleet.poll(20);
      report(fleet, partitions, 60, 62, true, ahead, ahead, 0, ahead, 0, 0, 0);
    }
    fleet.end();
    assertThat(fleet.late, is(empty()));
    assertThat(fleet.offsets, is(Map.of("a0", ahead, "a1", ahead, "a3", ahead)));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aSlowClockHoldsNoLiveWindowBack(int partitions) {
    LiveFleet fleet = LiveFleet.forWindows(partitions);
    report(fleet, partitions, 0, 60, true, 0, 0, -3600, 0);

    assertThat(fleet.completeSecond(), is(49L));
    assertThat(fleet.late.stream().map(Reading::asset).distinct().toList(), contains("a2"));
    assertThat(fleet.offsets, is(Map.of("a2", -3600L)));
  }

  @ParameterizedTest
  @ValueSource(longs = {8, 60, 7200})
  void aClockThatIsSetForwardMakesNoOtherLate(long steps) {
    LiveFleet fleet = LiveFleet.forWindows(3);
    for (int minute = 0; minute < 40; minute++) {
      for (int asset = 0; asset < 3; asset++) {
        fleet.send(asset, "a" + asset, 60 * (minute + (asset == 0 && minute >= 20 ? steps : 0)));
        fleet.poll(7);
      }
    }

    assertThat(fleet.late, is(empty()));
    // Alone in its partition, an asset that skips a few steps looks as if it were read sooner.
    assertThat(fleet.offsets.keySet(), is(steps > 10 ? Set.of("a0") : Set.of()));
  }

  @Test
  void assetsCountAndNotTheirRows() {
    LiveFleet fleet = LiveFleet.forWindows(1);
    for (int second = 0; second < 600; second++) {
      for (int quiet = 0; quiet < 4 && second % 60 == 0; quiet++) {
        fleet.send(0, "quiet" + quiet, second);
      }
      fleet.send(0, "chatty", second + 3600);
      fleet.poll(1);
    }

    assertThat(fleet.late, is(empty()));
    assertThat(fleet.offsets.keySet(), contains("chatty"));
    assertThat(Durations.about(fleet.offsets.get("chatty") * Micros.SECOND), is("1h"));
  }

  @ParameterizedTest
  @CsvSource({"1, true", "1, false", "3, true"})
  void theLastAssetToReportMovesTheTimeAlone(int partitions, boolean live) {
    LiveFleet fleet = LiveFleet.forWindows(partitions);
    report(fleet, partitions, 0, 30, live, 0, 0, 0);
    report(fleet, partitions, 30, 90, live, 0);
    if (live) {
      fleet.poll(7);
    }

    assertThat(fleet.completeSecond(), is(79L));
    assertThat(fleet.offsets, is(Map.of()));
  }

  @Test
  void assetsThatReportOnlyOnceMoveTheTimeToo() {
    LiveFleet fleet = LiveFleet.forWindows(1);
    IntStream.range(0, 50_000).forEach(i -> fleet.send(0, "part" + i, i));
    fleet.pollBeforeAFixedEnd();

    assertThat(fleet.completeSecond(), greaterThan(45_000L));
  }

  @Test
  void aLateUploadAndPartitionsThatAreWrittenInTurnAreNoWrongClocks() {
    LiveFleet fleet = LiveFleet.forWindows(4);
    for (int start = 0; start < 900; start += 300) {
      for (int asset = 0; asset < 4; asset++) {
        for (int second = start; second < start + 300; second++) {
          fleet.send(asset, "a" + asset, second);
        }
        fleet.poll(1);
      }
    }
    assertThat(fleet.late, is(empty()));
    for (int second = 900; second < 1000; second++) {
      for (int asset = 0; asset < 4; asset++) {
        fleet.send(asset, "a" + asset, second);
      }
      for (int row = 0; row < 8; row++) {
        fleet.send(0, "offline", (second - 900) * 8 + row);
      }
      fleet.poll(1);
    }

    assertThat(fleet.offsets, is(Map.of()));
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6})
  void aFastClockMakesNoRowLateWhereAssetsWriteToAnyPartition(long seed) {
    Random random = new Random(seed);
    LiveFleet fleet = LiveFleet.forWindows(5);
    for (int second = 0; second < 600; second++) {
      for (int asset = 0; asset < 5; asset++) {
        if (random.nextInt(4) == 0 && second % 200 < 140) {
          fleet.send(random.nextInt(5), "a" + asset, second + (asset == 0 ? 90 : 0));
        }
      }
      fleet.poll(1);
    }
    assertThat(fleet.late, is(empty()));
    assertThat(fleet.completeSecond(), greaterThan(500L));
  }
}
