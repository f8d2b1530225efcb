package dev.wearline.transforms.reading;

import dev.wearline.transforms.order.Batch;
import dev.wearline.transforms.order.Dispatcher;
import dev.wearline.transforms.order.Feed;
import dev.wearline.transforms.order.Flow;
import dev.wearline.transforms.order.Sender;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.apache.beam.sdk.annotations.Internal;
import org.apache.beam.sdk.values.PCollection;

/** A source's end of a feed of readings: sorts them into blocks, a lane to each asset. */
@Internal
public final class ReadingPacker {

  private static final int VALUES_BESIDE_MEASURES = 8;

  private final Dispatcher dispatcher;
  private final Consumer<Batch> output;
  private final LaneBlocks waiting;

  public ReadingPacker(Dispatcher dispatcher, Consumer<Batch> output) {
    this.dispatcher = dispatcher;
    this.output = output;
    waiting = new LaneBlocks(dispatcher.lanes(), this::send);
  }

  /** The dispatcher of a source with a single sender, or of any part of a bounded source. */
  public static Dispatcher dispatcher(int lanes) {
    return dispatcher(lanes, 0, 1);
  }

  /** The dispatcher of one of a live source's readers. */
  public static Dispatcher dispatcher(int lanes, int reader, int readers) {
    return new Dispatcher(new Sender(Sender.SOURCE, reader, readers), lanes);
  }

  /** The start of every analysis. */
  public static Flow<ReadingBlock> flow(int lanes) {
    return Flow.from(Sender.SOURCE, lanes, ReadingBlock.CODEC);
  }

  static Feed<ReadingBlock> feed(PCollection<Batch> batches, int lanes) {
    return Feed.of(batches, flow(lanes));
  }

  public void add(Reading reading) {
    waiting.add(reading);
  }

  /** A measure of the room that a reading takes. */
  public static int valuesOf(Reading reading) {
    return VALUES_BESIDE_MEASURES + reading.schema().measures().size();
  }

  /** Asks every lane for running results as of this time, which no watermark may have passed. */
  public void trigger(long time) {
    sendToAll(time, lane -> ReadingBlock.trigger());
  }

  void sendToAll(long time, IntFunction<ReadingBlock> byLane) {
    for (int lane = 0; lane < lanes(); lane++) {
      dispatcher.send(lane, time, ReadingBlock.CODEC.toBytes(byLane.apply(lane)), output);
    }
  }

  long watermark() {
    return dispatcher.watermark();
  }

  public void flush() {
    waiting.drain();
    dispatcher.flush(output);
  }

  /** Also promises that no reading before the watermark will follow. */
  public void flush(long watermark) {
    waiting.drain();
    dispatcher.flush(watermark, output);
  }

  int lanes() {
    return dispatcher.lanes();
  }

  void send(ReadingBlock block, int lane) {
    dispatcher.send(lane, block.firstClock(), ReadingBlock.CODEC.toBytes(block), output);
  }
}
