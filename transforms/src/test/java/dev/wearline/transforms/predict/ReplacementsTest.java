package dev.wearline.transforms.predict;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.hasItems;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.wearline.models.learning.RemainingLifeModel;
import dev.wearline.transforms.Pipelines;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.reading.ReadingSchema;
import dev.wearline.transforms.reading.SmallFleet;
import dev.wearline.transforms.table.Alerts;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.beam.sdk.testing.PAssert;
import org.apache.beam.sdk.testing.TestPipeline;
import org.junit.jupiter.api.Test;

/** Training, prediction and requests tell a new part from a glitch by the rule of {@code life}. */
class ReplacementsTest {
  private static final ReadingSchema SCHEMA = new ReadingSchema(List.of("heat"), true, false);
  private static final RemainingLifeModel MODEL = (RemainingLifeModel) SmallFleet.heatModel();

  private static List<Reading> readings(String asset, double... ages) {
    return IntStream.range(0, ages.length)
        .mapToObj(
            i ->
                Reading.builder(SCHEMA, asset, Pipelines.day(i))
                    .age(ages[i])
                    .measure(0, ages[i])
                    .build())
        .toList();
  }

  private record Request(double age) implements RequestFields {
    @Override
    public boolean has(String name) {
      return true;
    }

    @Override
    public double number(String name, boolean mayBeNull) {
      return age;
    }

    @Override
    public String category(String name, boolean mayBeNull) {
      return "";
    }

    @Override
    public RuntimeException refusal(String reason) {
      return new IllegalArgumentException(reason);
    }
  }

  private static Object served(double... ages) {
    return new RemainingLifeKind()
        .answer(MODEL, DoubleStream.of(ages).mapToObj(Request::new).toList())
        .get("rul");
  }

  @Test
  void trainingStartsALifeAtTheFirstOfTwoLowAges() {
    Map<Integer, List<Double>> ages = new TreeMap<>();
    SmallFleet.learn(
        readings("a", 10, 11, 0, 13, 1, 2),
        false,
        fleet -> {
          fleet.replay(
              "",
              row -> ages.computeIfAbsent(row.life(), life -> new ArrayList<>()).add(row.age()));
          return ages;
        });
    assertThat(ages.values(), contains(List.of(10.0, 11.0, 13.0), List.of(1.0, 2.0)));
  }

  @Test
  void aRequestIsAnsweredForItsLastLife() {
    assertThat(served(10, 11, 12, 1, 2), is(served(1, 2)));
    assertThat(served(10, 11, 0, 13), is(served(10, 11, 13)));
    assertThat(
        assertThrows(IllegalArgumentException.class, () -> served(13, 12, 11)).getMessage(),
        containsString("oldest reading first"));
  }

  @Test
  void predictionAgreesWithRequests() {
    TestPipeline pipeline = Pipelines.create();
    List<Reading> both =
        Stream.concat(
                readings("new", 10, 11, 1, 2).stream(), readings("glitch", 10, 11, 0, 13).stream())
            .toList();
    List<String> last =
        List.of(
            "new 3 " + Alerts.readable((Double) served(1, 2)),
            "glitch 3 " + Alerts.readable((Double) served(10, 11, 13)));

    PAssert.that(
            Pipelines.lines(
                Pipelines.feed(pipeline, both).apply("Predict", Predict.with(MODEL)),
                PredictionTables.REMAINING_LIFE,
                "asset",
                "position",
                "rul"))
        .satisfies(
            rows -> {
              assertThat(rows, hasItems(last.get(0), last.get(1)));
              return null;
            });
    pipeline.run();
  }
}
