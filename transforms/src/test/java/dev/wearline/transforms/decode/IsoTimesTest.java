package dev.wearline.transforms.decode;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.anyOf;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.notNullValue;

import dev.wearline.transforms.time.Micros;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class IsoTimesTest {
  private static final ZoneId ZONE = ZoneId.of("Europe/Rome");

  private static Object outcome(Supplier<Instant> parse) {
    try {
      Instant time = parse.get();
      return time == null ? "passed on" : (Object) Micros.of(time);
    } catch (DateTimeException | IllegalArgumentException refused) {
      return "refused";
    }
  }

  @Property(seed = "48", tries = 3000)
  void theShortCutAgreesWithTheGeneralParser(@ForAll long seed) {
    Random random = new Random(seed);
    StringBuilder text =
        new StringBuilder(
            List.of(
                    "2024-03-31T02:30:00",
                    "2024-03-31 02:30",
                    "2024-10-27",
                    "2024-10-27 02:30:59.25",
                    "1969-02-28T23:59:59.123456789Z")
                .get(random.nextInt(5)));
    assertThat(IsoTimes.parse(text.toString(), ZONE), notNullValue());
    for (int edit = random.nextInt(3); edit > 0; edit--) {
      int at = random.nextInt(text.length());
      text.replace(at, at + random.nextInt(3), "0123456789 .:-TZ+".charAt(random.nextInt(17)) + "");
    }

    assertThat(
        text.toString(),
        outcome(() -> IsoTimes.parse(text.toString(), ZONE)),
        anyOf(
            is((Object) "passed on"),
            is(outcome(() -> TimeParser.parseOption("time", text.toString(), ZONE)))));
  }
}
