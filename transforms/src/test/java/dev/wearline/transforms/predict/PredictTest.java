package dev.wearline.transforms.predict;

import static dev.wearline.transforms.Pipelines.lines;

import dev.wearline.models.learning.LogisticModel;
import dev.wearline.models.learning.Model;
import dev.wearline.models.learning.Training;
import dev.wearline.models.learning.WeibullModel;
import dev.wearline.transforms.Pipelines;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.reading.ReadingSchema;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.RowBlock;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.beam.sdk.testing.PAssert;
import org.apache.beam.sdk.testing.TestPipeline;
import org.apache.beam.sdk.values.PCollection;
import org.junit.jupiter.api.Test;

class PredictTest {
  private static final ReadingSchema SCHEMA = new ReadingSchema(List.of("Heat", "km"), true, false);
  private static final Training TRAINING = new Training(Map.of(), "", Map.of(), List.of());

  private final TestPipeline pipeline = Pipelines.create();

  private PCollection<RowBlock> run(Model model, double[] ages, double... heat) {
    List<Reading> readings =
        IntStream.range(0, ages.length)
            .mapToObj(
                i ->
                    Reading.builder(SCHEMA, "a", Pipelines.day(i))
                        .age(ages[i])
                        .measure(0, heat[i])
                        .build())
            .toList();
    return Pipelines.feed(pipeline, readings).apply("Predict", Predict.with(model));
  }

  @Test
  void anAssetThatHoversAtTheThresholdRaisesOneAlert() {
    Model model =
        new LogisticModel(
            0, List.of(new LogisticModel.Feature("heat", 1, List.of(), 0, false, 0)), TRAINING);
    PCollection<RowBlock> rows = run(model, new double[6], 1, -0.1, 1, -3, 2, Double.NaN);
    PAssert.that(lines(rows, PredictionTables.FAILURE, "position", "predicted"))
        .containsInAnyOrder("0 true", "1 false", "2 true", "3 false", "4 true", "5 -");
    PAssert.that(lines(rows, Alerts.TABLE, "position", "message"))
        .containsInAnyOrder(
            "0 The probability of failure is 73.1%, driven by heat (high)",
            "4 The probability of failure is 88.1%, driven by heat (high)");
    pipeline.run();
  }

  @Test
  void aWeibullModelWarnsOnceInEachLife() {
    Model model =
        new WeibullModel(
            new TreeMap<>(
                Map.of(
                    "all",
                    new WeibullModel.Cohort("3p", 87.18045, 1.959206, 124.3717, true, 30, 80, 0))),
            TRAINING);
    PCollection<RowBlock> rows = run(model, new double[] {203, 300, 300, 1, 1, 300}, new double[6]);
    PAssert.that(lines(rows, PredictionTables.REMAINING_LIFE, "age", "rul"))
        .containsInAnyOrder(
            "203 36.0578", "300 20.5951", "300 20.5951", "1 200.667", "1 200.667", "300 20.5951");
    PAssert.that(lines(rows, Alerts.TABLE, "position")).containsInAnyOrder("1", "5");
    pipeline.run();
  }
}
