package dev.wearline.serve.webhook;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;

/**
 * Version 2 of Alertmanager's API. It knows an alert by its labels and keeps it only in memory, so
 * open alerts are posted again and again.
 */
final class AlertmanagerFormat implements Format {
  /** An alert fires for this long after its last post, which outlasts a restart of the server. */
  private static final Duration FIRES_FOR = Duration.ofMinutes(10);

  @Override
  public byte[] body(Notice notice, Instant opened, Instant now) throws IOException {
    return JSON.writeValueAsBytes(List.of(alert(notice, opened, now)));
  }

  @Override
  public Optional<byte[]> reminder(List<OpenIncident> incidents, Instant now) throws IOException {
    return Optional.of(
        JSON.writeValueAsBytes(
            incidents.stream()
                .map(open -> alert(Notice.of(open.alert()), open.opened(), now))
                .toList()));
  }

  @Override
  public URI address(URI given) {
    return given.getRawPath().length() <= 1 ? given.resolve("/api/v2/alerts") : given;
  }

  /**
   * The start and the end are by the wall clock. Alertmanager refuses a start that is after the
   * end, and takes an end in the past for a resolved alert.
   */
  private static ObjectNode alert(Notice notice, Instant opened, Instant now) {
    Instant start = opened.isAfter(now) ? now : opened;
    ObjectNode alert = JSON.createObjectNode();
    alert
        .putObject("labels")
        .put("alertname", "wearline_" + notice.incident().kind())
        .put("asset", notice.incident().asset())
        .put("kind", notice.incident().kind())
        .put("severity", "warning");
    ObjectNode annotations =
        alert
            .putObject("annotations")
            .put("summary", notice.title())
            .put("description", notice.message())
            .put("id", notice.id());
    notice.time().ifPresent(time -> annotations.put("time", time.toString()));
    if (notice.resolves()) {
      annotations.put("closed", notice.closedBecause());
    }
    return alert
        .put("startsAt", text(start))
        .put("endsAt", text(notice.resolves() ? now : now.plus(FIRES_FOR)));
  }

  private static String text(Instant time) {
    return time.truncatedTo(ChronoUnit.MILLIS).toString();
  }
}
