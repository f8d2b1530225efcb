package dev.wearline.transforms.life;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.log.LogEntry;
import dev.wearline.transforms.reading.AgeCounter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One asset's lives, from its row in the register, its events and its readings.
 *
 * <p>It keeps all its marks. So when an event comes late, or the asset turns out to have another
 * component, the marks are applied again and only the lives that differ are passed on.
 */
final class LoggedAsset {
  final String name;
  final SortedMap<String, PartLives> parts = new TreeMap<>();
  private final List<Mark> marks = new ArrayList<>();
  private final List<LoggedLife> ended = new ArrayList<>();
  AgeCounter counter = new AgeCounter();

  LogEntry.@Nullable Registration registration;
  String cohortOfReadings = "";
  String cohortOfEvents = "";
  boolean hasEvents;
  boolean isWatched;

  /** Whether its latest reading had a mark of failure. */
  boolean wasMarked;

  long readings;
  long firstReadAt = LogEntry.NO_TIME;
  long heardAt;

  LoggedAsset(String name) {
    this.name = name;
  }

  long retiredAt() {
    return registration == null || registration.retired() == LogEntry.NO_TIME
        ? Long.MAX_VALUE
        : registration.retired();
  }

  /** The cohort that the register or the log gives; empty if neither does. */
  String loggedCohort() {
    return registration == null || registration.cohort().isEmpty()
        ? cohortOfEvents
        : registration.cohort();
  }

  /** The components that its own events name. */
  Stream<String> namedComponents() {
    return marks.stream().map(Mark::component).filter(component -> !component.isEmpty());
  }

  /** The time of the latest mark. */
  long markedAt() {
    return marks.isEmpty() ? LogEntry.NO_TIME : marks.get(marks.size() - 1).time();
  }

  /** Adds a mark that follows all others, and applies it to the parts that there are. */
  PartLives.Effect append(Mark mark, AfterFailure afterFailure, LoggedLife.Changes changes) {
    marks.add(mark);
    PartLives.Effect effect = PartLives.Effect.NONE;
    for (PartLives part : partsOf(mark)) {
      PartLives.Effect own =
          part.apply(
              mark,
              afterFailure,
              life -> {
                ended.add(life);
                changes.add(life, part.outlook);
              });
      effect = own == PartLives.Effect.NONE ? effect : own;
      report(part, changes);
    }
    return effect;
  }

  /**
   * Adds the mark of a late event in its place, with a counter that lies evenly between those known
   * before and after it.
   */
  void insert(LogEntry.Event event) {
    Mark bare = Mark.of(event, Double.NaN);
    int place = (int) marks.stream().takeWhile(mark -> Mark.ORDER.compare(mark, bare) <= 0).count();
    double shown = Double.NaN;
    if (place > 0) {
      Mark before = marks.get(place - 1);
      Mark after =
          place < marks.size()
              ? marks.get(place)
              : Mark.of(counter.readAt(), bare.type(), counter.highest());
      double share =
          event.time() >= after.time()
              ? 1
              : (double) (event.time() - before.time()) / (after.time() - before.time());
      shown = before.counterAfter() + share * (after.counter() - before.counterAfter());
    }
    marks.add(place, Mark.of(event, shown));
  }

  /** Passes on a part's running life as it now stands. */
  void report(PartLives part, LoggedLife.Changes changes) {
    if (part.status == PartLives.Status.RUNNING) {
      changes.add(running(part), part.outlook);
    } else {
      changes.takeBack(running(part));
    }
  }

  /**
   * Makes the parts anew and applies all marks to them. A life that was there before keeps its
   * number, and so the key of its row.
   */
  void rebuild(
      String cohort,
      Set<String> components,
      long installed,
      AfterFailure afterFailure,
      LoggedLife.Changes changes) {
    Map<String, PartLives> old = new HashMap<>(parts);
    Set<LoggedLife> gone = new LinkedHashSet<>(ended);
    parts.clear();
    for (String component : components.isEmpty() ? Set.of("") : components) {
      String suffix = component.isEmpty() ? "" : "/" + component;
      PartLives part = new PartLives(name + suffix, cohort + suffix);
      keepNumbers(old.get(component), part);
      part.install(installed);
      parts.put(component, part);
    }
    ended.clear();
    marks.forEach(
        mark -> partsOf(mark).forEach(part -> part.apply(mark, afterFailure, ended::add)));
    List<LoggedLife> fresh = new ArrayList<>();
    for (LoggedLife life : ended) {
      if (!gone.remove(life)) {
        fresh.add(life);
      }
    }
    old.values().forEach(part -> changes.takeBack(running(part)));
    gone.forEach(changes::takeBack);
    fresh.forEach(life -> changes.add(life, new Outlook()));
    parts.forEach(
        (component, part) -> {
          PartLives before = old.get(component);
          part.outlook =
              before != null && before.since == part.since ? before.outlook : part.outlook;
          part.keptNumbers = Map.of();
          report(part, changes);
        });
  }

  private void keepNumbers(@Nullable PartLives old, PartLives part) {
    if (old != null) {
      Map<Long, Integer> numbers = new HashMap<>();
      ended.stream()
          .filter(life -> life.name().equals(old.name))
          .forEach(life -> numbers.putIfAbsent(life.since(), life.number()));
      // No row holds the running life's number yet, so a life that now comes before it may take
      // that.
      part.keptNumbers = numbers;
      part.highestNumber = numbers.values().stream().mapToInt(Integer::intValue).max().orElse(0);
    }
  }

  private LoggedLife running(PartLives part) {
    return part.life(retiredAt(), LoggedLife.Outcome.RUNNING, "", counter.highest(), heardAt);
  }

  private Collection<PartLives> partsOf(Mark mark) {
    if (mark.component().isEmpty()) {
      return parts.values();
    }
    PartLives part = parts.get(mark.component());
    return part == null ? List.of() : List.of(part);
  }

  void pack(Packer out) {
    out.putString(name).putBoolean(registration != null);
    if (registration != null) {
      registration.pack(out);
    }
    out.putString(cohortOfReadings)
        .putString(cohortOfEvents)
        .putBoolean(hasEvents)
        .putBoolean(isWatched)
        .putBoolean(wasMarked)
        .putLong(readings)
        .putLong(firstReadAt)
        .putLong(heardAt);
    out.putNamed(parts, PartLives::pack).putAll(marks, Mark::pack).putAll(ended, LoggedLife::pack);
    counter.pack(out);
  }

  static LoggedAsset unpack(Unpacker in) {
    LoggedAsset asset = new LoggedAsset(in.getString());
    asset.registration = in.getBoolean() ? (LogEntry.Registration) LogEntry.CODEC.unpack(in) : null;
    asset.cohortOfReadings = in.getString();
    asset.cohortOfEvents = in.getString();
    asset.hasEvents = in.getBoolean();
    asset.isWatched = in.getBoolean();
    asset.wasMarked = in.getBoolean();
    asset.readings = in.getLong();
    asset.firstReadAt = in.getLong();
    asset.heardAt = in.getLong();
    asset.parts.putAll(in.getNamed(PartLives::unpack));
    asset.marks.addAll(in.getAll(Mark::unpack));
    asset.ended.addAll(in.getAll(LoggedLife::unpack));
    asset.counter = AgeCounter.unpack(in);
    return asset;
  }
}
