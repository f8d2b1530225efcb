package dev.wearline.transforms.clock;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.wearline.models.anomaly.DetectorKind;
import dev.wearline.transforms.anomaly.FlagAnomalies;
import dev.wearline.transforms.order.Feed;
import dev.wearline.transforms.order.Lanes;
import dev.wearline.transforms.predict.Predict;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.reading.ReadingBlock;
import dev.wearline.transforms.reading.SmallFleet;
import dev.wearline.transforms.stats.SummarizeFleet;
import dev.wearline.transforms.table.RowBlock;
import dev.wearline.transforms.time.Micros;
import dev.wearline.transforms.trend.FollowTrends;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.PCollection;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Analyses that need only each asset's own order, on a live source. */
class OrderByAssetTest {
  private static final FlagAnomalies SPIKES = FlagAnomalies.using(DetectorKind.SPIKE.defaults());

  static Stream<Arguments> analyses() {
    Predict predict = Predict.with(SmallFleet.heatModel());
    return IntStream.range(0, 4)
        .boxed()
        .flatMap(
            seed ->
                Stream.of(
                    Arguments.of(seed, SPIKES, "flags"),
                    Arguments.of(
                        seed, FollowTrends.to(Map.of("heat", 30.0)).withWarnBelow(1), "trends"),
                    Arguments.of(seed, predict, "predictions")));
  }

  @ParameterizedTest
  @MethodSource("analyses")
  void wrongClocksLateUploadsAndJitterChangeNoRow(
      int seed, PTransform<Feed<ReadingBlock>, PCollection<RowBlock>> analysis, String table) {
    Random random = new Random(seed);
    int partitions = 1 + seed;
    LiveFleet fleet = LiveFleet.byAsset(analysis, partitions);
    TreeMap<Integer, List<Reading>> byArrival = new TreeMap<>();
    long[] offsets = {0, 0, 15, -40, 7200, -40_000_000, 40_000_000};
    for (int asset = 0; asset < 12; asset++) {
      long offset = offsets[random.nextInt(offsets.length)];
      int step = 1 + random.nextInt(4);
      int offlineFrom = asset % 3 == 0 ? random.nextInt(40) : 100;
      for (int second = 0; second < 90; second += step) {
        boolean offline = second >= offlineFrom && second < offlineFrom + 45;
        int arrival =
            offline ? offlineFrom + 45 : second + (asset % 3 == 1 ? random.nextInt(8) : 0);
        byArrival
            .computeIfAbsent(arrival, unused -> new ArrayList<>())
            .add(
                fleet
                    .reading("a" + asset, second + offset)
                    .measure(0, 20 + random.nextGaussian() + second / 20.0)
                    .build());
      }
    }
    List<Reading> sent = new ArrayList<>();
    for (int second = 0; second <= byArrival.lastKey(); second++) {
      for (Reading reading : byArrival.getOrDefault(second, List.of())) {
        sent.add(fleet.send(Lanes.of(reading.asset(), partitions), reading));
      }
      fleet.poll(1);
    }
    fleet.poll(11);

    assertThat(fleet.rows(table), hasSize(sent.size()));
    assertThat(fleet.rows(table), is(LiveFleet.fromFile(analysis, sent, table)));
    assertThat(fleet.outOfOrder(), is(0L));
  }

  @Test
  void theNewestReadingWaitsOnlyWhileItsPartitionIsConnectedAndDrained() {
    LiveFleet fleet = LiveFleet.byAsset(SPIKES, 2);
    fleet.unread[1] = 1;
    fleet.send(0, "drained", 0);
    fleet.send(1, "in a transaction", 0);
    fleet.poll(6);
    fleet.pollWithoutBroker(30);
    fleet.poll(5);
    assertThat(fleet.rows("flags"), is(empty()));
    fleet.poll(1);
    assertThat(fleet.rows("flags"), contains(containsString("drained")));
    fleet.unread[1] = 0;
    fleet.send(1, "committed", 0);
    fleet.poll(1);
    assertThat(fleet.rows("flags"), hasSize(2));
  }

  @Test
  void aReadingIsScoredOnceItsOwnAssetHasPassedIt() {
    LiveFleet fleet = LiveFleet.byAsset(SPIKES, 1);
    LongStream.of(0, 9, 10, 20).forEach(second -> fleet.send(0, "a", second));
    fleet.poll(1);

    assertThat(fleet.rows("flags"), hasSize(2));
  }

  @Test
  void aStragglerAfterTheWaitIsCountedAndOneBeyondTheDelayIsLate() {
    LiveFleet fleet = LiveFleet.byAsset(SPIKES, 1);
    LongStream.of(99, 100).forEach(second -> fleet.send(0, "a", second));
    fleet.poll(12);
    fleet.send(0, "a", 90);
    Reading late = fleet.send(0, "a", 89);
    fleet.poll(1);

    assertThat(fleet.rows("flags"), hasSize(3));
    assertThat(fleet.outOfOrder(), is(1L));
    assertThat(fleet.late, contains(late));
  }

  @Test
  void anAssetThatWritesToSeveralPartitionsWaitsForTheirBacklogs() {
    LiveFleet fleet = LiveFleet.byAsset(SPIKES, 2);
    List<Reading> sent = new ArrayList<>();
    for (int partition = 0; partition < 2; partition++) {
      for (int second = partition; second < 200; second += 2) {
        sent.add(fleet.send(partition, fleet.reading("a", second).measure(0, second % 7).build()));
      }
      IntStream.range(0, 30).forEach(i -> fleet.pollBeforeAFixedEnd());
    }
    fleet.end();

    assertThat(fleet.rows("flags"), is(LiveFleet.fromFile(SPIKES, sent, "flags")));
  }

  @Test
  void aMistypedYearOrAClockThatIsSetRightLosesFewRows() {
    LiveFleet fleet = LiveFleet.byAsset(SPIKES, 1);
    for (int second = 0; second < 80; second++) {
      fleet.send(0, "right", second);
      fleet.send(0, "typo", second == 20 ? 2_000_000_000L : second);
      fleet.send(0, "fast", second < 30 ? second + 3600 : second);
      fleet.poll(1);
    }
    fleet.end();

    assertThat(
        fleet.late.stream().map(Reading::asset).toList(), is(Collections.nCopies(9, "fast")));
    assertThat(fleet.rows("flags"), hasSize(231));
  }

  @Test
  void anIdleSourceSendsNothing() {
    LiveFleet fleet = LiveFleet.byAsset(SPIKES, 2);
    fleet.send(0, "a", 0);
    fleet.poll(20);
    int batches = fleet.batches;
    fleet.poll(60);

    assertThat(fleet.batches, is(batches));
  }

  @Test
  void aSlowClockIsNotForgottenWhileItReports() {
    FlagAnomalies forgetting = SPIKES.withForgetAfter(Duration.ofSeconds(30));
    LiveFleet fleet = new LiveFleet(forgetting, 1, true, 30 * Micros.SECOND);
    List<Reading> sent = new ArrayList<>();
    for (int second = 0; second < 200; second += 20) {
      for (String asset : List.of("a", "b", "slow")) {
        sent.add(fleet.send(0, asset, asset.equals("slow") ? second - 3600 : second));
      }
      fleet.poll(20);
    }

    assertThat(fleet.rows("flags"), is(LiveFleet.fromFile(forgetting, sent, "flags")));
  }

  @Test
  void anAnalysisWithWindowsRefusesSuchAFeed() {
    LiveFleet fleet = LiveFleet.byAsset(SummarizeFleet.over(List.of("1d")), 1);
    fleet.send(0, "a", 0);

    assertThat(
        assertThrows(IllegalStateException.class, () -> fleet.poll(1)).getMessage(),
        containsString("ordered by asset"));
  }
}
