package dev.wearline.transforms.kafka;

import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Plurals;
import dev.wearline.transforms.time.Durations;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Names each asset whose clock is far from the fleet's, once. The names and offsets reach the
 * driver as counts, and so are kept with the job's state.
 */
final class WrongClocks {
  private static final String AHEAD = "clock_ahead:";
  private static final String BEHIND = "clock_behind:";
  private static final String UNNAMED = "clocks_unnamed";
  private static final int MOST_NAMED = 100;

  private WrongClocks() {}

  /** The offsets are the microseconds by which each asset's clock is ahead. */
  static void note(SortedMap<String, Long> offsets, int reader, Counts counts) {
    long named =
        offsets.isEmpty()
            ? 0
            : counts.startingWith(AHEAD).size() + counts.startingWith(BEHIND).size();
    long unnamed = 0;
    for (Map.Entry<String, Long> each : offsets.entrySet()) {
      // Counts add up over the readers, and several of those may read one asset.
      String asset = reader + ":" + BadRow.shorten(each.getKey(), 200);
      if (counts.get(AHEAD + asset) > 0 || counts.get(BEHIND + asset) > 0) {
        continue;
      }
      if (named++ < MOST_NAMED) {
        counts.add((each.getValue() > 0 ? AHEAD : BEHIND) + asset, Math.abs(each.getValue()));
      } else {
        unnamed++;
      }
    }
    if (unnamed > counts.get(UNNAMED)) {
      counts.add(UNNAMED, unnamed - counts.get(UNNAMED));
    }
  }

  /** Adds a warning for each clock, under a key of its own. */
  static void warn(Counts counts, Map<String, String> warnings) {
    offsetsOf(AHEAD, counts)
        .forEach(
            (asset, offset) ->
                warnings.put(
                    AHEAD + asset,
                    "the clock of "
                        + asset
                        + " is about "
                        + Durations.about(offset)
                        + " ahead of the fleet's"));
    offsetsOf(BEHIND, counts)
        .forEach(
            (asset, offset) ->
                warnings.put(
                    BEHIND + asset,
                    "the clock of "
                        + asset
                        + " is about "
                        + Durations.about(offset)
                        + " behind the fleet's, or its readings take that long to arrive; stats and life reject its rows as late, or wait for it if it has a partition to itself"));
    if (counts.get(UNNAMED) > 0) {
      warnings.put(
          UNNAMED,
          "the clocks of at least "
              + Plurals.count(counts.get(UNNAMED), "more asset")
              + " are far from the fleet's too");
    }
  }

  private static Map<String, Long> offsetsOf(String kind, Counts counts) {
    Map<String, Long> byAsset = new TreeMap<>();
    counts
        .startingWith(kind)
        .forEach(
            (name, offset) -> byAsset.putIfAbsent(name.substring(name.indexOf(':') + 1), offset));
    return byAsset;
  }
}
