package dev.wearline.serve.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsInAnyOrder;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThanOrEqualTo;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.wearline.serve.webhook.Service.Reply;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.RowJson;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** No alert is lost, and none holds up another, whatever the other end does. */
class DeliveryTest extends WithWebhook {
  @Test
  void plainPostsEveryRowInOrderThroughAnOutage() throws Exception {
    Row first = alert("a", 1);
    run("run", first, alert("b", 2), alert("c", 900), life("a", 1, 0, 5, true));
    service.rule = post -> service.all.size() < 2 ? Reply.of(503) : Service.OK;
    start("plain");
    workToTheEnd();
    assertThat(service.taken("/asset"), contains("a", "b", "c"));
    assertThat(service.taken.get(0).body(), is(Format.JSON.readTree(RowJson.value(first))));
    assertThat(
        service.all.stream()
            .map(post -> post.headers().getFirst("Idempotency-Key"))
            .distinct()
            .toList(),
        hasSize(3));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void retryAfterIsObeyed(boolean asDate) throws Exception {
    Instant until = clock.instant().plusSeconds(120).truncatedTo(ChronoUnit.SECONDS);
    String header =
        asDate ? DateTimeFormatter.RFC_1123_DATE_TIME.format(until.atZone(ZoneOffset.UTC)) : "120";
    run("run", alert("a", 1), alert("b", 2));
    service.rule =
        post ->
            service.all.isEmpty() ? new Reply(429, "", Map.of("Retry-After", header)) : Service.OK;
    start("plain");
    workToTheEnd();
    assertThat(service.taken("/asset"), contains("a", "b"));
    assertThat(service.all.get(1).at(), greaterThanOrEqualTo(until));
  }

  @ParameterizedTest
  @ValueSource(ints = {400, 403, 500, 503})
  void anAlertThatAlwaysFailsHoldsUpNoOtherAndIsKept(int status) throws Exception {
    run("run", alert("cursed", 1), alert("b", 2), alert("c", 3));
    service.rule =
        post -> post.body().get("asset").asText().equals("cursed") ? Reply.of(status) : Service.OK;
    start("plain");
    workUntil(() -> service.taken.size() == 2);
    assertThat(webhook.delivery().undelivered(), is(1L));
    assertThat(webhook.delivery().oldest().get(0).get("asset"), is("cursed"));
    assertThat(webhook.delivery().problem(), containsString("answers " + status));
    service.rule = post -> Service.OK;
    workToTheEnd();
    assertThat(service.taken("/asset"), contains("b", "c", "cursed"));
    assertThat(webhook.delivery(), is(Delivery.NONE));
  }

  @ParameterizedTest
  @ValueSource(ints = {302, 401, 404})
  void refusedAlertsOutlastARestartAndTheirResults(int status) throws Exception {
    run("run", alert("a", 1), alert("b", 2));
    service.rule =
        post ->
            post.path().equals("/login")
                ? Service.OK
                : new Reply(status, "", Map.of("Location", "/login"));
    start("plain");
    workUntil(() -> service.all.size() > 7);
    assertThat(webhook.delivery().undelivered(), is(2L));
    run("run", alert("c", 3));
    service.rule = post -> Service.OK;
    start("plain");
    workToTheEnd();
    assertThat(service.taken("/asset"), contains("a", "b", "c"));
  }

  @Test
  void aRedirectIsFollowedOnlyOnTheSameServer() throws Exception {
    run("run", alert("a", 1));
    try (Service other = new Service(clock)) {
      service.rule = post -> new Reply(307, "", Map.of("Location", other.url("/hook")));
      start("plain");
      workUntil(() -> !webhook.delivery().problem().isEmpty());
      assertThat(other.all, is(empty()));
    }
    service.rule =
        post ->
            post.path().equals("/new")
                ? Service.OK
                : new Reply(308, "", Map.of("Location", "/new"));
    workToTheEnd();
    assertThat(service.taken("/asset"), contains("a"));
  }

  @Test
  void aCorrectedAddressGetsEveryAlertAndANewHeaderNone() throws Exception {
    run("run", alert("a", 1));
    for (String path : List.of("/wrong", "/right", "/right", "/wrong")) {
      start(
          "plain", "--webhook=" + service.url(path), "--webhookHeader=X-Try:" + UUID.randomUUID());
      workToTheEnd();
    }
    assertThat(service.all.stream().map(Service.Post::path).toList(), contains("/wrong", "/right"));
  }

  @Test
  void whatTheFirstReleasePostedIsNotPostedAgain() throws Exception {
    Row posted = alert("a", 1);
    String id = UUID.nameUUIDFromBytes(((String) posted.get("id")).getBytes(UTF_8)).toString();
    Path files = Files.createDirectories(folder.resolve("state/posted-1"));
    Files.writeString(
        files.resolve(Integer.toString(Math.floorMod(id.hashCode(), 1024))), id + "\n");
    run("run", posted, alert("b", 2));
    start("slack");
    workToTheEnd();
    start("plain");
    workToTheEnd();
    assertThat(service.taken("/asset"), contains("", "", "b"));
  }

  @Test
  void sinceLeavesOutOlderAlertsEvenIfTheyWait() throws Exception {
    run("run", alert("a", 1), alert("b", 2), alert("c", 3));
    service.rule = post -> Reply.of(503);
    start("plain");
    webhook.work();
    service.rule = post -> Service.OK;
    start("plain", "--webhookSince=2020-01-03");
    workToTheEnd();
    assertThat(service.taken("/asset"), contains("b", "c"));
  }

  @Test
  void secretsAreSentButNeitherShownNorStored() throws Exception {
    run("run", alert("a", 1));
    environment.put(
        "WEARLINE_WEBHOOK",
        service.url("/path-secret?sig=query-secret").replace("//", "//me:login-secret@"));
    environment.put("WEARLINE_WEBHOOK_HEADERS", "X-One: header-secret\n\nX-Two:2\n");
    String echo = "bad /path-secret query-secret login-secret header-secret " + ROUTING_KEY;
    service.rule = post -> new Reply(400, echo, Map.of());
    start("pagerduty", "--webhookHeader=X-Two:a,b:c");
    workUntil(() -> !webhook.delivery().problem().isEmpty());
    assertThat(
        Stream.of("Authorization", "X-One", "X-Two")
            .map(service.all.get(0).headers()::getFirst)
            .toList(),
        contains("Basic bWU6bG9naW4tc2VjcmV0", "header-secret", "a,b:c"));
    service.rule = post -> Service.OK;
    workToTheEnd();
    StringBuilder shown = new StringBuilder(said.toString());
    try (Stream<Path> files = Files.walk(folder.resolve("state"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        shown.append(file).append(Files.readString(file));
      }
    }
    assertThat(
        shown.toString(),
        allOf(
            containsString("answers 400 (bad /***"),
            not(containsString("-secret")),
            not(containsString(ROUTING_KEY))));
  }

  @Test
  void aPostWithoutAnAnswerTimesOutAndIsMadeAgain() throws Exception {
    run("run", alert("a", 1));
    CompletableFuture<Reply> late = new CompletableFuture<>();
    service.rule = post -> late.join();
    start("plain");
    webhook.work();
    late.complete(Reply.of(503));
    assertThat(webhook.delivery().undelivered(), is(1L));
    service.rule = post -> Service.OK;
    workToTheEnd();
    assertThat(service.taken("/asset"), contains("a"));
  }

  @Test
  void aServerThatIsDownIsNamedAsThat() throws Exception {
    run("run", alert("a", 1), alert("b", 2));
    start("plain");
    service.close();
    workUntil(() -> !webhook.delivery().problem().isEmpty());
    assertThat(webhook.delivery().problem(), containsString("cannot be reached"));
    clock.skip(Duration.ofDays(1));
    try (Service other = new Service(clock)) {
      start("plain", "--webhook=" + other.url("/"));
      workToTheEnd();
      assertThat(other.taken("/asset"), containsInAnyOrder("a", "b"));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "plain,--webhook=ftp://secret,must be an http",
    "plain,--webhook=,pass --webhook",
    "plain,--webhookHeader=secret,NAME:VALUE",
    "plain,--webhookHeader=Host:secret,NAME:VALUE",
    "plain,--webhookSince=soon,webhookSince is 'soon'",
    "slack,--webhookOpenFor=long,webhookOpenFor is 'long'",
    "email,--webhookTest=false,'alertmanager, pagerduty, plain, slack, teams'",
    "pagerduty,--webhookTest=false,PAGERDUTY_ROUTING_KEY"
  })
  void aWrongOptionIsRefusedWithoutItsSecret(String format, String option, String words) {
    environment.clear();
    assertThat(
        assertThrows(
                IllegalArgumentException.class,
                () -> start(format, option, "--webhookHeader=X-Some:thing"))
            .getMessage(),
        allOf(containsString(words), not(containsString("secret"))));
  }
}
