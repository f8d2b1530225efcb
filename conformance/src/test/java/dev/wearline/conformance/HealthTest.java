package dev.wearline.conformance;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.both;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.hamcrest.Matchers.startsWith;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hamcrest.Matchers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.By;

/** {@code wearline health} on a made-up fleet, from files and topics, and on public data. */
class HealthTest extends WithLogs {
  private static final String HEADER = "time,pump,mode,LOAD,TEMP,AMPS";
  private static final LocalDateTime START = LocalDateTime.of(2024, 3, 1, 0, 0);
  private static final String FLEET =
      """
      readings: {input: '%s', asset: pump, time: time}
      events: {input: '%s', asset: pump, time: time, kind: replacement}
      analyses:
        health: {history: '%s', 'off': mode=stop, expected: true, silentAfter: 2h, learnFor: 100}
      """;
  private static final List<String> EVENTS = List.of("time,pump", timeOf(1200) + ",repaired");

  private static Results fromFiles;

  private static String timeOf(int step) {
    return START.plusMinutes(10L * step).toString();
  }

  /** Each pump is named for what befalls it. The last one has no history. */
  private static List<String> rows(int first, int end) {
    Random random = new Random(first);
    List<String> rows = new ArrayList<>(List.of(HEADER));
    for (int step = first; step < end; step++) {
      for (String pump : List.of("hot", "stuck", "repaired", "quiet", "stopping", "new")) {
        double load = 50 + 40 * random.nextDouble();
        double temp =
            20
                + 0.5 * load
                + 0.4 * random.nextGaussian()
                + (step > 1200 && pump.matches("hot|repaired") ? 13 : 0);
        double amps = pump.equals("stuck") && step > 1300 ? 77 : load + random.nextGaussian();
        boolean isOff = pump.equals("stopping") && step % 150 < 30;
        if (!(pump.equals("new") && first == 0) && !(pump.equals("quiet") && step > 1400)) {
          rows.add(
              String.format(
                  Locale.ROOT,
                  "%s,%s,%s,%.2f,%.2f,%.2f",
                  timeOf(step),
                  pump,
                  isOff ? "stop" : "run",
                  isOff ? 0 : load,
                  isOff ? 20 : temp,
                  isOff ? 0 : amps));
        }
      }
    }
    return rows;
  }

  private static String fleet(Object readings, Object events) throws IOException {
    return FLEET.formatted(readings, events, table(rows(0, 700)));
  }

  private static Results fromFiles() throws IOException {
    if (fromFiles == null) {
      fromFiles = run("direct", fleet(table(rows(700, 1600)), table(EVENTS))).of("health");
    }
    return fromFiles;
  }

  private static Results health(String... options) throws IOException {
    return Launcher.job(
        "direct",
        folder,
        Stream.concat(Stream.of("health"), Stream.of(options)).toArray(String[]::new));
  }

  private static List<String> alerts(Results results) throws IOException {
    return results.table("alerts").stream()
        .map(alert -> alert.get("asset") + ": " + alert.get("message"))
        .toList();
  }

  @Test
  void eachEpisodeIsOneAlertThatNamesItsSensor() throws IOException {
    Results results = fromFiles();

    assertThat(
        alerts(results),
        contains(
            Matchers.matchesPattern(
                "hot: TEMP is \\d\\d\\.\\d, where \\d\\d\\.\\d is expected for this LOAD, since 08:10.*"),
            is("stuck: AMPS is stuck at 77"),
            startsWith("quiet: No reading for 2h")));
    assertThat(results.where("health", "asset", "hot", "state", "ODD"), hasSize(399));
    assertThat(
        results.where("health", "asset", "hot", "position", "899").get(0).get("blame"),
        startsWith("TEMP"));
    assertThat(results.where("health", "asset", "repaired", "state", "LEARNING"), hasSize(100));
    assertThat(results.where("health", "asset", "new", "state", "OK"), hasSize(900));
    assertThat(
        "six stops of five hours, and two to start",
        results.where("health", "asset", "stopping", "state", "OFF"),
        hasSize(6 * 42));
    Map<String, String> temp =
        results.where("expected", "asset", "hot", "measure", "TEMP", "position", "899").get(0);
    assertThat(Fits.number(temp, "value") - Fits.number(temp, "expected"), closeTo(13, 1.5));
    assertThat(results.notes(), containsString("borrowed that of the cohort, such as new"));
  }

  @OnEveryRunner
  void aTopicGivesTheRowsOfFiles(String runner) throws Exception {
    String readings = topicOf(1, rows(700, 1600));

    run(runner, fleet(readings, table(EVENTS)), "--stopAtEnd")
        .of("health")
        .assertEquals(fromFiles(), false);
    if (runner.equals("direct")) {
      run(runner, fleet(readings, topicOf(EVENTS)), "--stopAtEnd")
          .of("health")
          .assertEquals(fromFiles(), false);
    } else {
      run(runner, fleet(table(rows(700, 1600)), table(EVENTS)))
          .of("health")
          .assertEquals(fromFiles(), false);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"spark", "flink"})
  void aKilledJobGoesOnWithWhatItHadLearned(String runner) throws Exception {
    List<String> all = rows(700, 1600);
    String topic = topicOf(1, all.subList(0, 1 + 6 * 550));
    Results live = new Results(Files.createTempDirectory(folder, "killed"));
    String file =
        write(".yaml", fleet(topic, table(EVENTS)).replace("learnFor", "maxDelay: 1s, learnFor"))
            .toString();
    String checkpoints = "--checkpointDir=" + Files.createTempDirectory(folder, "checkpoints");
    try (Launcher.Running job =
        Launcher.startJob(runner, live.folder(), "run", file, checkpoints)) {
      job.await("the alert", () -> !live.of("health").soFar("alerts").isEmpty());
      Thread.sleep(6000);
    }
    sendRows(topic, HEADER, all.subList(1 + 6 * 550, all.size()));

    Set<Map<String, String>> expected = Set.copyOf(fromFiles().table("health"));
    Callable<Set<Map<String, String>>> written =
        () -> Set.copyOf(live.of("health").soFar("health"));
    try (Launcher.Running job =
        Launcher.startJob(runner, live.folder(), "run", file, checkpoints)) {
      job.await("all rows", () -> written.call().size() >= expected.size());
      assertThat(job.printed(), containsString("from the last checkpoint"));
    }

    assertThat(written.call(), is(expected));
  }

  @Test
  void tagsInLongFormGiveTheSameScoresAndMayTellWhenAMachineIsOff() throws Exception {
    List<String> wide = rows(700, 1600);
    List<String> tags = new ArrayList<>(List.of("time,pump,tag,value"));
    String[] names = HEADER.split(",");
    for (String row : wide.subList(1, wide.size())) {
      String[] cells = row.split(",");
      IntStream.range(3, names.length)
          .forEach(i -> tags.add(String.join(",", cells[0], cells[1], names[i], cells[i])));
    }

    Results ofTags =
        health(
            "--input=" + table(tags), "--asset=pump", "--time=time", "--tag=tag", "--off=LOAD<1");

    health(
            "--input=" + topicOf(1, tags),
            "--stopAtEnd",
            "--asset=pump",
            "--time=time",
            "--tag=tag",
            "--off=LOAD<1")
        .assertEquals(ofTags, false);

    ofTags.assertHolds(
        "health",
        health("--input=" + table(wide), "--asset=pump", "--time=time", "--off=mode=stop")
            .table("health"));
    assertThat(ofTags.where("health", "state", "OFF"), hasSize(6 * 42));
  }

  @Test
  void anAssetThatFailedOrWasRetiredMayFallSilent() throws IOException {
    List<String> rows = new ArrayList<>(List.of("time,pump,heat"));
    for (int step = 0; step < 40; step++) {
      for (String pump :
          step < 10 ? List.of("on", "lost", "broke", "scrap", "sold") : List.of("on")) {
        rows.add(timeOf(step) + "," + pump + "," + step % 7);
      }
    }
    String fleet =
        """
     readings: {input: '%s', asset: pump, time: time}
     events: {input: '%s', asset: pump, time: time, kind: {column: kind, failure: broke, retirement: scrap}}
     assets: {input: '%s', asset: pump, retired: gone}
     analyses: {health: {silentAfter: 2h}}
     """
            .formatted(
                table(rows),
                table("time,pump,kind %s,broke,broke %1$s,scrap,scrap".formatted(timeOf(10))),
                table("pump,gone sold," + timeOf(11)));

    assertThat(alerts(run("direct", fleet).of("health")), contains(startsWith("lost: No reading")));
  }

  @Test
  void whatCannotBeScoredIsSaid() throws IOException {
    Path few =
        table(
            "time,a,b,fixed "
                + IntStream.range(0, 60)
                    .mapToObj(i -> timeOf(i) + "," + i * 7 % 11 + "," + i * 5 % 13 + ",1")
                    .collect(Collectors.joining(" ")));
    Function<IntFunction<String>, String> line =
        cell -> IntStream.range(0, 501).mapToObj(cell).collect(Collectors.joining(","));
    Launcher.Outcome wide =
        Launcher.startJob(
                "direct",
                folder.resolve("wide"),
                "health",
                "--input=" + table(List.of(line.apply(i -> "m" + i), line.apply(String::valueOf))))
            .outcome();

    assertThat(
        health("--input=" + few, "--time=time", "--learnFor=10", "--off=a>99").notes(),
        allOf(
            containsString("too few readings"),
            containsString("never moved in learning, and so cannot be scored, such as fixed"),
            containsString("no reading met")));
    assertThat(
        health("--input=" + few, "--time=time").notes(),
        containsString("never got beyond learning"));
    assertThat(wide.err(), containsString("501 measures, which is beyond the limit of 500"));
    assertThat(wide.status(), is(2));
  }

  @Test
  void theFirstBearingIsBlamedDaysBeforeItFails() throws IOException {
    Results results =
        health(
            RealData.input("sensors/ims-bearings-2.csv"),
            "--time=column1",
            "--timeFormat=yyyy.MM.dd.HH.mm.ss");
    Map<String, String> first = results.table("alerts").get(0);

    assertThat(first.get("message"), startsWith("0 is "));
    assertThat(
        "two days are 288 of the 984 readings",
        Fits.number(first, "position"),
        both(greaterThan(500.0)).and(lessThan(696.0)));
  }

  @ParameterizedTest
  @CsvSource({"drift,drifts far", "stuck,sticks at one value", "onoff,keeps switching"})
  void anomaliesPointsToABetterTool(String file, String words) throws IOException {
    assertThat(
        Launcher.job(
                "direct",
                folder,
                "anomalies",
                "--input=" + RealData.path("cases/learning/drift-stuck-onoff/" + file + ".csv"))
            .notes(),
        allOf(containsString(words), containsString("--detector=novelty")));
  }

  @Test
  void theWeatherIsNotBlamedForASeasonIfItIsGiven() throws IOException {
    List<String> rows = new ArrayList<>(List.of("time,load,Ambient,heat,fuel"));
    Random random = new Random(3);
    for (int step = 0; step < 800; step++) {
      double load = random.nextDouble(30, 95);
      double air = 10 - 10 * Math.cos(step / 232.0) + 3 * random.nextGaussian();
      double heat = 0.3 * load + 0.5 * air + random.nextGaussian() + (step < 760 ? 0 : 12);
      rows.add(
          Instant.EPOCH.plusSeconds(step * 21_600L)
              + ","
              + load
              + ","
              + air
              + ","
              + heat
              + ","
              + (load + 2 * random.nextGaussian()));
    }
    String input = "--input=" + table(rows);

    assertThat(
        health(input, "--time=time").table("alerts").get(0).get("message"), startsWith("Ambient"));
    List<Map<String, String>> alerts =
        health(input, "--time=time", "--given=ambient").table("alerts");
    assertThat(alerts, hasSize(1));
    assertThat(alerts.get(0).get("message"), startsWith("heat"));
    assertThat(Integer.valueOf(alerts.get(0).get("position")), greaterThan(759));
    Launcher.run("health", input, "--given=wind", "--output=" + folder.resolve("no wind"))
        .refused("given names wind");
  }

  @Test
  void thePageShowsTheScoreAndTheBlamedMeasure() throws Exception {
    Path report = folder.resolve("health.html");
    Launcher.run("report", "--input=" + fromFiles().folder(), "--output=" + report).succeeded();
    try (Browser browser = new Browser(folder)) {
      browser.driver.get(report.toUri().toString());
      browser.open("Health");

      assertThat(
          browser.driver.findElements(By.cssSelector(".canvas")).stream()
              .map(chart -> chart.getDomAttribute("aria-label"))
              .limit(2)
              .toList(),
          contains(startsWith("Score of hot"), startsWith("TEMP of hot")));
      assertThat(browser.card("latest-health"), containsString("ODD"));
      browser.assertStayedQuietAndWithin(report.toUri().toString());
    }
  }
}
