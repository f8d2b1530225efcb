package dev.wearline.serve.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wearline.transforms.input.BadRow;
import java.io.ByteArrayOutputStream;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpConnectTimeoutException;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Clock;
import java.time.Duration;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLException;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** Makes one post at a time to a destination, and says what came of it. */
final class Endpoint {
  private static final Duration TIMEOUT = Duration.ofSeconds(5);
  private static final Duration LONGEST_RETRY_AFTER = Duration.ofHours(1);
  private static final int MOST_BODY_BYTES = 4096;
  private static final int MOST_SHOWN = 200;
  private static final int MOST_REDIRECTS = 3;

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(TIMEOUT).build();
  private final Destination destination;
  private final Clock clock;

  private record Reply(int status, HttpHeaders headers, String body) {}

  Endpoint(Destination destination, Clock clock) {
    this.destination = destination;
    this.clock = clock;
  }

  Answer post(byte[] body, String idempotencyKey) throws InterruptedException {
    HttpRequest.Builder request =
        destination
            .request()
            .timeout(TIMEOUT)
            .setHeader("Idempotency-Key", idempotencyKey)
            .POST(HttpRequest.BodyPublishers.ofByteArray(body));
    try {
      Reply reply = send(request.build());
      for (int redirects = 0; redirects < MOST_REDIRECTS; redirects++) {
        Optional<URI> next = placeToFollow(request.build().uri(), reply);
        if (next.isEmpty()) {
          break;
        }
        reply = send(request.uri(next.get()).build());
      }
      int status = destination.format().status(reply.status, reply.body);
      return new Answer(status, describe(status, reply.body), retryAfter(reply.headers));
    } catch (ExecutionException e) {
      return withoutAnswer(e);
    }
  }

  /** The status counts even if the body never ends. */
  private Reply send(HttpRequest request) throws InterruptedException, ExecutionException {
    CompletableFuture<HttpResponse.ResponseInfo> head = new CompletableFuture<>();
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    CompletableFuture<HttpResponse<Void>> whole =
        client.sendAsync(
            request,
            info -> {
              head.complete(info);
              return HttpResponse.BodySubscribers.ofByteArrayConsumer(
                  part ->
                      part.filter(unused -> body.size() < MOST_BODY_BYTES)
                          .ifPresent(body::writeBytes));
            });
    try {
      CompletableFuture.anyOf(head, whole).get();
      whole.get(1, TimeUnit.SECONDS);
    } catch (ExecutionException | TimeoutException e) {
      if (!head.isDone()) {
        throw new ExecutionException(e);
      }
    } finally {
      whole.cancel(true);
    }
    return new Reply(head.get().statusCode(), head.get().headers(), body.toString(UTF_8));
  }

  /**
   * Only 307 and 308 ask for the same post again, while other redirects often lead to a login page
   * that answers 200. Another server must not get our headers.
   */
  private static Optional<URI> placeToFollow(URI from, Reply reply) {
    if (reply.status != 307 && reply.status != 308) {
      return Optional.empty();
    }
    try {
      return reply
          .headers
          .firstValue("Location")
          .map(from::resolve)
          .filter(
              to ->
                  from.getScheme().equalsIgnoreCase(to.getScheme())
                      && from.getHost().equalsIgnoreCase(to.getHost())
                      && from.getPort() == to.getPort());
    } catch (IllegalArgumentException notAnAddress) {
      return Optional.empty();
    }
  }

  private String describe(int status, String body) {
    String said = destination.withoutSecrets(body).replaceAll("[\\s\\p{Cc}]+", " ").strip();
    String hint =
        switch (status) {
          case 401, 403 -> "; check the address and the headers";
          case 404, 405, 410 -> "; check the address and --webhookFormat";
          default -> status / 100 == 3 ? "; pass the address that it redirects to" : "";
        };
    return "answers "
        + status
        + (said.isEmpty() || said.startsWith("<")
            ? ""
            : " (" + BadRow.shorten(said, MOST_SHOWN) + ")")
        + hint;
  }

  private static Answer withoutAnswer(ExecutionException failure) {
    if (ExceptionUtils.indexOfType(failure, SSLException.class) >= 0) {
      return new Answer(
          Answer.NO_CONNECTION,
          "cannot be reached over TLS: " + ExceptionUtils.getRootCause(failure).getMessage(),
          Duration.ZERO);
    }
    return ExceptionUtils.indexOfType(failure, ConnectException.class) >= 0
            || ExceptionUtils.indexOfType(failure, HttpConnectTimeoutException.class) >= 0
        ? new Answer(Answer.NO_CONNECTION, "cannot be reached", Duration.ZERO)
        : new Answer(Answer.NO_ANSWER, "does not answer", Duration.ZERO);
  }

  /** The header holds seconds or a date. */
  private Duration retryAfter(HttpHeaders headers) {
    String text = headers.firstValue("Retry-After").orElse("0").strip();
    try {
      Duration asked =
          text.matches("\\d{1,15}")
              ? Duration.ofSeconds(Long.parseLong(text))
              : Duration.between(
                  clock.instant(), ZonedDateTime.parse(text, DateTimeFormatter.RFC_1123_DATE_TIME));
      return asked.compareTo(LONGEST_RETRY_AFTER) < 0 ? asked : LONGEST_RETRY_AFTER;
    } catch (DateTimeParseException unreadable) {
      return Duration.ZERO;
    }
  }
}
