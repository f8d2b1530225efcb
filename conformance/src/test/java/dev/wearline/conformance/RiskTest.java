package dev.wearline.conformance;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.startsWith;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;

/** Learning from a fleet in service, and the same risk from files, from Kafka and over HTTP. */
class RiskTest extends WithLogs {
  private static final String HEADER = "day,pump,model,shake,flow";
  private static final String FLEET =
      """
      readings: {input: '%s', asset: pump, time: day, cohort: model}
      events: {input: '%s', asset: pump, time: day, kind: failure}
      analyses:
        predict: {model: '%s'}
      """;
  private static final List<String> ROWS = new ArrayList<>();
  private static final List<String> EVENTS = new ArrayList<>(List.of("day,pump"));

  private static Results fromFiles;

  // Pumps shake more in the week before a failure, and are repaired. Some cells are empty.
  static {
    Random random = new Random(1);
    int[] failures = random.ints(20, 20, 200).toArray();
    for (int day = 0; day < 150; day++) {
      LocalDate date = LocalDate.of(2024, 1, 1).plusDays(day);
      for (int pump = 0; pump < failures.length; pump++) {
        int left = failures[pump] - day;
        double shake = 2 + 0.3 * random.nextGaussian() + (left <= 7 ? 3 : 0);
        ROWS.add(
            String.format(
                Locale.ROOT,
                "%s,p%d,m%d,%.2f,%s",
                date,
                pump,
                pump % 2,
                shake,
                random.nextInt(9) == 0 ? "" : random.nextInt(100)));
        if (left == 0) {
          EVENTS.add(date + ",p" + pump);
          failures[pump] += 30 + random.nextInt(120);
        }
      }
    }
  }

  private static List<String> lines(List<String> rows) {
    return Stream.concat(Stream.of(HEADER), rows.stream()).toList();
  }

  private static Path model(String name) {
    return folder.resolve("models").resolve(name + ".json");
  }

  private static String fleet(Object readings) throws IOException {
    return FLEET.formatted(readings, table(EVENTS), model("pumps"));
  }

  private static Launcher.Outcome train(String name, String... options) throws IOException {
    return Launcher.run(
        Stream.concat(Stream.of("train", "--model=" + model(name)), Stream.of(options))
            .toArray(String[]::new));
  }

  private static void trainOn(String name, List<String> rows) throws IOException {
    train(
            name,
            "--task=risk",
            "--horizon=7d",
            "--fleet=" + write(".yaml", fleet(table(lines(rows)))))
        .succeeded();
  }

  private static Results fromFiles() throws IOException {
    if (fromFiles == null) {
      trainOn("pumps", ROWS);
      fromFiles = run("direct", fleet(table(lines(ROWS)))).of("predict");
    }
    return fromFiles;
  }

  private static Results predict(String name, String input) throws IOException {
    return Launcher.job("direct", folder, "predict", "--model=" + model(name), input);
  }

  @Test
  void eachLoggedFailureIsWarnedOfAWeekAheadAndNothingElseIs() throws IOException {
    List<String> foretold =
        fromFiles().table("alerts").stream()
            .map(
                alert ->
                    LocalDate.parse(alert.get("ts").substring(0, 10)).plusDays(7)
                        + ","
                        + alert.get("asset"))
            .filter(event -> event.compareTo("2024-05-30") < 0)
            .toList();

    assertThat(Set.copyOf(foretold), is(Set.copyOf(EVENTS.subList(1, EVENTS.size()))));
    assertThat(
        fromFiles().table("alerts").get(0).get("message"),
        allOf(containsString("within 7 days"), containsString("driven by shake (rising)")));
  }

  @Test
  void theOrderOfRowsChangesNoModelAndLaterRowsNoPrediction() throws IOException {
    List<Map<String, String>> all = fromFiles().table("predictions");
    List<String> shuffled = new ArrayList<>(ROWS);
    Collections.shuffle(shuffled, new Random(2));
    trainOn("shuffled", shuffled);

    assertThat(Files.mismatch(model("pumps"), model("shuffled")), is(-1L));
    assertThat(
        run("direct", fleet(table(lines(ROWS.subList(0, 2000)))))
            .of("predict")
            .table("predictions"),
        is(all.subList(0, 2000)));
  }

  @Test
  void aRiskThatFlickersRaisesOneAlertAndAStrangeValueAWarning() throws IOException {
    fromFiles();
    List<String> rows =
        IntStream.range(10, 30)
            .mapToObj(
                day -> "2025-01-" + day + ",x,m0," + (day < 20 || day % 3 > 0 ? 2 : 8) + ",40")
            .toList();
    Results results = predict("pumps", "--input=" + table(lines(rows)));
    assertThat(results.where("predictions", "predicted", "1"), hasSize(3));
    assertThat(results.table("alerts"), hasSize(1));
    assertThat(results.notes(), containsString("3 rows had a value of shake outside the range"));
  }

  @OnEveryRunner
  void aTopicGivesTheRowsOfFiles(String runner) throws Exception {
    Results files = fromFiles();
    run(runner, fleet(topicOf(1, lines(ROWS))), "--stopAtEnd")
        .of("predict")
        .assertEquals(files, false);
  }

  @Test
  void httpAgreesOnNullsUnknownCohortsAndTheThresholdAndThePageShowsTheModel() throws Exception {
    fromFiles();
    List<String> rows =
        List.of("2025-01-01,x,new,2.1,", "2025-01-02,x,new,,40", "2025-01-05,x,new,5.2,");
    Results files = predict("pumps", "--input=" + table(lines(rows)));
    assertThat(
        files.notes(),
        allOf(
            containsString("3 rows had a category that training did not see"),
            containsString("(in cohort)"),
            containsString("log of repairs")));
    List<String> history = new ArrayList<>();
    try (Served served = new Served("--models=" + model("pumps").getParent());
        Browser browser = new Browser(folder)) {
      for (Map<String, String> row : files.table("predictions")) {
        Object[] cells =
            Stream.of(rows.get(history.size()).split(",", -1))
                .map(cell -> cell.isEmpty() ? null : cell)
                .toArray();
        history.add(
            "{\"day\":\"%s\",\"pump\":\"%s\",\"model\":\"%s\",\"shake\":%s,\"flow\":%s}"
                .formatted(cells));
        JsonNode answer = served.predict("pumps", history.toString());
        assertThat(answer.get("probability").asDouble(), is(Fits.number(row, "probability")));
        assertThat(answer.get("predicted").asText(), is(row.get("predicted")));
        assertThat(answer.at("/unknown_categories/0").asText(), is("cohort"));
      }
      String repaired = history.get(2).replace("{", "{\"renewed\":\"2025-01-05\",");
      assertThat(
          served.predict("pumps", List.of(history.get(0), repaired).toString()),
          is(served.predict("pumps", history.get(2))));
      Collections.reverse(history);
      assertThat(
          served.ask("/api/models/pumps/predict", history.toString()).body(),
          containsString("oldest reading first"));
      Path alone = Files.createDirectory(folder.resolve("alone"));
      Files.copy(model("pumps"), alone.resolve("pumps.json"));
      Path report = folder.resolve("risk.html");
      Launcher.run("report", "--input=" + files.folder(), "--models=" + alone, "--output=" + report)
          .succeeded();
      browser.driver.get(report.toUri().toString());
      browser.open("Models");
      assertThat(
          browser.driver.findElements(By.cssSelector(".canvas")).stream()
              .map(chart -> chart.getDomAttribute("aria-label"))
              .toList(),
          contains(
              startsWith("Failures caught against"),
              startsWith("Calibration"),
              startsWith("The inputs that matter")));
      browser.assertStayedQuietAndWithin(report.toUri().toString());
    }
  }

  private static String caseFile(String name) {
    return "--input=" + RealData.path("cases/learning/" + name);
  }

  @Test
  void marksOfFailurePointToRiskWhichWarnsAWeekAhead() throws IOException {
    String pumps = caseFile("fails-within/pumps.csv");
    String[] options = {
      "--task=failure",
      pumps,
      "--asset=pump",
      "--time=day",
      "--failure=broke",
      "--features=vibration,flow"
    };
    assertThat(train("today", options).succeeded().err(), containsString("--task=risk"));
    train(
            "week",
            Stream.concat(Stream.of(options), Stream.of("--horizon=7d")).toArray(String[]::new))
        .succeeded();
    Map<String, String> firstOfLastWeek = new HashMap<>();
    Results.read(Path.of(pumps.substring("--input=".length()))).stream()
        .filter(row -> row.get("within7").equals("1"))
        .forEach(row -> firstOfLastWeek.putIfAbsent(row.get("pump"), row.get("day")));

    assertThat(
        predict("week", pumps).table("alerts").stream()
            .collect(
                Collectors.toMap(row -> row.get("asset"), row -> row.get("ts").substring(0, 10))),
        is(firstOfLastWeek));
  }

  @Test
  void aYoungFleetTeachesAnUnbiasedRemainingLife() throws IOException {
    train(
            "young",
            "--task=rul",
            caseFile("censored-fleet/young.csv"),
            "--asset=unit",
            "--age=cycle",
            "--failure=failed",
            "--rulCap=125")
        .succeeded();
    Results results = predict("young", caseFile("censored-fleet/test.csv"));
    List<Map<String, String>> rows = results.table("predictions");
    Map<String, Double> lives =
        rows.stream()
            .collect(
                Collectors.toMap(
                    row -> row.get("asset"), row -> Fits.number(row, "age"), Math::max));
    DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
    DoubleSummaryStatistics held = new DoubleSummaryStatistics();
    rows.stream()
        .filter(row -> Fits.number(row, "age") <= 200)
        .forEach(
            row -> {
              double truth = Math.min(125, lives.get(row.get("asset")) - Fits.number(row, "age"));
              errors.accept(Fits.number(row, "rul") - truth);
              held.accept(
                  Fits.number(row, "rul_low") <= truth && truth <= Fits.number(row, "rul_high")
                      ? 1
                      : 0);
            });

    assertThat(errors.getAverage(), closeTo(0, 8));
    assertThat(held.getAverage(), greaterThan(0.84));
    assertThat(
        results.notes(), containsString("had a higher age than any that the model learned from"));
  }

  @Test
  void afterAShortWatchOnlyFailingDisksRaiseAlerts() throws IOException {
    String disks = caseFile("short-watch/disks.csv");
    train(
            "short",
            "--task=rul",
            disks,
            "--asset=disk",
            "--time=day",
            "--age=hours",
            "--failure=broke")
        .succeeded();

    assertThat(
        predict("short", disks).table("alerts").stream()
            .map(row -> row.get("asset"))
            .sorted()
            .toList(),
        is(
            Results.read(Path.of(disks.substring("--input=".length()))).stream()
                .filter(row -> row.get("broke").equals("1"))
                .map(row -> row.get("disk"))
                .sorted()
                .toList()));
  }

  @Test
  void aColumnOfRemainingLifeIsNamedAsTheAnswer() throws IOException {
    assertThat(
        train(
                "cells",
                "--task=rul",
                caseFile("answer-as-feature/cells.csv"),
                "--asset=cell",
                "--age=cycle",
                "--runToFailure")
            .succeeded()
            .err(),
        containsString("feature RUL may give the answer away"));
  }
}
