package dev.wearline.models.learning;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Supplier;

/**
 * A sample of bounded size from a stream of unknown length, by priority sampling. An item's chance
 * is in proportion to its importance, and its weight is the inverse of that chance. While all items
 * fit, all are kept with weight 1.
 */
public final class WeightedSample<T> {
  private final int most;
  private final SplittableRandom random;
  private final List<Kept<T>> kept = new ArrayList<>();
  private double cut = Double.POSITIVE_INFINITY;

  private record Kept<T>(T item, double priority, double importance) {}

  public WeightedSample(int most, long seed) {
    this.most = most;
    random = new SplittableRandom(seed);
  }

  /** The item is made only if it may be kept. */
  public void offer(double importance, Supplier<T> item) {
    double priority = random.nextDouble() / importance;
    if (priority < cut) {
      kept.add(new Kept<>(item.get(), priority, importance));
    }
    if (kept.size() > most) {
      double[] priorities = kept.stream().mapToDouble(Kept::priority).sorted().toArray();
      cut = priorities[most - most / 8];
      kept.removeIf(each -> each.priority >= cut);
    }
  }

  /** The weight of an item of importance 1. */
  public double usualWeight() {
    return Math.max(1, 1 / cut);
  }

  /** Passes on the kept items and their weights, in the order in which they came. */
  public void forEach(ObjDoubleConsumer<T> receiver) {
    kept.forEach(each -> receiver.accept(each.item, Math.max(1, 1 / (cut * each.importance))));
  }
}
