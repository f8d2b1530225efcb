package dev.wearline.conformance;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import dev.wearline.models.life.Weibull;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Lives that one Weibull does not describe get the right model, or a word on what would give it.
 */
class ModelCasesTest {
  private static final String UNITS = "--age=hours --failure=failed";
  private static final String REPAIRS = "--asset=id --age=time --failure=status";
  private static final String CONTINUE = " --afterFailure=continue";

  @TempDir static Path folder;

  private static Results fit(String file, String options) throws IOException {
    return Fits.of(folder, RealData.path("cases/models/" + file), options);
  }

  private static Path table(String rows) throws IOException {
    return Fits.table(folder, rows);
  }

  private static String notes(Results results) throws IOException {
    return results.notes();
  }

  private static Map<String, String> used(Results results, String cohort) throws IOException {
    return results.where("fits", "cohort", cohort, "used", "1", "final", "1").get(0);
  }

  @Test
  void twoModesAreFittedApartAndDecidedTogether() throws IOException {
    String file = "competing-modes/units.csv";
    String costs = " --plannedCost=1 --failureCost=10";
    Results modes = fit(file, "--age=hours --mode=mode" + costs);
    Results pooled = fit(file, UNITS + costs);

    Fits.assertNear(used(modes, "all/surge"), "scale", 4766.670, "shape", 0.5403003);
    Fits.assertNear(used(modes, "all/wear"), "scale", 2941.095, "shape", 5.911667);
    assertThat(Fits.number(modes.table("policy").get(0), "age"), closeTo(2000, 5));
    assertThat(Fits.number(modes.table("policy").get(0), "saving"), closeTo(0.277, 0.0005));
    assertThat(Fits.number(modes.table("spares").get(0), "expected"), closeTo(8.3, 0.05));
    assertThat(
        notes(pooled), allOf(containsString("fits badly"), containsString("pass --mode=mode")));
    assertThat(pooled.table("policy").get(0).get("note"), containsString("is poor"));
    assertThat(pooled.table("spares").get(0).get("note"), containsString("is poor"));
    assertThat(
        notes(fit(file, UNITS + " --cohort=mode")),
        containsString("--mode=mode in place of --cohort"));
    assertThat(
        Fits.run(RealData.path("cases/models/" + file), "--age=hours --failure=mode").err(),
        containsString("--mode=mode in place of --failure"));
  }

  @Test
  void aModeThatACohortLacksSaysSoAndAFailureWithoutOneCounts() throws IOException {
    Results results =
        Fits.of(
            folder,
            table(
                "age,failed,cohort,why 5,1,a,leak 7,1,a,leak 9,1,a,leak 8,1,a, 4,1,b,crack 9,0,b,running"),
            "--mode=why");

    assertThat(
        results.where("fits", "cohort", "a/crack").get(0).get("note"), is("no fit: no failures"));
    Fits.assertNear(used(results, "a/unknown"), "scale", 29, "shape", 1);
    Fits.assertNear(used(results, "a"), "failures", 4);
    assertThat(results.where("fits", "mode", "running"), is(empty()));
  }

  @Test
  void aDefectiveShareDecidesAndTheReleasedFitStays() throws IOException {
    Results results = fit("defective-part/boards.csv", "--horizon=500");

    Fits.assertNear(
        used(results, "all"),
        "share",
        0.1,
        "scale",
        99.859,
        "shape",
        1.5350,
        "log_likelihood",
        -258.83);
    Fits.assertNear(results.where("fits", "chosen", "1").get(0), "log_likelihood", -274.61);
    assertThat(Fits.number(results.table("spares").get(0), "expected"), closeTo(0.0002, 0.00005));
    assertThat(notes(results), containsString("fits badly"));
  }

  @Test
  void lognormalLivesAreNamedAndChosen() throws IOException {
    assertThat(
        notes(fit("lognormal/lives.csv", "")), containsString("lognormal fits clearly better"));
    Fits.assertNear(
        used(fit("lognormal/lives.csv", "--distribution=best"), "all"),
        "scale",
        Math.exp(6.999959),
        "shape",
        1 / 0.989596,
        "log_likelihood",
        -504.5063,
        "b10",
        308.5057);
  }

  @Test
  void aTestWithoutFailuresBoundsTheScaleAndTheSpares() throws IOException {
    Results results = fit("no-failures/test.csv", "--shape=2 --horizon=150");

    Fits.assertNear(results.table("fits").get(0), "scale_low", 2451.234);
    Fits.assertNear(
        results.where("b_lives", "percent", "10.0").get(0),
        "low",
        2451.234 * Math.sqrt(-Math.log(0.9)));
    // Four horizons add 0.96 of the exposure so far under this shape, and only 0.4 at a constant
    // rate.
    Fits.assertNear(results.where("spares", "horizons", "4").get(0), "high", 4);
  }

  @Test
  void oneMachinesRepairsAreNoSeparateLives() throws IOException {
    String file = "one-machine-many-repairs/repairs.csv";
    Results results = fit(file, REPAIRS + CONTINUE + " --plannedCost=1 --failureCost=5");

    assertThat(notes(fit(file, REPAIRS)), containsString("pass --afterFailure=continue"));
    Fits.assertNear(used(results, "all"), "shape", 2.529039, "scale", 2605.768);
    assertThat(Fits.number(results.table("spares").get(0), "expected"), closeTo(8.18, 0.005));
    Fits.assertNear(
        results.table("policy").get(0), "age", 2605.768 * Math.pow(0.2 / 1.529039, 1 / 2.529039));
    assertThat(results.table("trend_tests").get(0).get("trend"), is("worsening"));
    assertThat(
        notes(
            Fits.of(
                folder,
                RealData.path("cases/history/repairs/gaps.csv"),
                "--age=age --failure=failure --asset=pump")),
        not(containsString("afterFailure")));
  }

  @Test
  void repairsComeInAnyOrderAndTheLastOneEndsAnOpenWatch() throws IOException {
    Results results =
        Fits.of(
            folder,
            table("id,time,status,n a,30,1,2 b,40,0,1 a,10,1,1 b,35,1,1"),
            REPAIRS + CONTINUE + " --count=n --shape=1");

    Fits.assertNear(used(results, "all"), "scale", 70.0 / 4);
    Results.assertSame(
        "repairs",
        results.table("repairs"),
        List.of(
            Results.row("age,at_risk,mcf", 10, 2, 0.5),
            Results.row("age,at_risk,mcf", 30, 2, 1.5),
            Results.row("age,at_risk,mcf", 35, 1, 2.5)));
    Fits.assertNear(results.table("spares").get(0), "running", 2);
    assertThat(notes(results), containsString("1 asset had no row for the end of the watch"));
    assertThat(
        notes(Fits.of(folder, table("id,time,status a,30,1 a,50,1 a,20,0"), REPAIRS + CONTINUE)),
        containsString("ages must count from new"));
  }

  @Test
  void lifeTakesAListOfRepairsAndACounterThatRunsOn() throws IOException {
    Results seats =
        Launcher.job(
            "direct",
            folder,
            ("life\n"
                    + RealData.input("life/textbook/valveseat.csv")
                    + (" " + REPAIRS + CONTINUE).replace(' ', '\n'))
                .split("\n"));
    Path pumps = RealData.path("cases/history/repairs/pumps.csv");
    Results live =
        Launcher.job(
            "direct",
            folder,
            "life",
            "--input=" + pumps,
            "--asset=pump",
            "--time=at",
            "--age=hours",
            "--failure=broke",
            CONTINUE.strip());
    Results once = Fits.of(folder, pumps, "--asset=pump --age=hours --failure=broke" + CONTINUE);

    Fits.assertNear(used(seats, "all"), "shape", 1.399579, "scale", 553.6430);
    Fits.assertNear(
        seats.where("repairs", "age", "653.0").get(0), "mcf", 1.542688, "se", 0.3116561);
    Fits.assertNear(
        used(live, "all"), "failures", 88, "shape", Fits.number(used(once, "all"), "shape"));
    Fits.assertNear(
        live.table("spares").get(0),
        "running",
        20,
        "expected",
        Fits.number(once.table("spares").get(0), "expected"));
  }

  @Test
  void anAcceleratedTestGivesTheLifeInUse() throws IOException {
    String roles = "--age=time --failure=status";
    Results results = fit("stress/alt.csv", roles + " --covariates=arrhenius(temp) --at=temp=90");

    Fits.assertNear(
        results.where("coefficients", "term", "arrhenius(temp)").get(0), "estimate", 0.6351695);
    Fits.assertNear(results.where("b_lives", "percent", "10.0").get(0), "age", 17306.27);
    // The running units are at 120 degrees, and not at the stated 90.
    Weibull hot =
        new Weibull(Math.exp(-9.894160 + 0.6351695 * 11604.518 / 393.15), 1 / 0.2861588, 0);
    Fits.assertNear(
        results.table("spares").get(0), "expected", 7 * hot.failureProbabilityWithin(5000, 500));
    Fits.assertNear(
        results.where("stress", "value", "120.0").get(0),
        "median",
        hot.quantile(0.5),
        "censored",
        7);
    Fits.assertNear(
        fit("stress/alt.csv", roles + " --cohort=temp").table("comparisons").get(0),
        "chi_square",
        40.39482,
        "df",
        2);
    assertThat(
        notes(fit("stress/alt.csv", roles + " --covariates=temp")),
        containsString("the mean of temp"));
  }

  @Test
  void gapsInSurvivalAreNamedOrFilled() throws IOException {
    assertThat(
        notes(fit("survival-gaps/late-entry.csv", "--age=t --entry=entry --failure=d")),
        containsString("the risk set emptied at age 2"));
    Fits.assertNear(
        fit("survival-gaps/intervals.csv", "--age=t --lastGood=lo --count=n")
            .where("survival", "age", "2.0")
            .get(0),
        "survival",
        0.83333);
  }

  @Test
  void aFractionalCountIsAWeightAndTheConfidenceSetsTheBounds() throws IOException {
    Results results =
        Fits.of(
            folder,
            table("age,failed,count 10,1,0.5 20,1,2.25 40,0,1.5"),
            "--distribution=exponential --confidence=0.8 --bLife=2.5");
    double age = -Math.log(0.975) * 110 / 2.75;

    Results.assertSame("b_lives", results.table("b_lives"), List.of(Results.row("percent", 2.5)));
    Fits.assertNear(
        results.table("b_lives").get(0),
        "age",
        age,
        "high",
        age * Math.exp(1.2815516 / Math.sqrt(2.75)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--mode=why --afterFailure=continue|does not go with --afterFailure=continue",
        "--mode=why --covariates=x|does not go with --mode",
        "--covariates=x --afterFailure=continue|does not go with --afterFailure=continue",
        "--distribution=lognormal --afterFailure=continue|fits the power-law process",
        "--distribution=lognormal --form=3p|only the distribution weibull",
        "--covariates=why|holds no numbers",
        "--covariates=log(x) --at=x=0|gives no value of log(x)",
        "--covariates=x --at=y=1|for the columns x",
        "--confidence=95|such as 0.9",
        "--bLife=100|under 100"
      })
  void optionsThatCannotHoldAreRefused(String options, String words) throws IOException {
    Launcher.Outcome outcome = Fits.run(table("age,x,why 5,1,a 6,2,b"), options);

    assertThat(outcome.err(), containsString(words));
    assertThat(outcome.status(), is(2));
  }

  @Test
  void thePageDrawsModesRepairsAndStress() throws Exception {
    Map<Results, List<String>> cards =
        Map.of(
            fit("competing-modes/units.csv", UNITS + " --mode=mode --distribution=lognormal"),
                List.of("Lognormal probability plot", "Mode wear"),
            fit("one-machine-many-repairs/repairs.csv", REPAIRS + CONTINUE),
                List.of("Mean cumulative function", "Seen"),
            fit(
                    "stress/alt.csv",
                    "--age=time --failure=status --covariates=arrhenius(temp) --at=temp=90"),
                List.of("Life against temp", "Stated condition"),
            fit("defective-part/boards.csv", ""),
                List.of("Weibull probability plot", "defective-weibull (in use)"));
    try (Browser browser = new Browser(folder)) {
      for (Map.Entry<Results, List<String>> card : cards.entrySet()) {
        Path report = Files.createTempFile(folder, "report", ".html");
        Launcher.run("report", "--input=" + card.getKey().folder(), "--output=" + report)
            .succeeded();
        browser.driver.get(report.toUri().toString());
        browser.open("Life");
        Object points =
            browser.driver.executeScript(
                "const canvas = [...document.querySelectorAll('.canvas')].find(c => c.ariaLabel.startsWith(arguments[0]));"
                    + "return Math.min(...echarts.getInstanceByDom(canvas).getOption().series.filter(s => s.name === arguments[1]).map(s => s.data.length));",
                card.getValue().toArray());
        assertThat(card.getValue().toString(), (Long) points, greaterThan(0L));
        browser.assertStayedQuietAndWithin(report.toUri().toString());
      }
    }
  }
}
