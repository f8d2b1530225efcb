package dev.wearline.transforms.order;

import dev.wearline.models.binary.Codec;
import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.spill.Payload;
import dev.wearline.transforms.spill.SpillFile;
import dev.wearline.transforms.table.PackedCoder;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.beam.sdk.annotations.Internal;
import org.apache.beam.sdk.coders.Coder;
import org.jspecify.annotations.Nullable;

/**
 * Items on their way from a sender to a lane: the one element type of every shuffle.
 *
 * <p>In a stream, progress travels in the batches too. Each is numbered and bears a watermark,
 * before which the sender has nothing more to send. A lane can thus restore their order and knows
 * when a time is complete, without relying on the runner's watermarks, timers or delivery order.
 */
@Internal
public final class Batch {
  /** The watermark of a sender that has finished. */
  public static final long END = Long.MAX_VALUE;

  static final long NO_WATERMARK = Long.MIN_VALUE;
  private static final int VERSION = 1;
  static final Codec<Batch> CODEC = Codec.of(Batch::pack, Batch::unpack);
  public static final Coder<Batch> CODER = new BatchCoder();

  final int lane;
  final Sender sender;
  final long number;
  final long watermark;

  /** The earliest time of an item; {@link #NO_WATERMARK} if there is none. */
  final long firstTime;

  private final Payload items;

  Batch(int lane, Sender sender, long number, long watermark, long firstTime, Payload items) {
    this.lane = lane;
    this.sender = sender;
    this.number = number;
    this.watermark = watermark;
    this.firstTime = firstTime;
    this.items = items;
  }

  /** The time before which its sender has nothing more to send. */
  public long watermark() {
    return watermark;
  }

  public Batch on(SpillFile spill) {
    return new Batch(lane, sender, number, watermark, firstTime, spill.put(items));
  }

  boolean hasItems() {
    return firstTime != NO_WATERMARK;
  }

  /** Returns the size of the items in bytes. */
  int forEachItem(Consumer<Item> receiver) {
    byte[] bytes = items.bytes();
    for (Unpacker in = new Unpacker(bytes); in.hasMore(); ) {
      receiver.accept(new Item(sender, in.getLong(), in.getBytes()));
    }
    return bytes.length;
  }

  private void pack(Packer out) {
    sender.pack(out.putByte(VERSION));
    items.pack(out.putLong(lane).putLong(number).putLong(watermark).putLong(firstTime));
  }

  private static Batch unpack(Unpacker in) {
    Sender sender = Sender.unpack(in.expectVersion(VERSION, "A batch"));
    return new Batch(
        in.getInt(), sender, in.getLong(), in.getLong(), in.getLong(), Payload.unpack(in));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Batch batch && Arrays.equals(CODEC.toBytes(this), CODEC.toBytes(batch));
  }

  @Override
  public int hashCode() {
    return Objects.hash(lane, sender, number);
  }

  /** Spark's checkpoints hold the name of this class. */
  private static final class BatchCoder extends PackedCoder<Batch> {
    private static final long serialVersionUID = 1;

    @Override
    protected Codec<Batch> codec() {
      return CODEC;
    }
  }
}
