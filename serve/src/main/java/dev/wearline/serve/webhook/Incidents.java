package dev.wearline.serve.webhook;

import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.table.Row;
import java.io.IOException;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The incidents that are open at one destination. They are saved, so that a restart resolves them.
 */
final class Incidents {
  private final AlertFile file;
  private final Map<Incident, OpenIncident> open = new LinkedHashMap<>();
  private boolean isSaved = true;

  Incidents(Location state, Destination destination) {
    file =
        new AlertFile(
            state.child("incidents-" + destination.fingerprint() + ".json"), "wearline.incidents");
    file.read((alert, json) -> new OpenIncident(alert, Instant.parse(json.path("opened").asText())))
        .forEach(each -> open.put(Incident.of(each.alert()), each));
  }

  Optional<OpenIncident> find(Incident incident) {
    return Optional.ofNullable(open.get(incident));
  }

  List<OpenIncident> all() {
    return List.copyOf(open.values());
  }

  /** Takes note that the destination has taken a notice. */
  void taken(Notice notice, Instant now) {
    if (notice.resolves()) {
      open.remove(notice.incident());
    } else {
      open.merge(
          notice.incident(),
          new OpenIncident(notice.alert(), now),
          (before, next) -> new OpenIncident(newer(before.alert(), next.alert()), before.opened()));
    }
    isSaved = false;
  }

  void save() throws IOException {
    if (!isSaved) {
      file.write(
          open.values(),
          OpenIncident::alert,
          (each, json) -> json.put("opened", each.opened().toString()));
      isSaved = true;
    }
  }

  static Row newer(Row first, Row second) {
    return Notice.timeOf(first).isAfter(Notice.timeOf(second)) ? first : second;
  }
}
