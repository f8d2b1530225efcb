package dev.wearline.transforms.reading;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ReadingsByAssetTest {
  @Test
  void shuffledReadingsComeBackByAssetAndTimeThroughTheDisk() throws IOException {
    ReadingSchema schema = new ReadingSchema(List.of("heat"), true, false);
    List<Reading> inOrder = new ArrayList<>();
    for (String asset : List.of("a", "a\0", "ab", "ü")) {
      for (int time = -100; time < 100; time++) {
        inOrder.add(
            Reading.builder(schema, asset, time)
                .cohort("c" + time % 2)
                .age(time + 100)
                .failed(time == 7)
                .label(time % 3 == 0 ? null : time > 0)
                .measure(0, time / 3.0)
                .build());
      }
    }
    List<Reading> shuffled = new ArrayList<>(inOrder);
    Collections.shuffle(shuffled, new Random(1));
    List<Reading> sorted = new ArrayList<>();
    try (ReadingsByAsset readings = new ReadingsByAsset(4000)) {
      shuffled.forEach(readings);
      readings.drainTo(sorted::add);
    }

    assertThat(sorted, is(inOrder));
  }
}
