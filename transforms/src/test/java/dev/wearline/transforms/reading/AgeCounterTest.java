package dev.wearline.transforms.reading;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.time.Micros;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AgeCounterTest {
  /** Each reading's step and mended age, where readings come a day apart. */
  private static String follow(String ages, boolean hasClock, boolean isSaved) {
    AgeCounter counter = new AgeCounter();
    List<String> steps = new ArrayList<>();
    for (String age : ages.split(" ")) {
      AgeCounter.Step step =
          counter.take(steps.size() * Micros.DAY, Double.parseDouble(age), hasClock);
      steps.add(
          step == AgeCounter.Step.ONWARD
              ? "."
              : step + (Double.isNaN(counter.age()) ? "" : "=" + Alerts.readable(counter.age())));
      if (isSaved) {
        Packer out = new Packer();
        counter.pack(out);
        counter = AgeCounter.unpack(new Unpacker(out.toBytes()));
      }
    }
    return String.join(" ", steps) + " to " + Alerts.readable(counter.highest());
  }

  @ParameterizedTest
  @CsvSource({
    "900 924 0 0 996, CAME_BACK",
    "900 924 700, FAR_BACK",
    "900 924 0 24 48,",
    "900 924 910,"
  })
  void whatTheRuleCannotMendIsNamed(String ages, CounterFaults.Fault fault) {
    AgeCounter counter = new AgeCounter();
    String[] all = ages.split(" ");
    IntStream.range(0, all.length)
        .forEach(day -> counter.take(day * Micros.DAY, Double.parseDouble(all[day]), true));

    assertThat(counter.fault(), is(fault));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      value = {
        "two low readings are a replacement|4000 4024 0 24|true|. . LOW=0 REPLACED=24 to 24",
        "one is a glitch|4000 4024 0 4072|true|. . LOW=0 . to 4072",
        "a missing age does not break the run|4000 0 NaN 48|true|. LOW=0 NO_AGE REPLACED=48 to 48",
        "a small step back|100 124 110|true|. . BACK=110 to 124",
        "a wrap before the pace is known|65520 8 32|true|. WRAPPED=65544 . to 65568",
        "a small wrap must fit the pace|4056 4080 8 32|true|. . WRAPPED=4104 . to 4128",
        "a new part near a power of two|4056 4080 0 24|true|. . LOW=0 REPLACED=24 to 24",
        "a new part at 0, just short of a large one|65496 65520 0 24|true|. . LOW=0 REPLACED=24 to 24",
        "kilometres that begin like hours|0 24 400 700 1100 1300|true|. . SPIKE=48 SPIKE=72 . . to 1300",
        "a new part far from one|40000 40024 0 24|true|. . LOW=0 REPLACED=24 to 24",
        "a new part after a wrap|65520 8 32 56 80 0 24|true|. WRAPPED=65544 . . . LOW=0 REPLACED=24 to 24",
        "hours never outrun the clock|0 24 48 72 900 924 948 168|true|. . . . SPIKE=96 SPIKE=120 SPIKE=144 . to 168",
        "other units are believed in the end|0 1 2 3 900 1800 2700|true|. . . . SPIKE=4 SPIKE=5 . to 2700",
        "without a clock nothing outruns it|0 1 2 3 900|false|. . . . . to 900",
        "a spike as the second|50000 999999 50400 50600|true|. . LOW=50400 SPIKE=50600 to 50600",
        "which is no wrap|0 999999 0 589|true|. . LOW=0 SPIKE=589 to 589",
        "rare readings of an old part|10 4000 100 400|true|. . LOW=100 REPLACED=400 to 400",
        "a packed value as the second|30000 3.9e12 30048|false|. SPIKE . to 30048",
        "a packed value as the first|3.9e12 30024 30048|true|. LOW=30024 AFTER_A_SPIKE=30048 to 30048"
      })
  void theRuleHoldsWhetherOrNotTheCounterIsSaved(
      String name, String ages, boolean hasClock, String expected) {
    assertThat(follow(ages, hasClock, false), is(expected));
    assertThat(follow(ages, hasClock, true), is(expected));
  }
}
