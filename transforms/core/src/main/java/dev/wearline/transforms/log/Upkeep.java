package dev.wearline.transforms.log;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.reading.Reading;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.apache.beam.sdk.annotations.Internal;

/**
 * What the log and the register say of some assets, for an analysis that follows their readings.
 */
@Internal
public final class Upkeep {
  /**
   * The events that no reading has passed yet. For each time, whether the asset failed then, or
   * only had a part replaced.
   */
  private final Map<String, NavigableMap<Long, Boolean>> waiting = new HashMap<>();

  private final Map<String, Long> retired = new HashMap<>();
  private final Map<String, Long> installed = new HashMap<>();
  private final Map<String, String> cohorts = new HashMap<>();

  /** The latest failure of each asset and component. */
  private final Map<String, Long> failedAt = new HashMap<>();

  /** Events must come in the order of their times. */
  public void add(LogEntry entry) {
    if (entry instanceof LogEntry.Registration row) {
      register(row);
    } else if (entry instanceof LogEntry.Event event) {
      if (event.kind() == LogEntry.Kind.RETIREMENT && event.component().isEmpty()) {
        retired.merge(event.asset(), event.time(), Math::min);
      } else if (event.kind() != LogEntry.Kind.FAILURE || isNewFailure(event)) {
        waiting
            .computeIfAbsent(event.asset(), unused -> new TreeMap<>())
            .merge(event.time(), event.kind() == LogEntry.Kind.FAILURE, Boolean::logicalOr);
      }
    }
  }

  private void register(LogEntry.Registration row) {
    if (row.retired() != LogEntry.NO_TIME) {
      retired.merge(row.asset(), row.retired(), Math::min);
    }
    if (row.installed() != LogEntry.NO_TIME) {
      installed.put(row.asset(), row.installed());
    }
    if (!row.cohort().isEmpty()) {
      cohorts.put(row.asset(), row.cohort());
    }
  }

  private boolean isNewFailure(LogEntry.Event event) {
    Long last = failedAt.get(event.subject());
    boolean isNew = last == null || Math.abs(event.time() - last) > event.mergeWithin();
    if (isNew) {
      failedAt.put(event.subject(), event.time());
    }
    return isNew;
  }

  /** Takes the asset's events before this time. For each time they say whether it failed then. */
  public NavigableMap<Long, Boolean> takeBefore(String asset, long time) {
    NavigableMap<Long, Boolean> own = waiting.get(asset);
    if (own == null || own.firstKey() >= time) {
      return Collections.emptyNavigableMap();
    }
    NavigableMap<Long, Boolean> taken = new TreeMap<>(own.headMap(time));
    own.headMap(time).clear();
    if (own.isEmpty()) {
      waiting.remove(asset);
    }
    return taken;
  }

  /** The assets with a failure that was not taken, in order. */
  public List<String> withFailuresLeft() {
    return waiting.keySet().stream()
        .filter(asset -> hasFailed(asset, Long.MIN_VALUE, Long.MAX_VALUE))
        .sorted()
        .toList();
  }

  /** {@link Long#MAX_VALUE} if it is in service. */
  public long retiredAt(String asset) {
    return retired.getOrDefault(asset, Long.MAX_VALUE);
  }

  /**
   * When the asset of this first reading was new: at its installation if that is known, and else
   * now.
   */
  public long startOf(Reading first) {
    return Math.min(first.time(), installed.getOrDefault(first.asset(), Long.MAX_VALUE));
  }

  /** The register's cohort goes before the reading's. */
  public String cohortOf(Reading reading) {
    return cohorts.getOrDefault(reading.asset(), reading.cohort());
  }

  /** Whether the asset was retired by the second time, or failed between the two. */
  public boolean hasLeft(String asset, long from, long until) {
    return retiredAt(asset) <= until || hasFailed(asset, from, until);
  }

  /** Whether a failure between these times is still to be taken. */
  public boolean hasFailed(String asset, long from, long until) {
    NavigableMap<Long, Boolean> own = waiting.get(asset);
    return own != null && own.subMap(from, true, until, true).containsValue(true);
  }

  public void pack(Packer out) {
    List.of(retired, installed, failedAt)
        .forEach(times -> out.putNamed(times, (time, to) -> to.putLong(time)));
    out.putNamed(cohorts, (cohort, to) -> to.putString(cohort))
        .putNamed(
            waiting,
            (own, to) ->
                to.putAll(
                    own.entrySet(),
                    (event, into) -> into.putLong(event.getKey()).putBoolean(event.getValue())));
  }

  public void restore(Unpacker in) {
    List.of(retired, installed, failedAt)
        .forEach(times -> times.putAll(in.getNamed(Unpacker::getLong)));
    cohorts.putAll(in.getNamed(Unpacker::getString));
    waiting.putAll(
        in.getNamed(
            from -> {
              NavigableMap<Long, Boolean> own = new TreeMap<>();
              for (int left = from.getInt(); left > 0; left--) {
                own.put(from.getLong(), from.getBoolean());
              }
              return own;
            }));
  }
}
