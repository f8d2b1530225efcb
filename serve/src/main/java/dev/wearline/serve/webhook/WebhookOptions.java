package dev.wearline.serve.webhook;

import dev.wearline.serve.alerts.Acknowledgements;
import dev.wearline.serve.results.ResultPlaces;
import dev.wearline.terminal.Terminal;
import dev.wearline.transforms.decode.TimeParser;
import dev.wearline.transforms.job.Choices;
import dev.wearline.transforms.job.IdleOptions;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.time.Durations;
import java.io.IOException;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code serve} that say where alerts go. */
public final class WebhookOptions {
  private static final String ROUTING_KEY = "PAGERDUTY_ROUTING_KEY";

  private final Map<String, String> environment;
  private final Clock clock;

  @Option(
      names = "--webhook",
      paramLabel = "URL",
      description = "Receives alerts. If it holds a secret, better set WEARLINE_WEBHOOK.")
  private @Nullable String url;

  @Option(
      names = "--webhookFormat",
      paramLabel = "NAME",
      description =
          "plain, alertmanager, slack, teams, or pagerduty with "
              + ROUTING_KEY
              + " set. Default: plain.")
  private String format = "plain";

  @Option(
      names = "--webhookHeader",
      paramLabel = "NAME:VALUE",
      description = "Repeatable. WEARLINE_WEBHOOK_HEADERS takes one on each line.")
  private List<String> headers = List.of();

  @Option(
      names = "--webhookSince",
      paramLabel = "TIME",
      description =
          "The time of the oldest alert to post. Default: plain posts all, the others the open ones.")
  private @Nullable String since;

  @Option(
      names = "--webhookOpenFor",
      paramLabel = "DURATION",
      description = "An alert closes once the data is this much newer. Default: 30d.")
  private String openFor = "30d";

  @Option(
      names = "--webhookTest",
      arity = "0..1",
      paramLabel = "BOOL",
      description = "Posts one trial alert, says what came of it, and ends.")
  private boolean isTrial;

  public WebhookOptions(Map<String, String> environment, Clock clock) {
    this.environment = environment;
    this.clock = clock;
  }

  /** Whether the command line names an address. One in the environment may be meant for others. */
  public boolean isTyped() {
    return url != null;
  }

  public boolean isTrial() {
    return isTrial;
  }

  public IdleOptions idle() {
    return new IdleOptions()
        .addIf(
            format.equalsIgnoreCase("plain"),
            "the plain format does not close alerts",
            "webhookOpenFor");
  }

  /** Empty if no option asks for a webhook. */
  public Optional<Webhook> open(
      ResultPlaces places, Location state, Acknowledgements acknowledgements, Consumer<String> log)
      throws IOException {
    if (address().isEmpty() && format.equals("plain") && headers.isEmpty() && since == null) {
      return Optional.empty();
    }
    Rules rules =
        new Rules(
            Optional.ofNullable(since)
                .map(text -> TimeParser.parseOption("webhookSince", text, ZoneOffset.UTC)),
            Durations.parse("webhookOpenFor", openFor));
    if (rules.since().filter(clock.instant()::isBefore).isPresent()) {
      log.accept("Note: --webhookSince is in the future, so nothing is posted until then");
    }
    return Optional.of(
        new Webhook(destination(), rules, places, state, acknowledgements, clock, log));
  }

  /** Posts one made-up alert, and returns whether it was taken. */
  public boolean postTrial(Terminal terminal) throws IOException, InterruptedException {
    Destination destination = destination();
    Instant now = clock.instant();
    Row alert =
        Alerts.row(
            now.truncatedTo(ChronoUnit.SECONDS),
            "wearline-test",
            0,
            "test",
            0,
            "This is a trial alert from Wearline. No machine needs attention.");
    Notice notice = Notice.of(alert);
    Answer answer =
        new Endpoint(destination, clock)
            .post(destination.format().body(notice, now, now), notice.key());
    if (answer.isTaken()) {
      terminal.say("The webhook took the trial alert with status " + answer.status() + ".");
      if (!destination.format().routingKey().isEmpty()) {
        terminal.say("Its incident stays open until you resolve it there.");
      }
    } else {
      terminal.status("wearline: the webhook " + answer.words());
    }
    return answer.isTaken();
  }

  private Destination destination() {
    String routingKey = environment.getOrDefault(ROUTING_KEY, "").strip();
    Format chosen =
        Choices.pick(
            "webhookFormat",
            format,
            Map.<String, Format>of(
                "plain", new PlainFormat(),
                "alertmanager", new AlertmanagerFormat(),
                "slack", new SlackFormat(),
                "teams", new TeamsFormat(),
                "pagerduty", new PagerDutyFormat(routingKey)));
    if (address().isEmpty()) {
      throw new IllegalArgumentException(
          "there is no address to post to; pass --webhook or set WEARLINE_WEBHOOK");
    }
    if (chosen instanceof PagerDutyFormat && routingKey.isEmpty()) {
      throw new IllegalArgumentException(
          "webhookFormat pagerduty needs the integration's key in the environment, as "
              + ROUTING_KEY);
    }
    Stream<String> set =
        environment
            .getOrDefault("WEARLINE_WEBHOOK_HEADERS", "")
            .lines()
            .filter(line -> !line.isBlank());
    return new Destination(
        format.toLowerCase(Locale.ROOT),
        chosen,
        address(),
        Stream.concat(set, headers.stream()).toList());
  }

  private String address() {
    return Objects.requireNonNullElse(url, environment.getOrDefault("WEARLINE_WEBHOOK", ""))
        .strip();
  }
}
