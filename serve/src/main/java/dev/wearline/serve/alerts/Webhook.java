package dev.wearline.serve.alerts;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wearline.serve.results.Receiver;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.RowJson;
import dev.wearline.transforms.table.Table;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.UUID;
import java.util.function.Consumer;

/**
 * Posts each alert once. While the other end is down it waits, so the results are its only queue.
 * The ids that were posted are kept in files small enough to read for each alert.
 */
public final class Webhook implements Receiver {
  private static final Duration TIMEOUT = Duration.ofSeconds(5);
  private static final long FIRST_PAUSE_MILLIS = 250;
  private static final long LONGEST_PAUSE_MILLIS = 30_000;
  private static final int TRIES_WHEN_REFUSED = 3;
  private static final int FILES = 1024;

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(TIMEOUT).build();
  private final HttpRequest.Builder request;
  private final Location posted;
  private final Consumer<String> log;
  private boolean hasFolder;

  public Webhook(String url, Location state, Consumer<String> log) {
    try {
      request =
          HttpRequest.newBuilder(URI.create(url))
              .timeout(TIMEOUT)
              .header("Content-Type", "application/json");
    } catch (IllegalArgumentException e) {
      // The message leaves out the address, since that often holds a secret.
      throw new IllegalArgumentException("webhook must be an http:// or https:// address", e);
    }
    posted = state.child("posted-1");
    this.log = log;
  }

  @Override
  public boolean wants(Table table) {
    return table.equals(Alerts.TABLE);
  }

  @Override
  public void accept(Row alert) {
    String id = UUID.nameUUIDFromBytes(String.valueOf(alert.get("id")).getBytes(UTF_8)).toString();
    Location file = posted.child(Integer.toString(Math.floorMod(id.hashCode(), FILES)));
    try {
      if (!hasFolder) {
        // An alert that could not be recorded would be posted again and again.
        posted.createFolder();
        hasFolder = true;
      }
      String earlier = file.exists() ? new String(file.readAll(), UTF_8) : "";
      if (!earlier.contains(id) && post(alert, id)) {
        file.replaceWith((earlier + id + "\n").getBytes(UTF_8));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("stopped while posting an alert", e);
    }
  }

  /** False if the other end refuses this alert, which must not hold up the ones after it. */
  private boolean post(Row alert, String id) throws IOException, InterruptedException {
    HttpRequest post =
        request
            .copy()
            .header("Idempotency-Key", id)
            .POST(HttpRequest.BodyPublishers.ofByteArray(RowJson.value(alert)))
            .build();
    long pause = FIRST_PAUSE_MILLIS;
    for (int tries = 1; ; tries++) {
      int status = send(post);
      if (status / 100 == 2) {
        return true;
      }
      boolean mayPass = status == 0 || status == 408 || status == 429 || status >= 500;
      if (!mayPass && tries >= TRIES_WHEN_REFUSED) {
        log.accept(
            "Warning: the webhook refused alert "
                + alert.get("id")
                + " with status "
                + status
                + "; it is tried again at the next start");
        return false;
      }
      if (tries == TRIES_WHEN_REFUSED) {
        log.accept(
            "Warning: the webhook "
                + (status == 0 ? "does not answer" : "answers " + status)
                + "; alerts wait until it takes them");
      }
      Thread.sleep(pause);
      pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS);
    }
  }

  /** The status, or 0 without an answer. The body is not waited for. */
  private int send(HttpRequest post) throws InterruptedException {
    try {
      HttpResponse<InputStream> answer =
          client.send(post, HttpResponse.BodyHandlers.ofInputStream());
      answer.body().close();
      return answer.statusCode();
    } catch (IOException noAnswer) {
      return 0;
    }
  }
}
