package dev.wearline.transforms.formats;

import dev.wearline.transforms.input.Words;
import java.util.Arrays;

/**
 * Reads Parquet's hybrid of repeated and bit-packed numbers into arrays. The library's reader gives
 * one number a call.
 */
final class RunLengths {
  private final byte[] bytes;
  private final int width;
  private int position;
  private long leftInRun;
  private int repeated;

  /** The next number's first bit, or -1 in a run that repeats one number. */
  private long bit = -1;

  RunLengths(byte[] bytes, int start, int width) {
    if (width < 0 || width > Integer.SIZE) {
      throw new IllegalArgumentException("numbers of " + width + " bits");
    }
    this.bytes = bytes;
    this.width = width;
    position = start;
  }

  void read(int[] numbers, int count) {
    for (int done = 0; done < count; ) {
      if (leftInRun == 0) {
        startRun();
      }
      int end = done + (int) Math.min(leftInRun, count - done);
      if (bit < 0) {
        Arrays.fill(numbers, done, end, repeated);
      } else {
        unpack(numbers, done, end);
      }
      leftInRun -= end - done;
      done = end;
    }
  }

  private void startRun() {
    long head = 0;
    for (int shift = 0; shift == 0 || bytes[position - 1] < 0; shift += 7) {
      head |= (bytes[position++] & 0x7FL) << shift;
    }
    if ((head & 1) == 0) {
      leftInRun = head >>> 1;
      bit = -1;
      repeated = 0;
      for (int shift = 0; shift < width; shift += 8) {
        repeated |= (bytes[position++] & 0xFF) << shift;
      }
    } else {
      leftInRun = Math.multiplyExact(head >>> 1, 8);
      bit = 8L * position;
      position = (int) Math.min(bytes.length, position + (head >>> 1) * width);
    }
  }

  private void unpack(int[] numbers, int from, int to) {
    long mask = (1L << width) - 1;
    long next = bit;
    for (int i = from; i < to; i++, next += width) {
      int at = (int) (next >>> 3);
      long word =
          at + Long.BYTES <= bytes.length
              ? Words.at(bytes, at)
              : Words.at(Arrays.copyOfRange(bytes, at, at + Long.BYTES), 0);
      numbers[i] = (int) ((word >>> (next & 7)) & mask);
    }
    bit = next;
  }
}
