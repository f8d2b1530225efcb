package dev.wearline.engine;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.is;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RestartsTest {
  @Test
  void theDelayGrowsToAMinuteAndAQuietSpellResetsIt() {
    Restarts restarts = new Restarts();
    List<Long> millis =
        IntStream.range(0, 20)
            .mapToObj(i -> restarts.delayAfter(Duration.ofMinutes(4)).orElseThrow().toMillis())
            .toList();
    assertThat(millis.subList(0, 3), contains(1000L, 1500L, 2250L));
    assertThat(millis.get(19), is(60_000L));
    assertThat(restarts.delayAfter(Duration.ZERO), is(Optional.empty()));
    assertThat(restarts.delayAfter(Duration.ofMinutes(5)), is(Optional.of(Duration.ofSeconds(1))));
  }
}
