package dev.wearline.transforms.order;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import dev.wearline.models.anomaly.DetectorKind;
import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.models.life.Family;
import dev.wearline.models.statistics.Quantiles;
import dev.wearline.transforms.Golden;
import dev.wearline.transforms.anomaly.FlagAnomalies;
import dev.wearline.transforms.life.AfterFailure;
import dev.wearline.transforms.life.ForecastLives;
import dev.wearline.transforms.predict.Predict;
import dev.wearline.transforms.reading.ReadingBlock;
import dev.wearline.transforms.reading.SmallFleet;
import dev.wearline.transforms.stats.SummarizeFleet;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.RowBlock;
import dev.wearline.transforms.trend.FollowTrends;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.PCollection;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A fixture holds the batches before a checkpoint, the state that was saved, and the batches after.
 */
class SavedStateTest {
  static Stream<Arguments> analyses() {
    Stream<Arguments> detectors =
        Stream.of(DetectorKind.values())
            .map(kind -> Arguments.of(kind.label(), FlagAnomalies.using(kind.defaults())));
    return Stream.concat(
        detectors,
        Stream.of(
            Arguments.of("stats", SummarizeFleet.over(List.of("1d", "30h/12h", "all"))),
            Arguments.of(
                "sketch",
                SummarizeFleet.over(List.of("2d")).withQuantiles(Quantiles.Method.SKETCH)),
            Arguments.of(
                "life",
                ForecastLives.create().withMinFailures(2).withBacktestAges(List.of(14.0, 17.0))),
            Arguments.of("trend", FollowTrends.to(Map.of("heat", 18.0)).withWarnBelow(4)),
            Arguments.of("predict", Predict.with(SmallFleet.heatModel()).withWarnBelow(8))));
  }

  private static byte[] checkpointMidway(StreamByHand stream) {
    Random random = new Random(45);
    List<Batch> batches = SmallFleet.batches(SmallFleet.readings(random), random, true);
    List<Batch> before = batches.subList(0, batches.size() * 3 / 4);
    before.forEach(stream::deliver);
    Packer out = new Packer().putAll(before, Batch.CODEC::pack);
    stream.save(out);
    return out.putAll(batches.subList(before.size(), batches.size()), Batch.CODEC::pack).toBytes();
  }

  @ParameterizedTest
  @MethodSource("analyses")
  void aRunThatResumesFromFormat1EndsAsOneThatNeverStopped(
      String name, PTransform<Feed<ReadingBlock>, PCollection<RowBlock>> analysis)
      throws Exception {
    assertResumes(
        analysis,
        Golden.fixture("state-" + name + "-1", () -> checkpointMidway(new StreamByHand(analysis))));
  }

  static Stream<ForecastLives> lifeModels() {
    ForecastLives life =
        ForecastLives.create()
            .withMinFailures(2)
            .withWarnAbove(0.3)
            .withBacktestAges(List.of(14.0, 17.0));
    return Stream.of(
        life.withModes(true),
        life.withAfterFailure(AfterFailure.CONTINUE),
        life.withDistributions(List.of(Family.LOGNORMAL, Family.LOGLOGISTIC)));
  }

  @ParameterizedTest
  @MethodSource("lifeModels")
  void everyModelOfLifeResumes(ForecastLives analysis) {
    assertResumes(analysis, checkpointMidway(new StreamByHand(analysis)));
  }

  @Test
  void aRiskModelResumes() {
    Predict analysis = Predict.with(SmallFleet.riskModel());
    assertResumes(analysis, checkpointMidway(new StreamByHand(analysis)));
  }

  private static void assertResumes(
      PTransform<Feed<ReadingBlock>, PCollection<RowBlock>> analysis, byte[] saved) {
    Unpacker fixture = new Unpacker(saved);
    StreamByHand unbroken = new StreamByHand(analysis);
    fixture.getAll(Batch.CODEC::unpack).forEach(unbroken::deliver);
    assertThat(unbroken.rows, is(not(empty())));
    unbroken.rows.clear();
    StreamByHand resumed = new StreamByHand(analysis);
    resumed.restore(fixture);
    for (Batch batch : fixture.getAll(Batch.CODEC::unpack)) {
      unbroken.deliver(batch);
      resumed.deliver(batch);
    }
    assertThat(resumed.rows, hasItem(containsString(Counts.LANES_FINISHED)));
    assertThat(rounded(resumed.rows), is(rounded(unbroken.rows)));
  }

  /** The fixture may come from a processor whose logarithms differ in the last bit. */
  private static List<String> rounded(List<String> rows) {
    Pattern fraction = Pattern.compile("\\d\\.\\d{6,}");
    return rows.stream()
        .map(
            row ->
                fraction
                    .matcher(row)
                    .replaceAll(
                        number ->
                            String.format(Locale.ROOT, "%.9f", Double.valueOf(number.group()))))
        .sorted()
        .toList();
  }
}
