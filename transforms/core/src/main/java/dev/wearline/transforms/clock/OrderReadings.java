package dev.wearline.transforms.clock;

import dev.wearline.transforms.order.Lanes;
import dev.wearline.transforms.order.StageOutput;
import dev.wearline.transforms.reading.AssetStates;
import dev.wearline.transforms.reading.PackReadings;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.reading.ReadingBlock;
import dev.wearline.transforms.reading.SourceElement;
import dev.wearline.transforms.table.RowBlock;
import java.time.Duration;
import org.apache.beam.sdk.coders.KvCoder;
import org.apache.beam.sdk.coders.VarIntCoder;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.WithKeys;
import org.apache.beam.sdk.transforms.windowing.GlobalWindows;
import org.apache.beam.sdk.transforms.windowing.Window;
import org.apache.beam.sdk.values.PCollection;

/**
 * Makes the feed that the analyses take from a collection of single readings, which may be
 * unbounded.
 *
 * <p>A stream is timed by its readings, with the rules for a topic of one partition. Its Beam
 * timestamps, windows and watermark are ignored. Every reading passes through one worker, and a
 * late one becomes a row of {@link Rejects}. In a bounded collection no reading is late.
 */
public final class OrderReadings
    extends PTransform<PCollection<Reading>, StageOutput<ReadingBlock>> {
  private static final long serialVersionUID = 1;

  private final long maxDelay;
  private final boolean byAsset;
  private final int lanes;
  private final boolean ends;

  private OrderReadings(long maxDelay, boolean byAsset, int lanes, boolean ends) {
    this.maxDelay = maxDelay;
    this.byAsset = byAsset;
    this.lanes = lanes;
    this.ends = ends;
  }

  public static OrderReadings create() {
    return new OrderReadings(ClockRules.USUAL_MAX_DELAY, false, Lanes.DEFAULT_COUNT, false);
  }

  /** How far a reading may lag the time of the fleet, or of its asset; by default 10 seconds. */
  public OrderReadings withMaxDelay(Duration delay) {

    return new OrderReadings(ClockRules.checkMaxDelay(delay), byAsset, lanes, ends);
  }

  /**
   * Orders each asset's readings by themselves, so that no asset delays or rejects another's. Such
   * a feed suits anomalies, trends and predictions, and stops an analysis with windows or refits.
   */
  public OrderReadings withOrderByAsset() {
    return new OrderReadings(maxDelay, true, lanes, ends);
  }

  /** The number of parts that the assets are split into, which bounds the parallelism. */
  public OrderReadings withLanes(int count) {
    return new OrderReadings(maxDelay, byAsset, Lanes.check(count), ends);
  }

  /**
   * Gives the final results when the stream ends. This takes a timer in event time, which Spark
   * does not offer on a stream.
   */
  public OrderReadings withFinalResults() {
    return new OrderReadings(maxDelay, byAsset, lanes, true);
  }

  @Override
  public StageOutput<ReadingBlock> expand(PCollection<Reading> readings) {
    if (readings.isBounded() == PCollection.IsBounded.BOUNDED) {
      return new StageOutput<>(
          readings.apply(PackReadings.create().withLanes(lanes)),
          readings.getPipeline().apply("NoRejects", Create.empty(RowBlock.CODER)));
    }
    ClockRules rules = new ClockRules(maxDelay, 0, AssetStates.NEVER, byAsset);
    PCollection<SourceElement> elements =
        readings
            .apply("Unwindow", Window.into(new GlobalWindows()))
            .apply("Key", WithKeys.of(0))
            .setCoder(KvCoder.of(VarIntCoder.of(), Reading.CODER))
            .apply(
                "KeepTime",
                ParDo.of(
                    ends
                        ? new KeepTimeFn.UntilTheEnd(rules, lanes)
                        : new KeepTimeFn.Forever(rules, lanes)))
            .setCoder(SourceElement.CODER);
    return SourceElement.separate(elements, 1, lanes).get(0);
  }
}
