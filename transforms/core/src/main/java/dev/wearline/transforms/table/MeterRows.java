package dev.wearline.transforms.table;

import java.util.Arrays;
import org.apache.beam.sdk.annotations.Internal;
import org.apache.beam.sdk.metrics.Metrics;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.values.PCollection;

/** Passes rows on, and counts the rejects, refits and alerts among them as Beam metrics. */
@Internal
public final class MeterRows extends PTransform<PCollection<RowBlock>, PCollection<RowBlock>> {
  public static final String NAMESPACE = "wearline";
  private static final long serialVersionUID = 1;

  @Override
  public PCollection<RowBlock> expand(PCollection<RowBlock> rows) {
    return rows.apply("Count", ParDo.of(new CountFn())).setCoder(RowBlock.CODER);
  }

  private static final class CountFn extends DoFn<RowBlock, RowBlock> {
    private static final long serialVersionUID = 1;

    @ProcessElement
    public void process(@Element RowBlock block, OutputReceiver<RowBlock> out) {
      String table = block.table().name();
      if (table.equals("fits")) {
        // A refit writes a row for each form and mode, so a time and cohort count once.
        long refits =
            block.rows().stream()
                .filter(
                    row -> !row.table().columnNames().contains("mode") || row.get("mode") == null)
                .map(row -> Arrays.asList(row.get("ts"), row.get("cohort")))
                .distinct()
                .count();
        Metrics.counter(NAMESPACE, "refits").inc(refits);
      } else if (block.table().equals(Rejects.TABLE) || block.table().equals(Alerts.TABLE)) {
        Metrics.counter(NAMESPACE, table).inc(block.rows().size());
      }
      out.output(block);
    }
  }
}
