package dev.wearline.models.statistics;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.KthSelector;

/** Keeps every value. */
final class ExactQuantiles extends Quantiles {
  private static final int PIVOTS = 15;

  private double[] values = new double[8];
  private int count;
  private int[] pivots = {};
  private int selectedAmong;

  @Override
  public void add(double value) {
    if (count == values.length) {
      values = Arrays.copyOf(values, Math.max(8, count * 2));
    }
    values[count++] = value;
  }

  @Override
  public void merge(Quantiles other) {
    ExactQuantiles exact = (ExactQuantiles) other;
    int added = exact.count;
    if (count + added > values.length) {
      values = Arrays.copyOf(values, Math.max(count + added, 2 * count));
    }
    System.arraycopy(exact.values, 0, values, count, added);
    count += added;
  }

  @Override
  public long count() {
    return count;
  }

  @Override
  double atRank(long rank) {
    if (rank == 1 || rank == count) {
      return rank == 1 ? StatUtils.min(values, 0, count) : StatUtils.max(values, 0, count);
    }
    if (selectedAmong != count) {
      values = values.length == count ? values : Arrays.copyOf(values, count);
      pivots = new int[PIVOTS];
      Arrays.fill(pivots, -1);
      selectedAmong = count;
    }
    // A few selections, each going on from the one before, take less time than one sort.
    return new KthSelector().select(values, pivots, (int) rank - 1);
  }

  @Override
  public void pack(Packer out) {
    out.putLong(count);
    for (int i = 0; i < count; i++) {
      out.putDouble(values[i]);
    }
  }

  @Override
  void restore(Unpacker in) {
    count = in.getInt();
    values = new double[count];
    in.fill(values);
  }
}
