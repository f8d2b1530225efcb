package dev.wearline.transforms.order;

import dev.wearline.models.binary.Packer;
import dev.wearline.transforms.shelf.Shelf;
import dev.wearline.transforms.sort.Entry;
import dev.wearline.transforms.sort.SpillingSorter;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.table.RowBlock;
import java.io.IOException;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.values.KV;

/** Folds a lane of a bounded input. Each parcel's first time is a mark for the ones after it. */
final class FoldWholeLaneFn<InT, OutT> extends DoFn<KV<Integer, Iterable<Parcel>>, RowBlock> {
  private static final long serialVersionUID = 1;
  private static final long SORT_BYTES = 64 << 20;

  private final Stage<InT, OutT> stage;

  FoldWholeLaneFn(Stage<InT, OutT> stage) {
    this.stage = stage;
  }

  @ProcessElement
  public void process(
      @Element KV<Integer, Iterable<Parcel>> lane,
      MultiOutputReceiver outputs,
      PipelineOptions options)
      throws IOException {
    Location scratch = SpillingSorter.temporaryFolder();
    try (Shelf shelf = new Shelf(options)) {
      SpillingSorter sorter = new SpillingSorter(scratch, SORT_BYTES);
      for (Parcel parcel : lane.getValue()) {
        byte[] key = new Packer().putFixedLong(parcel.firstTime ^ Long.MIN_VALUE).toBytes();
        sorter.add(new Entry(key, Parcel.CODEC.toBytes(parcel)));
      }
      Lane<InT, OutT>.Visit visit =
          new Lane<>(stage, lane.getKey())
              .visit(
                  parcel -> outputs.get(StageOutput.PARCELS).output(parcel.on(shelf)),
                  rows -> outputs.get(StageOutput.ROWS).output(rows.on(shelf)));
      sorter.drainTo(
          entry -> {
            Parcel parcel = Parcel.CODEC.fromBytes(entry.value());
            visit.advanceTo(parcel.firstTime);
            visit.hold(parcel);
          });
      visit.advanceTo(Parcel.END);
      visit.flush();
    } finally {
      scratch.delete();
    }
  }
}
