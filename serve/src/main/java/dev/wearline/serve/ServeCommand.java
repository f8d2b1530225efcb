package dev.wearline.serve;

import static java.util.Objects.requireNonNull;

import dev.wearline.cli.Subcommand;
import dev.wearline.serve.alerts.Acknowledgements;
import dev.wearline.serve.models.ModelFolder;
import dev.wearline.serve.results.ResultPlaces;
import dev.wearline.serve.webhook.Delivery;
import dev.wearline.serve.webhook.Webhook;
import dev.wearline.serve.webhook.WebhookOptions;
import dev.wearline.terminal.Terminal;
import dev.wearline.transforms.storage.Location;
import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Clock;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code wearline serve}. */
@Command(
    name = "serve",
    description = "Serves predictions over HTTP, and a live dashboard of results.",
    footer = {
      "  wearline serve --models=models",
      "  curl -d '{\"km\":20000,\"heat\":240}' localhost:2004/api/models/brakes/predict",
      "  wearline serve --results=kafka://localhost:9092/results --webhook=http://localhost:8080/alerts",
      "  wearline serve --webhook=http://localhost:9093 --webhookFormat=alertmanager --webhookTest"
    })
public final class ServeCommand implements Subcommand {
  private static final long PAUSE_MILLIS = 250;

  /** Each look at S3 or HDFS takes several requests. */
  private static final long REMOTE_PAUSE_MILLIS = 2000;

  @Spec private @Nullable CommandSpec spec;
  @Mixin private final SourceOptions sources = new SourceOptions();

  @Option(
      names = "--results",
      paramLabel = "FOLDER",
      description = "A run's folder, a folder of runs, or kafka://HOST:PORT/PREFIX; repeatable.")
  private List<String> results = List.of();

  @Option(names = "--port", paramLabel = "N", description = "0 takes any free port. Default: 2004.")
  private int port = 2004;

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description = "Any but loopback needs a token. Default: 127.0.0.1.")
  private String host = "127.0.0.1";

  @Option(
      names = "--token",
      paramLabel = "TEXT",
      description = "The bearer token. Better set WEARLINE_TOKEN, which other users cannot see.")
  private @Nullable String token;

  @Mixin
  private final WebhookOptions webhook = new WebhookOptions(System.getenv(), Clock.systemUTC());

  @Override
  public Integer call() throws IOException, InterruptedException {
    Terminal terminal = new Terminal(requireNonNull(spec).commandLine());
    if (webhook.isTrial()) {
      return webhook.postTrial(terminal) ? 0 : 1;
    }
    InetAddress address = address();
    Guard guard =
        new Guard(
            address,
            Objects.requireNonNullElse(token, System.getenv().getOrDefault("WEARLINE_TOKEN", ""))
                .strip());
    Optional<ModelFolder> modelFolder = sources.modelFolder(terminal::status);
    if (results.isEmpty() && (modelFolder.isEmpty() || webhook.isTyped())) {
      throw new IllegalArgumentException(
          !webhook.isTyped()
              ? "there is nothing to serve; pass --models, --results or both"
              : "webhook needs --results to take alerts from");
    }
    ResultPlaces places = sources.places(results);
    sources.noteIdle(results, terminal);
    places.check();
    Location state = sources.state(results);
    state.requireWritable("state");
    Acknowledgements acknowledgements = new Acknowledgements(state);
    Optional<Webhook> hook =
        results.isEmpty()
            ? Optional.empty()
            : webhook.open(places, state, acknowledgements, terminal::status);
    terminal.notes(terminal.notesOn(webhook.idle()));
    Supplier<Delivery> delivery = () -> hook.map(Webhook::delivery).orElse(Delivery.NONE);
    try (Dashboard dashboard = new Dashboard(places, acknowledgements, modelFolder, delivery);
        Server server = new Server(modelFolder, dashboard, guard, terminal::status)) {
      int opened = server.start(address, port);
      ScheduledExecutorService chores = Executors.newScheduledThreadPool(3);
      long pause = places.areRemote() ? REMOTE_PAUSE_MILLIS : PAUSE_MILLIS;
      modelFolder.ifPresent(
          models ->
              repeat(
                  chores,
                  models.isRemote() ? REMOTE_PAUSE_MILLIS : PAUSE_MILLIS,
                  () -> {
                    models.scan();
                    return List.of();
                  },
                  terminal));
      repeat(chores, pause, dashboard::refresh, terminal);
      hook.ifPresent(
          posting -> {
            Runtime.getRuntime().addShutdownHook(new Thread(posting::stop));
            repeat(chores, pause, posting::work, terminal);
          });
      terminal.say(
          "Serving on http://"
              + (address.isAnyLocalAddress()
                  ? "localhost"
                  : host.contains(":") ? "[" + host + "]" : host)
              + ":"
              + opened
              + "/ ; stop with Ctrl-C");
      Thread.currentThread().join();
    }
    return 0;
  }

  private InetAddress address() {
    if (port < 0 || port > 65_535) {
      throw new IllegalArgumentException("port is " + port + ", but must be from 0 to 65535");
    }
    try {
      return InetAddress.getByName(host);
    } catch (UnknownHostException e) {
      throw new IllegalArgumentException("host " + host + " is not a known address", e);
    }
  }

  /** A problem is printed when it first appears, and not again while it lasts. */
  @SuppressWarnings("FutureReturnValueIgnored") // The chore reports its own failures.
  private static void repeat(
      ScheduledExecutorService chores,
      long pauseMillis,
      Supplier<List<String>> chore,
      Terminal terminal) {
    Set<String> known = new HashSet<>();
    chores.scheduleWithFixedDelay(
        () -> {
          List<String> problems;
          try {
            problems = chore.get();
          } catch (RuntimeException e) {
            problems = List.of(e.toString());
          }
          known.retainAll(problems);
          problems.stream()
              .filter(known::add)
              .forEach(problem -> terminal.status("Warning: " + problem));
        },
        0,
        pauseMillis,
        TimeUnit.MILLISECONDS);
  }
}
