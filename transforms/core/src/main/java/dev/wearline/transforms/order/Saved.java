package dev.wearline.transforms.order;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.buckets.Buckets;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.apache.beam.sdk.coders.AtomicCoder;
import org.apache.beam.sdk.coders.ByteArrayCoder;
import org.apache.beam.sdk.coders.Coder;
import org.jspecify.annotations.Nullable;

/**
 * A piece of a stream's state, live or still packed. Packed, it is one byte for its version and
 * then what its owner wrote, or a reference to that in {@link Buckets}. Checkpoints hold the name
 * of the coder, which knows nothing of the job.
 */
final class Saved<T> {
  private final Supplier<byte[]> bytes;
  private final @Nullable T live;

  /** The reference of an earlier value, on whose buckets this one's may draw. */
  private final byte @Nullable [] earlier;

  private byte @Nullable [] reference;

  private Saved(Supplier<byte[]> bytes, @Nullable T live, byte @Nullable [] earlier) {
    this.bytes = bytes;
    this.live = live;
    this.earlier = earlier;
  }

  static <T> Saved<T> of(T live, int version, BiConsumer<T, Packer> pack) {
    return new Saved<>(
        () -> {
          Packer out = new Packer().putByte(version);
          pack.accept(live, out);
          return out.toBytes();
        },
        live,
        null);
  }

  static <T> Saved<T> packed(byte[] bytes) {
    return new Saved<>(() -> bytes, null, Buckets.isReference(bytes) ? bytes : null);
  }

  /** The same value, to be stored in buckets whenever the engine first saves it. */
  Saved<T> in(Buckets buckets, String slot, Optional<Saved<T>> before) {
    byte[] previous = before.map(Saved::latestReference).orElse(null);
    return new Saved<>(() -> buckets.put(slot, bytes.get(), previous), live, previous);
  }

  /** Gives the function the version that was saved, and refuses one above the latest known. */
  T open(Buckets buckets, int latestVersion, BiFunction<Unpacker, Integer, T> unpack) {
    if (live != null) {
      return live;
    }
    Unpacker in = new Unpacker(buckets.get(bytes.get()));
    int version = in.getByte();
    if (version > latestVersion) {
      throw new IllegalStateException(
          "the checkpoint holds state of version "
              + version
              + ", but this release reads up to "
              + latestVersion);
    }
    return unpack.apply(in, version);
  }

  static <T> Coder<Saved<T>> coder() {
    return new SavedCoder<>();
  }

  /** A value that is in buckets is packed only once, however many checkpoints hold it. */
  private synchronized byte[] toBytes() {
    if (reference != null) {
      return reference;
    }
    byte[] packed = bytes.get();
    reference = Buckets.isReference(packed) ? packed : null;
    return packed;
  }

  private synchronized byte @Nullable [] latestReference() {
    return reference == null ? earlier : reference;
  }

  private static final class SavedCoder<T> extends AtomicCoder<Saved<T>> {
    private static final long serialVersionUID = 1;

    @Override
    public void encode(Saved<T> saved, OutputStream out) throws IOException {
      ByteArrayCoder.of().encode(saved.toBytes(), out);
    }

    @Override
    public Saved<T> decode(InputStream in) throws IOException {
      return packed(ByteArrayCoder.of().decode(in));
    }
  }
}
