package dev.wearline.models.health;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.anyOf;
import static org.hamcrest.Matchers.both;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.greaterThanOrEqualTo;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A made-up machine whose heat follows its load and the weather, read once an hour. */
class HealthMonitorTest {
  private static final long HOUR = 3_600_000_000L;
  private static final List<String> NAMES = List.of("air", "current", "heat", "load", "shake");
  private static final int AIR = 0;
  private static final int CURRENT = 1;
  private static final int HEAT = 2;
  private static final int LOAD = 3;
  private static final int SHAKE = 4;
  private static final int LEARNED = 500;
  private static final LearningSpan SPAN = new LearningSpan(LEARNED, 0);

  /** What a verdict said, since a verdict itself does not last. */
  private record Said(Verdict.Phase phase, double score, List<Verdict.Measure> measures) {
    static Said of(Verdict verdict) {
      return new Said(verdict.phase(), verdict.score(), verdict.measures());
    }

    boolean isOdd() {
      return score > 1;
    }
  }

  private static double[][] machine(long seed, int hours) {
    Random random = new Random(seed);
    double season = 6 * random.nextDouble();
    double[][] rows = new double[hours][];
    double demand = 0;
    for (int hour = 0; hour < hours; hour++) {
      double day = 2 * Math.PI * hour / 24;
      demand = 0.9 * demand + 2.5 * random.nextGaussian();
      double air =
          12 + 9 * Math.sin(day / 365 + season) + 3 * Math.sin(day) + 0.5 * random.nextGaussian();
      double load = 60 + 12 * Math.sin(day + 1) + demand + hour / 500.0;
      rows[hour] =
          new double[] {
            air + 0.2 * random.nextGaussian(),
            1.2 * load + random.nextGaussian(),
            air + 0.6 * load + 0.5 * random.nextGaussian(),
            load + 0.5 * random.nextGaussian(),
            0.03 * load + 0.05 * random.nextGaussian()
          };
    }
    return rows;
  }

  private static double[][] from(int first, double[][] rows, ObjIntConsumer<double[]> change) {
    IntStream.range(first, rows.length).forEach(hour -> change.accept(rows[hour], hour - first));
    return rows;
  }

  private static List<Said> run(
      HealthMonitor monitor, List<String> names, double[][] rows, int first, int end) {
    List<Said> all = new ArrayList<>();
    for (int hour = first; hour < end; hour++) {
      all.add(Said.of(monitor.next(hour * HOUR, names, rows[hour])));
    }
    return all;
  }

  private static List<Said> run(double[][] rows) {
    return run(new HealthMonitor(SPAN), NAMES, rows, 0, rows.length);
  }

  private static int firstOdd(List<Said> all) {
    return IntStream.range(0, all.size()).filter(i -> all.get(i).isOdd()).findFirst().orElse(-1);
  }

  private static void assertBlames(List<Said> all, String name, int from, int until) {
    assertThat(firstOdd(all), both(greaterThanOrEqualTo(from)).and(lessThan(until)));
    assertThat(all.get(firstOdd(all)).measures.get(0).name(), is(name));
  }

  private static byte[] bytesOf(HealthMonitor monitor) {
    Packer out = new Packer();
    monitor.pack(out);
    return out.toBytes();
  }

  @Test
  void aYearOfLoadAndSeasonRaisesNothing() {
    for (int seed = 0; seed < 10; seed++) {
      List<Said> all = run(machine(seed, 8760));

      assertThat(all.get(LEARNED - 1).phase, is(Verdict.Phase.LEARNING));
      assertThat(all.get(LEARNED).phase, is(Verdict.Phase.SCORED));
      assertThat("with the seed " + seed, firstOdd(all), is(-1));
    }
  }

  @Test
  void aHistoryFromAnotherSeasonRaisesNothing() {
    for (int seed = 0; seed < 10; seed++) {
      double[][] rows = machine(seed, 5000);
      HealthMonitor monitor = new HealthMonitor(SPAN);
      IntStream.range(0, 700).forEach(hour -> monitor.addHistory(hour * HOUR, NAMES, rows[hour]));
      monitor.endHistory();

      assertThat("with the seed " + seed, firstOdd(run(monitor, NAMES, rows, 4000, 5000)), is(-1));
    }
  }

  @Test
  void aSlowFaultIsBlamedAndNeverLearned() {
    double[][] healthy = machine(1, 6000);
    List<Said> all =
        run(
            from(
                1000,
                machine(1, 6000),
                (row, hours) -> row[SHAKE] += Math.min(0.4, hours / 5000.0)));

    assertBlames(all, "shake", 1000, 2500);
    assertThat(all.subList(3000, 6000).stream().filter(Said::isOdd).count(), is(3000L));
    Verdict.Measure worst = all.get(5999).measures.get(0);
    assertThat(worst.expected(), closeTo(healthy[5999][SHAKE], worst.band()));
    assertThat(worst.given(), anyOf(is("load"), is("current")));
    assertThat(
        all.get(5999).measures.stream().mapToDouble(Verdict.Measure::share).sum(),
        closeTo(1, 1e-9));
  }

  @Test
  void neitherUnitsNorOrderNorLaterRowsChangeAFlag() {
    Random random = new Random(19);
    for (int seed = 0; seed < 12; seed++) {
      int faulty = random.nextInt(NAMES.size());
      double[][] rows =
          from(700, machine(seed, 1200), (row, hours) -> row[faulty] *= 1 + hours % 200 / 500.0);
      List<Integer> order = new ArrayList<>(List.of(0, 1, 2, 3, 4));
      Collections.shuffle(order, random);
      double[] units =
          random
              .doubles(5, -40, 40)
              .map(power -> Math.signum(power) * Math.pow(10, power))
              .toArray();
      double[][] other =
          Stream.of(rows)
              .map(row -> order.stream().mapToDouble(i -> units[i] * (row[i] + 273)).toArray())
              .toArray(double[][]::new);
      int end = random.nextInt(900, 1200);

      List<Boolean> flags = run(rows).stream().map(Said::isOdd).limit(end).toList();

      assertThat(flags, hasItem(true));
      assertThat(
          run(new HealthMonitor(SPAN), order.stream().map(NAMES::get).toList(), other, 0, end)
              .stream()
              .map(Said::isOdd)
              .toList(),
          is(flags));
    }
  }

  @Test
  void aSavedMonitorGoesOnAlikeFromAnyReading() {
    Random random = new Random(2);
    LearningSpan span = new LearningSpan(700, 0);
    double[][] rows =
        from(
            0,
            machine(2, 1000),
            (row, hours) -> row[hours % 5] = hours % 7 == 0 ? Double.NaN : row[hours % 5]);
    List<Said> unbroken = run(new HealthMonitor(span), NAMES, rows, 0, 1000);
    HealthMonitor monitor = new HealthMonitor(span);
    for (int first = 0, end; first < 1000; first = end) {
      end = Math.min(1000, first + 1 + random.nextInt(90));
      assertThat(run(monitor, NAMES, rows, first, end), is(unbroken.subList(first, end)));
      monitor = HealthMonitor.unpack(span, new Unpacker(bytesOf(monitor)));
    }
  }

  @Test
  void constantDuplicatedAndCountingSensorsDoNoHarm() {
    List<String> names =
        Stream.concat(NAMES.stream(), Stream.of("fixed", "twin", "hours")).toList();
    double[][] plain = from(1500, machine(3, 2000), (row, hours) -> row[SHAKE] += 0.5);
    double[][] rows =
        IntStream.range(0, 2000)
            .mapToObj(
                hour ->
                    DoubleStream.concat(
                            Arrays.stream(plain[hour]),
                            DoubleStream.of(hour < 900 ? 7 : 8, plain[hour][LOAD], hour))
                        .toArray())
            .toArray(double[][]::new);
    HealthMonitor monitor = new HealthMonitor(SPAN);

    assertBlames(run(monitor, names, rows, 0, 2000), "shake", 1500, 1520);
    assertThat(
        monitor.omissions(),
        is(
            Map.of(
                "fixed",
                HealthMonitor.Omission.CONSTANT,
                "hours",
                HealthMonitor.Omission.COUNTER)));
  }

  @Test
  void missingValuesSlowTagsAndASensorThatDropsOutRaiseNothing() {
    Random random = new Random(4);
    double[][] rows =
        from(
            0,
            machine(4, 3000),
            (row, hour) -> {
              row[SHAKE] += hour >= 2500 ? 0.6 : 0;
              Arrays.setAll(row, i -> random.nextInt(10) == 0 ? Double.NaN : row[i]);
              row[AIR] = hour % 3 == 0 ? row[AIR] : Double.NaN;
              row[LOAD] = hour / 400 == 3 ? Double.NaN : row[LOAD];
            });
    List<Said> all = run(rows);

    assertBlames(all, "shake", 2500, 2540);
    assertThat(
        all.stream().skip(LEARNED + 5).filter(said -> Double.isNaN(said.score)).count(), is(0L));
  }

  @Test
  void oneGlitchInLearningBlindsNoSensor() {
    double[][] rows = from(800, machine(11, 1000), (row, hours) -> row[SHAKE] += 0.5);
    rows[77][SHAKE] = 900;

    assertBlames(run(rows), "shake", 800, 820);
  }

  @Test
  void tagsThatNeverShareAReadingAreKnownAsUnaligned() {
    double[][] rows = machine(12, 600);
    HealthMonitor aligned = new HealthMonitor(SPAN);
    HealthMonitor apart = new HealthMonitor(SPAN);
    run(aligned, NAMES, rows, 0, 600);
    run(
        apart,
        NAMES,
        from(0, rows, (row, hour) -> Arrays.setAll(row, i -> i == hour % 5 ? row[i] : Double.NaN)),
        0,
        600);

    assertThat(aligned.isUnaligned(), is(false));
    assertThat(apart.isUnaligned(), is(true));
  }

  @Test
  void aStuckSensorIsCalledThatAndNoOtherIsBlamed() {
    double[][] rows = machine(5, 1200);
    List<Said> all = run(from(1000, rows, (row, hours) -> row[HEAT] = rows[999][HEAT]));

    assertBlames(all, "heat", 1000, 1012);
    assertThat(all.get(firstOdd(all)).measures.get(0).isStuck(), is(true));
    assertThat(all.get(1199).measures.stream().filter(Verdict.Measure::isStuck).count(), is(1L));
  }

  @Test
  void aMachineThatWarmsUpAfterEachStopRaisesNothing() {
    double[][] rows = machine(6, 3000);
    HealthMonitor monitor = new HealthMonitor(SPAN);
    List<Said> all = new ArrayList<>();
    for (int minute = 0; minute < rows.length; minute++) {
      int running = minute < 800 ? minute + 800 : minute % 400 - 100;
      rows[minute][HEAT] -= 30 * Math.exp(-running / 15.0);
      rows[minute][CURRENT] += minute >= 2700 ? 15 : 0;
      long time = minute * HOUR / 60;
      all.add(Said.of(running < 0 ? monitor.off(time) : monitor.next(time, NAMES, rows[minute])));
    }

    assertBlames(all, "current", 2700, 2720);
    assertThat(all.get(930).phase, is(Verdict.Phase.OFF));
    assertThat(all.get(1020).phase, is(Verdict.Phase.SCORED));
  }

  @Test
  void tooFewReadingsForTheMeasuresMeanFurtherLearningAndTheStateStaysSmall() {
    Random random = new Random(7);
    List<String> names = IntStream.range(0, 40).mapToObj(i -> "m" + i).toList();
    double[][] rows =
        Stream.generate(() -> DoubleStream.generate(random::nextGaussian).limit(40).toArray())
            .limit(3000)
            .toArray(double[][]::new);
    HealthMonitor brief = new HealthMonitor(new LearningSpan(10, 0));
    HealthMonitor thorough = new HealthMonitor(new LearningSpan(2000, 0));

    assertThat(run(brief, names, rows, 0, 100).get(99).phase, is(Verdict.Phase.LEARNING));
    assertThat(brief.lacksReadings(), is(true));
    assertThat(firstOdd(run(brief, names, rows, 100, 3000)), is(-1));
    assertThat(brief.lacksReadings(), is(false));
    for (int hour = 0; hour < 3000; hour += 25) {
      run(thorough, names, rows, hour, hour + 25);
      assertThat(bytesOf(thorough).length, lessThan(200_000));
    }
  }

  @Test
  void afterARepairTheOldBehaviourIsKeptOnlyIfItStillFits() {
    for (int change : List.of(0, 8)) {
      double[][] rows = from(1000, machine(8, 2000), (row, hours) -> row[HEAT] += change);
      HealthMonitor monitor = new HealthMonitor(LearningSpan.USUAL);
      run(monitor, NAMES, rows, 0, 1000);
      monitor.renew();
      List<Said> after = run(monitor, NAMES, rows, 1000, 2000);

      assertThat(
          after.stream().filter(said -> said.phase == Verdict.Phase.LEARNING).count(),
          is(change == 0 ? 20L : 336L));
      assertThat(firstOdd(after), is(-1));
    }
  }

  @Test
  void aBehaviourThatHeldTheStartOfAFaultIsReplacedAfterTheRepair() {
    double[][] rows = machine(10, 1500);
    IntStream.range(200, 400).forEach(hour -> rows[hour][SHAKE] += (hour - 200) / 40.0);
    from(1000, rows, (row, hours) -> row[SHAKE] += 0.4);
    HealthMonitor monitor = new HealthMonitor(LearningSpan.USUAL);
    run(monitor, NAMES, rows, 0, 400);
    monitor.renew();

    assertBlames(run(monitor, NAMES, rows, 400, 1500), "shake", 600, 630);
  }

  @Test
  void aBorrowerMayDifferAsMuchAsItsPeersDoAndNoMore() {
    List<HealthMonitor> peers = new ArrayList<>();
    for (int peer = 0; peer < 3; peer++) {
      double[][] rows = machine(9, 1000);
      peers.add(new HealthMonitor(SPAN));
      for (int hour = 0; hour < rows.length; hour++) {
        rows[hour][SHAKE] += 0.3 * peer;
        peers.get(peer).addHistory(hour * HOUR, NAMES, rows[hour]);
      }
      assertThat(peers.get(peer).endHistory(), is(true));
    }
    DoubleFunction<List<Said>> borrower =
        offset ->
            run(
                peers.get(0).lend(peers.stream().map(HealthMonitor::means).toList()),
                NAMES,
                from(0, machine(9, 1500), (row, hours) -> row[SHAKE] += offset),
                1000,
                1500);

    assertThat(borrower.apply(0.5).get(0).phase, is(Verdict.Phase.SCORED));
    assertThat(firstOdd(borrower.apply(0.5)), is(-1));
    assertBlames(borrower.apply(2), "shake", 0, 10);
  }
}
