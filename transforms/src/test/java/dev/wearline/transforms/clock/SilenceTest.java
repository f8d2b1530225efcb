package dev.wearline.transforms.clock;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.wearline.models.anomaly.DetectorKind;
import dev.wearline.transforms.anomaly.FlagAnomalies;
import dev.wearline.transforms.reading.Reading;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * An asset that stops reporting raises the same alert live, at the end of a topic, and from a file.
 */
class SilenceTest {
  private static final FlagAnomalies WATCH =
      FlagAnomalies.using(DetectorKind.SPIKE.defaults()).withSilentAfter(Duration.ofMinutes(10));

  /** Each minute of an hour, every asset reports unless its name says otherwise. */
  private static List<Reading> report(LiveFleet fleet, Runnable afterAMinute, String... assets) {
    List<Reading> sent = new ArrayList<>();
    for (int minute = 0; minute <= 60; minute++) {
      for (String asset : assets) {
        boolean reports =
            switch (asset) {
              case "stops", "fails", "slow and stops" -> minute <= 20;
              case "pauses" -> minute <= 5 || minute >= 30;
              case "just in time" -> minute % 10 == 0;
              default -> true;
            };
        boolean isTypo = asset.equals("typo") && minute == 40;
        long offset =
            asset.startsWith("slow")
                ? -7200
                : asset.equals("fast") ? 7200 : isTypo ? 2_000_000_000L : 0;
        if (reports) {
          sent.add(
              fleet.send(
                  0,
                  fleet
                      .reading(asset, minute * 60 + offset)
                      .failed(asset.equals("fails") && minute == 20)
                      .build()));
        }
      }
      afterAMinute.run();
    }
    return sent;
  }

  private static List<String> withoutIds(List<String> alerts) {
    return alerts.stream().map(alert -> alert.replaceFirst("[^,]*, ", "")).sorted().toList();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void eachSilenceRaisesOneAlert(boolean live) {
    LiveFleet fleet = LiveFleet.byAsset(WATCH, 1);
    List<Reading> sent =
        report(
            fleet,
            live ? () -> fleet.poll(12) : fleet::pollBeforeAFixedEnd,
            "a",
            "b",
            "stops",
            "fails",
            "pauses",
            "just in time",
            "typo");
    if (!live) {
      fleet.end();
    }

    assertThat(
        withoutIds(fleet.rows("alerts")),
        contains(
            "2022-01-08T00:15:00Z, pauses, silent, 1.0, No reading for 10m, since 2022-01-08T00:05:00Z, 5]",
            "2022-01-08T00:30:00Z, stops, silent, 1.0, No reading for 10m, since 2022-01-08T00:20:00Z, 20]"));
    assertThat(fleet.rows("alerts"), is(LiveFleet.fromFile(WATCH, sent, "alerts")));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aWrongClockSilencesNobody(boolean live) {
    LiveFleet fleet = LiveFleet.byAsset(WATCH, 1);
    report(
        fleet,
        live ? () -> fleet.poll(12) : fleet::pollBeforeAFixedEnd,
        "a",
        "b",
        "c",
        "fast",
        "slow",
        "slow and stops");
    fleet.end();

    assertThat(fleet.rows("alerts"), contains(containsString("slow and stops, silent")));
  }

  @Test
  void forgettingAnAssetDoesNotHideItsSilence() {
    List<Reading> sent = report(LiveFleet.byAsset(WATCH, 1), () -> {}, "a", "stops", "pauses");

    assertThat(
        LiveFleet.fromFile(WATCH.withForgetAfter(Duration.ofMinutes(10)), sent, "alerts"),
        is(LiveFleet.fromFile(WATCH, sent, "alerts")));
    assertThrows(
        IllegalArgumentException.class, () -> WATCH.withForgetAfter(Duration.ofMinutes(9)));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 12})
  void aDeadClockWithAPartitionToItselfHidesNoSilence(int secondsAMinute) {
    LiveFleet fleet = LiveFleet.byAsset(WATCH, 2);
    for (int minute = 0; minute <= 60; minute++) {
      for (String asset : minute <= 20 ? List.of("a", "b", "stops") : List.of("a", "b")) {
        fleet.send(0, asset, minute * 60);
      }
      fleet.send(1, "dead clock", minute * 60 - 200_000_000);
      fleet.poll(secondsAMinute);
    }
    fleet.poll(20);
    assertThat(fleet.late, is(empty()));
    assertThat(fleet.rows("alerts"), contains(containsString("stops, silent")));
  }

  @Test
  void oneReadingFromTomorrowIsNoSilenceAndPutsOnlyTheNextOutOfOrder() {
    LiveFleet fleet = LiveFleet.byAsset(WATCH, 1);
    for (int minute = 0; minute <= 60; minute++) {
      for (String asset : List.of("a", "b", "glitch")) {
        fleet.send(0, asset, minute * 60 + (asset.equals("glitch") && minute == 20 ? 86_400 : 0));
      }
      fleet.poll(12);
    }
    assertThat(fleet.rows("alerts"), is(empty()));
    assertThat(fleet.late, is(empty()));
    assertThat(fleet.outOfOrder(), is(1L));
  }
}
