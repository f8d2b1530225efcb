package dev.wearline.models.life;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class AgeCountsTest {
  @Property(seed = "43", tries = 60)
  void itHoldsWhatAMapWould(@ForAll long seed) {
    Random random = new Random(seed);
    int spread = 1 + random.nextInt(3000);
    AgeCounts counts = new AgeCounts();
    Map<Double, Long> map = new TreeMap<>();
    for (int i = 0; i < 4000; i++) {
      double age = random.nextInt(spread) / 4.0;
      long change = random.nextBoolean() ? 1 : -1;
      counts.add(age == 0 && random.nextBoolean() ? -0.0 : age, 0, change, 0, 2 * change);
      map.merge(age, change, (first, second) -> first + second == 0 ? null : first + second);
    }
    List<String> visited = new ArrayList<>();
    counts.forEachRising(
        (age, entered, failed, censored, failedOnEntry) ->
            visited.add(age + "=" + (long) (failedOnEntry - failed)));
    assertThat(visited, is(map.entrySet().stream().map(String::valueOf).toList()));
    assertThat(counts.size(), is(map.size()));
  }
}
