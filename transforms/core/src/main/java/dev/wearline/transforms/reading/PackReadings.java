package dev.wearline.transforms.reading;

import static java.util.Objects.requireNonNull;

import dev.wearline.transforms.order.Batch;
import dev.wearline.transforms.order.Feed;
import dev.wearline.transforms.order.Lanes;
import java.util.ArrayList;
import java.util.List;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.windowing.GlobalWindow;
import org.apache.beam.sdk.transforms.windowing.GlobalWindows;
import org.apache.beam.sdk.transforms.windowing.Window;
import org.apache.beam.sdk.values.PCollection;
import org.jspecify.annotations.Nullable;

/**
 * Packs single readings into the feed that the analyses take. The collection must be bounded;
 * {@code OrderReadings} takes any. Its timestamps and windows are ignored: readings are ordered by
 * their own time, sequence and position.
 */
public final class PackReadings extends PTransform<PCollection<Reading>, Feed<ReadingBlock>> {
  private static final long serialVersionUID = 1;

  private final int lanes;

  private PackReadings(int lanes) {
    this.lanes = lanes;
  }

  public static PackReadings create() {
    return new PackReadings(Lanes.DEFAULT_COUNT);
  }

  /** The number of parts that the assets are split into, which bounds the parallelism. */
  public PackReadings withLanes(int lanes) {
    return new PackReadings(Lanes.check(lanes));
  }

  @Override
  public Feed<ReadingBlock> expand(PCollection<Reading> readings) {
    if (readings.isBounded() != PCollection.IsBounded.BOUNDED) {
      throw new IllegalArgumentException(
          "PackReadings needs a bounded collection; use OrderReadings for a stream");
    }
    return ReadingPacker.feed(
        readings
            .apply("Unwindow", Window.into(new GlobalWindows()))
            .apply("Pack", ParDo.of(new PackFn(lanes))),
        lanes);
  }

  private static final class PackFn extends DoFn<Reading, Batch> {
    private static final long serialVersionUID = 1;

    private final int lanes;
    private final List<Batch> ready = new ArrayList<>();
    private transient @Nullable ReadingPacker packer;

    PackFn(int lanes) {
      this.lanes = lanes;
    }

    @StartBundle
    public void start() {
      ready.clear();
      packer = new ReadingPacker(ReadingPacker.dispatcher(lanes), ready::add);
    }

    @ProcessElement
    public void process(@Element Reading reading, OutputReceiver<Batch> out) {
      requireNonNull(packer).add(reading);
      ready.forEach(out::output);
      ready.clear();
    }

    @FinishBundle
    public void finish(FinishBundleContext context) {
      requireNonNull(packer).flush();
      GlobalWindow window = GlobalWindow.INSTANCE;
      ready.forEach(batch -> context.output(batch, window.maxTimestamp(), window));
    }
  }
}
