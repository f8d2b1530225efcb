package dev.wearline.transforms.table;

import dev.wearline.transforms.Pipelines;
import dev.wearline.transforms.reading.PackReadings;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.reading.ReadingSchema;
import dev.wearline.transforms.stats.StatsTables;
import dev.wearline.transforms.stats.SummarizeFleet;
import java.time.Instant;
import java.util.List;
import org.apache.beam.sdk.testing.PAssert;
import org.apache.beam.sdk.testing.TestPipeline;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.transforms.MapElements;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.TypeDescriptor;
import org.junit.jupiter.api.Test;

class SelectRowsTest {
  @Test
  void singleReadingsGoInAndOneTablesRowsComeOutWithoutANamedCoder() {
    ReadingSchema schema = new ReadingSchema(List.of("heat"), false, false);
    TestPipeline pipeline = Pipelines.create();

    PCollection<Row> rows =
        pipeline
            .apply(Create.of(20, 24))
            .apply(
                MapElements.into(TypeDescriptor.of(Reading.class))
                    .via(
                        heat ->
                            Reading.builder(schema, "a" + heat, Instant.EPOCH)
                                .measure(0, heat)
                                .build()))
            .apply(PackReadings.create())
            .apply("Summarize", SummarizeFleet.over(List.of("all")))
            .apply(SelectRows.of(StatsTables.MEASURES));

    PAssert.that(rows)
        .containsInAnyOrder(
            Row.of(
                StatsTables.MEASURES,
                "all",
                null,
                "all",
                "heat",
                2,
                22.0,
                Math.sqrt(8),
                20.0,
                24.0,
                true));
    pipeline.run();
  }
}
