package dev.wearline.transforms.input;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import org.apache.beam.sdk.annotations.Internal;

/** Looks at eight bytes of text at once. A hit is the top bit of a byte of the word. */
@Internal
public final class Words {
  private static final long ONES = 0x0101010101010101L;
  private static final long LOW_BITS = 0x7F7F7F7F7F7F7F7FL;
  private static final long GATHER = 0x0002040810204081L;
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private Words() {}

  public static long at(byte[] bytes, int index) {
    return (long) WORDS.get(bytes, index);
  }

  /** Hits every byte that is this ASCII character. */
  public static long all(long word, int character) {
    long apart = word ^ (ONES * character);
    return ~(((apart & LOW_BITS) + LOW_BITS) | apart | LOW_BITS);
  }

  /** Cheaper than {@link #all}, but hits after the first one may be false. */
  public static long first(long word, int character) {
    long apart = word ^ (ONES * character);
    return (apart - ONES) & ~apart & ~LOW_BITS;
  }

  /** As {@link #first}, for any character before the given one. None is missed. */
  public static long firstBelow(long word, int character) {
    return (word - ONES * character) & ~word & ~LOW_BITS;
  }

  /** As {@link #first}, for a control character or one beyond ASCII. */
  public static long firstUnprintable(long word) {
    return ((word - ONES * ' ') | word) & ~LOW_BITS;
  }

  /**
   * As {@link #first}, for any character but a digit. Hits are false only after one beyond ASCII.
   */
  public static long notDigits(long word) {
    long digits = word ^ (ONES * '0');
    return ((digits + ONES * (0x80 - 10)) | digits) & ~LOW_BITS;
  }

  /** The index in the word of its first hit. */
  public static int indexOf(long hits) {
    return Long.numberOfTrailingZeros(hits) >>> 3;
  }

  /** The hits as the lowest eight bits. */
  public static long asBits(long hits) {
    return (hits * GATHER) >>> 56;
  }
}
