package dev.wearline.transforms.table;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;

import dev.wearline.transforms.input.Flaw;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class QualityTest {
  private final Counts counts = new Counts();
  private final RowBuffer rows = new RowBuffer(counts, block -> {});

  @Test
  void theCountsDoNotGrowWithEachNewReader() {
    for (int batch = 5; batch < 500; batch++) {
      new QualityTally(rows).add(new Flaw("t", Flaw.NO_NUMBER, "x" + batch), "in", batch, batch);
    }
    new QualityTally(rows).add(new Flaw("t", Flaw.NO_NUMBER, "first"), "in", 1, 1);

    assertThat(
        Quality.rows(counts),
        contains(Row.of(Quality.TABLE, "t", Flaw.NO_NUMBER, 496, "in", 1, "first")));
    assertThat(counts.startingWith("").size(), is(3));
  }

  @Test
  void columnsBeyondTheLimitAreCountedTogether() {
    QualityTally tally = new QualityTally(rows);
    IntStream.range(0, 2500)
        .forEach(i -> tally.add(new Flaw("c" + i, Flaw.NO_NUMBER, "x"), "in", i, i));

    assertThat(Quality.rows(counts), hasSize(2001));
    assertThat(Quality.rows(counts).get(0).get("count"), is(500L));
  }
}
