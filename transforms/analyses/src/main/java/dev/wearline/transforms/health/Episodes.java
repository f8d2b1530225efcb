package dev.wearline.transforms.health;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.models.health.Verdict;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.time.Micros;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * Turns one asset's verdicts into alerts: one for each episode, and one for each time that a sensor
 * sticks.
 */
final class Episodes {
  /** An episode ends after so many scored readings in a row under this share of the threshold. */
  private static final int QUIET_READINGS = 20;

  private static final double QUIET = 0.8;
  private static final int MOST_BLAMED = 3;
  private static final DateTimeFormatter CLOCK = DateTimeFormatter.ofPattern("HH:mm", Locale.ROOT);
  private static final DateTimeFormatter DATE_AND_CLOCK =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm", Locale.ROOT);

  private final Set<String> stuck = new TreeSet<>();
  private int quietLeft;
  private boolean isQuiet = true;

  /** When the score last ceased to be quiet. */
  private long since;

  /** The worst measures, as long as each has at least half the share of the first. */
  static List<Verdict.Measure> blamed(List<Verdict.Measure> measures) {
    return measures.stream()
        .limit(MOST_BLAMED)
        .filter(each -> each.share() > 0 && 2 * each.share() >= measures.get(0).share())
        .toList();
  }

  /** Takes a scored reading, and returns the message of its alert, if it raises one. */
  Optional<String> take(long time, Verdict verdict, HealthSettings settings) {
    boolean wasOpen = quietLeft > 0;
    since = isQuiet ? time : since;
    isQuiet = verdict.oddness() < QUIET * settings.threshold;
    boolean isOdd = verdict.oddness() > settings.threshold;
    quietLeft = isOdd || (wasOpen && !isQuiet) ? QUIET_READINGS : Math.max(0, quietLeft - 1);
    if (!verdict.hasStuck()) {
      stuck.clear();
      return isOdd && !wasOpen ? Optional.of(describe(time, verdict, settings)) : Optional.empty();
    }
    List<Verdict.Measure> now =
        verdict.measures().stream().filter(Verdict.Measure::isStuck).toList();
    List<Verdict.Measure> fresh =
        now.stream().filter(each -> !stuck.contains(each.name())).toList();
    stuck.clear();
    now.forEach(each -> stuck.add(each.name()));
    List<String> parts = new ArrayList<>();
    fresh.stream()
        .limit(MOST_BLAMED)
        .forEach(each -> parts.add(each.name() + " is stuck at " + Alerts.readable(each.value())));
    if (fresh.size() > MOST_BLAMED) {
      parts.add((fresh.size() - MOST_BLAMED) + " more are stuck too");
    }
    if (isOdd && !wasOpen) {
      parts.add(describe(time, verdict, settings));
    }
    return parts.isEmpty() ? Optional.empty() : Optional.of(String.join("; ", parts));
  }

  /** Work on the asset ends its episode. */
  void end() {
    stuck.clear();
    quietLeft = 0;
    isQuiet = true;
  }

  private String describe(long time, Verdict verdict, HealthSettings settings) {
    ZoneId zone = settings.zone;
    List<Verdict.Measure> blamed =
        blamed(verdict.measures().stream().filter(each -> !each.isStuck()).toList());
    Verdict.Measure worst = blamed.get(0);
    ZonedDateTime start = Micros.toInstant(since).atZone(zone);
    boolean isToday = start.toLocalDate().equals(LocalDate.ofInstant(Micros.toInstant(time), zone));
    String fault =
        Math.abs(worst.value() - worst.expected()) <= worst.band()
            ? " and moves otherwise than it did in learning"
            : ", where "
                + rounded(worst.expected(), worst.band())
                + " is expected"
                + (worst.given().isEmpty() ? "" : " for this " + worst.given());
    return worst.name()
        + " is "
        + rounded(worst.value(), worst.band())
        + fault
        + (settings.hasClock ? ", since " + (isToday ? CLOCK : DATE_AND_CLOCK).format(start) : "")
        + (blamed.size() < 2
            ? ""
            : blamed.stream()
                .skip(1)
                .map(Verdict.Measure::name)
                .collect(Collectors.joining(" and ", "; also odd: ", "")));
  }

  /** Rounds to about the noise of the measure. */
  private static String rounded(double value, double band) {
    double places = -Math.floor(Math.log10(band / 3));
    return places < 12 && Math.abs(value) < 1e12
        ? BigDecimal.valueOf(value)
            .setScale((int) Math.max(0, places), RoundingMode.HALF_UP)
            .toPlainString()
        : Alerts.readable(Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, value)));
  }

  void pack(Packer out) {
    out.putAll(stuck, (name, to) -> to.putString(name))
        .putLong(quietLeft)
        .putBoolean(isQuiet)
        .putLong(since);
  }

  void restore(Unpacker in) {
    stuck.addAll(in.getAll(Unpacker::getString));
    quietLeft = in.getInt();
    isQuiet = in.getBoolean();
    since = in.getLong();
  }
}
