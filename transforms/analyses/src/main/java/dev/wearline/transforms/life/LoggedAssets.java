package dev.wearline.transforms.life;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.log.LogCounts;
import dev.wearline.transforms.log.LogEntry;
import dev.wearline.transforms.reading.AgeCounter;
import dev.wearline.transforms.reading.CounterFaults;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.time.Micros;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ObjLongConsumer;
import java.util.stream.Stream;

/**
 * The assets of one lane, where lives come from a log: gives each its cohort and components, and
 * turns its readings and events into marks.
 */
final class LoggedAssets {
  static final String FAILURES_OF_ALL_PARTS = "failures_without_component";
  static final String AGES_ESTIMATED = "assets_with_estimated_ages";
  static final String FALLS_NOT_LOGGED = "falls_of_age_not_logged";
  static final String EVENTS_FAR_FROM_A_READING = "events_far_from_a_reading";
  static final String MARKS_UNUSED = "failure_marks_unused";

  /** A counter that was read longer ago than this says little about the age at an event. */
  static final int STALE_DAYS = 14;

  private final LogRules rules;
  private final LoggedLife.Changes changes;
  private final Map<String, LoggedAsset> assets = new LinkedHashMap<>();
  private final Map<String, Set<String>> componentsByCohort = new HashMap<>();
  private final CounterFaults faults = new CounterFaults();

  LoggedAssets(LogRules rules, LoggedLife.Changes changes) {
    this.rules = rules;
    this.changes = changes;
  }

  Collection<LoggedAsset> all() {
    return assets.values();
  }

  /** Takes the entries that are delivered at this time. */
  void take(long time, List<LogEntry> entries, ObjLongConsumer<String> counts) {
    boolean isNews = false;
    for (LogEntry entry : entries) {
      if (entry instanceof LogEntry.Registration row) {
        assets.computeIfAbsent(row.asset(), LoggedAsset::new).registration = row;
        isNews = true;
      } else if (entry instanceof LogEntry.Component component) {
        isNews |=
            componentsByCohort
                .computeIfAbsent(component.cohort(), unused -> new TreeSet<>())
                .add(component.name());
      }
    }
    if (isNews) {
      assets.values().forEach(this::rebuild);
    }
    for (LogEntry entry : entries) {
      if (entry instanceof LogEntry.Event event) {
        take(event, event.time() < time, counts);
      }
    }
  }

  private void take(LogEntry.Event event, boolean isLate, ObjLongConsumer<String> counts) {
    LoggedAsset asset = assets.computeIfAbsent(event.asset(), LoggedAsset::new);
    boolean isNews =
        !asset.hasEvents
            || !asset.cohortOfEvents.equals(event.cohort())
            || !(event.component().isEmpty() || asset.parts.containsKey(event.component()));
    asset.hasEvents = true;
    asset.cohortOfEvents = event.cohort();
    if (isLate) {
      counts.accept(LogCounts.EVENTS_LATE, 1);
      asset.insert(event);
      rebuild(asset);
      return;
    }
    watch(asset, event.time());
    if (!Double.isNaN(asset.counter.highest())
        && event.time() - asset.counter.readAt() > STALE_DAYS * Micros.DAY) {
      counts.accept(EVENTS_FAR_FROM_A_READING, 1);
    }
    if (isNews) {
      rebuild(asset, event.component());
    }
    count(append(asset, Mark.of(event, asset.counter.highest())), counts);
    if (event.kind() == LogEntry.Kind.FAILURE
        && event.component().isEmpty()
        && hasComponents(asset)) {
      counts.accept(FAILURES_OF_ALL_PARTS, 1);
    }
  }

  /** Takes a reading but for its mark of failure, and returns its asset. */
  LoggedAsset take(Reading reading, ObjLongConsumer<String> counts) {
    LoggedAsset asset = assets.computeIfAbsent(reading.asset(), LoggedAsset::new);
    asset.readings++;
    asset.heardAt = reading.time();
    if (asset.firstReadAt == LogEntry.NO_TIME) {
      asset.firstReadAt = reading.time();
      asset.cohortOfReadings =
          rules.readingsNameCohorts() && !reading.cohort().equals(Reading.UNKNOWN)
              ? reading.cohort()
              : "";
      rebuild(asset);
    }
    if (rules.byCounter() && reading.time() <= asset.retiredAt()) {
      followCounter(asset, reading, counts);
      asset.parts.values().forEach(part -> asset.report(part, changes));
    }
    return asset;
  }

  /**
   * Whether the reading's own mark is a failure. It names no component, so where the log does, only
   * the log counts.
   */
  boolean fails(Reading reading, LoggedAsset asset) {
    return reading.failed() && !hasComponents(asset) && reading.time() <= asset.retiredAt();
  }

  void takeMark(Reading reading, LoggedAsset asset, ObjLongConsumer<String> counts) {
    boolean isRepeat = asset.wasMarked;
    asset.wasMarked = reading.failed();
    if (fails(reading, asset)
        && isRepeat
        && asset.parts.values().stream()
            .allMatch(part -> part.hasNotRun(asset.counter.highest()))) {
      // The machine has not run since it failed, so this is the same failure.
      counts.accept(LogCounts.FAILURES_MERGED, 1);
    } else if (fails(reading, asset)) {
      counts.accept(
          LifeWarnings.FAILURES_IN_A_ROW,
          isRepeat && rules.life().afterFailure != AfterFailure.STOP ? 1 : 0);
      count(append(asset, Mark.ofFailure(reading, asset.counter.highest())), counts);
    } else if (reading.failed()) {
      counts.accept(MARKS_UNUSED, 1);
    }
  }

  /** No reading will come to say what cohort the assets that have none are of. */
  void finish() {
    for (LoggedAsset asset : assets.values()) {
      watch(asset, Long.MAX_VALUE);
      if (asset.parts.isEmpty()) {
        build(asset, "");
      }
    }
  }

  private void followCounter(LoggedAsset asset, Reading reading, ObjLongConsumer<String> counts) {
    watch(asset, reading.time());
    double before = asset.counter.highest();
    AgeCounter.Step step =
        asset.counter.take(reading.time(), reading.age(0), rules.life().hasClock);
    faults.note(asset.counter.fault(), asset.name, counts);
    switch (step) {
      case NO_AGE -> counts.accept(LifeTables.ROWS_WITHOUT_AGE, 1);
      case BACK, LOW -> counts.accept(LifeTables.AGE_STEPS_BACK, 1);
      case REPLACED, AFTER_A_SPIKE ->
          count(
              append(
                  asset,
                  new Mark(
                      Math.max(asset.counter.lowAt(), asset.markedAt()),
                      Mark.Type.FALL,
                      "",
                      "",
                      0,
                      step == AgeCounter.Step.REPLACED ? before : Double.NaN,
                      asset.counter.firstAge())),
              counts);
      default -> {}
    }
    if (Double.isNaN(before) && step == AgeCounter.Step.ONWARD) {
      count(
          append(asset, Mark.of(reading.time(), Mark.Type.FIRST_AGE, asset.counter.highest())),
          counts);
      watch(asset, reading.time());
    }
  }

  /** Marks where the counter stood when the watch began, once the time has passed that. */
  private void watch(LoggedAsset asset, long time) {
    if (!asset.isWatched && time > rules.log().from() && !Double.isNaN(asset.counter.highest())) {
      asset.isWatched = true;
      append(
          asset,
          Mark.of(
              Math.max(asset.markedAt(), asset.counter.readAt()),
              Mark.Type.WATCHED,
              asset.counter.highest()));
    }
  }

  private PartLives.Effect append(LoggedAsset asset, Mark mark) {
    return asset.append(mark, rules.life().afterFailure, changes);
  }

  private void count(PartLives.Effect effect, ObjLongConsumer<String> counts) {
    switch (effect) {
      case NONE -> {}
      case MERGED -> counts.accept(LogCounts.FAILURES_MERGED, 1);
      case AFTER_FAILURE -> counts.accept(LifeTables.ROWS_AFTER_FAILURE, 1);
      case UNLOGGED -> counts.accept(FALLS_NOT_LOGGED, rules.log().hasEvents() ? 1 : 0);
      case ESTIMATED -> counts.accept(AGES_ESTIMATED, 1);
    }
  }

  private static boolean hasComponents(LoggedAsset asset) {
    return !asset.parts.isEmpty() && !asset.parts.containsKey("");
  }

  private void rebuild(LoggedAsset asset) {
    rebuild(asset, "");
  }

  /** An asset whose cohort is to come from its readings has no lives until the first of those. */
  private void rebuild(LoggedAsset asset, String component) {
    boolean isRegistered = asset.registration != null && !asset.registration.cohort().isEmpty();
    if (isRegistered || !rules.readingsNameCohorts() || asset.firstReadAt != LogEntry.NO_TIME) {
      build(asset, component);
    }
  }

  private void build(LoggedAsset asset, String component) {
    LogEntry.Registration row = asset.registration;
    String cohort =
        Stream.of(row == null ? "" : row.cohort(), asset.cohortOfReadings, asset.cohortOfEvents)
            .filter(name -> !name.isEmpty())
            .findFirst()
            .orElse(
                rules.readingsNameCohorts() || rules.log().namesCohorts()
                    ? Reading.UNKNOWN
                    : Reading.DEFAULT_COHORT);
    Set<String> components = new TreeSet<>(componentsByCohort.getOrDefault(cohort, Set.of()));
    components.addAll(componentsByCohort.getOrDefault(asset.loggedCohort(), Set.of()));
    Stream.concat(asset.namedComponents(), Stream.of(component).filter(name -> !name.isEmpty()))
        .forEach(components::add);
    long installed = row == null ? LogEntry.NO_TIME : row.installed();
    // With a register alone, a life starts at its first reading as it does without one.
    boolean fromReadings =
        installed == LogEntry.NO_TIME && !rules.log().hasEvents() && !rules.byCounter();
    asset.rebuild(
        cohort,
        components,
        fromReadings ? asset.firstReadAt : installed,
        rules.life().afterFailure,
        changes);
  }

  void pack(Packer out) {
    out.putAll(assets.values(), LoggedAsset::pack)
        .putNamed(
            componentsByCohort,
            (names, to) -> to.putAll(names, (name, into) -> into.putString(name)));
    faults.pack(out);
  }

  void restore(Unpacker in) {
    in.getAll(LoggedAsset::unpack).forEach(asset -> assets.put(asset.name, asset));
    componentsByCohort.putAll(in.getNamed(from -> new TreeSet<>(from.getAll(Unpacker::getString))));
    faults.restore(in);
  }
}
