package dev.wearline.transforms.buckets;

import java.util.Random;

/**
 * Cuts bytes into buckets by content-defined chunking. A cut depends only on the bytes just before
 * it, so a change in one place leaves the other buckets as they were, even if it shifts them.
 */
final class Cuts {
  private static final int SMALLEST = 8 << 10;
  private static final int LARGEST = 64 << 10;

  /** One position in 2^13 is a cut, so a bucket has about 16 KiB. */
  private static final int RARITY = 13;

  private static final long[] GEARS = new Random(1).longs(256).toArray();

  private Cuts() {}

  /** The end of the bucket that starts here. */
  static int after(byte[] content, int start) {
    int limit = start + Math.min(LARGEST, content.length - start);
    long hash = 0;
    for (int at = start + Math.min(SMALLEST, limit - start); at < limit; at++) {
      hash = (hash << 1) + GEARS[content[at] & 0xFF];
      if (hash >>> (Long.SIZE - RARITY) == 0) {
        return at + 1;
      }
    }
    return limit;
  }
}
