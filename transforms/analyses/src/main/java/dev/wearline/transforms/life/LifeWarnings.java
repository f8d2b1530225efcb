package dev.wearline.transforms.life;

import dev.wearline.transforms.decode.InputRoles;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.log.LogCounts;
import dev.wearline.transforms.log.LogSettings;
import dev.wearline.transforms.reading.CounterFaults;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Plurals;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Words for what, in a run's input, may have given it the wrong lives. */
final class LifeWarnings {
  /** With fewer rows than this for each asset, the rows may be failures and no readings. */
  private static final int FEW_ROWS = 10;

  static final String FAILURES_IN_A_ROW = "failures_in_a_row";

  /** The further counts for the summary, where lives come from a log. */
  static final List<String> COUNTS_OF_A_LOG =
      Stream.of(
              LogCounts.ALL.stream(),
              Stream.of(
                  LifeAccount.START_UNKNOWN,
                  LifeAccount.BEFORE_WATCH,
                  LifeAccount.FAILURES_LEFT_OUT,
                  LoggedAssets.FAILURES_OF_ALL_PARTS,
                  LoggedAssets.MARKS_UNUSED,
                  LoggedAssets.AGES_ESTIMATED,
                  LoggedAssets.FALLS_NOT_LOGGED,
                  LoggedAssets.EVENTS_FAR_FROM_A_READING,
                  LoggedCohort.SUSPECT,
                  LoggedCohort.SOON),
              Stream.of(NameCheck.Gap.values()).map(gap -> gap.countName))
          .flatMap(names -> names)
          .toList();

  private LifeWarnings() {}

  static List<String> of(
      InputRoles roles, Optional<LogSettings> log, AfterFailure afterFailure, Counts counts) {
    List<String> warnings = new ArrayList<>(CounterFaults.warnings(counts));
    if (!roles.marksFailures() && log.filter(LogSettings::hasEvents).isEmpty()) {
      warnings.add(
          "nothing marks a failure, so there is no fit; pass --failure, --failureAge or --runToFailure, or name events in a fleet file");
    }
    long after = counts.get(LifeTables.ROWS_AFTER_FAILURE);
    long inARow = counts.get(FAILURES_IN_A_ROW);
    if (inARow > 0) {
      warnings.add(
          Plurals.count(inARow, "failure")
              + " came in the very next reading after another, and each counts; if the mark stays on while a machine is down, name the marked rows under events in a fleet file, with mergeWithin");
    }
    if (after > 0 && afterFailure == AfterFailure.STOP) {
      warnings.add(
          Plurals.count(after, "row")
              + " came after the asset's failure, and changed no life; if assets are repaired and run on, pass --afterFailure=renew, or --afterFailure=continue if a repair leaves them as old as they were");
    }
    if (afterFailure == AfterFailure.CONTINUE && log.isEmpty()) {
      warnings.addAll(ofRepairs(roles, counts));
    }
    long replaced = counts.get(LifeAccount.REPLACED);
    long failed = counts.get(LifeAccount.FAILED);
    if (replaced > 0 && roles.runToFailure()) {
      warnings.add(
          "the age restarts "
              + Plurals.count(replaced, "time")
              + " with no failure, and those lives are censored; if each was a run to failure, add a column that names the run and pass it as --asset");
    }
    if (roles.runToFailure()
        && !roles.has(Role.AGE)
        && counts.get(Counts.ROWS_USED) < FEW_ROWS * failed) {
      warnings.add(
          "only each asset's last row counts as a failure; if every row is one, as in a log of failures, name the file under events in a fleet file");
    }
    log.ifPresent(own -> warnings.addAll(ofLog(counts)));
    return warnings;
  }

  private static List<String> ofRepairs(InputRoles roles, Counts counts) {
    if (!roles.has(Role.TIME)) {
      return List.of(
          "without --time the rows are taken as a list of repairs, so each asset counts as watched from age 0");
    }
    return counts.get(Counts.ROWS_USED) < 3 * counts.get(LifeAccount.FAILED)
        ? List.of(
            "each asset counts as watched from its first row, but many rows are failures; for a list of repairs since new, use wearline fit --afterFailure=continue")
        : List.of();
  }

  private static List<String> ofLog(Counts counts) {
    List<String> warnings = new ArrayList<>(NameCheck.warnings(counts));
    addIfAny(
        counts.get(LifeAccount.START_UNKNOWN),
        "time",
        " a life was left out, as nothing says when it began; give installed under assets, earlier replacements, or the readings' age",
        warnings);
    addIfAny(
        counts.get(LifeTables.LIVES_WITHOUT_AGE),
        "time",
        " a life was left out, as no reading gives the age at its start; give readings of each asset and installed under assets, or an empty age under life to count hours by the clock",
        warnings);
    addIfAny(
        counts.get(LoggedAssets.AGES_ESTIMATED),
        "asset",
        " had a life that began before the first reading, so its age is an estimate that takes the use as even since the installation",
        warnings);
    long suspect = counts.get(LoggedCohort.SUSPECT);
    if (suspect > 0) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "%,d of the running lives %s over twice as old as any of the cohort was at a failure, such as %s; if they are out of service, give retired under assets, or a kind retirement",
              suspect,
              suspect == 1 ? "is" : "are",
              counts.startingWith(LoggedCohort.SUSPECT + ":").keySet().stream()
                  .limit(5)
                  .collect(Collectors.joining(", "))));
    }
    addIfAny(
        counts.get(LoggedCohort.SOON),
        "failure",
        " came within "
            + LoggedCohort.SOON_DAYS
            + " days of the start of a life; if one failure may get several orders, set mergeWithin",
        warnings);
    addIfAny(
        counts.get(LoggedAssets.FALLS_NOT_LOGGED),
        "time",
        " the age fell for good with no event, which counts as a replacement of all of the asset",
        warnings);
    addIfAny(
        counts.get(LoggedAssets.EVENTS_FAR_FROM_A_READING),
        "event",
        " came over "
            + LoggedAssets.STALE_DAYS
            + " days after the last reading of the age, so a life may be too young and the next too old; an empty age under life counts hours by the clock",
        warnings);
    addIfAny(
        counts.get(LoggedAssets.FAILURES_OF_ALL_PARTS),
        "failure",
        " named no component, and counted for every one; to leave such rows out, add where: COLUMN!= to their source",
        warnings);
    addIfAny(
        counts.get(LoggedAssets.MARKS_UNUSED),
        "reading",
        " had a mark of failure that changed no life, as the log names components or the asset was retired",
        warnings);
    return warnings;
  }

  private static void addIfAny(long count, String noun, String rest, List<String> warnings) {
    if (count > 0) {
      warnings.add(Plurals.count(count, noun) + rest);
    }
  }
}
