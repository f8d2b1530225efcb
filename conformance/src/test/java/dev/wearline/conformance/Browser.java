package dev.wearline.conformance;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.everyItem;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;
import static org.hamcrest.Matchers.startsWith;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium, which skips the test where there is none. */
final class Browser implements AutoCloseable {
  final ChromeDriver driver;

  Browser(Path downloads) {
    Optional<Path> binary = onPath("chromium").or(() -> onPath("google-chrome"));
    Optional<Path> chromedriver = onPath("chromedriver");
    assumeTrue(
        binary.isPresent() && chromedriver.isPresent(),
        "no browser; install chromium and chromedriver");
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(binary.get().toFile())
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--window-size=1300,900")
            .setExperimentalOption(
                "prefs", Map.of("download.default_directory", downloads.toString()));
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setCapability("goog:loggingPrefs", Map.of("browser", "ALL", "performance", "ALL"));
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(chromedriver.get().toFile())
                .build(),
            options);
  }

  /** The text of a card; empty if the page has none of that name. */
  String card(String name) {
    return (String)
        driver.executeScript(
            "return [...document.querySelectorAll('section')].find(s => s.dataset.card === arguments[0])?.innerText ?? ''",
            name);
  }

  /** The line in the page's header. */
  String status() {
    return driver.findElement(By.id("status")).getText();
  }

  void await(String card, String text) throws InterruptedException {
    for (int tries = 0; tries < 1200 && !card(card).contains(text); tries++) {
      Thread.sleep(50);
    }
    assertThat(card(card), containsString(text));
  }

  void open(String view) throws InterruptedException {
    driver.findElement(By.linkText(view)).sendKeys(Keys.ENTER);
    for (int tries = 0;
        tries < 200
            && !view.equalsIgnoreCase(
                driver.findElement(By.tagName("body")).getDomAttribute("data-view"));
        tries++) {
      Thread.sleep(50);
    }
  }

  void press(String card, String label) {
    driver
        .findElement(By.xpath("//section[@data-card='" + card + "']//button[.='" + label + "']"))
        .sendKeys(Keys.ENTER);
  }

  /** Checks all that the page has logged and asked for so far. */
  void assertStayedQuietAndWithin(String address) throws IOException {
    assertThat(driver.manage().logs().get(LogType.BROWSER).getAll(), is(empty()));
    List<String> asked = new ArrayList<>();
    for (LogEntry entry : driver.manage().logs().get(LogType.PERFORMANCE)) {
      JsonNode event = new ObjectMapper().readTree(entry.getMessage()).get("message");
      String url = event.at("/params/request/url").asText();
      if (event.get("method").asText().equals("Network.requestWillBeSent")
          && !url.matches("(data|blob|chrome.*):.*")) {
        asked.add(url);
      }
    }
    assertThat(asked, is(not(empty())));
    assertThat(asked, everyItem(startsWith(address)));
  }

  @Override
  public void close() {
    driver.quit();
  }

  private static Optional<Path> onPath(String name) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator))
        .map(folder -> Path.of(folder, name))
        .filter(Files::isExecutable)
        .findFirst();
  }
}
