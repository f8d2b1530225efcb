package dev.wearline.transforms.fleet;

import static dev.wearline.transforms.fleet.Dossier.NEVER;

import dev.wearline.transforms.fleet.Dossier.Alert;
import dev.wearline.transforms.fleet.Dossier.Said;
import dev.wearline.transforms.fleet.Verdict.State;
import dev.wearline.transforms.opinion.Opinion;
import dev.wearline.transforms.opinion.Testimony;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What an analysis of sensors makes of an asset, from what it has said since the last work. */
final class BySensors {
  /** A sign still holds for this share of the time for which an alert counts. */
  private static final int FRESH_SHARE = 10;

  /** Without a clock it holds for so many readings. */
  private static final int FRESH_READINGS = 20;

  private final Dossier asset;
  private final Dossier.Source by;
  private final Rules rules;
  private final long lastWork;
  private final List<Opinion> opinions;

  /** Those that no failure has closed. */
  private final List<Alert> alerts;

  /** An alert, a flag, or an estimate that is past the threshold. */
  private record Sign(long time, long position, double score, String words) {}

  BySensors(Dossier asset, Dossier.Source by, Rules rules) {
    this.asset = asset;
    this.by = by;
    this.rules = rules;
    lastWork = asset.lastWork(part -> true);
    opinions =
        asset.opinions.stream()
            .filter(said -> said.by().equals(by) && said.opinion().time() > lastWork)
            .map(Said::opinion)
            .toList();
    long lastFailure = asset.lastFailure();
    alerts =
        asset.alerts.stream()
            .filter(alert -> alert.by().equals(by) && !alert.kind().equals(Alert.SILENT))
            .filter(alert -> alert.time() > lastFailure)
            .toList();
  }

  /** Empty if the analysis has nothing to say. */
  Optional<Assessment> assessment() {
    Optional<Opinion> estimate =
        opinions.stream()
            .filter(each -> each.sort() == Opinion.Sort.ESTIMATE)
            .min(Comparator.comparing(Opinion::alarms).reversed().thenComparing(Opinion::rul));
    double risk = estimate.map(Opinion::risk).orElse(Double.NaN);
    double rul = estimate.map(Opinion::rul).orElse(Double.NaN);
    Sign sign = latestSign().orElse(null);
    if (sign == null || (rules.hasClock() && asset.lastSeen - sign.time > rules.within())) {
      return estimate.map(
          each -> new Assessment(by, State.OK, NEVER, risk, rul, Double.NaN, describe(each)));
    }
    boolean holds =
        rules.hasClock()
            ? asset.lastSeen - sign.time <= rules.within() / FRESH_SHARE
            : asset.readings - sign.position <= FRESH_READINGS;
    String words = sign.words;
    if (!holds) {
      words += rules.dated("as of", sign.time) + ", but later readings raised nothing";
    } else if (alerts.isEmpty()) {
      words += ", though no alert is open";
    }
    State state = holds && !alerts.isEmpty() ? State.ACT : State.WATCH;
    return Optional.of(new Assessment(by, state, since(sign), risk, rul, sign.score, words));
  }

  /** Of those at one reading, an alert says most, and else the one with the highest score. */
  private Optional<Sign> latestSign() {
    Stream<Sign> ofAlerts =
        alerts.stream()
            .filter(alert -> alert.time() > lastWork)
            .map(alert -> new Sign(alert.time(), alert.position(), alert.score(), alert.message()));
    Stream<Sign> ofOpinions =
        opinions.stream()
            .filter(Opinion::alarms)
            .sorted(Comparator.comparing(Opinion::rul).thenComparingDouble(each -> -each.score()))
            .map(each -> new Sign(each.time(), each.position(), each.score(), describe(each)));
    return Stream.concat(ofAlerts, ofOpinions)
        .reduce(
            (first, next) ->
                next.time > first.time
                        || (next.time == first.time && next.position > first.position)
                    ? next
                    : first);
  }

  /** The first alert of the episode that leads up to the sign. */
  private long since(Sign sign) {
    long since = NEVER;
    for (int i = alerts.size() - 1; i >= 0 && alerts.get(i).time() > lastWork; i--) {
      if (since != NEVER && since - alerts.get(i).time() > rules.within()) {
        break;
      }
      since = alerts.get(i).time();
    }
    return since == NEVER ? sign.time : since;
  }

  private String describe(Opinion opinion) {
    if (opinion.sort() == Opinion.Sort.FLAG) {
      List<String> blamed =
          opinion.measure().isEmpty()
              ? List.of(opinion.blame().split(";", -1))
              : List.of(opinion.measure());
      return blamed.get(0)
          + " is odd"
          + (blamed.size() > 1
              ? ", along with " + String.join(" and ", blamed.subList(1, blamed.size()))
              : "")
          + (Double.isNaN(opinion.score())
              ? ""
              : " (score " + Assessment.rough(opinion.score()) + ")");
    }
    if (by.basis() == Testimony.Basis.ONE_MEASURE) {
      if (Double.isNaN(opinion.rul())) {
        return opinion.measure() + " is not seen to near its limit";
      }
      return opinion.measure()
          + (opinion.rul() == 0
              ? " has met its limit"
              : " is due at its limit in about "
                  + Assessment.rough(opinion.rul())
                  + " "
                  + by.ageUnit());
    }
    if (!Double.isNaN(opinion.risk())) {
      return "The sensors put the risk at " + Assessment.percent(opinion.risk()) + drivers(opinion);
    }
    return Double.isNaN(opinion.rul())
        ? "The sensors look normal"
        : "The sensors give it about "
            + Assessment.rough(opinion.rul())
            + " "
            + by.ageUnit()
            + " more"
            + drivers(opinion);
  }

  /** Only an alert names the measures behind a model's estimate. */
  private String drivers(Opinion estimate) {
    String message = alerts.isEmpty() ? "" : alerts.get(alerts.size() - 1).message();
    int start = message.indexOf(Opinion.DRIVEN_BY);
    return estimate.alarms() && start >= 0 ? ", after an alert" + message.substring(start + 1) : "";
  }
}
