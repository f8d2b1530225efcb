package dev.wearline.serve.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.view.Values;
import java.time.Instant;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;

/**
 * One thing to tell a service: an alert, or that its incident is over.
 *
 * @param closedBecause empty unless the incident is over
 */
record Notice(Row alert, String closedBecause) {
  private static final int LONGEST_NAME = 200;
  private static final int LONGEST_MESSAGE = 2000;
  private static final Pattern CONTROL = Pattern.compile("\\p{Cc}");

  static Notice of(Row alert) {
    return new Notice(alert, "");
  }

  static Instant timeOf(Row alert) {
    return (Instant) requireNonNull(alert.get("ts"));
  }

  boolean resolves() {
    return !closedBecause.isEmpty();
  }

  /** The same for every post of this notice, so that a receiver can drop a repeat. */
  String key() {
    return UUID.nameUUIDFromBytes((id() + (resolves() ? " resolved" : "")).getBytes(UTF_8))
        .toString();
  }

  String id() {
    return Values.text(alert, "id");
  }

  Incident incident() {
    return Incident.of(alert);
  }

  /** Empty if the readings have no times. */
  Optional<Instant> time() {
    return Optional.of(alert).filter(Alerts::isDated).map(Notice::timeOf);
  }

  /** The asset's name on one line, and short enough for every service. */
  String asset() {
    return oneLine(incident().asset(), LONGEST_NAME);
  }

  String message() {
    return oneLine(Values.text(alert, "message"), LONGEST_MESSAGE);
  }

  String title() {
    return (resolves() ? "Closed: " : "") + incident().kind() + " alert on " + asset();
  }

  /** What a chat shows under the title. */
  String detail() {
    return resolves()
        ? oneLine(closedBecause, LONGEST_MESSAGE)
        : message() + time().map(time -> " (" + time + ")").orElse("");
  }

  private static String oneLine(String text, int longest) {
    return BadRow.shorten(CONTROL.matcher(text).replaceAll(" "), longest);
  }
}
