package dev.wearline.models.health;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The mean and covariance of rows, by Welford's update. */
final class Moments {
  final double[] means;

  /** The lower triangle of the sums of products of deviations. */
  private final double[][] products;

  double count;

  Moments(int size) {
    means = new double[size];
    products = IntStream.rangeClosed(1, size).mapToObj(double[]::new).toArray(double[][]::new);
  }

  void add(double[] row) {
    count++;
    double[] moves = new double[row.length];
    for (int i = 0; i < row.length; i++) {
      moves[i] = row[i] - means[i];
      means[i] += moves[i] / count;
      double after = row[i] - means[i];
      double[] own = products[i];
      for (int j = 0; j <= i; j++) {
        own[j] += after * moves[j];
      }
    }
  }

  double covariance(int one, int other) {
    return products[Math.max(one, other)][Math.min(one, other)] / count;
  }

  Moments copy() {
    Moments copy = new Moments(means.length);
    copy.count = count;
    System.arraycopy(means, 0, copy.means, 0, means.length);
    Arrays.setAll(copy.products, i -> products[i].clone());
    return copy;
  }

  void pack(Packer out) {
    Stream.of(products).forEach(out.putDouble(count).putDoubles(means)::putDoubles);
  }

  void restore(Unpacker in) {
    count = in.getDouble();
    in.fill(means);
    Stream.of(products).forEach(in::fill);
  }
}
