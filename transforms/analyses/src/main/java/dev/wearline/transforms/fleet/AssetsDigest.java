package dev.wearline.transforms.fleet;

import dev.wearline.transforms.table.Plurals;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.view.TableDigest;
import dev.wearline.transforms.view.Values;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The ranked list for the page. The first assets have their whole rows and their events. Of the
 * others it holds what a search and the filters need, so that a large fleet's page stays small.
 */
final class AssetsDigest implements TableDigest {
  private static final int MOST_IN_FULL = 2000;
  private static final int MOST_EVENTS = 10_000;

  private final Map<String, Row> assets = new HashMap<>();
  private final Map<String, Set<Row>> events = new HashMap<>();
  private @Nullable Map<String, Object> json;

  @Override
  public Set<String> tables() {
    return Set.of(FleetTables.ASSETS.name(), FleetTables.TIMELINE.name());
  }

  @Override
  public boolean isPerAsset() {
    return true;
  }

  @Override
  public void add(Row row) {
    String asset = Values.text(row, "asset");
    if (row.table().equals(FleetTables.ASSETS)) {
      assets.put(asset, row);
    } else {
      events.computeIfAbsent(asset, unused -> new LinkedHashSet<>()).add(row);
    }
    json = null;
  }

  @Override
  public Map<String, Object> toJson(List<String> notes) {
    if (assets.size() > MOST_IN_FULL) {
      notes.add("Reasons are shown for the first " + Plurals.count(MOST_IN_FULL, "asset") + ".");
    }
    json = json == null ? Map.of("ranking", ranking()) : json;
    return json;
  }

  private Map<String, Object> ranking() {
    List<Row> ranked =
        assets.values().stream()
            .map(row -> Map.entry(Values.number(row, "rank"), row))
            .sorted(Map.Entry.comparingByKey())
            .map(Map.Entry::getValue)
            .toList();
    List<Row> first = ranked.subList(0, Math.min(MOST_IN_FULL, ranked.size()));
    Map<List<String>, Integer> kinds = new LinkedHashMap<>();
    List<String> names = new ArrayList<>();
    List<Integer> kindOf = new ArrayList<>();
    for (Row row : ranked) {
      List<String> kind =
          List.of(Values.text(row, "state"), Values.text(row, "cohort"), Values.text(row, "group"));
      kinds.putIfAbsent(kind, kinds.size());
      names.add(Values.text(row, "asset"));
      kindOf.add(kinds.getOrDefault(kind, 0));
    }
    List<Row> shownEvents =
        first.stream()
            .flatMap(row -> events.getOrDefault(Values.text(row, "asset"), Set.of()).stream())
            .limit(MOST_EVENTS)
            .toList();
    return Map.of(
        "first", Values.objects(first),
        "events", Values.objects(shownEvents),
        "names", names,
        "kinds", List.copyOf(kinds.keySet()),
        "kindOf", kindOf);
  }
}
