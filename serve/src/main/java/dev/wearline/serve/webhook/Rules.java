package dev.wearline.serve.webhook;

import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.time.Durations;
import dev.wearline.transforms.view.LifeEnd;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.Optional;

/**
 * Which alerts are posted, and when they close.
 *
 * @param since the time of the oldest alert to post, open or not. Without it, a service with
 *     incidents gets the open ones.
 * @param openFor how far the data's time may move past an alert before it closes
 */
record Rules(Optional<Instant> since, Duration openFor) {
  boolean isTooOld(Row alert) {
    return since.filter(Notice.timeOf(alert)::isBefore).isPresent();
  }

  /** Why the results have closed an alert of one run, in a sentence. Empty if it is open. */
  Optional<String> whyClosed(Row alert, RunAlerts own, Collection<RunAlerts> all) {
    Incident incident = Incident.of(alert);
    Instant raised = Notice.timeOf(alert);
    Optional<LifeEnd> end =
        all.stream()
            .flatMap(run -> run.lastEnd(incident.asset()).stream())
            .filter(each -> !each.time().isBefore(raised))
            .min(Comparator.comparing(LifeEnd::time));
    if (end.isPresent()) {
      return Optional.of(
          end.get().asset() + (end.get().failed() ? " has failed." : " was renewed."));
    }
    if (all.stream().anyMatch(run -> run.hasOnlyPartsFromAfter(incident.asset(), raised))) {
      return Optional.of("All of its components were renewed.");
    }
    if (incident.kind().equals("silent") && own.hasReadingAfter(incident.asset(), raised)) {
      return Optional.of("The asset reports again.");
    }
    Optional<String> state =
        all.stream()
            .flatMap(run -> run.restingState(incident.asset(), raised).stream())
            .findFirst();
    if (state.isPresent()) {
      return Optional.of("The ranked list has the machine as " + state.get() + ".");
    }
    return hasLapsed(alert, own.time())
            && all.stream().noneMatch(run -> run.isUrgent(incident.asset(), raised))
        ? Optional.of(
            "No failure is known in the "
                + Durations.exactly(openFor.toMillis() * 1000)
                + " since the alert. That does not show that the asset is well.")
        : Optional.empty();
  }

  /** Whether the alert is too old to be open at that time. */
  boolean hasLapsed(Row alert, Instant time) {
    return Notice.timeOf(alert).plus(openFor).isBefore(time);
  }
}
