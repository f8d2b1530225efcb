package dev.wearline.serve.webhook;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Predicate;

/**
 * The notices that wait, and when each may be posted. They go in order, but one that keeps failing
 * steps aside for the others. None is given up.
 */
final class Outbox {
  /** A notice steps aside after so many failures. */
  private static final int TRIES_IN_TURN = 3;

  private static final Duration FIRST_PAUSE = Duration.ofMillis(250);
  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(30);
  private static final Duration LONGEST_PAUSE_FOR_ONE_POST = Duration.ofSeconds(1);

  private final Duration gap;
  private final Map<String, Entry> byKey = new LinkedHashMap<>();
  private final NavigableSet<Entry> inTurn =
      new TreeSet<>(
          Comparator.comparingInt((Entry entry) -> entry.failures / TRIES_IN_TURN)
              .thenComparingLong(Entry::number));
  private long added;
  private long changes;
  private int failuresInARow;
  private Instant quietUntil = Instant.MIN;

  private record Entry(Notice notice, long number, int failures, Instant notBefore) {}

  Outbox(Duration gap) {
    this.gap = gap;
  }

  /** Does nothing if the notice waits already. */
  void add(Notice notice) {
    if (!has(notice)) {
      put(new Entry(notice, added++, 0, Instant.MIN));
      changes++;
    }
  }

  boolean has(Notice notice) {
    return byKey.containsKey(notice.key());
  }

  void removeIf(Predicate<Notice> unwanted) {
    notices().stream().filter(unwanted).forEach(this::remove);
  }

  void remove(Notice notice) {
    Optional.ofNullable(byKey.remove(notice.key())).ifPresent(inTurn::remove);
    changes++;
  }

  /** Oldest first. */
  List<Notice> notices() {
    return byKey.values().stream().map(Entry::notice).toList();
  }

  /** Rises whenever a notice comes or goes. */
  long changes() {
    return changes;
  }

  /** No post may be made before this. */
  Instant quietUntil() {
    return quietUntil;
  }

  Optional<Notice> next(Instant now) {
    return inTurn.stream()
        .filter(entry -> !entry.notBefore.isAfter(now))
        .findFirst()
        .map(Entry::notice);
  }

  /** Whether failures have gone on for long enough to tell the user. */
  boolean isFailing() {
    return failuresInARow >= TRIES_IN_TURN
        || (!inTurn.isEmpty() && inTurn.last().failures >= TRIES_IN_TURN);
  }

  /** Sets the pause after any post. */
  void answered(Answer answer, Instant now) {
    failuresInARow = answer.isTaken() ? 0 : failuresInARow + 1;
    Duration backOff =
        answer.isTaken()
            ? Duration.ZERO
            : pause(
                failuresInARow,
                answer.blamesThePost() ? LONGEST_PAUSE_FOR_ONE_POST : LONGEST_PAUSE);
    quietUntil = now.plus(longer(longer(gap, backOff), answer.retryAfter()));
  }

  /** Counts a failure against the notice. */
  void failed(Notice notice, Instant now) {
    Entry entry = byKey.get(notice.key());
    if (entry != null) {
      inTurn.remove(entry);
      int failures = entry.failures + 1;
      Instant notBefore =
          failures < TRIES_IN_TURN ? Instant.MIN : now.plus(pause(failures, LONGEST_PAUSE));
      put(new Entry(notice, entry.number, failures, notBefore));
    }
  }

  private void put(Entry entry) {
    byKey.put(entry.notice.key(), entry);
    inTurn.add(entry);
  }

  private static Duration pause(int failures, Duration longest) {
    Duration doubled = FIRST_PAUSE.multipliedBy(1L << Math.min(failures - 1, 20));
    return doubled.compareTo(longest) < 0 ? doubled : longest;
  }

  private static Duration longer(Duration first, Duration second) {
    return first.compareTo(second) > 0 ? first : second;
  }
}
