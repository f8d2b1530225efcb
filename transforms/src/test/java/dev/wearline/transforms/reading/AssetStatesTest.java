package dev.wearline.transforms.reading;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.sameInstance;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class AssetStatesTest {
  private static final ReadingSchema SCHEMA = new ReadingSchema(List.of(), false, false);
  private static final long SILENCE = 9;

  private static final class Tally extends AssetStates.State {
    int readings;
  }

  @Property(seed = "46", tries = 50)
  void aGuessNeverBringsBackAForgottenAssetOrAnotherOne(@ForAll long seed) {
    Random random = new Random(seed);
    AssetStates<Tally> states = new AssetStates<>(SILENCE);
    Map<String, Integer> counts = new HashMap<>();
    Map<String, Long> heardAt = new HashMap<>();
    for (long time = 0; time < 500; time += random.nextInt(8) == 0 ? 6 : 1) {
      String asset = "a" + (random.nextInt(5) == 0 ? random.nextInt(9) : time % 6);
      if (time - heardAt.getOrDefault(asset, time) > SILENCE) {
        counts.remove(asset);
      }
      heardAt.put(asset, time);
      states.sweep(time, (name, tally) -> {});
      Tally tally =
          states.of(
              Reading.builder(SCHEMA, asset, time).build(),
              first -> new Tally(),
              (name, old) -> {});

      assertThat(++tally.readings, is(counts.merge(asset, 1, Integer::sum)));
      assertThat(states.all().get(asset), sameInstance(tally));
    }
  }
}
