package dev.wearline.transforms.fleet;

import static dev.wearline.transforms.fleet.Dossier.NEVER;

import dev.wearline.transforms.fleet.Dossier.Alert;
import dev.wearline.transforms.fleet.Dossier.Said;
import dev.wearline.transforms.fleet.Verdict.State;
import dev.wearline.transforms.opinion.Opinion;
import dev.wearline.transforms.table.Alerts;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** What a fit of lives makes of an asset, from the present life of each of its parts. */
final class ByAge {
  /** A failure that is more likely than not is worth watching, even where nothing wears out. */
  private static final double LIKELY = 0.5;

  private ByAge() {}

  /** Empty if the analysis has nothing to say. */
  static Optional<Assessment> assessment(Dossier asset, Dossier.Source by) {
    Map<String, Opinion> estimates = estimatesByPart(asset, by);
    Map<String, Alert> alerts = standingAlertsByPart(asset, by, estimates);
    double risk = Double.NaN;
    double rul = Double.NaN;
    for (Opinion each : estimates.values()) {
      risk = Double.isNaN(risk) ? each.risk() : risk + (1 - risk) * each.risk();
      rul = Double.isNaN(rul) || each.rul() < rul ? each.rul() : rul;
    }
    String worst =
        estimates.entrySet().stream()
            .max(
                Comparator.<Map.Entry<String, Opinion>, Boolean>comparing(
                        each -> each.getValue().alarms() || alerts.containsKey(each.getKey()))
                    .thenComparingDouble(each -> each.getValue().risk()))
            .map(Map.Entry::getKey)
            .orElse("");
    Opinion estimate = estimates.get(worst);
    boolean isOld = estimate != null && (estimate.alarms() || alerts.containsKey(worst));
    long since = alerts.values().stream().mapToLong(Alert::time).min().orElse(NEVER);
    if (!isOld && !alerts.isEmpty()) {
      Alert first = alerts.values().iterator().next();
      String words = subject(first.part()) + " is old. " + first.message();
      return Optional.of(new Assessment(by, State.WATCH, since, risk, rul, Double.NaN, words));
    }
    if (estimate == null) {
      return Optional.empty();
    }
    String words =
        isOld
            ? subject(worst)
                + " is old: "
                + Assessment.percent(estimate.score())
                + " of its cohort fail by that age"
            : "By age, the risk is "
                + Assessment.percent(risk)
                + (by.horizon() > 0
                    ? " in " + Alerts.readable(by.horizon()) + " " + by.ageUnit()
                    : "")
                + (worst.isEmpty()
                    ? ""
                    : (estimates.size() > 1 ? ", mostly" : ",") + " for part " + worst);
    State state = isOld || risk > LIKELY ? State.WATCH : State.OK;
    return Optional.of(new Assessment(by, state, since, risk, rul, Double.NaN, words));
  }

  /** The first alert of each present life, unless a later forecast says that it holds no more. */
  private static Map<String, Alert> standingAlertsByPart(
      Dossier asset, Dossier.Source by, Map<String, Opinion> estimates) {
    Map<String, Alert> alerts = new TreeMap<>();
    for (Alert alert : asset.alerts) {
      Opinion latest = estimates.get(alert.part());
      boolean withdrawn =
          latest != null && latest.sort() == Opinion.Sort.ESTIMATE && !latest.alarms();
      if (alert.by().equals(by)
          && !withdrawn
          && alert.time() > asset.lastWork(alert.part()::equals)) {
        alerts.putIfAbsent(alert.part(), alert);
      }
    }
    return alerts;
  }

  /** The latest forecast of each present life, or else its entry in the watchlist. */
  private static Map<String, Opinion> estimatesByPart(Dossier asset, Dossier.Source by) {
    Map<String, Opinion> estimates = new TreeMap<>();
    for (Said said : asset.opinions) {
      Opinion opinion = said.opinion();
      if (said.by().equals(by) && !Double.isNaN(opinion.risk())) {
        long lastWork = asset.lastWork(said.part()::equals);
        if (opinion.sort() == Opinion.Sort.ESTIMATE && opinion.time() > lastWork) {
          estimates.put(said.part(), opinion);
        } else if (opinion.sort() == Opinion.Sort.LISTED && opinion.time() >= lastWork) {
          estimates.putIfAbsent(said.part(), opinion);
        }
      }
    }
    return estimates;
  }

  private static String subject(String part) {
    return part.isEmpty() ? "It" : "Its part " + part;
  }
}
