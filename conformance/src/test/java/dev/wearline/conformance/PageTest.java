package dev.wearline.conformance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.hamcrest.Matchers.lessThanOrEqualTo;
import static org.hamcrest.Matchers.matchesPattern;
import static org.hamcrest.Matchers.not;
import static org.hamcrest.Matchers.startsWith;

import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;

/** The report and the dashboard in a real browser. */
class PageTest extends WithBroker {
  private static final String HOSTILE = "<script>alert(1)</script>";

  private static Path reportOfEveryJob(Path runs) throws IOException {
    String engines =
        "--input="
            + Files.write(
                folder.resolve("engines.csv"),
                Files.readAllLines(Launcher.HOME.resolve("testdata/engines/engines.csv")).stream()
                    .filter(
                        line ->
                            !line.matches(
                                "(11,(9\\d|1\\d\\d|2\\d\\d)|12,(12\\d|1[3-9]\\d|2\\d\\d)),.*"))
                    .map(
                        line ->
                            line.replaceFirst("^12,", HOSTILE + ",").replaceFirst("^11,", "=Zoë,"))
                    .toList());
    Launcher.startJob(
            "direct", runs.resolve("life"), "life", engines, "--plannedCost=1", "--failureCost=5")
        .outcome()
        .succeeded();
    Launcher.startJob(
            "direct", runs.resolve("stats"), "stats", "--input=testdata/disks", "--format=parquet")
        .outcome()
        .succeeded();
    Launcher.startJob(
            "direct",
            runs.resolve("flags"),
            "anomalies",
            "--input=testdata/series",
            "--format=jsonl",
            "--shards=2")
        .outcome()
        .succeeded();
    Launcher.run(
            "train",
            "--task=failure",
            "--input=testdata/brakes.csv",
            "--label=worn",
            "--model=" + folder.resolve("models/brakes.json"))
        .succeeded();
    Path report = folder.resolve("report.html");
    Launcher.run(
            "report",
            "--input=" + runs,
            "--models=" + folder.resolve("models"),
            "--output=" + report)
        .succeeded();
    return report;
  }

  @Test
  void aReportShowsTheTablesValuesOffline() throws Exception {
    Path runs = folder.resolve("runs");
    Path report = reportOfEveryJob(runs);
    assertThat(Files.readString(report), containsString("\"=Zoë\""));
    Results life = new Results(runs.resolve("life"));
    try (Browser browser = new Browser(folder)) {
      browser.driver.get(report.toUri().toString());
      assertThat(
          browser.card("at-risk").lines().filter(line -> line.contains("cycles")).toList(),
          contains(startsWith(HOSTILE + "\tall\t119 cycles"), startsWith("=Zoë\tall\t89 cycles")));
      browser.press("at-risk", "Age");
      assertThat(
          browser.card("at-risk").indexOf("=Zoë"),
          lessThan(browser.card("at-risk").indexOf(HOSTILE)));
      browser.press("at-risk", "Download CSV");
      browser.driver.findElement(By.linkText(HOSTILE)).click();
      browser.await("life " + HOSTILE, "119");
      browser.open("Life");
      assertThat(
          browser.card("fit"),
          containsString(
              String.format(
                  Locale.ROOT,
                  "%.0f",
                  Double.valueOf(
                      life.where("fits", "final", "1", "chosen", "1").get(0).get("mttf")))));
      assertThat(browser.driver.findElements(By.cssSelector(".canvas")), hasSize(7));
      browser.open("Fleet");
      assertThat(browser.card("measures"), containsString("1000\t"));
      browser.open("Anomalies");
      assertThat(browser.card("metrics"), containsString("Precision"));
      browser.open("Attention");
      assertThat(browser.card("closed"), containsString("position "));
      assertThat(browser.card("alerts"), not(containsString("since failed")));
      browser.open("Models");
      browser
          .driver
          .findElements(By.cssSelector("form input"))
          .forEach(input -> input.sendKeys("25000"));
      browser.press("try brakes", "Predict");
      browser.await("try brakes", "Failure is predicted");
      browser.driver.executeCdpCommand(
          "Emulation.setDeviceMetricsOverride",
          Map.of("width", 360, "height", 700, "deviceScaleFactor", 1, "mobile", false));
      browser.open("Attention");
      assertThat(
          (Long) browser.driver.executeScript("return document.documentElement.scrollWidth"),
          lessThanOrEqualTo(360L));
      browser.assertStayedQuietAndWithin(report.toUri().toString());
      assertThat(Files.readString(folder.resolve("at-risk.csv")), containsString("\"'=Zoë\""));
    }
  }

  @Test
  void aDashboardShowsBadInputAndAJobThatHasStopped() throws Exception {
    Path input =
        Files.writeString(folder.resolve("untidy.csv"), "unit,errors\na,0\na,0\na,<b>?\na\na,9\n");
    Path results = folder.resolve("untidy");
    String printed =
        Launcher.startJob(
                "direct",
                results,
                "anomalies",
                "--input=" + input,
                "--asset=unit",
                "--detector=growth",
                "--maxRejects=1")
            .outcome()
            .succeeded()
            .out();
    assertThat(printed, allOf(containsString("position  asset"), not(containsString("1970"))));
    try (Served served = new Served("--results=" + results);
        Browser browser = new Browser(folder)) {
      browser.driver.get(served.address + "/#view=quality");
      browser.await("quality", "errors\tis not a number\t1\t<b>?");
      assertThat(browser.card("rows"), containsString("5\t4\t0\t1"));
      assertThat(browser.card("rejects"), containsString("untidy.csv\t5"));
      assertThat(browser.status(), is("Finished results"));
      assertThat(
          browser.driver.executeScript(
              "return episodesOf(['2024-01-01', '2024-01-31', '2024-03-02'].map(ts => ({ts}))).map(each => each.ts).join()"),
          is("2024-01-31,2024-03-02"));

      // This is what a live job leaves behind when it is killed.
      Files.writeString(results.resolve("progress.csv"), "ts,lag\n2024-05-06T07:08:09Z,0\n");
      Files.writeString(
          results.resolve("summary.json"),
          "{\"finished\": false, \"tables\": {}, \"files\": [\"progress.csv\"]}");
      browser.await("A job has stopped, so its results are out of date", "2024-05-06 07:08:09");
      assertThat(browser.status(), is("A job has stopped"));
    }
  }

  @Test
  void aDashboardMovesAndRemembersWhatWasAcknowledged() throws Exception {
    Path results = folder.resolve("live");
    try (KafkaProducer<String, String> producer = broker.producer();
        Browser browser = new Browser(folder)) {
      AtomicInteger hour = new AtomicInteger(10);
      IntConsumer count =
          value ->
              IntStream.range(0, 12)
                  .forEach(
                      i ->
                          producer.send(
                              new ProducerRecord<>(
                                  "counts",
                                  HOSTILE,
                                  "{\"unit\":\""
                                      + HOSTILE
                                      + "\",\"at\":"
                                      + (1_700_000_000 + 3600 * hour.incrementAndGet())
                                      + ",\"errors\":"
                                      + value
                                      + "}")));
      count.accept(0);
      producer.flush();
      try (Launcher.Running job =
          Launcher.startJob(
              "direct",
              results,
              "anomalies",
              "--input=" + broker.address("counts"),
              "--detector=growth",
              "--asset=unit",
              "--time=at",
              "--maxDelay=0",
              "--idleAfter=1s")) {
        try (Served served = new Served("--results=" + results)) {
          browser.driver.get(served.address);
          browser.await("runs", "anomalies");
          count.accept(5);
          browser.await("alerts", HOSTILE + "\tgrowth\tMeasure errors is 5 where 0");
          String acknowledge =
              "/api/alerts/"
                  + served.json("/api/view", null).at("/runs/0/alerts/0/id").asText()
                  + "/acknowledgement";
          assertThat(
              served.ask(acknowledge, "", "Origin", "http://other.example").statusCode(), is(403));
          browser.press("alerts", "Acknowledge");
          browser.await("acknowledged", HOSTILE);
          browser.assertStayedQuietAndWithin(served.address);
          browser.driver.get("about:blank");
        }
        try (Served again = new Served("--results=" + results)) {
          count.accept(7);
          browser.driver.get(again.address);
          browser.await("acknowledged", "is 7 where 5");
          assertThat(browser.card("acknowledged"), containsString("\t2 since 2023-"));
          assertThat(browser.status(), matchesPattern("Live; the data is \\d+ years old"));
          assertThat(browser.card("alerts"), is(""));
          count.accept(90);
          browser.await("alerts", "is 90 where 7");
          assertThat(
              again
                  .json("/api/asset?name=" + URLEncoder.encode(HOSTILE, UTF_8), null)
                  .at("/0/series/0/last/value")
                  .asInt(),
              is(90));
        }
        assertThat(job.printed(), job.process().isAlive());
      }
    }
  }
}
