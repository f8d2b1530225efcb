package dev.wearline.serve.webhook;

import dev.wearline.serve.results.Receiver;
import dev.wearline.transforms.job.Analysis;
import dev.wearline.transforms.job.Registry;
import dev.wearline.transforms.kafka.StreamTables;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.Table;
import dev.wearline.transforms.view.LifeEnd;
import dev.wearline.transforms.view.Values;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One run's alerts, and what its other tables tell of whether they are still open. */
final class RunAlerts implements Receiver {
  /** A live job with more messages than this before it is still working through history. */
  private static final long MOST_LAG = 1000;

  /** A fleet file's ranked list, and its states that ask for no look at a machine. */
  private static final String ASSETS = "assets";

  private static final Set<String> AT_REST = Set.of("OK", "FAILED", "RETIRED");

  private final List<Analysis> analyses = new ArrayList<>(Registry.analyses().values());
  private final boolean needsOnlyAlerts;
  private final Predicate<Row> isWanted;
  private final Clock clock;
  private final Map<String, Row> alerts = new LinkedHashMap<>();
  private final Map<String, LifeEnd> lastEnds = new HashMap<>();
  private final Map<String, Instant> lastSeen = new HashMap<>();
  private final Map<String, Set<String>> components = new HashMap<>();
  private final Map<String, State> states = new HashMap<>();
  private Instant time = Instant.MIN;
  private @Nullable Row progress;
  private boolean isFinished;

  /** A machine's state in the ranked list, which rests on all that came until that time. */
  private record State(String name, Instant since, Instant until) {}

  RunAlerts(boolean needsOnlyAlerts, Predicate<Row> isWanted, Clock clock) {
    this.needsOnlyAlerts = needsOnlyAlerts;
    this.isWanted = isWanted;
    this.clock = clock;
  }

  @Override
  public boolean wants(Table table) {
    return table.equals(Alerts.TABLE)
        || (!needsOnlyAlerts
            && (table.name().equals(ASSETS)
                || table.columnNames().contains("ts")
                || table.columnNames().contains("until")));
  }

  @Override
  public void accept(Row row) {
    if (row.table().equals(StreamTables.PROGRESS)) {
      progress = progress == null || Values.by("ts").compare(row, progress) > 0 ? row : progress;
      advance(row.get("complete_before"));
      return;
    }
    if (row.table().name().equals(ASSETS)) {
      addState(row);
      return;
    }
    List<String> columns = row.table().columnNames();
    Object at = row.get(columns.contains("ts") ? "ts" : "until");
    advance(at);
    if (row.table().equals(Alerts.TABLE)) {
      if (at != null && isWanted.test(row)) {
        alerts.put(Values.text(row, "id"), row);
      }
      return;
    }
    if (at instanceof Instant seen && columns.contains("position")) {
      lastSeen.merge(
          Values.text(row, "asset"), seen, BinaryOperator.maxBy(Comparator.naturalOrder()));
    }
    String name = columns.contains("asset") ? Values.text(row, "asset") : "";
    if (name.contains("/")) {
      components.computeIfAbsent(assetOf(name), unused -> new HashSet<>()).add(name);
    }
    for (Analysis analysis : analyses) {
      analysis.lifeEndIn(row).ifPresent(this::add);
    }
  }

  @Override
  public void summary(Map<String, Object> summary) {
    isFinished = Objects.equals(summary.get("finished"), true);
  }

  /** Those that may yet need a post. The caller removes the ones that it is done with. */
  Collection<Row> alerts() {
    return alerts.values();
  }

  /** The newest time in the results. */
  Instant time() {
    return time;
  }

  Optional<LifeEnd> lastEnd(String asset) {
    return Optional.ofNullable(lastEnds.get(asset));
  }

  /** Whether the asset has components, and the life of each has ended since the time. */
  boolean hasOnlyPartsFromAfter(String asset, Instant since) {
    Set<String> parts = components.getOrDefault(asset, Set.of());
    return !parts.isEmpty()
        && parts.stream()
            .allMatch(part -> lastEnd(part).filter(end -> !end.time().isBefore(since)).isPresent());
  }

  boolean hasReadingAfter(String asset, Instant after) {
    return lastSeen.getOrDefault(asset, Instant.MIN).isAfter(after);
  }

  /**
   * The state of the alert's machine, if the ranked list knows of the alert and asks for no look. A
   * live job's list may lag behind its alerts, so only a finished one counts.
   */
  Optional<String> restingState(String asset, Instant raised) {
    boolean isOfAPart = !states.containsKey(asset) && asset.contains("/");
    return Optional.ofNullable(states.get(isOfAPart ? assetOf(asset) : asset))
        .filter(
            state -> isFinished && AT_REST.contains(state.name) && !state.until.isBefore(raised))
        .map(State::name);
  }

  /** Whether the ranked list has the machine in ACT, for the episode of this alert. */
  boolean isUrgent(String asset, Instant raised) {
    State state = states.get(asset);
    return state != null && state.name.equals("ACT") && !raised.isBefore(state.since);
  }

  private void addState(Row row) {
    Instant since = row.get("since") instanceof Instant at ? at : Instant.MIN;
    Instant until = row.get("last_seen") instanceof Instant at && at.isAfter(since) ? at : since;
    states.put(
        Values.text(row, "asset"), new State(Values.text(row, "state").intern(), since, until));
  }

  /** Whether the results hold all that the input has to tell so far. */
  boolean isCaughtUp() {
    return isFinished || (progress != null && Values.number(progress, "lag") <= MOST_LAG);
  }

  /** A time in the future comes from a wrong clock, and must not close every alert. */
  private void advance(@Nullable Object cell) {
    if (cell instanceof Instant at && at.isAfter(time) && !at.isAfter(clock.instant())) {
      time = at;
    }
  }

  /** A component is called ASSET/COMPONENT, and its failure is one of its asset too. */
  private void add(LifeEnd end) {
    BinaryOperator<LifeEnd> later = BinaryOperator.maxBy(Comparator.comparing(LifeEnd::time));
    lastEnds.merge(end.asset(), end, later);
    if (end.failed() && end.asset().contains("/")) {
      lastEnds.merge(assetOf(end.asset()), end, later);
    }
  }

  private static String assetOf(String component) {
    return component.substring(0, component.lastIndexOf('/'));
  }
}
