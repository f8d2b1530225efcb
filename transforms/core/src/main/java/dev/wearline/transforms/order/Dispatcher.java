package dev.wearline.transforms.order;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.spill.Payload;
import dev.wearline.transforms.time.WorkMeter;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;

/** The sending end of a {@link Feed}: gathers a sender's items into numbered batches. */
@Internal
public final class Dispatcher {
  private static final int BATCH_BYTES = 32 << 10;
  private static final int STREAM_BATCH_BYTES = 4 << 20;

  private final Sender sender;
  private final long[] sent;
  private final Packer[] waiting;
  private final long[] firstTimes;
  private long watermark = Batch.NO_WATERMARK;
  private int batchBytes = BATCH_BYTES;

  public Dispatcher(Sender sender, int lanes) {
    this.sender = sender;
    sent = new long[lanes];
    waiting = Stream.generate(Packer::new).limit(lanes).toArray(Packer[]::new);
    firstTimes = new long[lanes];
  }

  /**
   * Makes it send few and large batches. A stream's lane keeps batches in its state until a
   * watermark comes, and Spark packs that state again for each of them.
   */
  public Dispatcher inAStream() {
    batchBytes = STREAM_BATCH_BYTES;
    return this;
  }

  public int lanes() {
    return sent.length;
  }

  /** The time before which this sender has promised to send nothing more. */
  public long watermark() {
    return watermark;
  }

  public void send(int lane, long time, byte[] item, Consumer<Batch> output) {
    if (time < watermark) {
      throw new IllegalStateException(
          sender.label() + " sent time " + time + " after its watermark " + watermark);
    }
    firstTimes[lane] = waiting[lane].size() == 0 ? time : Math.min(time, firstTimes[lane]);
    waiting[lane].reserve(item.length + 2 * Long.BYTES);
    if (waiting[lane].putLong(time).putBytes(item).size() >= batchBytes) {
      emit(lane, output);
    }
  }

  /** Emits what is waiting, and promises nothing new. */
  public void flush(Consumer<Batch> output) {
    flush(watermark, output);
  }

  /** Emits what is waiting, and tells every lane that nothing before the watermark will follow. */
  public void flush(long newWatermark, Consumer<Batch> output) {
    boolean moved = newWatermark > watermark;
    watermark = Math.max(watermark, newWatermark);
    for (int lane = 0; lane < sent.length; lane++) {
      if (moved || waiting[lane].size() > 0) {
        emit(lane, output);
      }
    }
  }

  /** Saves the numbering, after a flush. */
  public void pack(Packer out) {
    sender.pack(out);
    out.putLong(sent.length).putLong(watermark);
    Arrays.stream(sent).forEach(out::putLong);
  }

  public static Dispatcher unpack(Unpacker in) {
    Dispatcher dispatcher = new Dispatcher(Sender.unpack(in), in.getInt());
    dispatcher.watermark = in.getLong();
    Arrays.setAll(dispatcher.sent, lane -> in.getLong());
    return dispatcher;
  }

  private void emit(int lane, Consumer<Batch> output) {
    long firstTime = waiting[lane].size() == 0 ? Batch.NO_WATERMARK : firstTimes[lane];
    WorkMeter.ANALYSING.expect(waiting[lane].size());
    output.accept(
        new Batch(
            lane, sender, sent[lane]++, watermark, firstTime, Payload.of(waiting[lane].toBytes())));
    waiting[lane] = new Packer();
  }
}
