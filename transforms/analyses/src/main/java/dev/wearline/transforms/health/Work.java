package dev.wearline.transforms.health;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.log.LogEntry;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * The events that the readings of a lane's assets have not passed yet, and the assets' retirements.
 */
final class Work {
  /** For each time, whether the asset failed then, or only had a part replaced. */
  private final Map<String, NavigableMap<Long, Boolean>> waiting = new HashMap<>();

  private final Map<String, Long> retired = new HashMap<>();

  void add(LogEntry entry) {
    if (entry instanceof LogEntry.Registration row && row.retired() != LogEntry.NO_TIME) {
      retired.merge(row.asset(), row.retired(), Math::min);
    } else if (entry instanceof LogEntry.Event event) {
      if (event.kind() == LogEntry.Kind.RETIREMENT && event.component().isEmpty()) {
        retired.merge(event.asset(), event.time(), Math::min);
      } else {
        waiting
            .computeIfAbsent(event.asset(), unused -> new TreeMap<>())
            .merge(event.time(), event.kind() == LogEntry.Kind.FAILURE, Boolean::logicalOr);
      }
    }
  }

  /**
   * Takes the asset's events before this time, and returns the time of the last; {@link
   * LogEntry#NO_TIME} if there is none.
   */
  long takeBefore(String asset, long time) {
    NavigableMap<Long, Boolean> own = waiting.get(asset);
    Long last = own == null ? null : own.lowerKey(time);
    if (own == null || last == null) {
      return LogEntry.NO_TIME;
    }
    own.headMap(time).clear();
    if (own.isEmpty()) {
      waiting.remove(asset);
    }
    return last;
  }

  /** Whether the asset was retired by the second time, or failed between the two. */
  boolean hasLeft(String asset, long from, long until) {
    return retired.getOrDefault(asset, Long.MAX_VALUE) <= until
        || waiting
            .getOrDefault(asset, Collections.emptyNavigableMap())
            .subMap(from, true, until, true)
            .containsValue(true);
  }

  void pack(Packer out) {
    out.putNamed(retired, (time, to) -> to.putLong(time))
        .putNamed(
            waiting,
            (own, to) ->
                to.putAll(
                    own.entrySet(),
                    (event, into) -> into.putLong(event.getKey()).putBoolean(event.getValue())));
  }

  void restore(Unpacker in) {
    retired.putAll(in.getNamed(Unpacker::getLong));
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
