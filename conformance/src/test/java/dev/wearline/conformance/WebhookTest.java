package dev.wearline.conformance;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From a fleet's readings to a page-out, through the launcher and the dashboard. */
class WebhookTest {
  private final List<String> taken = new CopyOnWriteArrayList<>();
  private volatile int status = 401;
  private HttpServer pager;
  private Map<String, String> environment;
  @TempDir Path folder;

  @BeforeEach
  void startPager() throws IOException {
    pager = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    pager.createContext(
        "/",
        call -> {
          JsonNode event = new ObjectMapper().readTree(call.getRequestBody());
          int answer = status;
          if (answer == 202) {
            taken.add(
                (event.get("event_action").asText() + " " + event.at("/payload/source").asText())
                    .strip());
          }
          call.sendResponseHeaders(answer, -1);
          call.close();
        });
    pager.start();
    environment =
        Map.of(
            "WEARLINE_WEBHOOK",
            "http://127.0.0.1:" + pager.getAddress().getPort() + "/open-sesame",
            "PAGERDUTY_ROUTING_KEY",
            "made-up-sesame");
  }

  @AfterEach
  void stopPager() {
    pager.stop(0);
  }

  @Test
  void aTrialSaysWhetherItWasTaken() throws Exception {
    String[] trial = {"serve", "--webhookFormat=pagerduty", "--webhookTest"};
    Launcher.Outcome refused = Launcher.startWith(environment, trial).outcome();
    assertThat(refused.err(), containsString("answers 401"));
    assertThat(refused.status(), is(1));
    status = 202;
    Launcher.startWith(environment, trial).outcome().succeeded();
    assertThat(taken, contains("trigger wearline-test"));
  }

  @Test
  void anOpenAlertWaitsInSightArrivesAndIsResolvedFromThePage() throws Exception {
    Files.writeString(
        folder.resolve("pumps.csv"),
        """
        pump,at,errors,broke
        long ago,2020-01-01,0,0
        long ago,2020-01-02,5,0
        broken,2020-06-01,0,0
        broken,2020-06-02,5,0
        broken,2020-06-03,5,1
        <i>worn,2020-06-01,0,0
        <i>worn,2020-06-04,5,0
        """);
    Path fleet =
        Files.writeString(
            folder.resolve("fleet.yaml"),
            """
            version: 1
            readings: {input: pumps.csv, asset: pump, time: at, failure: broke}
            analyses: {anomalies: {detector: growth}, life: {}}
            """);
    Path results = folder.resolve("out");
    Launcher.startJob("direct", results, "run", fleet.toString()).outcome().succeeded();
    try (Served served =
            new Served(environment, "--results=" + results, "--webhookFormat=pagerduty");
        Browser browser = new Browser(folder)) {
      browser.driver.get(served.address);
      browser.await("The webhook fails", "answers 401");
      browser.await("undelivered", "<i>worn");
      assertThat(
          served.ask("/metrics", null).body(), containsString("wearline_undelivered_alerts 1.0"));
      // The two analyses and the ranked list each have their own results.
      assertThat(served.ask("/metrics", null).body(), containsString("wearline_runs 3.0"));
      status = 202;
      served.running.await("the alert", () -> browser.card("undelivered").isEmpty());
      browser.press("alerts", "Acknowledge");
      served.running.await("its resolution", () -> taken.size() == 2);
      assertThat(taken, contains("trigger <i>worn", "resolve"));
      assertThat(served.running.printed(), not(containsString("sesame")));
    }
  }
}
