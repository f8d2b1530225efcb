package dev.wearline.models.life;

import java.util.Arrays;

/**
 * Counts by distinct age, in an open hash table of primitives. Every reading changes two ages, and
 * a map of boxed ones would be the largest cost of following a fleet.
 */
final class AgeCounts {
  private static final long MIXER = 0x9E3779B97F4A7C15L;
  private static final long FREE = 0;

  /** The age with its sign set, and the four counts. */
  private static final int WIDTH = 5;

  private double[] table = new double[8 * WIDTH];
  private int slotBits = 3;
  private int used;
  private int size;

  /** Makes room for so many ages in all, which spares growing step by step. */
  void reserve(int ages) {
    if (ages > 3 << (slotBits - 2)) {
      rebuild(ages + ages / 3);
    }
  }

  /** Receives what happened at one age. */
  interface Visitor {
    /** {@code failedOnEntry} counts the failures of lives that were never seen at a lower age. */
    void visit(double age, double entered, double failed, double censored, double failedOnEntry);
  }

  void add(double age, double entered, double failed, double censored, double failedOnEntry) {
    if (used > 3 << (slotBits - 2)) {
      rebuild(2 * size());
    }
    int at = find(age);
    if (keyAt(at) == FREE) {
      table[at] = Double.longBitsToDouble(key(age));
      used++;
    }
    size -= hasCount(at) ? 1 : 0;
    table[at + 1] += entered;
    table[at + 2] += failed;
    table[at + 3] += censored;
    table[at + 4] += failedOnEntry;
    size += hasCount(at) ? 1 : 0;
  }

  /** Visits the ages that have a count, in any order. */
  void forEach(Visitor visitor) {
    for (int at = 0; at < table.length; at += WIDTH) {
      if (hasCount(at)) {
        visit(at, visitor);
      }
    }
  }

  void forEachRising(Visitor visitor) {
    double[] ages = new double[size()];
    int next = 0;
    for (int at = 0; at < table.length; at += WIDTH) {
      if (hasCount(at)) {
        ages[next++] = ageAt(at);
      }
    }
    Arrays.sort(ages);
    for (double age : ages) {
      visit(find(age), visitor);
    }
  }

  int size() {
    return size;
  }

  private void visit(int at, Visitor visitor) {
    visitor.visit(ageAt(at), table[at + 1], table[at + 2], table[at + 3], table[at + 4]);
  }

  /** Drops the ages whose counts have gone back to 0, and takes more than so many slots. */
  private void rebuild(int slots) {
    AgeCounts rebuilt = new AgeCounts();
    rebuilt.slotBits = Math.max(3, Integer.SIZE - Integer.numberOfLeadingZeros(slots));
    rebuilt.table = new double[Math.multiplyExact(WIDTH, 1 << rebuilt.slotBits)];
    forEach(rebuilt::add);
    table = rebuilt.table;
    slotBits = rebuilt.slotBits;
    used = rebuilt.used;
  }

  private int find(double age) {
    long key = key(age);
    // Each size mixes differently, or one table's order would pile up in a smaller one.
    long mixed = (key ^ (key >>> 32)) * (MIXER * (2L * slotBits + 1));
    int at = (int) (((mixed ^ (mixed >>> 32)) * MIXER) >>> (Long.SIZE - slotBits)) * WIDTH;
    while (keyAt(at) != FREE && keyAt(at) != key) {
      at = at + WIDTH == table.length ? 0 : at + WIDTH;
    }
    return at;
  }

  private boolean hasCount(int at) {
    return table[at + 1] != 0 || table[at + 2] != 0 || table[at + 3] != 0 || table[at + 4] != 0;
  }

  private double ageAt(int at) {
    return Math.abs(table[at]);
  }

  private long keyAt(int at) {
    return Double.doubleToRawLongBits(table[at]);
  }

  private static long key(double age) {
    return Double.doubleToRawLongBits(age) | Long.MIN_VALUE;
  }
}
