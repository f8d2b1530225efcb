package dev.wearline.serve.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;

import dev.wearline.serve.alerts.Acknowledgements;
import dev.wearline.serve.results.ResultPlaces;
import dev.wearline.transforms.life.LifeTables;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.RowJson;
import dev.wearline.transforms.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** A folder of results, a service, and a webhook between them that the test drives. */
abstract class WithWebhook {
  static final String ROUTING_KEY = "0123456789abcdef0123456789abcdef";

  final SkippingClock clock = new SkippingClock();
  final Map<String, String> environment =
      new HashMap<>(Map.of("PAGERDUTY_ROUTING_KEY", ROUTING_KEY));
  final List<String> said = new ArrayList<>();
  @TempDir Path folder;
  Service service;
  Webhook webhook;
  Acknowledgements acknowledgements;
  private int runs;

  @BeforeEach
  void startService() throws IOException {
    service = new Service(clock);
  }

  @AfterEach
  void stop() {
    service.close();
    if (webhook != null) {
      webhook.close();
    }
  }

  static Instant day(int number) {
    return Instant.parse("2020-01-01T00:00:00Z").plus(Duration.ofDays(number));
  }

  static Row alert(String asset, int day) {
    return Alerts.row(day(day), asset, day, "spike", 7, "Measure heat is 95");
  }

  static Row life(String asset, long number, int since, int until, boolean failed) {
    return Row.of(LifeTables.LIVES, asset, "all", 0.0, 1.0, failed, day(since), number, day(until));
  }

  /** A row that has only these columns and values. */
  static Row row(Table table, Map<String, Object> cells) {
    return Row.of(table, table.columnNames().stream().map(cells::get).toArray());
  }

  /** Writes a finished run, in place of any of that name. */
  void run(String name, Row... rows) throws IOException {
    run(name, true, rows);
  }

  void run(String name, boolean finished, Row... rows) throws IOException {
    Path run = Files.createDirectories(folder.resolve("results").resolve(name));
    Map<String, String> files = new TreeMap<>();
    for (Row row : rows) {
      files.merge(
          row.table().name() + ".jsonl",
          new String(RowJson.value(row), UTF_8) + "\n",
          String::concat);
    }
    for (Map.Entry<String, String> file : files.entrySet()) {
      Files.writeString(run.resolve(file.getKey()), file.getValue());
    }
    // A run that has taken less time than the one before is seen to have replaced it.
    Format.JSON.writeValue(
        run.resolve("summary.json").toFile(),
        Map.of(
            "finished",
            finished,
            "seconds",
            99 - runs++,
            "tables",
            Map.of(),
            "files",
            files.keySet()));
  }

  /** Starts the webhook, or starts it again. */
  void start(String format, String... more) throws IOException {
    if (webhook != null) {
      webhook.close();
    }
    environment.putIfAbsent("WEARLINE_WEBHOOK", service.url("/hook"));
    List<String> typed = new ArrayList<>(List.of(more));
    typed.add("--webhookFormat=" + format);
    WebhookOptions options = new WebhookOptions(environment, clock);
    new CommandLine(options).parseArgs(typed.toArray(String[]::new));
    Location state = Location.of(folder.resolve("state"));
    acknowledgements = new Acknowledgements(state);
    ResultPlaces places =
        new ResultPlaces(List.of(Location.of(folder.resolve("results"))), List.of());
    webhook = options.open(places, state, acknowledgements, said::add).orElseThrow();
  }

  /** Works, and skips the pauses, until the condition holds. */
  void workUntil(Callable<Boolean> condition) throws Exception {
    for (int turns = 0; turns < 300 && !condition.call(); turns++) {
      said.addAll(webhook.work());
      clock.skip(Duration.ofSeconds(2));
    }
    assertThat(said + " after " + service.all, condition.call());
  }

  /** Works until the runs have settled, and some turns in a row have left nothing to post. */
  void workToTheEnd() throws Exception {
    int[] idle = {-1};
    workUntil(
        () -> {
          Delivery now = webhook.delivery();
          idle[0] = now.undelivered() + now.unresolved() == 0 ? idle[0] + 1 : 0;
          return idle[0] >= 5;
        });
  }
}
