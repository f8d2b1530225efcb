package dev.wearline.conformance;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.matchesPattern;
import static org.hamcrest.Matchers.not;
import static org.hamcrest.Matchers.startsWith;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The tables that a fleet file's run writes under {@code fleet}. */
class OverviewTest extends WithLogs {
  private static final List<String> STATES =
      List.of("ACT", "WATCH", "SILENT", "OK", "FAILED", "RETIRED");

  static List<Map<String, String>> ranked(List<Map<String, String>> assets) {
    return assets.stream()
        .sorted(Comparator.comparingInt(row -> Integer.parseInt(row.get("rank"))))
        .toList();
  }

  static List<String> answers(Results run) throws IOException {
    return ranked(run.of("fleet").table("assets")).stream()
        .map(row -> row.get("asset") + " " + row.get("state") + ": " + row.get("reason"))
        .toList();
  }

  @OnEveryRunner
  void aRandomFleetGivesThePlainModelsRowsFromFilesAndFromATopic(String runner) throws Exception {
    PlainFleet fleet = new PlainFleet(runner.hashCode());
    Path orders = table(fleet.orders);
    Path register = table(fleet.register);

    Results files = run(runner, PlainFleet.fleetFile(table(fleet.readings), orders, register));
    Results live =
        run(
            runner,
            PlainFleet.fleetFile(topicOf(1, fleet.readings), orders, register),
            "--stopAtEnd");

    files.of("fleet").assertHolds("warnings", fleet.warnings(files));
    files.of("fleet").assertHolds("scorecard", fleet.scorecard(files));
    files.of("fleet").assertHolds("assets", fleet.assets(files));
    live.of("fleet").assertEquals(files.of("fleet"), false);
    List<Map<String, String>> ranked = ranked(files.of("fleet").table("assets"));
    assertThat(ranked.stream().map(row -> row.get("state")).distinct().toList(), is(STATES));
    assertThat(
        ranked.stream()
            .sorted(
                Comparator.<Map<String, String>>comparingInt(
                        row -> STATES.indexOf(row.get("state")))
                    .thenComparingDouble(
                        row ->
                            row.get("risk").isEmpty() ? 1 : -Double.parseDouble(row.get("risk"))))
            .toList(),
        is(ranked));
    assertThat(
        ranked.stream().map(row -> Integer.valueOf(row.get("rank"))).toList(),
        is(IntStream.rangeClosed(1, 60).boxed().toList()));
  }

  /** Each pump is read on the days up to its last, and its wear rises by its rate. */
  private static List<String> wearingPumps(int fromDay, int toDay) {
    List<String> rows = new ArrayList<>();
    for (int day = fromDay; day <= toDay; day++) {
      for (String pump :
          List.of("worn,0.3,30", "=fine,0.01,30", "quiet,0.01,12", "broken,0.4,19")) {
        String[] own = pump.split(",");
        if (day <= Integer.parseInt(own[2])) {
          rows.add(
              "2024-03-%02d,%s,%s,%s"
                  .formatted(
                      day,
                      own[0],
                      day * Double.parseDouble(own[1]) + day % 2 * 0.01,
                      day == 19 && own[0].equals("broken") ? 1 : 0));
        }
      }
    }
    return rows;
  }

  private static String wearFile(Object input) {
    return """
        readings: {input: '%s', asset: pump, time: day}
        analyses:
          trend: {limit: {wear: 10}, warnBelow: 200}
          stats: {failure: broke}
        """
        .formatted(input);
  }

  @Test
  void eachStateHasItsReasonAndAFastClockSilencesNobody() throws IOException {
    List<String> rows = new ArrayList<>(List.of("day,pump,wear,broke", "2031-01-01,ahead,1,0"));
    rows.addAll(wearingPumps(1, 30));
    Path file = write(".yaml", wearFile(table(rows)));
    Results run = new Results(folder.resolve("states"));

    String printed =
        Launcher.run("run", file.toString(), "--output=" + run.folder()).succeeded().out();

    assertThat(
        answers(run),
        contains(
            is("worn ACT: wear is due at its limit in about 80 hours"),
            is("quiet SILENT: No reading since 2024-03-12"),
            startsWith("'=fine OK: wear is due at its limit in about 2"),
            startsWith("ahead OK: "),
            is("broken FAILED: It failed on 2024-03-19, and there is no reading since")));
    assertThat(printed, matchesPattern("(?s).*\n +1 +worn +ACT .*\n +5 +broken +FAILED [^\n]*\n"));
    assertThat(
        run.of("fleet").where("warnings", "asset", "broken", "kind", "trend").get(0).get("warned"),
        is("1"));
    assertThat(run.of("fleet").notes(), containsString("rests on 1 failure"));
  }

  @Test
  void aJumpOfLoadIsOnlyWatchedWhileHealthFindsTheMachineWell() throws IOException {
    List<String> rows = new ArrayList<>(List.of("at,pump,load,flow"));
    Random random = new Random(1);
    for (int hour = 0; hour < 900; hour++) {
      // Both loads are learned, and the high one comes back at the very end.
      double load =
          (hour < 300 && hour / 30 % 2 == 0 || hour > 897 ? 90 : 50) + random.nextGaussian();
      rows.add(
          Instant.EPOCH.plus(Duration.ofHours(hour))
              + ",p,"
              + load
              + ","
              + (2 * load + random.nextGaussian()));
    }
    String fleet =
        "readings: {input: '"
            + table(rows)
            + "', asset: pump, time: at}\nanalyses: {anomalies: {}%s}";

    assertThat(answers(run("direct", fleet.formatted(""))), contains(startsWith("p ACT")));
    assertThat(
        answers(run("direct", fleet.formatted(", health: {}"))),
        contains(allOf(startsWith("p WATCH"), containsString("But health disagrees"))));
  }

  @Test
  void aLiveJobKeepsItsListUpToDateThroughARestart() throws Exception {
    String header = "day,pump,wear,broke";
    List<String> first = new ArrayList<>(List.of(header));
    first.addAll(wearingPumps(1, 20));
    String topic = topicOf(1, first);
    Results run = new Results(folder.resolve("live list"));
    String[] arguments = {
      "run",
      write(".yaml", wearFile(topic).replace("time: day", "time: day, maxDelay: 0")).toString(),
      "--checkpointDir=" + folder.resolve("live list's checkpoints")
    };
    try (Launcher.Running job = Launcher.startJob("flink", run.folder(), arguments)) {
      job.await("the first list", () -> statesSoFar(run).equals("OK OK OK FAILED"));
      job.process().destroy();
      assertThat(job.outcome().err(), containsString("Stopped at a checkpoint"));
    }

    sendRows(topic, header, wearingPumps(21, 30));

    try (Launcher.Running job = Launcher.startJob("flink", run.folder(), arguments)) {
      job.await("the later list", () -> statesSoFar(run).equals("ACT SILENT OK FAILED"));
    }
    assertThat(run.of("fleet").where("scorecard", "kind", "any").get(0).get("warned"), is("1"));
  }

  private static String statesSoFar(Results run) {
    try {
      return ranked(run.of("fleet").soFar("assets")).stream()
          .map(row -> row.get("state"))
          .collect(Collectors.joining(" "));
    } catch (IOException partWasReplaced) {
      return "";
    }
  }

  /** The plant is cut off 15 days before its end, and its later orders tell what was near. */
  @Test
  void thePlantsPumpsThatAreAboutToFailHeadTheList() throws IOException {
    Path plant = folder.resolve("plant");
    Launcher.run("generate", "--kind=plant", "--assets=80", "--days=366", "--output=" + plant)
        .succeeded();
    String cutOff = "2024-12-(1[7-9]|[23])";
    Path readings = plant.resolve("readings.csv");
    Files.write(
        readings,
        Files.readAllLines(readings).stream()
            .filter(line -> !line.matches("(" + cutOff + "|2025).*|2024-12.*P001.*"))
            .toList());
    Path file = plant.resolve("_fleet.yaml");
    Files.writeString(file, Files.readString(file).replace("2025-01-01 00:00", "2024-12-17 00:00"));
    Map<String, String> sensors =
        Map.of(
            "seal", "pressure", "bearing", "vibration|temperature", "impeller", "flow|vibration");

    Results all = Launcher.job("direct", folder, "run", file.toString());

    Results run = all.of("fleet");
    // Wear that goes on while a repaired pump is learned again is taken as normal.
    Set<String> learnedLately =
        all.of("health").where("health", "state", "LEARNING").stream()
            .filter(row -> row.get("ts").compareTo("2024-11-17") > 0)
            .map(row -> row.get("asset"))
            .collect(Collectors.toSet());

    List<Map<String, String>> orders = Results.read(plant.resolve("orders.csv"));
    int caught = 0;
    for (Map<String, String> order : orders) {
      if (order.get("type").equals("PM01") && order.get("start").matches(cutOff + ".*")) {
        Map<String, String> pump = run.where("assets", "asset", order.get("equipment")).get(0);
        if (!learnedLately.contains(pump.get("asset"))) {
          assertThat(pump.toString(), pump.get("state"), is("ACT"));
          assertThat(
              pump.get("reason"),
              matchesPattern("(" + sensors.get(order.get("component")) + ") .*"));
          caught++;
        }
      }
    }
    assertThat(caught, greaterThan(4));
    assertThat(run.notes(), containsString("only by alerts from before an earlier failure"));
    assertThat(run.where("assets", "asset", "P001").get(0).get("state"), is("SILENT"));
    for (Map<String, String> pump : Results.read(plant.resolve("register.csv"))) {
      boolean isRetired =
          !pump.get("retired").isEmpty() && pump.get("retired").compareTo("2024-12-18") < 0;
      assertThat(
          run.where("assets", "asset", pump.get("pump"), "state", "RETIRED").isEmpty(),
          is(!isRetired));
    }
  }

  @Test
  void theScorecardOfBackblazesDrivesAgreesWithACountOfTheirAlerts() throws IOException {
    Results run =
        run(
            "direct",
            "readings: {input: '%s'}\nanalyses: {anomalies: {detector: growth, flagsOnly: true}, stats: {window: 1d}}\nscorecard: {within: 10d}"
                .formatted(RealData.path("data/backblaze-2013")));

    Map<String, Instant> failed =
        run.of("stats").table("failed_assets").stream()
            .collect(
                Collectors.toMap(row -> row.get("asset"), row -> Instant.parse(row.get("ts"))));
    Map<String, Instant> lastSeen =
        run.of("fleet").table("assets").stream()
            .collect(
                Collectors.toMap(
                    row -> row.get("asset"), row -> Instant.parse(row.get("last_seen"))));
    List<Map<String, String>> alerts = run.of("anomalies").table("alerts");
    List<String> warned = new ArrayList<>();
    int wrong = 0;
    for (Map<String, String> alert : alerts) {
      Instant time = Instant.parse(alert.get("ts"));
      Instant due = time.plus(Duration.ofDays(10));
      Instant failure = failed.getOrDefault(alert.get("asset"), Instant.MAX);
      if (failure.isAfter(time) && !failure.isAfter(due)) {
        warned.add(alert.get("asset"));
      } else if (!failure.equals(time) && !lastSeen.get(alert.get("asset")).isBefore(due)) {
        wrong++;
      }
    }
    assertThat(warned, is(not(empty())));
    Results.assertSame(
        "scorecard",
        run.of("fleet").where("scorecard", "kind", "growth"),
        List.of(
            Results.row(
                "failures,warned,alerts,false_alarms",
                failed.size(),
                warned.stream().distinct().count(),
                alerts.size(),
                wrong)));
  }

  @Test
  void aWrongWithinIsRefusedWithItsLine() throws IOException {
    Path file = write(".yaml", wearFile("none.csv") + "scorecard: {within: soon}");

    Launcher.run("run", file.toString(), "--output=" + folder.resolve("none"))
        .refused("line 5: within is 'soon'");
  }
}
