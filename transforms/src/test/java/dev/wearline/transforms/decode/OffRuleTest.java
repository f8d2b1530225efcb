package dev.wearline.transforms.decode;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import dev.wearline.transforms.input.Flaw;
import dev.wearline.transforms.reading.Reading;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OffRuleTest {
  private static Reading read(ReadOptions options, List<String> names, String... cells) {
    Sample sample = new Sample("pumps", names, true, ',', List.of(List.of("2024-01-01", "1", "1")));
    return new Binding(sample, options.withColumn(Role.TIME, "at"))
        .decoder()
        .decode(column -> cells[column], "pump", 0, new OddHours())
        .build();
  }

  @ParameterizedTest
  @CsvSource({
    "rpm<100, 0, true, 0",
    "rpm<100, 1500, false, 0",
    "rpm<100, '', , 0",
    "rpm<100, Bad, , 1",
    "rpm!=1, Bad, , 1",
    "rpm=stopped, STOPPED, true, 0",
    "rpm=stopped, running, false, 0"
  })
  void aCellThatIsNoNumberSaysNothingAndIsCountedOnce(
      String condition, String cell, Boolean off, int flaws) {
    for (String measure : condition.contains("stopped") ? List.of("oil") : List.of("oil", "rpm")) {
      ReadOptions options =
          ReadOptions.defaults().withOff(Condition.parse(condition)).withMeasures(List.of(measure));
      ReadOptions tagged = options.withColumn(Role.TAG, "tag");
      for (Reading reading :
          List.of(
              read(options, List.of("at", "oil", "rpm"), "2024-01-01", "1", cell),
              read(tagged, List.of("at", "tag", "value"), "2024-01-01", "rpm", cell))) {
        assertThat(reading.off(), is(off));
        assertThat(
            reading.flaws(),
            is(flaws == 0 ? List.of() : List.of(new Flaw("rpm", Flaw.NO_NUMBER, cell))));
      }
    }
  }
}
