package dev.wearline.transforms.table;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.apache.beam.sdk.transforms.Count;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.Flatten;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.View;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionList;
import org.apache.beam.sdk.values.PCollectionView;

/** Moves rows to the Beam timestamps of their own times. */
final class EventTimes {
  private static final List<String> TIME_COLUMNS = List.of("ts", "until");

  private EventTimes() {}

  static PCollection<Row> stamp(PCollection<Row> rows) {
    PCollection<Row> stamped =
        rows.apply("Stamp", ParDo.of(new StampFn())).setCoder(rows.getCoder());
    if (rows.isBounded() != PCollection.IsBounded.BOUNDED) {
      return stamped;
    }
    // A batch's rows come at the end of time, so the Direct runner would find them late once they
    // are moved back. An element that waits for their number holds the watermark until all have
    // come.
    PCollectionView<Long> all =
        stamped.apply("Count", Count.globally()).apply("AsView", View.asSingleton());
    PCollection<Row> none =
        rows.getPipeline()
            .apply("Start", Create.of(0))
            .apply("Hold", ParDo.of(new HoldFn()).withSideInput("all", all))
            .setCoder(rows.getCoder());
    return PCollectionList.of(stamped).and(none).apply("Held", Flatten.pCollections());
  }

  private static final class StampFn extends DoFn<Row, Row> {
    private static final long serialVersionUID = 1;

    @ProcessElement
    public void process(@Element Row row, OutputReceiver<Row> out) {
      Optional<Object> own =
          TIME_COLUMNS.stream()
              .filter(row.table().columnNames()::contains)
              .findFirst()
              .map(row::get);
      if (own.orElse(null) instanceof Instant time) {
        out.outputWithTimestamp(row, org.joda.time.Instant.ofEpochMilli(time.toEpochMilli()));
      } else {
        out.output(row);
      }
    }

    @Override
    @SuppressWarnings("deprecation") // Beam has no other way to move an element back in time.
    public org.joda.time.Duration getAllowedTimestampSkew() {
      return org.joda.time.Duration.millis(Long.MAX_VALUE);
    }
  }

  private static final class HoldFn extends DoFn<Integer, Row> {
    private static final long serialVersionUID = 1;

    @ProcessElement
    @SuppressWarnings("unused") // The wait for the side input is all that matters.
    public void process(@SideInput("all") Long rows) {}
  }
}
