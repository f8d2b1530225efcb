package dev.wearline.run;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import dev.wearline.transforms.time.WorkMeter;
import org.junit.jupiter.api.Test;

class ProgressTickerTest {
  private double now = 100;
  private final WorkMeter reading = new WorkMeter(() -> now);
  private final WorkMeter analysing = new WorkMeter(() -> now);

  private String line() {
    return ProgressTicker.describe(reading, analysing);
  }

  @Test
  void eachStepTellsItsShareAndItsTimeLeftAtThePaceSoFar() {
    reading.start(1000);
    assertThat(line(), is("running"));
    reading.add(100, 1000);
    assertThat(line(), is("1,000 rows read; reading is at 10%"));
    now += 6;
    reading.add(300, 3000);
    analysing.expect(500);
    assertThat(line(), is("4,000 rows read; reading is at 40%, about 12 s left in this step"));
    reading.add(600, 6000);
    assertThat(line(), is("10,000 rows read; the analysis is at 0%"));
    analysing.add(10, 0);
    now += 30;
    analysing.add(40, 0);
    assertThat(
        line(), is("10,000 rows read; the analysis is at 10%, about 6 min left in this step"));
    analysing.add(450, 0);
    assertThat(line(), is("10,000 rows read; finishing the results"));
  }

  @Test
  void aConversionSaysThatItReadsAgain() {
    reading.start(1000);
    reading.add(1000, 10_000);
    reading.repeat();
    reading.add(100, 1000);
    assertThat(line(), is("1,000 rows read; reading again with wider types is at 10%"));
    reading.add(900, 9000);
    assertThat(line(), is("10,000 rows read; finishing the results"));
  }
}
