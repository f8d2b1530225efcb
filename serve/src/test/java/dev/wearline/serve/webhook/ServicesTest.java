package dev.wearline.serve.webhook;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wearline.serve.alerts.Alert;
import dev.wearline.serve.webhook.Service.Post;
import dev.wearline.serve.webhook.Service.Reply;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Row;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;

/** Local servers that hold our posts to the rules that Slack, Teams and PagerDuty document. */
class ServicesTest extends WithWebhook {
  private static final String HOSTILE =
      "<!channel> [x](http://a.example) *b* {{DATE(2020)}} \"&\" Zoë";
  private static final Row FIRST = alert(HOSTILE, 1);
  private static final Row LONG =
      Alerts.row(day(2), "\uD83D\uDD27".repeat(9000), 0, "health", 2, "<&>\n{{TIME".repeat(9000));

  private final List<Post> broken = new CopyOnWriteArrayList<>();

  /**
   * Posts three alerts and resolves the first, through a 429, a 500 and a restart. A post that
   * comes too early or breaks the service's rules fails the test.
   */
  private void deliver(String format, Duration gap, Reply throttled, Predicate<Post> isValid)
      throws Exception {
    Function<Integer, Reply> script =
        number -> number == 1 ? throttled : number == 2 ? Reply.of(500) : Service.OK;
    service.rule =
        post -> {
          boolean isEarly =
              !service.all.isEmpty()
                  && service.all.get(service.all.size() - 1).at().plus(gap).isAfter(post.at());
          if (isEarly
              || !isValid.test(post)
              || !"application/json".equals(post.headers().getFirst("Content-Type"))) {
            broken.add(post);
          }
          return script.apply(service.all.size());
        };
    run("run", FIRST, LONG, alert("third", 3));
    start(format);
    workUntil(() -> service.all.size() >= 2);
    start(format);
    workToTheEnd();
    acknowledgements.set(Alert.of(FIRST, false), true);
    workToTheEnd();
    assertThat(broken, is(empty()));
    assertThat(service.taken, hasSize(4));
  }

  private static boolean fits(JsonNode text, int longest) {
    return text.isTextual() && !text.asText().isBlank() && text.asText().length() <= longest;
  }

  @Test
  void slack() throws Exception {
    deliver(
        "slack",
        Duration.ofSeconds(1),
        new Reply(429, "rate_limited", Map.of("Retry-After", "1")),
        post -> {
          JsonNode section = post.body().at("/blocks/0/text");
          return fits(post.body().path("text"), 4000)
              && fits(section.path("text"), 3000)
              && section.path("type").asText().equals("plain_text")
              && !post.body().path("mrkdwn").asBoolean(true)
              && !post.body().toString().replaceAll("&(amp|lt|gt);", "").matches("(?s).*[<>&].*");
        });
    String escaped = HOSTILE.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    assertThat(
        service.taken("/blocks/0/text/text"),
        contains(
            containsString(escaped + "\nMeasure heat is 95"),
            containsString("health alert on \uD83D\uDD27"),
            containsString("third"),
            containsString("Closed: spike alert on " + escaped)));
  }

  @Test
  void teams() throws Exception {
    deliver(
        "teams",
        Duration.ofMillis(500),
        new Reply(200, "Microsoft Teams endpoint returned HTTP error 429 with ContextId", Map.of()),
        post -> {
          JsonNode attachment = post.body().at("/attachments/0");
          JsonNode card = attachment.path("content");
          return post.bytes() < 28_000
              && post.body().path("type").asText().equals("message")
              && attachment
                  .path("contentType")
                  .asText()
                  .equals("application/vnd.microsoft.card.adaptive")
              && card.path("type").asText().equals("AdaptiveCard")
              && card.path("version").asText().equals("1.2")
              && Set.of("RichTextBlock", "TextRun")
                  .containsAll(card.path("body").findValuesAsText("type"))
              && card.findValuesAsText("text").stream()
                  .noneMatch(run -> run.isEmpty() || run.matches("(?s).*\\{\\{(DATE|TIME).*"));
        });
    assertThat(
        service.taken.stream()
            .map(post -> String.join("", post.body().findValuesAsText("text")))
            .toList(),
        contains(
            containsString(HOSTILE + "Measure heat is 95"),
            containsString("<&> {{TIME"),
            containsString("third"),
            containsString("Closed: spike alert on " + HOSTILE)));
  }

  @Test
  void pagerDuty() throws Exception {
    deliver(
        "pagerduty",
        Duration.ofMillis(500),
        Reply.of(429),
        post -> {
          JsonNode payload = post.body().path("payload");
          return post.bytes() < 512_000
              && post.body().path("routing_key").asText().equals(ROUTING_KEY)
              && fits(post.body().path("dedup_key"), 255)
              && (post.body().path("event_action").asText().equals("resolve")
                  || (fits(payload.path("summary"), 1024)
                      && fits(payload.path("source"), 255)
                      && Set.of("critical", "error", "warning", "info")
                          .contains(payload.path("severity").asText())));
        });
    assertThat(
        service.taken("/event_action"), contains("trigger", "trigger", "trigger", "resolve"));
    assertThat(service.taken("/payload/source"), hasItem(HOSTILE));
    List<String> keys = service.taken("/dedup_key");
    assertThat(Set.copyOf(keys), hasSize(3));
    assertThat(keys.get(3), is(keys.get(0)));
  }

  @Test
  void anAssetsAlertsOfOneKindJoinOneIncident() throws Exception {
    run("run", alert("a", 1), alert("a", 2));
    start("pagerduty");
    workToTheEnd();
    assertThat(service.taken, hasSize(2));
    assertThat(Set.copyOf(service.taken("/dedup_key")), hasSize(1));
  }
}
