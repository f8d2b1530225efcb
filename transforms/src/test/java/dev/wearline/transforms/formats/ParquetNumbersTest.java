package dev.wearline.transforms.formats;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import java.util.Random;
import org.junit.jupiter.api.Test;

class ParquetNumbersTest {
  @Test
  void aFloatHasTheValueOfItsText() {
    Random random = new Random(66);
    for (int i = 0; i < 500_000; i++) {
      float stored =
          switch (i % 4) {
            case 0 -> Float.intBitsToFloat(random.nextInt());
            case 1 -> random.nextInt(-99_999, 99_999) / 100f;
            case 2 -> Math.scalb((float) random.nextInt(4096), random.nextInt(-30, 20));
            default -> (float) Math.pow(10, random.nextDouble(-6, 8));
          };
      assertThat(ParquetNumbers.ofFloat(stored), is(Double.parseDouble(Float.toString(stored))));
    }
  }
}
