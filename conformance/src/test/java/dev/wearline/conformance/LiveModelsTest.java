package dev.wearline.conformance;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Modes, repairs and the choice of a distribution give the same rows wherever they run. */
class LiveModelsTest extends WithLogs {
  private static final String ROLES =
      "asset: pump, time: day, cohort: make, age: hours, failure: broke";
  private static final String COSTS = "plannedCost: 1, failureCost: 8, horizon: 200";
  private static final Map<String, String> KINDS =
      Map.of(
          "modes", "mode: why, afterFailure: renew",
          "repairs", "afterFailure: continue",
          "best", "distribution: best, afterFailure: renew");
  private static final Map<String, String> FIT_OPTIONS =
      Map.of("modes", "", "repairs", "--afterFailure=continue", "best", "--distribution=best");

  private static final List<String> READINGS =
      new ArrayList<>(List.of("day,pump,make,hours,broke,why"));
  private static final Map<String, Results> FROM_FILES = new HashMap<>();

  /** Seals fail ever sooner as a pump ages. Only the make a has surges too. */
  @BeforeAll
  static void simulate() {
    SplittableRandom random = new SplittableRandom(3);
    double[] hours = random.doubles(24, 0, 200).map(Math::rint).toArray();
    double[] sealedAt = hours.clone();
    for (int day = 0; day < 90; day++) {
      for (int pump = 0; pump < hours.length; pump++) {
        hours[pump] += random.nextInt(10, 24);
        double wear =
            Math.pow((hours[pump] - sealedAt[pump]) / 700, 4) * (0.3 + hours[pump] / 1000);
        String why =
            pump % 2 == 0 && random.nextDouble() < 0.006
                ? "surge"
                : random.nextDouble() < wear ? "seal" : "";
        sealedAt[pump] = why.isEmpty() ? sealedAt[pump] : hours[pump];
        READINGS.add(
            String.join(
                ",",
                PlainLog.date(day),
                "p" + pump,
                pump % 2 == 0 ? "a" : "b",
                String.valueOf(hours[pump]),
                why.isEmpty() ? "0" : "1",
                why));
      }
    }
  }

  private static Results life(String runner, String kind, Object input, String... options)
      throws IOException {
    return run(
            runner,
            "readings: {input: '%s', %s}\nanalyses: {life: {%s, %s}}"
                .formatted(input, ROLES, KINDS.get(kind), COSTS),
            options)
        .of("life");
  }

  private static Results fromFiles(String kind) throws IOException {
    if (!FROM_FILES.containsKey(kind)) {
      FROM_FILES.put(kind, life("direct", kind, table(READINGS)));
    }
    return FROM_FILES.get(kind);
  }

  private static void assertEqualsFitOnItsLives(Results life, String kind) throws IOException {
    Results once =
        Fits.of(
            folder,
            life.folder().resolve("lives.csv"),
            FIT_OPTIONS.get(kind) + " --plannedCost=1 --failureCost=8 --horizon=200");
    assertThat(
        once.tableNames(),
        hasItem(
            kind.equals("repairs")
                ? "repairs"
                : kind.equals("modes") ? "incidence" : "comparisons"));
    for (String name :
        once.tableNames().stream().filter(each -> !each.matches("rejects|quality")).toList()) {
      List<Map<String, String>> expected = once.table(name);
      expected.forEach(row -> row.keySet().removeAll(Set.of("ts", "note")));
      Results.assertSame(name, life.where(name, "final", "1"), expected);
    }
  }

  @OnEveryRunner
  void filesAndATopicGiveTheSameRows(String runner) throws Exception {
    String topic = topicOf(1, READINGS);
    for (String kind : KINDS.keySet()) {
      life(runner, kind, topic, "--stopAtEnd").assertEquals(fromFiles(kind), false);
      if (!runner.equals("direct")) {
        life(runner, kind, table(READINGS)).assertEquals(fromFiles(kind), false);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"modes", "best"})
  void theLivesKeepTheirColumnsThroughTopics(String kind) throws IOException {
    String topics = broker.address("lives-" + kind);
    Path fleet =
        write(
            ".yaml",
            "readings: {input: '%s', %s}\nanalyses: {life: {%s}}"
                .formatted(table(READINGS), ROLES, KINDS.get(kind)));
    Results exported = new Results(folder.resolve("exported " + kind));
    Launcher.startJob("direct", topics, "run", fleet.toString()).outcome().succeeded();
    Launcher.run("export", "--input=" + topics, "--output=" + exported.folder()).succeeded();

    assertThat(exported.of("life").table("lives"), is(fromFiles(kind).table("lives")));
    assertThat(
        exported.of("life").table("lives").get(0).containsKey("mode"), is(kind.equals("modes")));
    Launcher.run(
            "report",
            "--input=" + fromFiles(kind).folder(),
            "--output=" + folder.resolve(kind + ".html"))
        .succeeded();
  }

  @ParameterizedTest
  @ValueSource(strings = {"modes", "repairs", "best"})
  void theFinalRowsAreThoseOfFitOnTheLives(String kind) throws IOException {
    assertEqualsFitOnItsLives(fromFiles(kind), kind);
    assertThat(fromFiles(kind).table("alerts"), is(not(empty())));
  }

  @Test
  void aRepairedPumpWarnsOnceByItsChanceWithinTheHorizon() throws IOException {
    List<Map<String, String>> alerts = fromFiles("repairs").table("alerts");

    assertThat(
        alerts.stream().map(alert -> alert.get("asset")).distinct().count(),
        is((long) alerts.size()));
    assertThat(alerts.get(0).get("message"), containsString("failures within the next 200"));
    for (Map<String, String> forecast :
        fromFiles("repairs").where("forecasts", "state", "WARNING")) {
      assertThat(Fits.number(forecast, "p_horizon"), greaterThan(0.7));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"modes", "repairs"})
  void aLogOfTheSameFailuresGivesTheSameFits(String kind) throws Exception {
    List<String> orders = READINGS.stream().filter(line -> !line.endsWith(",")).toList();
    String fleet =
        """
        readings: {input: '%s', asset: pump, time: day, cohort: make, age: hours}
        events: {input: '%%s', asset: pump, time: day, kind: failure%s}
        analyses: {life: {%s}}
        """
            .formatted(
                table(READINGS),
                kind.equals("modes") ? ", mode: why" : "",
                COSTS + (kind.equals("modes") ? "" : ", afterFailure: continue"));
    Results logged = run("direct", fleet.formatted(table(orders))).of("life");

    assertEqualsFitOnItsLives(logged, kind);
    Results.assertSame(
        "fits", logged.where("fits", "final", "1"), fromFiles(kind).where("fits", "final", "1"));
  }

  @Test
  void byTheClockARepairKeepsTheAgeAndAReplacementStartsItOver() throws Exception {
    List<String> orders =
        List.of(
            "day,unit,type",
            "2024-01-03,a,broke",
            "2024-01-05,a,broke",
            "2024-01-06,a,swap",
            "2024-01-08,a,broke",
            "2024-01-08,a,swap");
    String fleet =
        """
        events: {input: '%%s', asset: unit, time: day, kind: {column: type, failure: broke, replacement: swap}}
        assets: {input: '%s', asset: unit, installed: since}
        watched: {from: 2024-01-02, until: 2024-01-11}
        analyses: {life: {afterFailure: continue}}
        """
            .formatted(table("unit,since a,2024-01-01"));
    Results files = run("direct", fleet.formatted(table(orders))).of("life");

    files.assertHolds(
        "lives",
        Stream.of("24 48 1", "48 96 1", "96 120 0", "0 48 1", "0 72 0")
            .map(life -> Results.row("entry,age,failed", (Object[]) life.split(" ")))
            .toList());
    run("direct", fleet.formatted(topicOf(orders)), "--stopAtEnd")
        .of("life")
        .assertEquals(files, false);
  }

  @ParameterizedTest
  @CsvSource({"modes,", "repairs,--afterFailure=continue", "best,--distribution=lognormal"})
  void aSavedModelGivesTheWatchlistsFiguresInPredictAndServe(String kind, String options)
      throws Exception {
    Path model = Files.createTempDirectory(folder, "models").resolve("pumps.json");
    Map<String, String> first =
        Fits.of(
                folder,
                fromFiles(kind).folder().resolve("lives.csv"),
                Objects.toString(options, "") + " --model=" + model)
            .where("watchlist", "cohort", "a")
            .get(0);
    Map<String, String> predicted =
        Launcher.job(
                "direct",
                folder,
                "predict",
                "--model=" + model,
                "--input=" + table("asset,cohort,age x,a," + first.get("age")))
            .table("predictions")
            .get(0);

    Fits.assertNear(
        predicted, "rul", Fits.number(first, "rul"), "p_failed", Fits.number(first, "p_failed"));
    assertThat(Files.readString(model), containsString("wearline.life"));
    try (Served served = new Served("--models=" + model.getParent())) {
      JsonNode answer =
          served.predict("pumps", "{\"cohort\": \"a\", \"age\": " + first.get("age") + "}");
      Fits.assertNear(first, "rul", answer.get("rul").asDouble());
      assertThat(answer.has("expected_failures"), is(kind.equals("repairs")));
    }
  }
}
