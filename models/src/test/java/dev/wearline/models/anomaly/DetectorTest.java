package dev.wearline.models.anomaly;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.hasItems;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.hamcrest.Matchers.lessThanOrEqualTo;
import static org.hamcrest.Matchers.not;

import dev.wearline.models.binary.Codec;
import dev.wearline.models.binary.Unpacker;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class DetectorTest {
  private static final long FIVE_MINUTES = 300_000_000;
  private static final DetectorSettings NOVELTY = DetectorKind.NOVELTY.defaults();
  private static final DetectorSettings SPIKE = DetectorKind.SPIKE.defaults();

  private static List<Detector.Verdict> run(DetectorSettings settings, double[] series) {
    Detector detector = settings.create();
    return IntStream.range(0, series.length)
        .mapToObj(i -> detector.next(i * FIVE_MINUTES, series[i]))
        .toList();
  }

  private static List<Integer> flags(DetectorSettings settings, double[] series) {
    List<Detector.Verdict> verdicts = run(settings, series);
    return IntStream.range(0, series.length)
        .filter(i -> verdicts.get(i).flagged())
        .boxed()
        .toList();
  }

  private static double[] series(int length, IntToDoubleFunction value) {
    return IntStream.range(0, length).mapToDouble(value).toArray();
  }

  private static double[] noisyWave(long seed) {
    Random random = new Random(seed);
    return series(
        600,
        i -> 0.1 * i + 20 * Math.sin(i / 8.0) + random.nextGaussian() + (i % 97 == 96 ? 30 : 0));
  }

  @Test
  void ratioDividesTheStepByTheMeanOfFive() {
    assertThat(
        run(DetectorKind.RATIO.defaults(), new double[] {3, 4, 6, 6, 7, 13, 13}).stream()
            .map(Detector.Verdict::score)
            .toList(),
        contains(0.0, 2.0, 2.0, 0.0, 1.25, 3.0, 0.0));
  }

  @Test
  void aFlatSeriesIsFlaggedOnlyWhereItJumps() {
    for (DetectorKind kind :
        List.of(DetectorKind.SPIKE, DetectorKind.NOVELTY, DetectorKind.GROWTH)) {
      assertThat(flags(kind.defaults(), series(300, i -> i == 250 ? 9 : 4)), contains(250));
      assertThat(flags(kind.defaults(), series(300, i -> 4)), is(empty()));
    }
  }

  @Test
  void aLargerJumpScoresHigher() {
    for (DetectorSettings settings : List.of(SPIKE, NOVELTY)) {
      List<Detector.Verdict> verdicts =
          run(settings, series(602, i -> i == 300 ? 41 : i == 601 ? 400 : 40));
      assertThat(verdicts.get(601).score(), greaterThan(verdicts.get(300).score()));
    }
  }

  @Test
  void theReturnToNormalIsNotFlagged() {
    double[] series = series(1003, i -> i < 1000 ? 10 + i % 2 : i == 1001 ? 10 : 60);
    assertThat(flags(SPIKE, series), contains(1000, 1002));
  }

  @Test
  void spikesOnATrendingWaveAreFound() {
    assertThat(flags(SPIKE, noisyWave(1)), contains(96, 193, 290, 387, 484, 581));
  }

  @Test
  void aNewLevelIsAcceptedAfterThreeFlags() {
    Random random = new Random(2);
    double[] series = series(400, i -> (i < 200 ? 0 : 500) + random.nextGaussian());
    assertThat(flags(SPIKE, series), contains(200, 201, 202));
  }

  @Test
  void aRoundingSensorFlickersWithoutAFlood() {
    assertThat(flags(SPIKE, series(2000, i -> i % 40 == 39 ? 31 : 30)), contains(39));
  }

  @ParameterizedTest
  @EnumSource(DetectorKind.class)
  void smallMovesAreNeverFlagged(DetectorKind kind) {
    double[] series = series(300, i -> i == 200 ? 34 : 30);
    assertThat(flags(kind.defaults().withMinDeviation(4), series), hasItem(200));
    assertThat(flags(kind.defaults().withMinDeviation(5), series), is(empty()));
  }

  @Property(seed = "11", tries = 40)
  void scalingAndShiftingChangeNoFlag(@ForAll long seed, @ForAll boolean rounded) {
    double[] series = Arrays.stream(noisyWave(seed)).map(x -> rounded ? Math.rint(x) : x).toArray();
    // The wave's own spikes recur, and so are no novelty.
    series[530] += 300;
    for (DetectorSettings settings : List.of(SPIKE, NOVELTY)) {
      assertThat(flags(settings, series), is(not(empty())));
      assertThat(
          flags(settings, Arrays.stream(series).map(x -> 7 - 1e-3 * x).toArray()),
          is(flags(settings, series)));
      assertThat(
          flags(settings, Arrays.stream(series).map(x -> 1e6 + 3.7 * x).toArray()),
          is(flags(settings, series)));
    }
  }

  @Property(seed = "12", tries = 20)
  void aRestoredDetectorGoesOnAlike(@ForAll long seed, @ForAll DetectorKind kind) {
    DetectorSettings settings = kind.defaults();
    Codec<Detector> codec = Codec.of(Detector::pack, settings::unpack);
    Detector unbroken = settings.create();
    Detector restored = settings.create();
    long time = 0;
    for (double value : noisyWave(seed)) {
      time += 12 * FIVE_MINUTES;
      restored = codec.fromBytes(codec.toBytes(restored));
      assertThat(restored.next(time, value), is(unbroken.next(time, value)));
    }
  }

  @Property(seed = "13", tries = 100)
  void extremeValuesGiveFiniteScores(@ForAll long seed, @ForAll DetectorKind kind) {
    Random random = new Random(seed);
    double[] choices = {0, 1, Double.MAX_VALUE, -Double.MAX_VALUE, Double.MIN_VALUE, 1e-160};
    for (Detector.Verdict verdict :
        run(kind.defaults(), series(200, i -> choices[random.nextInt(6)]))) {
      assertThat(Double.isFinite(verdict.score()) && Double.isFinite(verdict.expected()), is(true));
    }
  }

  @Test
  void metricsAreWorkedOutPointByPoint() {
    Confusion counts =
        new Confusion(2, 1, 4, 11)
            .plus(true, true)
            .plus(false, false)
            .plus(new Confusion(0, 0, 1, 4));
    assertThat(counts, is(new Confusion(3, 1, 5, 16)));
    assertThat(
        List.of(counts.accuracy(), counts.precision(), counts.recall(), counts.f1()),
        contains(0.76, 0.75, 0.375, 0.5));
  }

  /** A day of 288 readings with a plateau, and noise. */
  private static double[] days(long seed, IntToDoubleFunction plateau, IntToDoubleFunction noise) {
    Random random = new Random(seed);
    return series(
        16 * 288,
        i ->
            (i % 288 >= 108 && i % 288 < 216 ? plateau.applyAsDouble(i) : 0)
                + noise.applyAsDouble(i) * random.nextGaussian());
  }

  private static void assertFlaggedOnce(double[] series, int change, int within, String aspect) {
    List<Integer> after =
        flags(NOVELTY, series).stream().filter(i -> i >= change && i < change + 100).toList();
    assertThat(after, contains(lessThan(change + within)));
    assertThat(run(NOVELTY, series).get(after.get(0)).aspect(), containsString(aspect));
  }

  @Test
  void noveltyFlagsEachKindOfChangeEarlyAndOnce() {
    Random random = new Random(3);
    int change = 12 * 288 + 108;
    assertFlaggedOnce(
        series(5000, i -> (i < change ? 0 : 4) + random.nextGaussian()), change, 10, "");
    assertFlaggedOnce(days(4, i -> 0, i -> i < change ? 1 : 3), change, 30, "");
    assertFlaggedOnce(days(7, i -> 0, i -> i < change ? 1 : 0), change, 40, "calm");
    assertFlaggedOnce(days(5, i -> i < change ? 30 : 0, i -> 1), change, 12, "daily rhythm");
    assertFlaggedOnce(
        series(
            5000, i -> 10 * Math.sin(i / (i < change ? 7.0 : 2.0)) + 0.3 * random.nextGaussian()),
        change,
        30,
        "");
  }

  @Test
  void noveltyIsQuietOnNoiseRhythmAndTrend() {
    for (long seed = 0; seed < 5; seed++) {
      Random random = new Random(seed);
      for (double[] series :
          List.of(
              days(seed, i -> 0, i -> 1),
              days(seed, i -> 30, i -> 1),
              series(4608, i -> 0.05 * i + random.nextGaussian()))) {
        assertThat(
            flags(NOVELTY, series).stream().filter(i -> i > 1000).count(), lessThanOrEqualTo(3L));
      }
    }
  }

  @Test
  void noveltyTakesNoTrendForABrokenRhythm() {
    Random random = new Random(1);
    double[] series = series(70 * 288, i -> 0.05 * i + random.nextGaussian());
    assertThat(flags(NOVELTY, series).stream().filter(i -> i > 1000).toList(), is(empty()));
  }

  @Test
  void oneHugeValueNeitherFloodsNorBlinds() {
    Random random = new Random(6);
    double[] series =
        series(3000, i -> i == 1000 ? 1e300 : (i == 2500 ? 25 : 0) + random.nextGaussian());
    for (DetectorSettings settings : List.of(SPIKE, NOVELTY)) {
      assertThat(flags(settings, series), hasItems(1000, 2500));
      assertThat(flags(settings, series).size(), lessThan(10));
    }
  }

  @Test
  void growthFlagsARiseAndNotAnOldCount() {
    assertThat(
        flags(DetectorKind.GROWTH.defaults(), new double[] {48, 48, 0, 48, 49, 49, 60}),
        contains(4, 6));
    assertThat(
        flags(DetectorKind.GROWTH.defaults().withThreshold(2), new double[] {0, 1, 2, 3, 4, 5, 6}),
        contains(3, 6));
  }

  @Test
  void packedCountersAreTakenApart() {
    DetectorSettings packed = DetectorKind.GROWTH.defaults().withPackedCounters();
    assertThat(
        DoubleStream.of(12_885_098_499.0, 65_541, 7, 2.5).map(packed::valueOf).boxed().toList(),
        contains(3.0, 5.0, 7.0, 2.5));
  }

  /** The fixture was saved by the release, after 16 such days. */
  private static List<Integer> flagsAfterResuming(double[] series) throws IOException {
    Detector detector;
    try (InputStream saved = DetectorTest.class.getResourceAsStream("/golden/novelty-1.bin")) {
      Unpacker in = new Unpacker(saved.readAllBytes());
      detector = NOVELTY.unpack(in);
      assertThat(in.hasMore(), is(false));
    }
    return IntStream.range(0, series.length)
        .filter(i -> detector.next((16 * 288 + i) * FIVE_MINUTES, series[i]).flagged())
        .boxed()
        .toList();
  }

  @Test
  void noveltyGoesOnFromWhatTheReleaseLearned() throws IOException {
    double[] usual = days(9, i -> 30, i -> 1);
    assertThat(flagsAfterResuming(usual).size(), lessThanOrEqualTo(3));
    usual[5] = 15;
    assertThat(flagsAfterResuming(usual).get(0), is(5));
    assertThat(flagsAfterResuming(days(9, i -> 0, i -> 1)).get(0), is(108));
  }

  @Test
  void noveltyNamesAJumpAsANewValueThoughItBreaksTheRhythmToo() {
    double[] series = days(10, i -> 30, i -> 1);
    series[4000] = 90;
    assertThat(run(NOVELTY, series).get(4000).aspect(), is("a new value"));
  }

  @Test
  void noveltyFlagsAWorkingDayThatLooksLikeAWeekend() {
    Random random = new Random(14);
    int holiday = 30 * 288;
    double[] series =
        series(
            32 * 288,
            i ->
                (i / 288 % 7 < 5 && i / 288 != 30 && i % 288 >= 108 && i % 288 < 216 ? 30 : 0)
                    + random.nextGaussian());
    assertThat(flags(NOVELTY, series), hasItem(holiday + 108));
    Detector.Verdict verdict = run(NOVELTY, series).get(holiday + 108);
    assertThat(verdict.aspect(), containsString("weekly rhythm"));
    assertThat(verdict.expected(), closeTo(30, 1));
  }
}
