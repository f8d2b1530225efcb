package com.example;

import dev.wearline.models.anomaly.DetectorKind;
import dev.wearline.transforms.anomaly.FlagAnomalies;
import dev.wearline.transforms.clock.OrderReadings;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.ToBeamRows;
import java.time.Instant;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.MapElements;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.PeriodicImpulse;
import org.apache.beam.sdk.values.Row;
import org.apache.beam.sdk.values.TypeDescriptor;

/**
 * Flags anomalies in a stream: a simulated sensor that reports for three seconds, and once reads
 * 95.
 */
final class LivePumps {
  private LivePumps() {}

  public static void main(String[] args) {
    Pipeline pipeline = Pipeline.create();
    org.joda.time.Instant start = org.joda.time.Instant.now();
    pipeline
        .apply(
            PeriodicImpulse.create()
                .startAt(start)
                .stopAt(start.plus(3000))
                .withInterval(org.joda.time.Duration.millis(50)))
        .apply(
            MapElements.into(TypeDescriptor.of(Reading.class))
                .via(time -> sense(time.getMillis(), start.getMillis())))
        .apply(OrderReadings.create().withOrderByAsset().withFinalResults())
        .feed()
        .apply("Flag", FlagAnomalies.using(DetectorKind.SPIKE.defaults()))
        .apply(ToBeamRows.of(Alerts.TABLE))
        .apply(ParDo.of(new Print()));
    pipeline.run().waitUntilFinish();
  }

  private static Reading sense(long millis, long start) {
    double heat = millis - start == 2500 ? 95 : 20 + (millis - start) / 50 % 2;
    return Reading.builder(Pumps.HEAT, "pump-7", Instant.ofEpochMilli(millis))
        .measure(0, heat)
        .build();
  }

  private static final class Print extends DoFn<Row, Void> {
    private static final long serialVersionUID = 1;

    @ProcessElement
    public void process(@Element Row alert, @Timestamp org.joda.time.Instant time) {
      System.out.println(time + " " + alert.getString("asset") + ": " + alert.getString("message"));
    }
  }
}
