package dev.wearline.transforms.fleet;

import static dev.wearline.transforms.fleet.Dossier.NEVER;
import static java.util.Objects.requireNonNull;

import dev.wearline.transforms.fleet.Dossier.Alert;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.time.Micros;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Which failures were warned of and how early, and which alerts were false. */
final class TrackRecord {
  static final String ANY = "any";
  private static final double HOURS_OF_A_YEAR = 365.25 * 24;

  final List<Row> warnings = new ArrayList<>();
  private final Rules rules;
  private final Map<String, Tally> byKind = new TreeMap<>();
  private long failures;
  private long warnedOfAnother;
  private double hoursWatched;

  private static final class Tally {
    final List<Long> leads = new ArrayList<>();
    long alerts;
    long falseAlarms;
  }

  /** The log, if there is one, has been kept until the given time. */
  TrackRecord(Collection<Dossier> assets, Rules rules, long end) {
    this.rules = rules;
    byKind.put(ANY, new Tally());
    assets.forEach(
        asset ->
            asset.alerts.forEach(
                alert -> byKind.computeIfAbsent(alert.kind(), unused -> new Tally())));
    assets.forEach(asset -> add(asset, end));
  }

  private void add(Dossier asset, long end) {
    long until = rules.until().orElse(Long.MAX_VALUE);
    long[] failed =
        Arrays.stream(asset.failures())
            .filter(time -> time > rules.from() && time <= until)
            .toArray();
    failures += failed.length;
    long watchedUntil =
        Math.min(
            Math.min(until, rules.hasEvents() ? end : asset.lastSeen),
            asset.retired == NEVER ? Long.MAX_VALUE : asset.retired);
    if (asset.lastSeen != NEVER) {
      long span = Math.min(watchedUntil, asset.lastSeen) - Math.max(rules.from(), asset.firstSeen);
      hoursWatched += Micros.toHours(Math.max(0, span));
    }
    byKind.forEach(
        (kind, tally) -> {
          long[] alerts =
              asset.alerts.stream()
                  .filter(alert -> kind.equals(ANY) || kind.equals(alert.kind()))
                  .mapToLong(Alert::time)
                  .toArray();
          tally.alerts += alerts.length;
          tally.falseAlarms +=
              Arrays.stream(alerts).filter(time -> isFalse(time, failed, watchedUntil)).count();
          for (int i = 0; i < failed.length; i++) {
            long failure = failed[i];
            long first = firstFrom(alerts, failure - rules.within());
            boolean warned = first < failure;
            if (warned) {
              tally.leads.add(failure - first);
              boolean isSecondHand = i > 0 && firstFrom(alerts, failed[i - 1] + 1) >= failure;
              warnedOfAnother += isSecondHand && kind.equals(ANY) ? 1 : 0;
            }
            warnings.add(
                Row.of(
                    FleetTables.WARNINGS,
                    asset.asset,
                    Micros.toInstant(failure),
                    kind,
                    warned,
                    warned && rules.hasClock() ? Micros.toHours(failure - first) : null));
          }
        });
  }

  private boolean isFalse(long alert, long[] failed, long watchedUntil) {
    return alert >= rules.from()
        && alert + rules.within() <= watchedUntil
        && firstFrom(failed, alert) > alert + rules.within();
  }

  /** The first of some ordered times that is not before the given one; the highest if none is. */
  private static long firstFrom(long[] times, long from) {
    int found = Arrays.binarySearch(times, from);
    int place = found >= 0 ? found : -found - 1;
    return place < times.length ? times[place] : Long.MAX_VALUE;
  }

  long warned() {
    return requireNonNull(byKind.get(ANY)).leads.size();
  }

  /**
   * The failures that as many alerts would warn of, at random times. It is 0 if that is unknown.
   */
  double warnedByChance() {
    return rules.hasClock() && hoursWatched > 0
        ? failures
            * -Math.expm1(
                -requireNonNull(byKind.get(ANY)).alerts
                    * Micros.toHours(rules.within())
                    / hoursWatched)
        : 0;
  }

  long failures() {
    return failures;
  }

  /** The warned failures whose alerts all came before an earlier failure of their asset. */
  long warnedOfAnother() {
    return warnedOfAnother;
  }

  /** Nothing can be called false where no failure would have been recorded, or without a clock. */
  List<Row> scorecard() {
    boolean judges = rules.hasClock() && (rules.marksFailures() || rules.hasEvents());
    List<Row> rows = new ArrayList<>();
    byKind.forEach(
        (kind, tally) ->
            rows.add(
                Row.of(
                    FleetTables.SCORECARD,
                    kind,
                    failures,
                    tally.leads.size(),
                    rules.hasClock() ? medianHours(tally.leads) : null,
                    tally.alerts,
                    judges ? tally.falseAlarms : null,
                    judges ? (double) tally.falseAlarms / (hoursWatched / HOURS_OF_A_YEAR) : null,
                    rules.hasClock() ? Micros.toHours(rules.within()) : null)));
    return rows;
  }

  private static double medianHours(List<Long> leads) {
    double[] hours = leads.stream().mapToDouble(Micros::toHours).sorted().toArray();
    return hours.length == 0
        ? Double.NaN
        : (hours[(hours.length - 1) / 2] + hours[hours.length / 2]) / 2;
  }
}
