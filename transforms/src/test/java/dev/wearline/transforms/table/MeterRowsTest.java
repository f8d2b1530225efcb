package dev.wearline.transforms.table;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import dev.wearline.models.life.CohortLives;
import dev.wearline.models.life.Family;
import dev.wearline.models.life.Fitting;
import dev.wearline.models.life.FormChoice;
import dev.wearline.models.life.LifeFitter;
import dev.wearline.transforms.Pipelines;
import dev.wearline.transforms.life.AsOf;
import dev.wearline.transforms.life.CohortFit;
import dev.wearline.transforms.life.Decisions;
import dev.wearline.transforms.life.LifeMethod;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.beam.sdk.testing.TestPipeline;
import org.apache.beam.sdk.transforms.Create;
import org.junit.jupiter.api.Test;

class MeterRowsTest {
  @Test
  void rejectsAlertsAndRefitsAreCountedAsBeamMetrics() {
    List<RowBlock> blocks = new ArrayList<>();
    RowBuffer rows = new RowBuffer(new Counts(), blocks::add);
    CohortFit bothForms =
        new LifeMethod(
                LifeFitter.of(Fitting.of(FormChoice.BEST), List.of(Family.WEIBULL)),
                false,
                false,
                5,
                Decisions.defaults())
            .fit("all", new CohortLives());
    for (int day = 0; day < 3; day++) {
      bothForms.writeFits(new AsOf(Pipelines.day(day), false), "", rows::add, rows::count);
    }
    rows.add(Alerts.row(Instant.EPOCH, "a", 0, "spike", 6, "odd"));
    Rejects.add(rows, "file", 1, "bad", "");
    Rejects.add(rows, "file", 2, "bad", "");
    rows.flush();
    TestPipeline pipeline = Pipelines.create();
    pipeline.apply(Create.of(blocks).withCoder(RowBlock.CODER)).apply(new MeterRows());

    Map<String, Long> counters = new HashMap<>();
    pipeline
        .run()
        .metrics()
        .allMetrics()
        .getCounters()
        .forEach(counter -> counters.put(counter.getName().toString(), counter.getCommitted()));

    assertThat(
        counters, is(Map.of("wearline:refits", 3L, "wearline:alerts", 1L, "wearline:rejects", 2L)));
  }
}
