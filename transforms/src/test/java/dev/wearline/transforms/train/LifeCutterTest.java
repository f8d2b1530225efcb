package dev.wearline.transforms.train;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.lessThanOrEqualTo;
import static org.hamcrest.Matchers.startsWith;

import dev.wearline.models.learning.FleetHistory;
import dev.wearline.models.learning.LogisticModel;
import dev.wearline.models.learning.LogisticTrainer;
import dev.wearline.transforms.log.LogEntry;
import dev.wearline.transforms.log.LogSettings;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.reading.ReadingSchema;
import dev.wearline.transforms.reading.SmallFleet;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.time.Micros;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LifeCutterTest {
  private static final ReadingSchema NO_AGES = new ReadingSchema(List.of("heat"), false, false);
  private static final ReadingSchema AGES = new ReadingSchema(List.of("heat"), true, false);

  /**
   * One reading an hour, which is a failure where the pattern has an x. The counter runs on from
   * 100.
   */
  private static List<Reading> readings(ReadingSchema schema, String marks) {
    return IntStream.range(0, marks.length())
        .mapToObj(
            i ->
                Reading.builder(schema, "a", i * Micros.HOUR)
                    .age(100 + i)
                    .failed(marks.charAt(i) == 'x')
                    .measure(0, i)
                    .build())
        .toList();
  }

  private static LogEntry event(String asset, double hour, LogEntry.Kind kind) {
    return new LogEntry.Event(
        (long) (hour * Micros.HOUR), asset, "", kind, "", "", 2 * Micros.HOUR);
  }

  private static LifeCutter cutter(boolean renews, long until, LogEntry... entries) {
    TrainingLog log =
        new TrainingLog(
            Optional.of(
                new LogSettings(
                    Long.MIN_VALUE, until, entries.length > 0, false, false, false, true)));
    Stream.of(entries).forEach(log);
    return new LifeCutter(new LifeCutter.Rules(List.of("heat"), true, renews), log, new Counts());
  }

  private static List<String> lives(List<Reading> readings, LifeCutter cutter) {
    return SmallFleet.learn(readings, cutter, FleetHistory::lives).stream()
        .map(
            life ->
                "%s to %s, %s at %s"
                    .formatted(
                        life.firstAge(),
                        life.endAge(),
                        life.failed() ? "failed" : "ran",
                        life.endHour()))
        .toList();
  }

  @Test
  void aMarkThatStaysSetIsOneFailureAndTheAgeCountsFromIt() {
    assertThat(
        lives(readings(NO_AGES, "...xx..."), cutter(true, Long.MAX_VALUE)),
        contains("0.0 to 3.0, failed at 3.0", "1.0 to 3.0, ran at 7.0"));
    assertThat(
        lives(readings(AGES, "...x..."), cutter(true, Long.MAX_VALUE)),
        contains("100.0 to 103.0, failed at 3.0", "1.0 to 3.0, ran at 6.0"));
  }

  @Test
  void withoutRenewalLaterReadingsGoUnusedWithAWarning() {
    LifeCutter cutter = cutter(false, Long.MAX_VALUE);
    assertThat(lives(readings(AGES, "...x..."), cutter), contains("100.0 to 103.0, failed at 3.0"));
    assertThat(
        cutter.warnings(),
        contains(allOf(startsWith("3 readings"), containsString("--afterFailure=renew"))));
  }

  @Test
  void theLogEndsLivesAndTheRegisterDatesTheFirst() {
    LifeCutter cutter =
        cutter(
            true,
            20 * Micros.HOUR,
            new LogEntry.Registration("a", "big", "", -50 * Micros.HOUR, LogEntry.NO_TIME),
            event("a", 2.5, LogEntry.Kind.FAILURE),
            event("A", 3, LogEntry.Kind.FAILURE),
            event("a", 4, LogEntry.Kind.FAILURE),
            event("a", 6.5, LogEntry.Kind.REPLACEMENT));

    assertThat(
        lives(readings(NO_AGES, ".........."), cutter),
        contains(
            "50.0 to 52.5, failed at 2.5", "0.5 to 3.5, ran at 6.5", "0.5 to 2.5, ran at 20.0"));
    assertThat(
        cutter.warnings(), contains(containsString("1 asset without readings, such as 'A'")));
  }

  @Test
  void aRetirementEndsTheWatch() {
    assertThat(
        lives(
            readings(NO_AGES, "......"),
            cutter(true, Long.MAX_VALUE, event("a", 3.5, LogEntry.Kind.RETIREMENT))),
        contains("0.0 to 3.0, ran at 3.5"));
  }

  @Test
  void readingsLongBeforeTheLogsFirstFailureAreDoubted() {
    LifeCutter cutter =
        cutter(
            true,
            Long.MAX_VALUE,
            IntStream.range(0, 10)
                .mapToObj(i -> event("a", 170 + 3 * i, LogEntry.Kind.FAILURE))
                .toArray(LogEntry[]::new));
    lives(readings(NO_AGES, ".".repeat(200)), cutter);
    assertThat(cutter.warnings(), contains(containsString("set from under watched")));
  }

  @Test
  void theSampleOfALogisticModelIsBoundedAndWeighted() {
    ExampleSample sample = new ExampleSample(List.of("heat"), 1, new Counts(), 1000);
    for (int i = 0; i < 20_000; i++) {
      sample.accept(
          Reading.builder(NO_AGES, "a" + i % 7, i).label(i % 50 == 0).measure(0, i % 3).build());
    }
    FleetHistory.Learned<LogisticModel> learned =
        sample.teach(new LogisticTrainer(0.1, 1, 1), Map.of(), Map.of());

    assertThat(learned.rowsUsed(), lessThanOrEqualTo(1400L));
    assertThat(learned.model().probability(new double[] {1}), closeTo(0.02, 0.003));
  }

  @Test
  void aCounterRisesEvenlyUpToARepairBeforeTheFirstReading() {
    LifeCutter cutter =
        cutter(
            true,
            Long.MAX_VALUE,
            new LogEntry.Registration("a", "", "", -50 * Micros.HOUR, LogEntry.NO_TIME),
            event("a", -10, LogEntry.Kind.FAILURE));
    assertThat(lives(readings(AGES, "..."), cutter), contains("20.0 to 22.0, ran at 2.0"));
  }
}
