package dev.wearline.transforms.fleet;

import dev.wearline.transforms.decode.InputRoles;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.fleet.FleetTables.Fact;
import dev.wearline.transforms.job.Overview;
import dev.wearline.transforms.opinion.Opinion;
import dev.wearline.transforms.opinion.Testimony;
import dev.wearline.transforms.reading.Reading;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** All that is known of one asset. A time that it lacks is {@link #NEVER}. */
final class Dossier {
  static final long NEVER = Long.MIN_VALUE;

  final String asset;
  long firstSeen = NEVER;
  long lastSeen = NEVER;
  long readings;
  long installed = NEVER;
  long retired = NEVER;
  String cohortOfReadings = "";
  String groupOfReadings = "";
  String cohortOfLog = "";
  String registeredCohort = "";
  String registeredGroup = "";

  /** Oldest first, once {@link #settle} was called. */
  final List<Event> events = new ArrayList<>();

  /** Likewise. */
  final List<Alert> alerts = new ArrayList<>();

  final List<Said> opinions = new ArrayList<>();

  /** The part is empty if it befell all of the asset. */
  record Event(long time, Fact kind, String part, long mergeWithin) {
    boolean isFailure() {
      return kind == Fact.FAILURE || kind == Fact.MARK;
    }
  }

  /** An analysis of the fleet file, and what it counts ages in. */
  record Source(String name, Testimony.Basis basis, double horizon, String ageUnit) {
    static Source of(Overview.Other other) {
      InputRoles roles = other.roles();
      return new Source(
          other.name(),
          other.testimony().basis(),
          other.testimony().horizon(),
          switch (roles.layout()) {
            case CMAPSS -> "cycles";
            case BACKBLAZE -> "hours";
            default -> roles.columns().getOrDefault(Role.AGE, "hours");
          });
    }

    boolean isByAge() {
      return basis == Testimony.Basis.AGE;
    }
  }

  record Alert(
      Source by, String part, String kind, long time, long position, double score, String message) {
    static final String SILENT = "silent";
  }

  record Said(Source by, String part, Opinion opinion) {}

  Dossier(String asset) {
    this.asset = asset;
  }

  /** Puts all in order, drops what lies after the time, and merges the orders of one failure. */
  void settle(long now) {
    retired = retired > now ? NEVER : retired;
    events.removeIf(event -> event.time > now);
    events.sort(
        Comparator.comparingLong(Event::time)
            .thenComparing(event -> event.kind != Fact.MARK)
            .thenComparing(Event::kind)
            .thenComparing(Event::part)
            .thenComparingLong(event -> -event.mergeWithin));
    Map<String, Long> failedAt = new HashMap<>();
    List<Event> distinct = new ArrayList<>();
    long markedAt = NEVER;
    for (Event event : events) {
      markedAt = event.kind == Fact.MARK ? event.time : markedAt;
      long before = Math.max(markedAt, failedAt.getOrDefault(event.part, NEVER));
      if (event.kind != Fact.FAILURE) {
        distinct.add(event);
      } else if (before == NEVER || event.time - before > event.mergeWithin) {
        failedAt.put(event.part, event.time);
        distinct.add(event);
      }
    }
    events.clear();
    events.addAll(distinct);
    alerts.sort(
        Comparator.comparingLong(Alert::time)
            .thenComparingLong(Alert::position)
            .thenComparing(Alert::kind)
            .thenComparing(Alert::part)
            .thenComparing(alert -> alert.by.name));
    opinions.sort(
        Comparator.<Said>comparingLong(said -> said.opinion.time())
            .thenComparingLong(said -> said.opinion.position())
            .thenComparing(said -> said.by.name)
            .thenComparing(Said::part)
            .thenComparing(said -> said.opinion.measure())
            .thenComparing(said -> said.opinion.sort()));
  }

  /** The register goes before the readings, and those before the log. */
  String cohort() {
    boolean readingsNameNone = List.of("", Reading.DEFAULT_COHORT).contains(cohortOfReadings);
    if (!registeredCohort.isEmpty()) {
      return registeredCohort;
    }
    if (readingsNameNone) {
      return cohortOfLog.isEmpty() ? Reading.DEFAULT_COHORT : cohortOfLog;
    }
    return cohortOfReadings;
  }

  String group() {
    if (!registeredGroup.isEmpty()) {
      return registeredGroup;
    }
    return groupOfReadings.equals(cohortOfReadings) ? cohort() : groupOfReadings;
  }

  /** The times at which it failed. Failures of several parts at one time are one. */
  long[] failures() {
    return events.stream().filter(Event::isFailure).mapToLong(Event::time).distinct().toArray();
  }

  long lastFailure() {
    return events.stream().filter(Event::isFailure).mapToLong(Event::time).max().orElse(NEVER);
  }

  /** When all of the asset, or one of the parts that pass the test, last failed or was renewed. */
  long lastWork(Predicate<String> parts) {
    long last = NEVER;
    for (Event event : events) {
      last = event.part.isEmpty() || parts.test(event.part) ? Math.max(last, event.time) : last;
    }
    for (Said said : opinions) {
      if (said.opinion.sort() == Opinion.Sort.RENEWAL
          && (said.part.isEmpty() || parts.test(said.part))) {
        // A life that dates from a reading holds that reading.
        last = Math.max(last, said.opinion.time() - 1);
      }
    }
    return last;
  }
}
