package dev.wearline.transforms.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.is;

import dev.wearline.models.binary.Packer;
import dev.wearline.transforms.Golden;
import dev.wearline.transforms.buckets.Buckets;
import dev.wearline.transforms.clock.ClockRules;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.files.PlannedRows;
import dev.wearline.transforms.message.MessageDecoder;
import dev.wearline.transforms.reading.AssetStates;
import dev.wearline.transforms.stream.Crew;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.time.Micros;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TopicStateTest {
  private static final List<byte[]> MESSAGES =
      List.of("{\"date\":\"13/01/2024\",\"value\":1}".getBytes(UTF_8));

  private static TopicSettings settings(String... analyses) {
    Packer decoder = new Packer();
    MessageDecoder.fromSample("t", List.of(ReadOptions.defaults()), List.of(), MESSAGES)
        .pack(decoder);
    return new TopicSettings(
        InputTopics.of(KafkaAddress.parse("kafka://127.0.0.1:9092/t")),
        new Partitions(Consumers.partitions("t", 2), Map.of("t", "first")),
        List.of(7L, 900L),
        List.of(),
        decoder.toBytes(),
        16,
        Micros.SECOND,
        Collections.nCopies(
            analyses.length,
            new TopicSettings.Intake(
                ReadOptions.defaults(),
                () -> PlannedRows.NONE,
                new ClockRules(10 * Micros.SECOND, 5 * Micros.SECOND, AssetStates.NEVER, false))),
        new Crew(1, List.of(analyses), "", Buckets.NONE));
  }

  private static byte[] afterSomeRows() {
    TopicState state = TopicState.start(settings("stats"), 0, 0);
    for (int row = 0; row < 8; row++) {
      state.analyses.get(0).time.clock.admit(row % 2, "a", (100 + row) * Micros.SECOND, row);
    }
    state.analyses.get(0).counts.add(Counts.ROWS_READ, 8);
    state
        .analyses
        .get(0)
        .dispatcher
        .flush(state.analyses.get(0).time.clock.advance(8), batch -> {});
    state.analyses.get(0).historyRow = 33;
    return state.toBytes();
  }

  @Test
  void aSourceResumesFromFormat1() throws Exception {
    TopicState state =
        TopicState.restore(
            settings("stats"),
            0,
            Golden.fixture("state-topic-1", TopicStateTest::afterSomeRows),
            0);
    assertThat(state.offsets, is(new long[] {7, 900}));
    assertThat(state.analyses.get(0).counts.get(Counts.ROWS_READ), is(8L));
    assertThat(state.analyses.get(0).historyRow, is(33L));
    assertThat(state.ended, is(false));
    assertThat(state.partitions, is(Partitions.of("t", 2)));
    assertThat(state.analyses.get(0).time.clock.advance(9), is(96 * Micros.SECOND));
    assertThat(state.decoder.bind(0).roles().measures(), contains("value"));
  }

  @Test
  void eachAnalysisKeepsItsOwnPartAndANewOneStartsEmpty() {
    TopicState state = TopicState.start(settings("life", "stats"), 0, 0);
    state.analyses.get(0).counts.add(Counts.ROWS_REJECTED, 1);
    state.analyses.get(1).counts.add(Counts.ROWS_REJECTED, 5);
    state.offsets[1] = 950;

    TopicState restored =
        TopicState.restore(settings("anomalies-1", "life", "stats"), 0, state.toBytes(), 0);
    assertThat(
        restored.analyses.stream().map(own -> own.counts.get(Counts.ROWS_REJECTED)).toList(),
        contains(0L, 1L, 5L));
    assertThat(restored.partitions, is(state.partitions));
    assertThat(restored.offsets, is(new long[] {7, 950}));
  }
}
