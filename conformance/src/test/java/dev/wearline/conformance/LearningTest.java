package dev.wearline.conformance;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.both;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wearline.models.learning.LogisticModel;
import dev.wearline.transforms.predict.ModelFiles;
import dev.wearline.transforms.storage.Location;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Training, and the same predictions from files, from Kafka and over HTTP. */
class LearningTest extends WithBroker {
  private static Path train(String name, String... options) throws IOException {
    Path model = folder.resolve("models").resolve(name + ".json");
    Launcher.run(
            Stream.concat(Stream.of("train", "--model=" + model), Stream.of(options))
                .toArray(String[]::new))
        .succeeded();
    return model;
  }

  @Test
  void ai4iGivesTheReferenceCoefficients() throws IOException {
    LogisticModel model =
        (LogisticModel)
            ModelFiles.read(
                Location.of(
                    train(
                            "ai4i",
                            "--task=failure",
                            RealData.input("labelled/ai4i2020.csv"),
                            "--label=Machine_failure",
                            "--l2=0",
                            "--features=air temperature k,Process temperature [K],Rotational speed [rpm],Torque [Nm],Tool wear [min]")
                        .toString()));
    assertThat(model.intercept(), closeTo(-36.685424, 1e-5));
    assertThat(
        model.features().stream().map(LogisticModel.Feature::coefficient).toList(),
        contains(
            closeTo(0.77240041, 1e-7),
            closeTo(-0.74305109, 1e-7),
            closeTo(0.011532893, 1e-8),
            closeTo(0.28087184, 1e-7),
            closeTo(0.013353898, 1e-8)));
    assertThat(
        model.training().figures().get("training_log_likelihood"), closeTo(-961.44721, 1e-4));
  }

  @Test
  void allTwelveBrakePadsAreRight() throws Exception {
    String pads = RealData.input("labelled/brakedata.csv");
    Path model = train("pads", "--task=failure", pads, "--label=worn", "--features=km,heat");
    assertThat(
        Launcher.job("direct", folder, "predict", "--model=" + model, pads)
            .table("predictions")
            .stream()
            .filter(row -> row.get("predicted").equals(row.get("label")))
            .count(),
        is(12L));
    try (Served served = new Served("--models=" + model.getParent())) {
      assertThat(
          served
              .predict("pads", "[{\"km\":20000,\"heat\":240},{\"km\":5000,\"heat\":98}]")
              .findValuesAsText("predicted"),
          contains("1", "0"));
    }
  }

  @Test
  void remainingLifeIsTheSameOnEveryPath() throws Exception {
    String engines = "--input=" + Launcher.HOME.resolve("testdata/engines");
    Path model = train("engines", "--task=rul", engines);
    assertThat(Files.mismatch(model, train("again", "--task=rul", engines)), is(-1L));
    Results files = Launcher.job("direct", folder, "predict", "--model=" + model, engines);
    assertThat(files.table("alerts"), hasSize(12));
    assertThat(files.table("alerts").get(0).get("message"), containsString("driven by s"));
    Launcher.job("spark", folder, "predict", "--model=" + model, engines)
        .assertEquals(files, false);
    Launcher.job(
            "flink",
            folder,
            "predict",
            "--model=" + model,
            broker.replay(engines),
            "--stopAtEnd",
            "--output=" + broker.address("rul"))
        .assertEquals(files, false);
    Launcher.run(
            "export", "--input=" + broker.address("rul"), "--output=" + folder.resolve("exported"))
        .succeeded();
    new Results(folder.resolve("exported")).assertEquals(files, false);
    String history =
        Results.read(Launcher.HOME.resolve("testdata/engines/engines.csv")).stream()
            .limit(110)
            .map(
                row ->
                    row.entrySet().stream()
                        .map(cell -> "\"" + cell.getKey() + "\":" + cell.getValue())
                        .collect(Collectors.joining(",", "{", "}")))
            .collect(Collectors.joining(",", "[", "]"));
    try (Served served =
        new Served(
            "--models=" + model.getParent(),
            "--results=" + broker.address("rul"),
            "--state=" + folder.resolve("state"))) {
      JsonNode answer = served.predict("engines", history);
      for (String column : List.of("age", "rul", "rul_low", "rul_high")) {
        assertThat(
            answer.get(column).asDouble(),
            is(Double.valueOf(files.table("predictions").get(109).get(column))));
      }
      served.running.await(
          "the topics", () -> served.json("/api/view", null).at("/runs/0/forecasts").size() == 12);
      assertThat(served.json("/api/view", null).at("/runs/0/alerts").size(), is(12));
    }
  }

  @Test
  void categoriesGapsAndBadRowsAreAccountedFor() throws IOException {
    Path model = train("brakes", "--task=failure", "--input=testdata/brakes.csv", "--label=worn");
    String pads =
        "--input="
            + Files.writeString(
                folder.resolve("pads.csv"),
                "AXLE;Heat;KM\nfront;170,5;15000\nrear;170,5;15000\nspare;170,5;15000\nrear;NA;15000\nrear;hot;1\ncut\n");
    Results files =
        Launcher.job("direct", folder, "predict", "--model=" + model, pads, "--maxRejects=1");
    List<Double> chances =
        files.table("predictions").stream()
            .map(row -> Double.valueOf(row.get("probability")))
            .toList();
    assertThat(chances.get(2), both(lessThan(chances.get(0))).and(greaterThan(chances.get(1))));
    assertThat(
        List.of(
            chances.size(),
            files.summary().get("rows_rejected").asInt(),
            files.summary().get("rows_with_unknown_categories").asInt()),
        contains(5, 1, 1));
    assertThat(files.notes(), containsString("an average one (in axle)"));
    assertThat(files.where("quality", "text", "hot"), hasSize(1));
    Launcher.job(
            "direct",
            folder,
            "predict",
            "--model=" + model,
            broker.replay(pads),
            "--stopAtEnd",
            "--maxRejects=1")
        .assertEquals(files, false);
    Launcher.Outcome lacking =
        Launcher.run(
            "predict",
            "--model=" + model,
            "--input=testdata/bearings.csv",
            "--output=" + folder.resolve("none"));
    assertThat(lacking.err(), containsString("the model needs"));
    assertThat(lacking.status(), is(2));
  }
}
