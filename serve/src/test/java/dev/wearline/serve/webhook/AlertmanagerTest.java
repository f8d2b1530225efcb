package dev.wearline.serve.webhook;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsInAnyOrder;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.wearline.serve.alerts.Alert;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Row;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A real Alertmanager, which passes what it is told on to the test's service. */
class AlertmanagerTest extends WithWebhook {
  private static final String PROGRAM = "prometheus-alertmanager";
  private static final String HOSTILE = "{{ .Status }} \"Zoë\"\n<b>";
  private static final String CONFIG =
      """
      global: {resolve_timeout: 1s}
      route: {receiver: test, group_by: [asset], group_wait: 0s, group_interval: 1s}
      receivers: [{name: test, webhook_configs: [{url: '%s', send_resolved: true}]}]
      """;

  private Process alertmanager;
  private String address;

  @AfterEach
  void stopAlertmanager() {
    if (alertmanager != null) {
      alertmanager.destroyForcibly().onExit().join();
    }
  }

  private void startAlertmanager() throws Exception {
    assumeTrue(
        Stream.of(System.getenv("PATH").split(File.pathSeparator))
            .anyMatch(each -> Files.isExecutable(Path.of(each, PROGRAM))),
        "no Alertmanager; install " + PROGRAM);
    if (address == null) {
      try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
        address = "127.0.0.1:" + free.getLocalPort();
      }
    }
    Path config =
        Files.writeString(folder.resolve("config.yml"), CONFIG.formatted(service.url("/")));
    alertmanager =
        new ProcessBuilder(
                PROGRAM,
                "--config.file=" + config,
                "--storage.path=" + folder.resolve("storage"),
                "--web.listen-address=" + address,
                "--cluster.listen-address=")
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
    await(this::isUp);
  }

  private boolean isUp() {
    try {
      return firing() != null;
    } catch (IOException notYet) {
      return false;
    }
  }

  private List<String> firing() throws IOException {
    return Format.JSON
        .readTree(URI.create("http://" + address + "/api/v2/alerts").toURL())
        .findValuesAsText("asset");
  }

  private void await(Callable<Boolean> condition) throws Exception {
    for (int tries = 0; tries < 1200 && !condition.call(); tries++) {
      Thread.sleep(50);
    }
    assertThat(Files.readString(folder.resolve("log")), condition.call());
  }

  @Test
  void anAlertFiresPastTheTimeOutAndARestartUntilItIsAcknowledged() throws Exception {
    startAlertmanager();
    Row historic = alert(HOSTILE, 1);
    Row ahead = Alerts.row(clock.instant().plus(Duration.ofDays(9)), "ahead", 0, "life", 1, "Old");
    run("run", historic, ahead);
    // The reminder falls due when the clock is put right.
    clock.skip(Duration.ofSeconds(-20));
    start("alertmanager", "--webhook=http://" + address);
    await(() -> webhook.work().isEmpty() && firing().size() == 2);
    Thread.sleep(2500);
    assertThat(firing(), containsInAnyOrder(HOSTILE, "ahead"));

    stopAlertmanager();
    startAlertmanager();
    service.taken.clear();
    clock.skip(Duration.ofSeconds(20));
    assertThat(firing(), is(empty()));
    await(() -> webhook.work().isEmpty() && service.taken.size() == 2);
    assertThat(service.taken("/status"), contains("firing", "firing"));

    acknowledgements.set(Alert.of(ahead, false), true);
    await(() -> webhook.work().isEmpty() && service.taken("/status").contains("resolved"));
    assertThat(firing(), contains(HOSTILE));
    assertThat(service.taken("/commonLabels/asset").get(2), is("ahead"));
  }
}
