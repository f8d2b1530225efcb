package dev.wearline.serve.webhook;

import dev.wearline.transforms.table.Row;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Compares the open alerts with what a service has been told, and queues the difference. */
final class Planner {
  /** Results are away for a moment while a run replaces them, and that must resolve nothing. */
  private static final Duration MISSING_FOR = Duration.ofMinutes(1);

  private static final String ACKNOWLEDGED = "It was acknowledged in Wearline.";

  private final Rules rules;
  private final Predicate<Row> isAcknowledged;
  private final PostedIds posted;
  private final Incidents incidents;
  private final Outbox outbox;
  private final Map<Incident, String> whyClosed = new HashMap<>();
  private final Map<Incident, Instant> missingSince = new HashMap<>();
  private long passedOver;
  private long held;

  Planner(
      Rules rules,
      Predicate<Row> isAcknowledged,
      PostedIds posted,
      Incidents incidents,
      Outbox outbox) {
    this.rules = rules;
    this.isAcknowledged = isAcknowledged;
    this.posted = posted;
    this.incidents = incidents;
    this.outbox = outbox;
  }

  /** How many alerts were never posted, since they had closed when they were read. */
  long passedOver() {
    return passedOver;
  }

  /** How many old alerts wait for their job to catch up, which may yet close them. */
  long held() {
    return held;
  }

  /**
   * Brings the outbox up to date.
   *
   * @param areWhole whether all results could be read
   */
  void plan(Collection<RunAlerts> runs, boolean areWhole, Instant now) {
    held = 0;
    Map<Incident, Row> newestOpen = new LinkedHashMap<>();
    for (RunAlerts run : runs) {
      for (Iterator<Row> alerts = run.alerts().iterator(); alerts.hasNext(); ) {
        Row alert = alerts.next();
        Optional<String> closed = rules.whyClosed(alert, run, runs);
        if (closed.isPresent()) {
          closed(alert, closed.get());
          alerts.remove();
        } else if (isAcknowledged.test(alert)) {
          whyClosed.put(Incident.of(alert), ACKNOWLEDGED);
        } else if (mustWait(alert, run, now)) {
          held++;
        } else {
          newestOpen.merge(Incident.of(alert), alert, Incidents::newer);
          if (!hasMoved(alert, run, runs)) {
            queueUnlessPosted(alert);
          }
        }
      }
    }
    outbox.removeIf(
        notice ->
            notice.resolves()
                ? newestOpen.containsKey(notice.incident())
                : isAcknowledged.test(notice.alert()));
    // An incident opens again when its acknowledgement is taken back.
    newestOpen.forEach(
        (incident, alert) -> {
          if (incidents.find(incident).isEmpty()) {
            outbox.add(Notice.of(alert));
          }
        });
    boolean areSettled =
        areWhole && !runs.isEmpty() && runs.stream().allMatch(RunAlerts::isCaughtUp);
    resolveAllBut(newestOpen.keySet(), areSettled, now);
  }

  /** A job that is working through history may be about to close an old alert. */
  private boolean mustWait(Row alert, RunAlerts run, Instant now) {
    return rules.since().isEmpty()
        && !run.isCaughtUp()
        && rules.hasLapsed(alert, now)
        && !posted.has(Notice.of(alert));
  }

  /** A life has one such alert, but a rerun with another fit may give it another time and id. */
  private boolean hasMoved(Row alert, RunAlerts run, Collection<RunAlerts> runs) {
    return Incident.of(alert).kind().equals("life")
        && incidents
            .find(Incident.of(alert))
            .filter(open -> rules.whyClosed(open.alert(), run, runs).isEmpty())
            .isPresent();
  }

  private void closed(Row alert, String reason) {
    whyClosed.put(Incident.of(alert), reason);
    if (rules.since().isPresent()) {
      queueUnlessPosted(alert);
    } else if (!posted.has(Notice.of(alert)) && !outbox.has(Notice.of(alert))) {
      passedOver++;
    }
  }

  private void queueUnlessPosted(Row alert) {
    if (!posted.has(Notice.of(alert))) {
      outbox.add(Notice.of(alert));
    }
  }

  private void resolveAllBut(Set<Incident> stillOpen, boolean areSettled, Instant now) {
    Set<Incident> waiting =
        outbox.notices().stream().map(Notice::incident).collect(Collectors.toSet());
    Set<Incident> resolving =
        outbox.notices().stream()
            .filter(Notice::resolves)
            .map(Notice::incident)
            .collect(Collectors.toSet());
    whyClosed
        .keySet()
        .removeIf(
            incident ->
                stillOpen.contains(incident)
                    || (incidents.find(incident).isEmpty() && !waiting.contains(incident)));
    Set<Incident> missing = new HashSet<>();
    for (OpenIncident open : incidents.all()) {
      Incident incident = Incident.of(open.alert());
      if (stillOpen.contains(incident) || resolving.contains(incident)) {
        continue;
      }
      String reason = whyClosed.get(incident);
      if (reason != null) {
        outbox.add(new Notice(open.alert(), reason));
      } else if (areSettled) {
        missing.add(incident);
        if (missingSince.computeIfAbsent(incident, unused -> now).plus(MISSING_FOR).isBefore(now)) {
          outbox.add(new Notice(open.alert(), "The alert is no longer in the results."));
        }
      }
    }
    missingSince.keySet().retainAll(missing);
  }
}
