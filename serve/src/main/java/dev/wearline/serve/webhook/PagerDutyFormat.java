package dev.wearline.serve.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.view.Values;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.UUID;

/** Version 2 of PagerDuty's Events API, which takes 120 events a minute for each key. */
final class PagerDutyFormat implements Format {
  /** The limit is 1,024 characters, and shortening adds three. */
  private static final int LONGEST_SUMMARY = 1020;

  private final String routingKey;

  PagerDutyFormat(String routingKey) {
    this.routingKey = routingKey;
  }

  @Override
  public byte[] body(Notice notice, Instant opened, Instant now) throws IOException {
    Incident incident = notice.incident();
    byte[] name = (incident.kind() + "/" + incident.asset()).getBytes(UTF_8);
    ObjectNode event =
        JSON.createObjectNode()
            .put("routing_key", routingKey)
            .put("event_action", notice.resolves() ? "resolve" : "trigger")
            .put("dedup_key", "wearline-" + UUID.nameUUIDFromBytes(name));
    if (!notice.resolves()) {
      ObjectNode payload =
          event
              .put("client", "Wearline")
              .putObject("payload")
              .put(
                  "summary",
                  BadRow.shorten(notice.asset() + ": " + notice.message(), LONGEST_SUMMARY))
              .put("source", notice.asset().isBlank() ? "Wearline" : notice.asset())
              .put("severity", "warning")
              .put("class", incident.kind());
      notice.time().ifPresent(time -> payload.put("timestamp", time.toString()));
      payload
          .putObject("custom_details")
          .put("id", notice.id())
          .put("message", notice.message())
          .put("score", Values.text(notice.alert(), "score"));
    }
    return JSON.writeValueAsBytes(event);
  }

  @Override
  public Duration gap() {
    return Duration.ofMillis(510);
  }

  @Override
  public String routingKey() {
    return routingKey;
  }
}
