package dev.wearline.transforms.life;

import dev.wearline.models.life.LifeTable;
import dev.wearline.transforms.decode.RunningLives;
import dev.wearline.transforms.job.Display;
import dev.wearline.transforms.log.LogSettings;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Plurals;
import dev.wearline.transforms.time.Micros;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ObjLongConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;

/** Counts how the lives of a run ended, and says so before any fit is shown. */
@Internal
public final class LifeAccount {
  static final String FAILED = "lives_failed";
  static final String RUNNING = "lives_running";
  static final String REPLACED = Counts.LIVES_REPLACED;
  static final String RETIRED = Counts.LIVES_RETIRED;
  static final String FORGOTTEN = "lives_forgotten";
  static final String START_UNKNOWN = "lives_start_unknown";
  static final String BEFORE_WATCH = "lives_before_watch";
  static final String FAILURES_LEFT_OUT = "failures_left_out";
  private static final String WATCHED = "watched:";
  static final String COHORTS_WITHOUT_FIT = "cohorts_without_fit";

  /** The counts that {@code life} and {@code fit} both report. */
  public static final List<String> COUNTS =
      List.of(FAILED, REPLACED, RETIRED, RUNNING, COHORTS_WITHOUT_FIT);

  private LifeAccount() {}

  /** Counts what a cohort's final life table holds. */
  static void count(
      LifeTable lives, List<RunningLives> running, boolean hasFit, ObjLongConsumer<String> count) {
    count.accept(FAILED, lives.failures());
    count.accept(RUNNING, Math.round(running.stream().mapToDouble(RunningLives::count).sum()));
    count.accept(COHORTS_WITHOUT_FIT, hasFit ? 0 : 1);
    count.accept(LifeTables.LIVES_OF_ZERO_AGE, lives.livesOfZeroAge());
    count.accept(LifeTables.COHORTS_OF_ONE, lives.lives() == 1 ? 1 : 0);
  }

  /** The name of a count that says over what time a log's lives were watched. */
  static String watched(long from, long until, LogSettings log) {
    return WATCHED
        + "Watched from "
        + Micros.toInstant(from)
        + " until "
        + Micros.toInstant(until)
        + (log.hasFrom() && log.hasUntil()
            ? "."
            : "; if failures were recorded over another time, say so under watched.");
  }

  public static void show(Counts counts, Display display) {
    long silent = counts.get(FORGOTTEN) + counts.get(LifeTables.ASSETS_VANISHED);
    long zero = counts.get(LifeTables.LIVES_OF_ZERO_AGE);
    display.say("");
    display.say(
        String.format(
            Locale.ROOT,
            "Lives: %,d failed, %,d replaced, %,d retired, %,d still running%s.%s",
            counts.get(FAILED),
            counts.get(REPLACED),
            counts.get(RETIRED),
            counts.get(RUNNING),
            silent == 0 ? "" : ", " + some(silent, "fallen silent"),
            zero == 0 ? "" : " Of those, " + some(zero, "had an age of 0, which no fit uses.")));
    String leftOut =
        Stream.of(
                some(counts.get(START_UNKNOWN), "whose start is unknown"),
                some(counts.get(BEFORE_WATCH), "that had ended before the watch began"),
                some(
                    counts.get(LifeTables.LIVES_WITHOUT_AGE), "whose age the readings do not tell"))
            .filter(part -> !part.isEmpty())
            .collect(Collectors.joining(", "));
    if (!leftOut.isEmpty()) {
      long failures = counts.get(FAILURES_LEFT_OUT);
      display.say(
          "Left out: "
              + leftOut
              + (failures == 0 ? "." : "; " + some(failures, "of them ended in a failure.")));
    }
    counts.startingWith(WATCHED).keySet().forEach(display::say);
  }

  /** Says how many cohorts get no advice, if any do not. */
  public static Optional<String> ofThinCohorts(Counts counts, long minFailures) {
    long thin = counts.get(COHORTS_WITHOUT_FIT);
    return thin == 0
        ? Optional.empty()
        : Optional.of(
            Plurals.count(thin, "cohort")
                + (thin == 1 ? " has" : " have")
                + " no fit on at least "
                + Plurals.count(minFailures, "failure")
                + ", and so no place on the watchlist and no evidence for replacing"
                + (minFailures > 1
                    ? "; spares come from a constant rate. See --minFailures and --shape"
                    : "; the note in spares says what those rest on"));
  }

  private static String some(long count, String what) {
    return count == 0 ? "" : String.format(Locale.ROOT, "%,d %s", count, what);
  }
}
