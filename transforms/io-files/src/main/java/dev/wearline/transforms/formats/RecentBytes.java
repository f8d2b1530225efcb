package dev.wearline.transforms.formats;

import dev.wearline.transforms.input.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;

/** Remembers what some short runs of bytes stood for. A newer one may take an older one's place. */
@Internal
public final class RecentBytes<T> {
  private static final int SLOT_BITS = 12;
  private static final int LONGEST = 128;
  private static final long MIXER = 0x9E3779B97F4A7C15L;

  private final List<@Nullable Known<T>> slots =
      new ArrayList<>(Collections.nCopies(1 << SLOT_BITS, null));

  private static final class Known<T> {
    final byte[] bytes;
    final T meaning;

    Known(byte[] bytes, T meaning) {
      this.bytes = bytes;
      this.meaning = meaning;
    }
  }

  public @Nullable T get(byte[] bytes, int start, int end) {
    Known<T> known = slots.get(slot(bytes, start, end));
    return known != null && Arrays.equals(known.bytes, 0, known.bytes.length, bytes, start, end)
        ? known.meaning
        : null;
  }

  /** Remembers what the bytes mean, unless they are long, and returns that meaning. */
  public T put(byte[] bytes, int start, int end, T meaning) {
    if (end - start <= LONGEST) {
      slots.set(
          slot(bytes, start, end), new Known<>(Arrays.copyOfRange(bytes, start, end), meaning));
    }
    return meaning;
  }

  private static int slot(byte[] bytes, int start, int end) {
    long hash = 0;
    if (end - start < Long.BYTES) {
      for (int i = start; i < end; i++) {
        hash = (hash << 8) ^ bytes[i];
      }
    } else {
      for (int i = start; i < end - Long.BYTES; i += Long.BYTES) {
        hash = Long.rotateLeft((hash ^ Words.at(bytes, i)) * MIXER, 31);
      }
      hash ^= Words.at(bytes, end - Long.BYTES);
    }
    return (int) (((hash ^ (hash >>> 32)) * MIXER) >>> (Long.SIZE - SLOT_BITS));
  }
}
