package dev.wearline.conformance;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasEntry;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.hamcrest.Matchers.lessThanOrEqualTo;
import static org.hamcrest.Matchers.not;
import static org.hamcrest.Matchers.startsWith;

import dev.wearline.models.life.Weibull;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Repairs, replacements, dates and thin evidence, which must not turn into wrong advice. */
class HistoryCasesTest extends WithBroker {
  private static final String PUMPS = "--asset=pump --time=at --age=hours --failure=broke";
  private static final String DISKS = "--goneAfter=60d --form=2p";
  private static final String COSTS = " --plannedCost=1 --failureCost=5";

  private static String[] arguments(String command, String input, String options) {
    return Stream.concat(
            Stream.of(
                command,
                input.startsWith("--")
                    ? input
                    : "--input=" + RealData.path("cases/history/" + input)),
            Stream.of(options.split(" ")))
        .toArray(String[]::new);
  }

  private static Results life(String file, String options) throws IOException {
    return Launcher.job("direct", folder, arguments("life", file, options));
  }

  private static Results fit(String file, String options) throws IOException {
    return Fits.of(
        folder, arguments("fit", file, options)[1].substring("--input=".length()), options);
  }

  private static void assertFit(Results results, int failures, double scale, double shape)
      throws IOException {
    Map<String, String> fit = results.where("fits", "final", "1", "form", "2p").get(0);
    assertThat(Integer.valueOf(fit.get("failures")), is(failures));
    assertThat(Double.valueOf(fit.get("scale")), closeTo(scale, 1e-5 * scale));
    assertThat(Double.valueOf(fit.get("shape")), closeTo(shape, 1e-5 * shape));
  }

  private static void assertSpares(Results results, int running, double expected)
      throws IOException {
    Map<String, String> spares = results.table("spares").get(0);
    assertThat(Integer.valueOf(spares.get("running")), is(running));
    assertThat(Double.valueOf(spares.get("expected")), closeTo(expected, 0.005));
  }

  private static String notes(Results results) throws IOException {
    return results.summary().get("notes").toString();
  }

  private static String table(String text) throws IOException {
    return "--input=" + Files.writeString(Files.createTempFile(folder, "lives", ".csv"), text);
  }

  @Test
  void aColumnOfCensoringIsTurnedRoundOrNamed() throws IOException {
    assertFit(
        fit("censored-column/units.csv", "--age=hours --censored=censored"), 3, 8516.644, 1.064785);
    assertThat(
        notes(fit("censored-column/units.csv", "--age=hours --failure=censored")),
        containsString("--censored=censored"));
  }

  @Test
  void datesGiveAges() throws IOException {
    Results results =
        fit(
            "dates/register.csv",
            "--start=installed --end=removed --failure=reason --asOf=2024-01-01 --ageUnit=days");

    assertFit(results, 3, 802.2189, 2.907822);
    assertThat(results.summary().get("lives_retired").asInt(), is(1));
    assertThat(
        notes(fit("dates/compact.csv", "--entry=installed --age=removed --failure=reason")),
        containsString("--start and --end"));
  }

  @Test
  void withoutAsOfTheLatestDateEndsTheWatchAndOneColumnShowsTheOrderOfAll() throws IOException {
    Results results =
        fit(
            table("in,out\n01/02/2020,13/02/2020\n03/02/2020,31/12/2999\n01/02/2020,9999-12-31\n"),
            "--start=in --end=out --ageUnit=days --shape=1");

    assertFit(results, 1, 12 + 10 + 12, 1);
    assertThat(
        notes(results), containsString("2020-02-13; if it was made on another day, pass --asOf"));
    assertThat(notes(results), containsString("1 date in the future"));
  }

  @Test
  void aLogTakenForReadingsGivesAHintAndNoRate() throws IOException {
    Results rates =
        Launcher.job(
            "direct",
            folder,
            arguments(
                "stats",
                "failure-log/failed-disks.csv",
                "--asset=disk --time=failed_at --cohort=model --failure=failure --window=all"));

    assertThat(rates.where("rates", "afr", "", "failures", "10"), hasSize(2));
    assertThat(
        notes(life("failure-log/failures.csv", "--asset=machine --time=datetime --runToFailure")),
        containsString("under events"));
  }

  @Test
  void aLogGivesALifeForEachPartAndItsFailuresToStats() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("log.yaml"),
            """
        readings: {input: 'CASE/telemetry.csv', asset: machine, time: datetime}
        events:
        - {input: 'CASE/failures.csv', kind: failure, asset: machine, time: datetime, component: part}
        - {input: 'CASE/replacements.csv', kind: replacement, asset: machine, time: datetime, component: part}
        analyses: {life: {}, stats: {window: all}}
        """
                .replace("CASE", RealData.path("cases/history/failure-log").toString()));
    Results results = Launcher.job("direct", folder, "run", file.toString());

    assertThat(results.of("life").where("lives", "failed", "1"), hasSize(28));
    assertThat(results.of("stats").table("failed_assets"), hasSize(28));
    assertThat(results.of("life").table("forecasts"), hasSize(2 * 240));
    results
        .of("life")
        .where("fits", "final", "1", "form", "2p")
        .forEach(
            fit -> {
              assertThat(Double.valueOf(fit.get("scale_low")), lessThan(1680.0));
              assertThat(Double.valueOf(fit.get("scale_high")), greaterThan(1680.0));
            });
  }

  @Test
  void aFaultyCounterGivesTheCleanResultAndIsNamed() throws IOException {
    Results clean = life("hour-counter/clean.csv", DISKS);
    for (Map.Entry<String, String> fault : Map.of("wrap", "D01", "spike", "D00").entrySet()) {
      Results mended = life("hour-counter/" + fault.getKey() + ".csv", DISKS);
      mended.assertEquals(clean, false);
      assertThat(notes(mended), containsString("see " + fault.getValue()));
    }
  }

  @Test
  void oneListHasOneHorizon() throws IOException {
    assertThat(
        fit("mixed-horizons/parts.csv", "--form=2p").where("watchlist", "horizon", "100.0").stream()
            .map(row -> Double.valueOf(row.get("p_horizon")))
            .toList(),
        contains(closeTo(0.337, 0.001), closeTo(0.0048, 0.0001)));
  }

  @Test
  void withoutAFitSparesComeFromAConstantRate() throws IOException {
    Results results = fit("no-fit-no-spares/disks.csv", "--horizon=720");

    assertSpares(results, 4500, 4.73);
    assertThat(
        results.table("spares").get(0),
        allOf(
            hasEntry("low", "1"),
            hasEntry("high", "13"),
            hasEntry(is("note"), containsString("constant rate"))));
    assertThat(
        fit(table("age,failure,count\n100,0,50\n"), "--horizon=100").table("spares").get(0),
        allOf(hasEntry("expected", "0.0"), hasEntry("high", "4")));
  }

  @Test
  void anOpenIntervalIsCensoredAndRejectsWeighAsTheirCounts() throws IOException {
    String options = "--age=upper --lastGood=lower --count=count";
    String rows = Files.readString(RealData.path("cases/history/open-interval/inspections.csv"));

    assertFit(fit(table(rows), options), 48, 6062.597, 1.765006);
    assertFit(fit(table(rows.replace(",,", ",Inf,")), options), 48, 6062.597, 1.765006);
    Launcher.Outcome bad =
        Launcher.run(arguments("fit", table(rows.replace(",,", ",later,")), options));
    assertThat(bad.status(), is(3));
    assertThat(bad.err(), containsString("95.2% of the lives were rejected"));
  }

  @Test
  void aLastingFallOfTheAgeIsAReplacement() throws IOException {
    Results seals = life("planned-replacement/seals.csv", PUMPS + COSTS);

    assertFit(seals, 70, 5185.48, 3.29949);
    assertSpares(seals, 30, 1.54);
    assertSpares(fit("--input=" + seals.folder().resolve("lives.csv"), "--form=2p"), 30, 1.54);
    life("planned-replacement/tiny.csv", PUMPS)
        .assertHolds(
            "lives",
            List.of(
                Results.row("age,failed,since", 4000, false, "2024-01-01T00:00:00Z"),
                Results.row("age,failed,since", 400, true, "2024-06-02T00:00:00Z")));
  }

  @Test
  void repairedPumpsRunOnAndTheWarningNamesTheRemedy() throws IOException {
    Results renewed = life("repairs/pumps.csv", PUMPS + " --afterFailure=renew --horizon=720");
    Launcher.Outcome stopped =
        Launcher.startJob(
                "direct", folder.resolve("stopped"), arguments("life", "repairs/pumps.csv", PUMPS))
            .outcome();

    assertFit(renewed, 88, 6153.5, 2.44622);
    assertSpares(renewed, 20, 2.52);
    assertThat(stopped.err(), containsString("--afterFailure=renew"));
    assertThat(
        stopped.out().strip(),
        startsWith("Lives: 20 failed, 0 replaced, 0 retired, 0 still running."));
  }

  @Test
  void aMarkThatStaysOnAndRareReadingsAreWarnedOf() throws IOException {
    assertThat(
        notes(
            life(
                table("pump,at,hours,broke\na,2024-01-01,90,1\na,2024-01-02,91,1\n"),
                PUMPS + " --afterFailure=renew")),
        containsString("1 failure came in the very next reading"));
    assertThat(
        notes(
            Launcher.job(
                "direct",
                folder,
                arguments("stats", "repairs/pumps.csv", PUMPS + " --window=all"))),
        containsString("the rates are too high"));
  }

  @Test
  void retiredUnitsAreNotRunning() throws IOException {
    String options = "--age=years --failure=failed --asset=unit --form=2p";

    assertThat(
        fit("retired-units/cards.csv", options + " --retired=removed").table("watchlist"),
        hasSize(36));
    assertThat(notes(fit("retired-units/cards.csv", options)), containsString("--retired=removed"));
  }

  @Test
  void stackedRunsAreToldApart() throws IOException {
    Results results = life("stacked-runs/cells.csv", "--age=cycle --runToFailure");

    assertThat(results.table("lives"), hasSize(10));
    assertThat(notes(results), containsString("the age restarts 9 times"));
  }

  @Test
  void survivalIsEvidence() throws IOException {
    Results fleet = life("stale-steep-fit/fleet.csv", PUMPS);
    double watched = Double.parseDouble(fleet.where("watchlist", "asset", "P59").get(0).get("rul"));
    List<Double> trueShares =
        life("stale-steep-fit/hundred-plain-fleets.csv", PUMPS + " --cohort=site --forecasts=false")
            .table("alerts")
            .stream()
            .map(
                alert ->
                    new Weibull(10_000, 1.5, 0)
                        .failureProbability(
                            Double.parseDouble(alert.get("message").split("[ ,]")[2])))
            .toList();

    assertThat(fleet.table("alerts"), is(empty()));
    assertThat(
        Double.valueOf(
            fleet.where("forecasts", "asset", "P59", "position", "104").get(0).get("rul")),
        closeTo(watched, 0.05 * watched));
    assertThat(Collections.min(trueShares), greaterThan(0.35));
  }

  @Test
  void replacingNeedsEvidence() throws IOException {
    Results one = fit("too-few-failures/one.csv", "--form=2p" + COSTS);

    assertThat(one.table("policy"), is(empty()));
    assertThat(one.table("watchlist"), is(empty()));
    assertThat(one.table("survival").get(0).get("fitted"), is(not("")));
    assertThat(fit("too-few-failures/one.csv", "--shape=3" + COSTS).table("watchlist"), hasSize(2));
    assertThat(
        fit("too-few-failures/constant-hazard.csv", "--form=2p" + COSTS)
            .where("policy", "advice", "replace")
            .size(),
        lessThanOrEqualTo(20));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "100 200 300 400 900|--form=2p --failureCost=50|no evidence for replacing|the shape is not above 1",
        "100 200 300 400 500|--shape=3 --failureCost=1.15|no evidence for replacing|beyond the highest one seen, 500",
        "10 10 10 10 10 10 10 10 10 900|--shape=1.2 --failureCost=3.5|run to failure|under 1%"
      })
  void theAdviceSaysWhatIsMissing(String ages, String options, String advice, String note)
      throws IOException {
    assertThat(
        fit(table("age\n" + ages.replace(' ', '\n')), options + " --plannedCost=1").table("policy"),
        contains(
            allOf(
                hasEntry("advice", advice),
                hasEntry("age", ""),
                hasEntry(is("note"), containsString(note)))));
  }

  @Tag("soak")
  @ParameterizedTest
  @CsvSource({
    "hour-counter/wrap.csv, , " + DISKS, "hour-counter/spike.csv, , " + DISKS,
    "planned-replacement/tiny.csv, " + PUMPS + ", --form=best",
        "planned-replacement/seals.csv, " + PUMPS + "," + COSTS,
    "repairs/pumps.csv, " + PUMPS + ", --afterFailure=renew",
        "stacked-runs/cells.csv, --age=cycle --runToFailure, --refitEvery=1m",
    "stale-steep-fit/fleet.csv, " + PUMPS + ", --form=best",
        "stale-steep-fit/hundred-plain-fleets.csv, " + PUMPS + " --cohort=site, --forecasts=false"
  })
  void everyRunnerAndKafkaGiveTheSameRows(String file, String roles, String options)
      throws IOException {
    String all = roles == null ? options : roles + " " + options;
    Results direct = life(file, all);
    String topic =
        broker.replay(arguments("", file, "")[1], roles == null ? new String[0] : roles.split(" "));
    for (String runner : List.of("spark", "flink")) {
      Launcher.job(runner, folder, arguments("life", file, all)).assertEquals(direct, false);
      Launcher.job(
              runner,
              folder,
              arguments(
                  "life",
                  topic,
                  all.replace("--runToFailure", "--goneAfter=100000d") + " --stopAtEnd"))
          .assertEquals(direct, false);
    }
  }
}
