package dev.wearline.conformance;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Generated plants, whose truth is known. */
class PlantTest extends WithLogs {
  @ParameterizedTest
  @CsvSource({"flink, true", "spark, false"})
  void aPlantGivesTheSameRowsFromATopicAsFromItsFiles(String runner, boolean eventsToo)
      throws Exception {
    Path plant = folder.resolve("plant for " + runner);
    Launcher.run("generate", "--kind=plant", "--every=10d", "--output=" + plant).succeeded();
    Path file = plant.resolve("_fleet.yaml");
    Results files = Launcher.job("direct", folder, "run", file.toString());
    String readings =
        broker.replay(
            "--input=" + plant.resolve("readings.csv"), "--time=time", "--tag=tag", "--batch=7");
    Files.writeString(
        file,
        Files.readString(file)
            .replace("readings.csv", "'" + readings.substring("--input=".length()) + "'")
            .replace(
                "orders.csv",
                eventsToo
                    ? topicOf(Files.readAllLines(plant.resolve("orders.csv")))
                    : "orders.csv"));

    Results live =
        Launcher.job(runner, folder, "run", file.toString(), "--stopAtEnd", "--readers=2");
    live.of("health").assertEquals(files.of("health"), false);
    assertSameRows(live, files, false);
    int failures =
        new ObjectMapper().readTree(plant.resolve("_truth.json").toFile()).get("failures").asInt();
    assertThat(files.of("life").where("lives", "failed", "1"), hasSize(failures));
    assertThat(
        files.of("stats").where("failed_assets", "window", "all", "group", "Site 1"),
        hasSize(failures));
    assertThat(files.of("life").table("alerts"), is(not(empty())));
    assertThat(files.of("life").table("backtest"), is(not(empty())));
  }

  @Test
  void aLiveJobMayStartWhenOnlyTheTagOfTheAgeHasCome() throws Exception {
    String header = "time,tag,value";
    List<String> first = List.of(header, "2024-01-01T00:00,hours,5");
    String topic = topicOf(1, first);
    String fleet =
        """
        readings: {input: '%s', time: time, tag: tag, value: value, age: hours}
        analyses: {health: {maxDelay: 1s}, anomalies: {maxDelay: 1s}}
        """;
    Results live = new Results(folder.resolve("only the age"));

    try (Launcher.Running job =
        Launcher.startJob(
            "direct", live.folder(), "run", write(".yaml", fleet.formatted(topic)).toString())) {
      job.await("the roles", () -> job.printed().contains("Roles"));
      sendRows(topic, header, List.of("2024-01-01T01:00,heat,50", "2024-01-01T02:00,heat,51"));
      job.await("a score", () -> !live.of("anomalies").soFar("flags").isEmpty());
      job.await("a state", () -> !live.of("health").soFar("health").isEmpty());
    }

    assertThat(
        run("direct", fleet.formatted(table(first)).replace("maxDelay: 1s", ""))
            .of("anomalies")
            .notes(),
        containsString("nothing is scored"));
  }

  /** The demo's script adds to the generated fleet file, so it must keep up with it. */
  @Test
  void theDemoPrintsItsListAndWritesItsReport() throws Exception {
    ProcessBuilder demo = new ProcessBuilder(Launcher.HOME.resolve("bin/demo").toString());

    assertThat(
        Launcher.start(demo).outcome().succeeded().out(),
        allOf(containsString(" ACT "), containsString("out/demo/report.html")));
  }

  /**
   * Each site and model is a plant of its own. By the clock, lives have their true ages only if no
   * pump stands still.
   */
  @ParameterizedTest
  @CsvSource({"0.2, true", "0, false"})
  void theBoundsHoldTheTruthOfTwoHundredPlants(double offShare, boolean byHours)
      throws IOException {
    Path plant = folder.resolve("plants " + offShare);
    Launcher.run(
            "generate",
            "--kind=plant",
            "--assets=4000",
            "--days=1500",
            "--every=500d",
            "--offShare=" + offShare,
            "--output=" + plant)
        .succeeded();
    Path file = plant.resolve("_fleet.yaml");
    String fleet =
        Files.readString(file)
            .replace("cohort: model", "cohort: 'site,model'")
            .replaceAll("  (stats|health).*\n", "")
            .replace("horizon: 720", "refitEvery: 1000d, forecasts: false");
    Files.writeString(file, byHours ? fleet : fleet.replaceFirst("readings: .*\n", ""));
    JsonNode truth =
        new ObjectMapper().readTree(plant.resolve("_truth.json").toFile()).get("lives");

    List<Map<String, String>> fits =
        Launcher.job("direct", folder, "run", file.toString())
            .of("life")
            .where("fits", "final", "1");

    assertThat(fits, hasSize(200 * 3));
    for (String parameter : List.of("scale", "shape")) {
      double held =
          fits.stream()
                  .filter(
                      fit -> {
                        double real =
                            truth
                                .get(fit.get("cohort").replaceFirst("[^/]*/", ""))
                                .get(parameter)
                                .asDouble();
                        return Double.parseDouble(fit.get(parameter + "_low")) <= real
                            && real <= Double.parseDouble(fit.get(parameter + "_high"));
                      })
                  .count()
              / 600.0;
      System.out.printf(
          "The bounds on the %s hold in %.3f of the fits (by hours: %s)%n",
          parameter, held, byHours);
      assertThat(parameter, held, closeTo(0.95, 0.03));
    }
  }
}
