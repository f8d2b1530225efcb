package dev.wearline.transforms.reading;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ValueColumnsTest {
  private static final double[] EDGES = {
    -0.0, 0, 999_999_999, -999_999_999, 1e9, Double.MAX_VALUE, Double.MIN_VALUE, 0.1 + 0.2
  };

  private static double value(Random random, int kind) {
    return switch (kind % 6) {
      case 0 -> Double.NaN;
      case 1 -> random.nextGaussian();
      case 2 -> EDGES[random.nextInt(EDGES.length)];
      case 3 -> EDGES[2 + random.nextInt(2)];
      default -> (random.nextInt() >> (kind % 31)) / Math.pow(10, kind % 13);
    };
  }

  @Property(seed = "62", tries = 200)
  void everyValueComesBackWithAllItsBits(@ForAll long seed) {
    Random random = new Random(seed);
    int[] kinds = random.ints(random.nextInt(random.nextBoolean() ? 8 : 300), 0, 9999).toArray();
    ValueColumns.Writer writer = new ValueColumns.Writer(kinds.length);
    List<double[]> rows = new ArrayList<>();
    for (int left = random.nextInt(200); left > 0; left--) {
      double[] row =
          Arrays.stream(kinds)
              .mapToDouble(
                  kind -> value(random, random.nextInt(99) == 0 ? random.nextInt(9) : kind))
              .toArray();
      rows.add(row);
      writer.add(row);
    }

    ValueColumns.Reader reader = new ValueColumns.Reader(writer.toColumns());
    for (double[] row : rows) {
      double[] back = new double[row.length];
      reader.readInto(back);
      assertThat(back, is(row));
    }
  }

  @Test
  void aSensorWithFewDigitsTakesAboutTwoBytesAValue() {
    Random random = new Random(63);
    ValueColumns.Writer writer = new ValueColumns.Writer(1);
    for (int i = 0; i < 1000; i++) {
      writer.add(new double[] {i % 9 == 0 ? Double.NaN : random.nextInt(70_000, 90_000) / 1000.0});
    }

    assertThat(writer.toColumns().get(0).length, lessThan(2200));
  }
}
