package dev.wearline.conformance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsInAnyOrder;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.hasItems;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The HTTP interface of a real server. */
class ServeTest {
  private static final String PREDICT = "/api/models/pads/predict";
  private static final String PAD = "{\"km\":2000,\"axle\":\"rear\"}";

  @TempDir static Path folder;
  private static Served served;

  private static String model(double intercept) throws IOException {
    return Files.readString(
            Launcher.HOME.resolve("transforms/src/test/resources/golden/logistic-1.json"))
        .replace("-1.0", Double.toString(intercept));
  }

  @BeforeAll
  static void start() throws Exception {
    Path models = Files.createDirectory(folder.resolve("models"));
    Files.writeString(models.resolve("pads.json"), model(-1));
    Files.createSymbolicLink(
        models.resolve("linked.json"),
        Files.writeString(folder.resolve("outside.json"), model(-1)));
    Files.copy(
        Launcher.HOME.resolve("transforms/src/test/resources/golden/weibull-1.json"),
        models.resolve("lives.json"));
    served = new Served("--models=" + models);
  }

  @AfterAll
  static void stop() {
    served.close();
  }

  @Test
  void itListsPredictsAndCounts() throws Exception {
    assertThat(
        served.json("/api/models", null).findValuesAsText("kind"), hasItems("logistic", "weibull"));
    assertThat(
        served.json("/api/models", null).findValuesAsText("problem"),
        hasItem(containsString("linked.json links to a file outside")));
    assertThat(
        served.predict("pads", PAD).get("probability").asDouble(),
        closeTo(1 / (1 + Math.exp(-1.5)), 1e-12));
    assertThat(
        served.predict("pads", "{\"km\":null,\"axle\":\"rear\"}").at("/missing/0").asText(),
        is("km"));
    assertThat(
        served.predict("lives", "[{\"age\":211.5}]").at("/0/p_failed").asDouble(),
        closeTo(1 - Math.exp(-1), 1e-12));
    assertThat(
        served.ask("/metrics", null).body(),
        containsString("wearline_predictions_total{model=\"lives\"} 1"));
    for (Map.Entry<String, JsonNode> path :
        served.json("/openapi.json", null).get("paths").properties()) {
      assertThat(
          path.getKey(),
          served.ask(path.getKey().replaceAll("[{}]", ""), null).statusCode(),
          is(path.getValue().has("get") ? 200 : 405));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{\"axle\":\"rear\"}|km is missing",
        "{\"km\":null,\"axle\":null}|no value for any feature",
        "{\"km\":\"far\",\"axle\":\"rear\"}|km is not a finite number",
        "{\"km\":1e999,\"axle\":null}|km is not a finite number",
        "[{\"km\":1,\"axle\":null},{\"km\":1,\"axel\":1}]|item 1: feature axel is unknown",
        "{\"km\":1,\"KM\":2}|km is given twice",
        "{\"km\":1|not valid JSON",
        "7|an object",
        "[[[[[[[[[[[]]]]]]]]]]]|not valid JSON"
      })
  void aBadRequestIsToldWhatIsWrong(String body, String reason) throws Exception {
    HttpResponse<String> answer = served.ask(PREDICT, body);
    assertThat(answer.body(), containsString(reason));
    assertThat(answer.statusCode(), is(400));
  }

  @Test
  void onlyTheFoldersOwnModelsAnswerAndOnlyToSmallLocalRequests() throws Exception {
    for (String name : List.of("nothing", "linked", "..%2Foutside")) {
      assertThat(name, served.ask("/api/models/" + name + "/predict", PAD).statusCode(), is(404));
    }
    assertThat(served.ask(PREDICT, " ".repeat(5 << 20) + PAD).statusCode(), is(413));
    assertThat(served.ask(PREDICT, PAD, "Origin", "http://other.example").statusCode(), is(403));
    try (Socket socket =
        new Socket(InetAddress.getLoopbackAddress(), URI.create(served.address).getPort())) {
      socket
          .getOutputStream()
          .write("GET /api/models HTTP/1.1\r\nHost: rebound.example\r\n\r\n".getBytes(UTF_8));
      assertThat(new String(socket.getInputStream().readNBytes(12), UTF_8), is("HTTP/1.1 403"));
    }
  }

  @Test
  void aReplacedFileIsPickedUpAndABrokenOneIsNot() throws Exception {
    Path file = Files.writeString(folder.resolve("models/swap.json"), model(-9));
    served.running.await(
        "the model", () -> served.ask("/api/models/swap/predict", PAD).statusCode() == 200);
    Files.writeString(file, model(9).substring(0, 99));
    served.running.await(
        "the warning",
        () ->
            served.predict("swap", PAD).get("predicted").asInt() == 0
                && served
                    .json("/api/models", null)
                    .findValuesAsText("problem")
                    .toString()
                    .contains("swap.json"));
    Files.writeString(file, model(9));
    served.running.await(
        "the new model", () -> served.predict("swap", PAD).get("predicted").asInt() == 1);
  }

  @Test
  void aTokenGuardsAllData() throws Exception {
    try (Served guarded =
        new Served("--models=" + folder.resolve("models"), "--token=open-sesame")) {
      for (String path : List.of("/api/models", "/api/view", "/metrics")) {
        assertThat(
            List.of(
                guarded.ask(path, null).statusCode(),
                guarded.ask(path, null, "Authorization", "Bearer open").statusCode(),
                guarded.ask(path, null, "Authorization", "Bearer open-sesame").statusCode()),
            contains(401, 401, 200));
      }
      assertThat(guarded.running.printed(), not(containsString("sesame")));
    }
  }

  @Test
  void aWebhookGetsEachAlertOnceThroughFailuresAndARestart() throws Exception {
    List<String> taken = new CopyOnWriteArrayList<>();
    AtomicInteger calls = new AtomicInteger();
    HttpServer hook =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    hook.createContext(
        "/",
        call -> {
          boolean up = calls.incrementAndGet() > 2;
          if (up) {
            taken.add(new ObjectMapper().readTree(call.getRequestBody()).get("id").asText());
          }
          call.sendResponseHeaders(up ? 204 : 503, -1);
          call.close();
        });
    hook.start();
    try {
      Path results = folder.resolve("flags");
      for (String input : List.of("testdata/series/sensor-1.csv", "testdata/series")) {
        Launcher.startJob("direct", results, "anomalies", "--input=" + input, "--overwrite")
            .outcome()
            .succeeded();
        List<String> ids =
            new Results(results).table("alerts").stream().map(row -> row.get("id")).toList();
        try (Served posting =
            new Served(
                "--results=" + results,
                "--webhook=http://127.0.0.1:" + hook.getAddress().getPort() + "/")) {
          posting.running.await(
              "the alerts", () -> taken.containsAll(ids) && postedCount(results) == ids.size());
        }
        assertThat(taken, containsInAnyOrder(ids.toArray()));
      }
    } finally {
      hook.stop(0);
    }
  }

  private static long postedCount(Path results) throws IOException {
    long lines = 0;
    for (File file : results.resolve(".dashboard/posted-1").toFile().listFiles()) {
      lines += Files.readAllLines(file.toPath()).size();
    }
    return lines;
  }
}
