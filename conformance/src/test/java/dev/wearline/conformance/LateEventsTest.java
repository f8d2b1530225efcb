package dev.wearline.conformance;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Work orders that reach a live job after their time. */
class LateEventsTest extends WithLogs {
  /**
   * The job is killed between the two late events, of which the second splits a life that had
   * ended.
   */
  @ParameterizedTest
  @CsvSource({"flink, true", "spark, false"})
  void aLateEventCountsFromThenOnAndOutlastsAKill(String runner, boolean hasReadings)
      throws Exception {
    String events =
        topicOf(
            List.of("day,unit", "2024-01-01,a", "2024-01-11,a", "2024-01-01,b", "2024-01-20,b"));
    String readings =
        topicOf(1, List.of("day,unit", "2024-01-18,a", "2024-01-19,a", "2024-01-20,a"));
    Path place = Files.createTempDirectory(folder, "late");
    String[] arguments = {
      "run",
      write(
              ".yaml",
              (hasReadings
                      ? "readings: {input: '%s', asset: unit, time: day, maxDelay: 0, idleAfter: 1s}\n"
                          .formatted(readings)
                      : "")
                  + "events: {input: '%s', asset: unit, time: day, kind: failure}\nanalyses: {life: {shape: 1}}\n"
                      .formatted(events))
          .toString(),
      "--checkpointDir=" + place.resolve("checkpoints")
    };
    Results life = new Results(place.resolve("results")).of("life");
    Callable<Set<String>> ages =
        () ->
            life.soFar("lives").stream()
                .map(row -> row.get("asset") + row.get("life") + " " + row.get("age"))
                .collect(Collectors.toSet());
    Function<String, String> onDay = day -> "{\"day\":\"2024-01-" + day + "\",\"unit\":\"a\"}";

    try (Launcher.Running job = Launcher.startJob(runner, place.resolve("results"), arguments)) {
      job.await("the first life", () -> ages.call().contains("a1 240.0"));
      send(events, onDay.apply("15"));
      job.await("the late event", () -> life.summary().get("events_read").asInt() == 5);
      Stream.of("21", "22", "23").forEach(day -> send(readings, onDay.apply(day)));
      job.await("its life", () -> ages.call().contains("a2 96.0"));
      Thread.sleep(3000);
    }
    send(events, onDay.apply("04"));
    try (Launcher.Running job = Launcher.startJob(runner, place.resolve("results"), arguments)) {
      job.await("the second late event", () -> life.summary().get("events_read").asInt() == 6);
      (hasReadings ? Stream.of("24", "25", "26") : Stream.of("25"))
          .forEach(day -> send(hasReadings ? readings : events, onDay.apply(day)));
      job.await("the split life", () -> ages.call().containsAll(Set.of("a1 72.0", "a3 168.0")));
      job.await(
          "a refit",
          () -> life.soFar("fits").stream().anyMatch(fit -> fit.get("failures").equals("4")));
      job.await("the count", () -> life.summary().get("events_late").asInt() == 2);
    }
  }
}
