package dev.wearline.models.health;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import java.util.Comparator;
import java.util.PriorityQueue;

/** The highest of many scores, from which a high percentile follows. */
final class Peaks {
  private static final int KEPT = 200;
  private static final double TAIL = 0.001;

  private final PriorityQueue<Double> highest = new PriorityQueue<>();
  private long count;

  void add(double score) {
    count++;
    if (highest.size() < KEPT || score > highest.element()) {
      highest.add(score);
      if (highest.size() > KEPT) {
        highest.remove();
      }
    }
  }

  /** The 99.9th percentile, or the 200th highest score of over 200,000. */
  double high() {
    return highest.stream()
        .sorted(Comparator.reverseOrder())
        .limit(1 + Math.round(TAIL * count))
        .reduce(0.0, (higher, lower) -> lower);
  }

  void pack(Packer out) {
    out.putLong(count)
        .putAll(highest.stream().sorted().toList(), (score, to) -> to.putDouble(score));
  }

  void restore(Unpacker in) {
    count = in.getLong();
    highest.addAll(in.getAll(Unpacker::getDouble));
  }
}
