package dev.wearline.conformance;

import static dev.wearline.conformance.OverviewTest.answers;
import static dev.wearline.conformance.OverviewTest.ranked;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What a fleet file's run says of a list or a track record that could mislead. */
class CaveatsTest extends WithLogs {
  @Test
  void aModelThatIsScoredOnItsTrainingDataIsWarnedOf() throws IOException {
    Path model = folder.resolve("engines.json");
    Path others = folder.resolve("other engines");
    Launcher.run("train", "--task=rul", "--input=testdata/engines", "--model=" + model).succeeded();
    // Only the first of these fails as its namesake does, which could be chance.
    Launcher.run("generate", "--kind=engines", "--assets=30", "--inService", "--output=" + others)
        .succeeded();
    String fleet = "readings: {input: '%s'}\nanalyses: {predict: {model: '%s'}}";

    Results own = run("direct", fleet.formatted(Launcher.HOME.resolve("testdata/engines"), model));
    Results unseen = run("direct", fleet.formatted(others, model));

    assertThat(own.of("fleet").notes(), containsString("on data that it was trained on"));
    assertThat(
        own.of("fleet").where("assets", "state", "FAILED"), is(own.of("fleet").table("assets")));
    assertThat(unseen.of("fleet").notes(), not(containsString("trained on")));
    List<Double> left =
        ranked(unseen.of("fleet").table("assets")).stream()
            .filter(row -> !row.get("state").equals("FAILED"))
            .map(row -> Double.valueOf(row.get("rul")))
            .toList();
    assertThat(left, is(left.stream().sorted().toList()));
    assertThat(answers(unseen).get(0), allOf(containsString("ACT"), containsString("driven by")));
  }

  /** All of twelve pumps jump on every twentieth day and on the last. Every third fails in time. */
  @Test
  void alertsThatComeToAllAlikeAreWarnedOf() throws IOException {
    List<String> rows = new ArrayList<>(List.of("pump,at,heat,broke"));
    for (int pump = 0; pump < 12; pump++) {
      for (int day = 1; day <= (pump % 3 == 0 ? 170 : 200); day++) {
        rows.add(
            "p%d,%s,%s,%d"
                .formatted(
                    pump,
                    LocalDate.of(2024, 1, 1).plusDays(day),
                    day % 20 == 0 ? 10 * day : 20 + day % 3 * 0.1,
                    pump % 3 == 0 && day == 170 ? 1 : 0));
      }
    }

    Results run =
        run(
            "direct",
            "readings: {input: '%s', asset: pump, time: at, failure: broke}\nanalyses: {anomalies: {}}"
                .formatted(table(rows)));

    assertThat(
        run.of("fleet").notes(),
        allOf(
            containsString("8 of 8 running machines are in ACT at once"),
            containsString("at random times would warn of about 3 of the 4 failures")));
  }

  @Test
  void withoutTimesARiskNamesItsHorizonAndNothingNamesAClock() throws IOException {
    Path engines = folder.resolve("in service");
    Launcher.run("generate", "--kind=engines", "--assets=60", "--inService", "--output=" + engines)
        .succeeded();
    List<String> rows = new ArrayList<>(List.of("unit,cycle,broke"));
    for (int unit = 0; unit < 20; unit++) {
      for (int cycle = 1; cycle <= 20 + unit; cycle++) {
        rows.add(unit + "," + cycle + "," + (cycle == 20 + unit && unit > 4 ? 1 : 0));
      }
    }

    Results set =
        run(
            "direct",
            "readings: {input: '%s'}\nanalyses: {life: {horizon: 5}, health: {learnFor: 70}}"
                .formatted(engines));
    Results unset =
        run(
            "direct",
            "readings: {input: '%s', asset: unit, age: cycle, failure: broke}\nanalyses: {life: {}, stats: {}}"
                .formatted(table(rows)));

    assertThat(answers(set), hasItem(containsString("% in 5 cycles")));
    assertThat(set.of("fleet").notes(), not(containsString("no horizon")));
    assertThat(
        set.of("health").table("alerts").toString(),
        allOf(containsString("also odd"), not(containsString("since"))));
    assertThat(unset.of("fleet").notes(), containsString("life has no horizon"));
    assertThat(unset.of("stats").notes(), containsString("afr means nothing"));
  }

  @Test
  void withTimesOneSharedFailureShowsThatAModelHasSeenTheData() throws IOException {
    Path model = folder.resolve("heat.json");
    Path first = write(".csv", hotFailures(1));
    String roles = "asset: pump, time: at, failure: broke";
    Launcher.run(
            "train",
            "--task=rul",
            "--input=" + first,
            "--asset=pump",
            "--time=at",
            "--failure=broke",
            "--model=" + model)
        .succeeded();

    Results run =
        run(
            "direct",
            "readings: {input: '%s', %s}\nanalyses: {predict: {model: '%s'}}"
                .formatted(write(".csv", hotFailures(20)), roles, model));

    assertThat(run.of("fleet").notes(), containsString("on data that it was trained on"));
  }

  /** Twenty pumps from this number on, which each run hot on their ninth day and fail. */
  private static String hotFailures(int firstPump) {
    StringBuilder text = new StringBuilder("pump,at,heat,broke\n");
    for (int pump = firstPump; pump < firstPump + 20; pump++) {
      for (int day = 1; day <= 9; day++) {
        text.append("p%d,2024-01-0%d,%d,%d\n".formatted(pump, day, 50 + day + pump % 3, day / 9));
      }
    }
    return text.toString();
  }
}
