package dev.wearline.conformance;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.hamcrest.Matchers.lessThanOrEqualTo;
import static org.hamcrest.Matchers.matchesPattern;
import static org.hamcrest.Matchers.not;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;

/** The page of a fleet file's results, in a real browser. */
class MachinesPageTest {
  private static final String HOSTILE = "<img src=x>/7";

  @TempDir Path folder;

  private Results run(List<String> rows) throws IOException {
    Files.write(folder.resolve("pumps.csv"), rows);
    Path file =
        Files.writeString(
            folder.resolve("fleet.yaml"),
            """
            readings: {input: pumps.csv, asset: pump, time: day, group: site, failure: broke}
            analyses: {anomalies: {detector: growth}}
            """);
    return Launcher.job("direct", folder, "run", file.toString());
  }

  @Test
  void theKeyboardLeadsFromTheListToAMachineAndAcknowledgesItsAlert() throws Exception {
    List<String> rows = new ArrayList<>(List.of("day,pump,site,errors,broke"));
    for (int day = 1; day <= 28; day++) {
      String date = "2024-02-%02d,".formatted(day);
      rows.add(date + "calm,north,0,0");
      rows.add(date + "mended,south," + (day < 5 ? 0 : 1) + (day == 9 ? ",1" : ",0"));
      rows.add(date + HOSTILE + ",south," + (day < 27 ? 0 : 4) + (day == 3 ? ",1" : ",0"));
    }
    try (Served served = new Served("--results=" + run(rows).folder());
        Browser browser = new Browser(folder)) {
      browser.driver.get(served.address + "/");
      browser.await("machines", "1\t" + HOSTILE + "\tACT");
      assertThat(
          "a failure closes an alert of another analysis",
          browser.card("alerts"),
          allOf(containsString(HOSTILE), not(containsString("mended"))));

      browser.driver.findElement(By.cssSelector("[data-focus=group]")).sendKeys("north");
      browser.await("machines", "Why\tGroup\n2\tcalm");
      browser.driver.findElement(By.cssSelector("[data-focus=find]")).sendKeys("IMG");
      browser.await("No machine matches", "filters");
      browser.driver.findElement(By.cssSelector("[data-focus=group]")).sendKeys(Keys.HOME);
      browser.await("machines", HOSTILE);
      assertThat(browser.card("machines"), not(containsString("calm")));

      browser.driver.findElement(By.linkText(HOSTILE)).sendKeys(Keys.ENTER);
      browser.await("answer", "since 2024-02-27");
      browser.await("timeline", "Alerts, failures and work");
      assertThat(
          "the charts share one span, and mark the failure",
          browser.driver.executeScript(
              """
              const options = [...slots.values()].flatMap(slot => slot.memory.chart?.getOption() ?? []);
              const own = options.map(each => [each.xAxis[0].min, each.xAxis[0].max, when(each.series.at(-1).markLine.data[0].xAxis)].join());
              return [own.length, new Set(own).size, own[0].split(',')[2]].join()
              """),
          is("2,1,2024-02-03"));
      browser.press("asset-alerts", "Acknowledge");
      browser.await("asset-alerts", "Reopen");

      browser.driver.findElement(By.linkText("Track record")).sendKeys(Keys.ENTER);
      browser.await("scorecard", "growth\t1 of 2\t4 days");
      assertThat(browser.card("failures"), matchesPattern("(?s).*mended\tgrowth.*/7\tnothing.*"));

      browser.driver.executeCdpCommand(
          "Emulation.setDeviceMetricsOverride",
          Map.of("width", 360, "height", 700, "deviceScaleFactor", 1, "mobile", false));
      browser.open("Attention");
      browser.await("acknowledged", HOSTILE);
      assertThat(
          (Long) browser.driver.executeScript("return document.documentElement.scrollWidth"),
          lessThanOrEqualTo(360L));
      browser.assertStayedQuietAndWithin(served.address);
    }
  }

  @Test
  void theReportOfTwoHundredThousandAssetsIsSmallAndFindsTheLast() throws Exception {
    List<String> rows = new ArrayList<>(List.of("day,pump,site,errors,broke"));
    for (int pump = 0; pump < 200_000; pump++) {
      rows.add("2024-02-01,Z305B2QN%06d,site %s,0,0".formatted(pump, pump % 150));
    }
    Path report = folder.resolve("report.html");

    Launcher.run("report", "--input=" + run(rows).folder(), "--output=" + report).succeeded();

    assertThat(Files.size(report), lessThan(10_000_000L));
    try (Browser browser = new Browser(folder)) {
      browser.driver.get(report.toUri().toString());
      browser.await("machines", "The first 500 of 200,000");
      browser.driver.findElement(By.cssSelector("[data-focus=find]")).sendKeys("199999");
      browser.await("machines", "200,000\tZ305B2QN199999\tOK\tsite 49");
    }
  }
}
