package dev.wearline.transforms.table;

import dev.wearline.models.binary.Codec;
import java.util.List;
import org.apache.beam.sdk.transforms.FlatMapElements;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.TypeDescriptor;

/** Unpacks the rows of one table into single elements, for steps of your own. */
public final class SelectRows extends PTransform<PCollection<RowBlock>, PCollection<Row>> {
  private static final long serialVersionUID = 1;

  private final Table table;

  private final boolean timed;

  private SelectRows(Table table, boolean timed) {
    this.timed = timed;
    this.table = table;
  }

  public static SelectRows of(Table table) {
    return new SelectRows(table, false);
  }

  /**
   * Gives each row the Beam timestamp of its column {@code ts}, or of {@code until} for a life. A
   * row without such a time keeps the timestamp that it has. On a stream, a row may lie behind the
   * watermark.
   */
  public SelectRows withEventTime() {
    return new SelectRows(table, true);
  }

  @Override
  public PCollection<Row> expand(PCollection<RowBlock> blocks) {
    Table wanted = table;
    PCollection<Row> rows =
        blocks
            .apply(
                "Unpack",
                FlatMapElements.into(TypeDescriptor.of(Row.class))
                    .via(block -> block.table().equals(wanted) ? block.rows() : List.<Row>of()))
            .setCoder(
                PackedCoder.of(
                    wanted.toString(), Codec.of(Row::pack, in -> Row.unpack(wanted, in))));
    return timed ? EventTimes.stamp(rows) : rows;
  }
}
