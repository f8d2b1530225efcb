package dev.wearline.models.health;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Made-up turbines, read every six hours for a year. Their gears heat up in the last 20 days. */
class WeatherTest {
  private static final List<String> MEASURES =
      List.of("wind", "air", "power", "gear", "generator", "vibration");
  private static final int STEPS = 1460;
  private static final int FAULT = 1380;

  private static double[] scores(int seed, boolean restarts) {
    Random random = new Random(seed);
    HealthMonitor monitor = new HealthMonitor(LearningSpan.USUAL, List.of("air", "wind"));
    double[] scores = new double[STEPS];
    double spell = 0;
    double gust = 0;
    for (int step = 0; step < STEPS; step++) {
      spell = 0.9 * spell + 1.2 * random.nextGaussian();
      gust = 0.7 * gust + 1.6 * random.nextGaussian();
      double air = 10 - 12 * Math.cos(step / 232.0) + 3 * Math.sin(step * Math.PI / 2) + spell;
      double load = Math.min(1, Math.pow(Math.max(0, 5 + gust) / 9, 2));
      double[] values = {
        8 + gust,
        air,
        2000 * load * (1 + 0.02 * random.nextGaussian()),
        0.7 * air + 20 * load + random.nextGaussian() + Math.max(0, step - FAULT) / 6.0,
        0.8 * air + 28 * load + random.nextGaussian(),
        load + 0.08 * random.nextGaussian()
      };
      scores[step] = monitor.next(step * 21_600_000_000L, MEASURES, values).score();
      if (restarts && step % 70 == 0) {
        Packer saved = new Packer();
        monitor.pack(saved);
        monitor = HealthMonitor.unpack(LearningSpan.USUAL, new Unpacker(saved.toBytes()));
      }
    }
    return scores;
  }

  private static long flaggedOfSixty(int from, int until) {
    return IntStream.range(0, 60)
        .mapToObj(seed -> scores(seed, false))
        .filter(scores -> IntStream.range(from, until).anyMatch(step -> scores[step] > 1))
        .count();
  }

  @Test
  void aSummerAfterLearningInWinterIsSeldomOddButAFaultIs() {
    assertThat(flaggedOfSixty(0, FAULT), lessThan(7L));
    assertThat(flaggedOfSixty(FAULT, STEPS), is(60L));
  }

  @Test
  void aRestartChangesNoScore() {
    assertThat(scores(1, true), is(scores(1, false)));
  }
}
