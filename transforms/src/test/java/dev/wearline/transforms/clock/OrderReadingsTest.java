package dev.wearline.transforms.clock;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;

import dev.wearline.models.anomaly.DetectorKind;
import dev.wearline.transforms.anomaly.AnomalyTables;
import dev.wearline.transforms.anomaly.FlagAnomalies;
import dev.wearline.transforms.order.StageOutput;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.reading.ReadingBlock;
import dev.wearline.transforms.stats.StatsTables;
import dev.wearline.transforms.stats.SummarizeFleet;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Rejects;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.RowBlock;
import dev.wearline.transforms.table.SelectRows;
import dev.wearline.transforms.table.Table;
import dev.wearline.transforms.table.ToBeamRows;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.testing.PAssert;
import org.apache.beam.sdk.testing.TestStream;
import org.apache.beam.sdk.transforms.Combine;
import org.apache.beam.sdk.transforms.Count;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.transforms.MapElements;
import org.apache.beam.sdk.transforms.Reify;
import org.apache.beam.sdk.transforms.windowing.FixedWindows;
import org.apache.beam.sdk.transforms.windowing.Window;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.TypeDescriptors;
import org.junit.jupiter.api.Test;

/** The library on a user's own collection. */
class OrderReadingsTest {
  private static final Instant START = Instant.parse("2024-01-01T00:00:00.000123Z");
  private static final FlagAnomalies FLAGS = FlagAnomalies.using(DetectorKind.SPIKE.defaults());

  private final Pipeline pipeline = Pipeline.create();

  private static Reading reading(String asset, int second) {
    return Reading.builder(LiveFleet.SCHEMA, asset, START.plusSeconds(second))
        .measure(0, second == 119 ? 95 : 20 + second % 2)
        .build();
  }

  private static List<Reading> readings(int from, int to) {
    return IntStream.range(from, to)
        .boxed()
        .flatMap(second -> Stream.of(reading("a", second), reading("b", second)))
        .toList();
  }

  /** Sends the readings in a mixed order, and lets the wall clock run on. */
  private static TestStream.Builder<Reading> then(
      TestStream.Builder<Reading> stream, List<Reading> readings, int seconds) {
    List<Reading> mixed = new ArrayList<>(readings);
    Collections.shuffle(mixed, new Random(1));
    TestStream.Builder<Reading> more =
        stream.addElements(mixed.get(0), mixed.subList(1, mixed.size()).toArray(Reading[]::new));
    for (int i = 0; i < seconds; i++) {
      more = more.advanceProcessingTime(org.joda.time.Duration.standardSeconds(1));
    }
    return more;
  }

  private PCollection<Reading> twoMinutes(int secondsAfter) {
    return pipeline.apply(
        then(
                then(TestStream.create(Reading.CODER), readings(0, 60), 1),
                readings(60, 120),
                secondsAfter)
            .advanceWatermarkToInfinity());
  }

  private static PCollection<String> texts(PCollection<RowBlock> blocks, Table table) {
    return blocks
        .apply(SelectRows.of(table))
        .apply(MapElements.into(TypeDescriptors.strings()).via(Object::toString));
  }

  @Test
  void aStreamThatEndsGivesTheRowsOfAFile() {
    SummarizeFleet stats = SummarizeFleet.over(List.of("1m"));
    PCollection<RowBlock> rows =
        twoMinutes(0)
            .apply(OrderReadings.create().withLanes(2).withFinalResults())
            .feed()
            .apply("Stats", stats);
    List<String> expected = LiveFleet.fromFile(stats, readings(0, 120), "measures");
    assertThat(expected, hasSize(2));
    PAssert.that(texts(rows, StatsTables.MEASURES)).containsInAnyOrder(expected);
    pipeline.run().waitUntilFinish();
  }

  @Test
  void theNewestReadingIsScoredAndItsAlertIsABeamRowAtItsOwnTime() {
    PCollection<org.apache.beam.sdk.values.Row> alerts =
        twoMinutes(6)
            .apply(
                OrderReadings.create()
                    .withLanes(2)
                    .withOrderByAsset()
                    .withMaxDelay(Duration.ofSeconds(2)))
            .feed()
            .apply("Flag", FLAGS)
            .apply(ToBeamRows.of(Alerts.TABLE));
    assertThat(alerts.getSchema().getFieldNames(), is(Alerts.TABLE.columnNames()));
    PAssert.that(
            alerts
                .apply(Reify.timestamps())
                .apply(
                    MapElements.into(TypeDescriptors.strings())
                        .via(
                            each ->
                                each.getValue().getString("asset")
                                    + " "
                                    + each.getValue().getLogicalTypeValue("ts", Instant.class)
                                    + " "
                                    + each.getTimestamp())))
        .containsInAnyOrder(
            "a 2024-01-01T00:01:59.000123Z 2024-01-01T00:01:59.000Z",
            "b 2024-01-01T00:01:59.000123Z 2024-01-01T00:01:59.000Z");
    pipeline.run().waitUntilFinish();
  }

  @Test
  void aLateReadingIsARejectThatNamesTheDelay() {
    StageOutput<ReadingBlock> input =
        pipeline
            .apply(
                then(
                        then(TestStream.create(Reading.CODER), readings(0, 60), 1),
                        List.of(reading("a", 29)),
                        1)
                    .advanceWatermarkToInfinity())
            .apply(OrderReadings.create());
    PAssert.that(
            input
                .rows()
                .apply(SelectRows.of(Rejects.TABLE))
                .apply(
                    MapElements.into(TypeDescriptors.strings())
                        .via(row -> (String) row.get("reason"))))
        .containsInAnyOrder("the reading came too late; a maxDelay of 30s would have kept it");
    pipeline.run().waitUntilFinish();
  }

  @Test
  void theResultsOfABatchCanBeWindowedByTheirTime() {
    PAssert.that(
            pipeline
                .apply(Create.of(readings(0, 150)))
                .apply(OrderReadings.create())
                .feed()
                .apply("Flag", FLAGS)
                .apply(SelectRows.of(AnomalyTables.FLAGS).withEventTime())
                .apply(Window.into(FixedWindows.of(org.joda.time.Duration.standardMinutes(1))))
                .apply(Combine.globally(Count.<Row>combineFn()).withoutDefaults()))
        .containsInAnyOrder(120L, 120L, 60L);
    pipeline.run().waitUntilFinish();
  }
}
