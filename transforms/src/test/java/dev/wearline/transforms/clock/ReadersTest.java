package dev.wearline.transforms.clock;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.matchesPattern;
import static org.hamcrest.Matchers.not;

import dev.wearline.models.anomaly.DetectorKind;
import dev.wearline.transforms.anomaly.FlagAnomalies;
import dev.wearline.transforms.order.Feed;
import dev.wearline.transforms.reading.AssetStates;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.reading.ReadingBlock;
import dev.wearline.transforms.stats.SummarizeFleet;
import dev.wearline.transforms.table.RowBlock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.PCollection;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Several readers share a topic, and keep one time for the fleet. */
class ReadersTest {
  private static final FlagAnomalies FLAGS = FlagAnomalies.using(DetectorKind.SPIKE.defaults());

  private static LiveFleet forWindows(int partitions, int readers) {
    return new LiveFleet(
        SummarizeFleet.over(List.of("1m", "all")), partitions, false, AssetStates.NEVER, readers);
  }

  private static LiveFleet byAsset(FlagAnomalies analysis, int readers) {
    return new LiveFleet(analysis, readers, true, AssetStates.NEVER, readers);
  }

  @ParameterizedTest
  @CsvSource({"1, 2, false", "2, 3, false", "3, 2, true", "4, 3, true"})
  void anyNumberOfReadersGivesTheRowsOfAFile(long seed, int readers, boolean byAsset) {
    Random random = new Random(seed);
    PTransform<Feed<ReadingBlock>, PCollection<RowBlock>> analysis =
        byAsset ? FLAGS : SummarizeFleet.over(List.of("1m"));
    LiveFleet fleet = new LiveFleet(analysis, 4, byAsset, AssetStates.NEVER, readers);
    List<Reading> sent = new ArrayList<>();
    for (int second = 0; second < 150; second++) {
      for (int asset = 0; asset < 6; asset++) {
        // The first asset writes to any partition, and so to any reader.
        sent.add(
            fleet.send(
                asset == 0 ? random.nextInt(4) : asset % 4,
                fleet
                    .reading("d" + asset, second)
                    .measure(0, random.nextInt(40) == 0 ? 90 : 20 + random.nextInt(2))
                    .build()));
      }
      fleet.poll(random.nextInt(4) == 0 ? 1 : 0);
    }
    fleet.end();
    String table = byAsset ? "flags" : "measures";
    assertThat(fleet.late, is(empty()));
    assertThat(fleet.rows(table), hasSize(greaterThan(2)));
    assertThat(fleet.rows(table), is(LiveFleet.fromFile(analysis, sent, table)));
  }

  @Test
  void aReaderWithoutRowsFollowsTheOthersAndRunningRowsCountEachReadingOnce() {
    LiveFleet fleet = forWindows(2, 2);
    for (int second = 0; second <= 100; second++) {
      fleet.send(0, "a", second);
    }
    fleet.poll(15);
    assertThat(fleet.completeSecond(), is(90L));
    assertThat(fleet.rows("measures"), hasItem(matchesPattern(".*all.*, 90, .*false\\]")));
    assertThat(fleet.rows("measures"), not(hasItem(containsString(", 180, "))));
  }

  @ParameterizedTest
  @ValueSource(ints = {8, 1500})
  void theMajorityOfOneReaderIsAMinorityOfTheFleet(int orderly) {
    LiveFleet fleet = forWindows(3, 2);
    for (int second = 0; second < 30; second++) {
      for (int asset = 0; asset < orderly; asset++) {
        fleet.send(0, "d" + asset, second);
      }
      fleet.send(1, "fast 1", second + 600);
      fleet.send(1, "fast 2", second + 600);
      fleet.poll(1);
    }
    fleet.poll(15);
    fleet.send(2, "d0", 30);
    assertThat(fleet.late, is(empty()));
    assertThat(fleet.completeSecond(), is(19L));
    assertThat(fleet.offsets.keySet(), contains("fast 1", "fast 2"));
  }

  @Test
  void aReaderWhoseAssetsAllStopDoesNotHoldTheTime() {
    LiveFleet fleet = forWindows(2, 2);
    for (int second = 0; second < 60; second++) {
      for (int asset = 0; asset < 9 && second < 10; asset++) {
        fleet.send(0, "d" + asset, second);
      }
      fleet.send(1, "last", second);
      fleet.poll(1);
    }
    fleet.poll(15);
    assertThat(fleet.completeSecond(), is(49L));
  }

  @Test
  void aReadingWaitsForNoOtherReader() {
    LiveFleet fleet = byAsset(FLAGS, 2);
    fleet.unread[1] = 5;
    fleet.send(0, "a", 0);
    fleet.poll(12);
    assertThat(fleet.rows("flags"), hasSize(1));
  }

  @Test
  void nobodyIsSilentWhileAnotherReaderHasABacklog() {
    LiveFleet fleet = byAsset(FLAGS.withSilentAfter(Duration.ofSeconds(30)), 2);
    fleet.send(1, "quiet", 0);
    fleet.send(1, "quiet", 1);
    fleet.unread[1] = 5;
    for (int second = 0; second < 60; second++) {
      fleet.send(0, "a", second);
      fleet.poll(1);
    }
    assertThat(fleet.rows("alerts"), is(empty()));
    fleet.unread[1] = 0;
    for (int second = 2; second < 7; second++) {
      fleet.send(1, "quiet", second);
    }
    fleet.poll(15);
    assertThat(
        fleet.rows("alerts"), contains(allOf(containsString("quiet"), containsString("silent"))));
  }
}
