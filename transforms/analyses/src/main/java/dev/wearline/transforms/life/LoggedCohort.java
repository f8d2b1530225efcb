package dev.wearline.transforms.life;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.models.life.CohortLives;
import dev.wearline.models.life.Repairs;
import dev.wearline.transforms.decode.RunningLives;
import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.log.LogEntry;
import dev.wearline.transforms.order.Outbox;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.time.Micros;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The lives of one cohort, where they come from a log: a table of those that have ended, and the
 * running ones by name.
 */
final class LoggedCohort {
  /**
   * The count of running lives that are so old that their assets may have left service without a
   * word in the log.
   */
  static final String SUSPECT = "lives_suspiciously_old";

  /** The count of failures that came so soon that they may be second orders for one failure. */
  static final String SOON = "failures_soon_after_a_start";

  static final int SOON_DAYS = 3;

  private static final int FAILURES_TO_JUDGE_BY = 20;

  private final LogRules rules;
  private final CohortLives ended;
  private final Map<String, LoggedLife> running = new HashMap<>();

  /** A late event may take a life back, so these are counted only at the end. */
  private final Counts account;

  long failures;
  private double oldestFailure;

  /**
   * Of the lives that failed: those that lasted a few days at most, and those that lasted months.
   */
  private long brief;

  private long lasting;

  /** Whether a life has failed in the present period. */
  boolean hasFailed;

  /** Whether a late event has changed its past in the present period. */
  boolean isCorrected;

  /** The ages between which a life was watched. */
  private record Ages(double entry, double age) {}

  LoggedCohort(LogRules rules) {
    this(rules, new CohortLives(), new Counts());
  }

  private LoggedCohort(LogRules rules, CohortLives ended, Counts account) {
    this.rules = rules;
    this.ended = ended;
    this.account = account;
  }

  /**
   * Takes a change, and writes the row of a life that has ended. The time is that at which the
   * watch began.
   */
  void apply(LogNews.Change change, long from, Consumer<Row> rows) {
    LoggedLife life = change.life();
    if (life.outcome() == LoggedLife.Outcome.RUNNING) {
      running.compute(life.name(), (name, before) -> change.isTakenBack() ? null : life);
      return;
    }
    int sign = change.isTakenBack() ? -1 : 1;
    Ages ages = agesOf(life, from, life.end());
    if (ages == null) {
      account.add(whyLeftOut(from, life.end()), sign);
      account.add(
          LifeAccount.FAILURES_LEFT_OUT, life.outcome() == LoggedLife.Outcome.FAILED ? sign : 0);
      return;
    }
    boolean failed = life.outcome() == LoggedLife.Outcome.FAILED;
    add(life, ages, sign, ended);
    if (failed) {
      failures += sign;
      oldestFailure = Math.max(oldestFailure, ages.age);
      brief += life.end() - life.since() <= SOON_DAYS * Micros.DAY ? sign : 0;
      lasting += life.end() - life.since() > 20 * SOON_DAYS * Micros.DAY ? sign : 0;
    } else {
      account.add(
          life.outcome() == LoggedLife.Outcome.REPLACED
              ? LifeAccount.REPLACED
              : LifeAccount.RETIRED,
          sign);
    }
    hasFailed |= failed;

    if (!change.isTakenBack()) {
      rows.accept(row(life, ages, life.end()));
    }
  }

  /** All lives, with the running ones censored at this time. */
  CohortLives livesAt(long from, long now) {
    CohortLives lives = new CohortLives();
    lives.merge(ended);
    forEachBegun(
        now,
        life -> {
          Ages ages = agesOf(life, from, Math.min(now, life.end()));
          if (ages != null) {
            add(life, ages, 1, lives);
          }
        });
    return lives;
  }

  private void add(LoggedLife life, Ages ages, int sign, CohortLives into) {
    boolean failed = life.outcome() == LoggedLife.Outcome.FAILED;
    into.table().add(ages.entry, ages.age, failed, sign);
    String mode = modeOf(life);
    if (mode != null) {
      into.addMode(mode, ages.entry, ages.age, ages.age, sign);
    }
    if (rules.life().isRepaired()) {
      into.repairs()
          .put(
              new Repairs.Key(life.name(), life.since(), life.number()),
              sign < 0
                  ? Repairs.Stretch.NONE
                  : new Repairs.Stretch(ages.entry, ages.age, failed ? 1 : 0));
    }
  }

  private @Nullable String modeOf(LoggedLife life) {
    return life.outcome() == LoggedLife.Outcome.FAILED ? rules.life().modeOf(life.mode()) : null;
  }

  List<RunningLives> runningAt(long from, long now) {
    List<RunningLives> lives = new ArrayList<>();
    forEachBegun(
        now,
        life -> {
          Ages ages = agesOf(life, from, now);
          if (ages != null && life.end() > now && !isSilent(life, now)) {
            lives.add(RunningLives.one(life.name(), ages.age));
          }
        });
    return lives;
  }

  /** Writes the rows of the lives that no event has ended, and counts all. */
  void close(long from, long now, Outbox<?> out) {
    account.startingWith("").forEach(out::count);
    NavigableSet<String> suspects = new TreeSet<>();
    forEachBegun(
        now,
        life -> {
          long end = Math.min(now, life.end());
          Ages ages = agesOf(life, from, end);
          if (ages == null) {
            out.count(whyLeftOut(from, end), 1);
          } else {
            boolean isRetired = life.end() <= now;
            out.count(LifeAccount.RETIRED, isRetired ? 1 : 0);
            out.count(LifeTables.ASSETS_VANISHED, !isRetired && isSilent(life, now) ? 1 : 0);
            out.row(
                row(
                    life,
                    ages,
                    rules.byCounter() && !isRetired
                        ? Math.max(life.since(), life.heardAt())
                        : end));
            if (!isRetired
                && failures >= FAILURES_TO_JUDGE_BY
                && ages.age > 2 * oldestFailure
                && life.heardAt() < now - rules.life().goneAfter) {
              suspects.add(life.name());
            }
          }
        });
    out.count(SUSPECT, suspects.size());
    out.count(SOON, brief > 2 && 10 * brief > failures && 4 * lasting > failures ? brief : 0);
    suspects.stream()
        .limit(1)
        .forEach(name -> out.count(SUSPECT + ":" + BadRow.shorten(name, 60), 1));
  }

  /** A life that is retired as it begins is none. */
  private void forEachBegun(long now, Consumer<LoggedLife> action) {
    for (LoggedLife life : running.values()) {
      if (life.since() <= now && life.since() < life.end()) {
        action.accept(life);
      }
    }
  }

  private boolean isSilent(LoggedLife life, long now) {
    return rules.byCounter() && now - life.heardAt() > rules.life().goneAfter;
  }

  /** Null if the life is left out. */
  private @Nullable Ages agesOf(LoggedLife life, long from, long end) {
    if (endsTooSoon(from, end)) {
      return null;
    }
    if (rules.byCounter()) {
      return Double.isNaN(life.age()) ? null : new Ages(life.entry(), life.age());
    }
    return life.origin() == LogEntry.NO_TIME
        ? null
        : new Ages(
            LoggedLife.hoursBetween(life.origin(), Math.max(from, life.since())),
            LoggedLife.hoursBetween(life.origin(), end));
  }

  /**
   * Unless the start of the watch is given, it is the first row's time, and that row must count.
   */
  private boolean endsTooSoon(long from, long end) {
    return end < from || end == rules.log().from();
  }

  private String whyLeftOut(long from, long end) {
    if (endsTooSoon(from, end)) {
      return LifeAccount.BEFORE_WATCH;
    }
    return rules.byCounter() ? LifeTables.LIVES_WITHOUT_AGE : LifeAccount.START_UNKNOWN;
  }

  private Row row(LoggedLife life, Ages ages, long until) {
    return rules
        .life()
        .livesRow(
            life.name(),
            life.cohort(),
            ages.entry,
            ages.age,
            life.outcome() == LoggedLife.Outcome.FAILED,
            Micros.toInstant(life.since()),
            life.number(),
            Micros.toInstant(until),
            modeOf(life));
  }

  void pack(Packer out) {
    ended.pack(out);
    account.pack(out);
    out.putAll(running.values(), LoggedLife::pack)
        .putLong(failures)
        .putDouble(oldestFailure)
        .putLong(brief)
        .putLong(lasting)
        .putBoolean(hasFailed)
        .putBoolean(isCorrected);
  }

  static LoggedCohort unpack(LogRules rules, Unpacker in) {
    LoggedCohort cohort = new LoggedCohort(rules, CohortLives.unpack(in), Counts.unpack(in));
    in.getAll(LoggedLife::unpack).forEach(life -> cohort.running.put(life.name(), life));
    cohort.failures = in.getLong();
    cohort.oldestFailure = in.getDouble();
    cohort.brief = in.getLong();
    cohort.lasting = in.getLong();
    cohort.hasFailed = in.getBoolean();
    cohort.isCorrected = in.getBoolean();
    return cohort;
  }
}
