package dev.wearline.conformance;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What could feign a result is said, and stays with a saved model. */
class FitDoubtsTest {
  @TempDir static Path folder;

  private static Results fit(String rows, String options) throws IOException {
    return Fits.of(folder, Fits.table(folder, rows), options);
  }

  @Test
  void agesInWholeYears() throws IOException {
    Results results =
        fit("age,count 1,14 2,11 3,9 4,6 5,5 6,4 8,3 11,2", "--plannedCost=1 --failureCost=10");

    assertThat(results.notes(), containsString("rounded to steps of 1"));
    assertThat(results.table("policy").get(0).get("note"), containsString("is poor"));
  }

  @Test
  void modesSpeltAlikeAndCohortsWithFewFailures() throws IOException {
    Results results = fit("age,cohort,why 5,a,Leak 7,a,leak 9,b,leak", "--mode=why");

    assertThat(results.notes(), containsString("'Leak' and 'leak' are fitted apart"));
    assertThat(results.table("comparisons").get(0).get("note"), containsString("p is rough"));
  }

  /** Each watch ends at its second repair, and the first ones are spread evenly before that. */
  @Test
  void watchesThatEndAtARepair() throws IOException {
    Results results =
        fit(
            "id,time "
                + IntStream.range(0, 20)
                    .mapToObj(i -> "m%d,%d m%1$d,101".formatted(i, 3 + 5 * i))
                    .collect(Collectors.joining(" ")),
            "--asset=id --age=time --plannedCost=1 --failureCost=2 --afterFailure=continue");

    assertThat(results.table("policy").get(0).get("note"), containsString("shows no worsening"));
    assertThat(results.table("policy").get(0).get("advice"), is("no evidence for replacing"));
  }

  @Test
  void aSavedModelRepeatsItsConditionAndItsDoubts() throws IOException {
    Path model = folder.resolve("cool.json");
    fit(
        "age,heat 90,120 130,120 170,120 30,150 45,150 70,150",
        "--covariates=heat --at=heat=90 --model=" + model);

    assertThat(
        Launcher.job(
                "direct",
                folder,
                "predict",
                "--model=" + model,
                "--input=" + Fits.table(folder, "id,age a,100"),
                "--asset=id")
            .notes(),
        allOf(containsString("holds only for heat=90"), containsString("outside the data")));
  }
}
