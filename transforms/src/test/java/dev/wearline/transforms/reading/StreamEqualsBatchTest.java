package dev.wearline.transforms.reading;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.startsWith;

import dev.wearline.models.anomaly.DetectorKind;
import dev.wearline.models.statistics.Quantiles;
import dev.wearline.transforms.Pipelines;
import dev.wearline.transforms.anomaly.AnomalyTables;
import dev.wearline.transforms.anomaly.FlagAnomalies;
import dev.wearline.transforms.life.AfterFailure;
import dev.wearline.transforms.life.ForecastLives;
import dev.wearline.transforms.life.LifeTables;
import dev.wearline.transforms.order.Batch;
import dev.wearline.transforms.order.Feed;
import dev.wearline.transforms.predict.Predict;
import dev.wearline.transforms.predict.PredictionTables;
import dev.wearline.transforms.stats.StatsTables;
import dev.wearline.transforms.stats.SummarizeFleet;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.RowBlock;
import dev.wearline.transforms.table.Table;
import dev.wearline.transforms.time.Micros;
import dev.wearline.transforms.trend.FollowTrends;
import dev.wearline.transforms.trend.TrendTables;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.testing.PAssert;
import org.apache.beam.sdk.testing.TestPipeline;
import org.apache.beam.sdk.testing.TestStream;
import org.apache.beam.sdk.transforms.FlatMapElements;
import org.apache.beam.sdk.transforms.Flatten;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionList;
import org.apache.beam.sdk.values.TypeDescriptors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each analysis gives a stream the rows that it gives a batch, however batches are delivered. */
class StreamEqualsBatchTest {

  static Stream<Arguments> analyses() {
    return Stream.of(
        Arguments.of(SummarizeFleet.over(List.of("1d", "30h/12h", "all")), StatsTables.ALL),
        Arguments.of(
            SummarizeFleet.over(List.of("2d")).withQuantiles(Quantiles.Method.SKETCH),
            StatsTables.ALL),
        Arguments.of(
            SummarizeFleet.over(List.of("6h", "all")).withForgetAfter(Duration.ofHours(9)),
            StatsTables.ALL),
        Arguments.of(
            ForecastLives.create().withForgetAfter(Duration.ofHours(9)), List.of(LifeTables.LIVES)),
        Arguments.of(
            ForecastLives.create().withMinFailures(2).withBacktestAges(List.of(14.0, 17.0)),
            ForecastLives.create().tables()),
        Arguments.of(
            ForecastLives.create().withAfterFailure(AfterFailure.RENEW).withMinFailures(2),
            List.of(LifeTables.LIVES, LifeTables.FITS)),
        Arguments.of(
            Predict.with(SmallFleet.heatModel()).withWarnBelow(8),
            List.of(PredictionTables.REMAINING_LIFE, Alerts.TABLE)),
        Arguments.of(
            FollowTrends.to(Map.of("heat", 18.0)).withHalfLife(9).withWarnBelow(4),
            List.of(TrendTables.TRENDS, Alerts.TABLE)),
        Arguments.of(
            FlagAnomalies.using(DetectorKind.GROWTH.defaults()),
            List.of(AnomalyTables.FLAGS, Alerts.TABLE)),
        Arguments.of(
            FlagAnomalies.using(DetectorKind.SPIKE.defaults()),
            List.of(AnomalyTables.FLAGS, AnomalyTables.METRICS, Alerts.TABLE)));
  }

  private static Feed<ReadingBlock> stream(Pipeline pipeline, List<Batch> batches) {
    TestStream.Builder<Batch> stream = TestStream.create(Batch.CODER);
    for (int i = 0; i < batches.size(); i += 16) {
      List<Batch> some = batches.subList(i, Math.min(batches.size(), i + 16));
      stream = stream.addElements(some.get(0), some.stream().skip(1).toArray(Batch[]::new));
    }
    return SmallFleet.feed(pipeline.apply(stream.advanceWatermarkToInfinity()));
  }

  private static PCollection<String> tagged(String tag, PCollection<RowBlock> blocks) {
    return blocks.apply(
        "Tag " + tag,
        FlatMapElements.into(TypeDescriptors.strings())
            .via(
                block ->
                    block.table().equals(Counts.TABLE)
                        ? List.<String>of()
                        : block.rows().stream().map(row -> tag + row).toList()));
  }

  @ParameterizedTest
  @MethodSource("analyses")
  void theRowsAreIdentical(
      PTransform<Feed<ReadingBlock>, PCollection<RowBlock>> analysis, List<Table> tables) {
    Random random = new Random(21);
    List<Reading> readings = SmallFleet.readings(random);
    TestPipeline pipeline = Pipelines.create();
    PCollection<String> batch =
        tagged("B", Pipelines.feed(pipeline, readings).apply("Batch", analysis));
    PCollection<String> live =
        tagged(
            "S",
            stream(pipeline, SmallFleet.batches(readings, random, true)).apply("Stream", analysis));
    PAssert.that(PCollectionList.of(batch).and(live).apply(Flatten.pCollections()))
        .satisfies(
            rows -> {
              Map<Character, List<String>> sides =
                  Map.of('B', new ArrayList<>(), 'S', new ArrayList<>());
              rows.forEach(row -> sides.get(row.charAt(0)).add(row.substring(1)));
              sides.values().forEach(Collections::sort);
              tables.forEach(
                  table -> assertThat(sides.get('B'), hasItem(startsWith(table.name() + "["))));
              assertThat(sides.get('S'), is(sides.get('B')));
              return null;
            });
    pipeline.run();
  }

  @Test
  void aStreamWritesEachWindowOnceItsTimeIsComplete() {
    Random random = new Random(22);
    List<Reading> readings =
        SmallFleet.readings(random).stream()
            .filter(reading -> reading.clock() <= 3 * Micros.DAY && reading.cohort().equals("c0"))
            .toList();
    TestPipeline pipeline = Pipelines.create();
    PCollection<RowBlock> rows =
        stream(pipeline, SmallFleet.batches(readings, random, false))
            .apply("Stream", SummarizeFleet.over(List.of("1d")));
    PAssert.that(Pipelines.lines(rows, StatsTables.RATES, "ts"))
        .containsInAnyOrder("1970-01-01T00:00:00Z", "1970-01-02T00:00:00Z", "1970-01-03T00:00:00Z");
    pipeline.run();
  }
}
