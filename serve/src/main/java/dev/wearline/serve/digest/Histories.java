package dev.wearline.serve.digest;

import static java.util.Objects.requireNonNull;

import dev.wearline.terminal.Terminal;
import dev.wearline.transforms.table.Row;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The thinned histories of the assets that matter most, one for each measure. */
final class Histories {
  private final Limits limits;
  private final ToDoubleFunction<String> rank;
  private final Supplier<Thinned> empty;
  private final Map<String, Map<String, Thinned>> byAsset = new LinkedHashMap<>();
  private int count;
  private @Nullable String leastImportant;
  private boolean lostAssets;

  /** The stretches are shared among the histories, and each gets at least the fewest. */
  record Limits(int histories, int stretches, int fewestStretches) {}

  /** A lower rank matters more. */
  Histories(Limits limits, ToDoubleFunction<String> rank, Supplier<Thinned> empty) {
    this.limits = limits;
    this.rank = rank;
    this.empty = empty;
  }

  void ranksChanged() {
    leastImportant = null;
  }

  boolean wants(String asset) {
    if (count < limits.histories || byAsset.containsKey(asset)) {
      return true;
    }
    lostAssets = true;
    return rank.applyAsDouble(asset) < rank.applyAsDouble(leastImportant());
  }

  void add(String asset, String measure, Row row) {
    if (count >= limits.histories && !byAsset.containsKey(asset)) {
      count -= requireNonNull(byAsset.remove(leastImportant())).size();
    }
    Map<String, Thinned> own = byAsset.computeIfAbsent(asset, name -> new LinkedHashMap<>());
    if (!own.containsKey(measure)) {
      own.put(measure, empty.get());
      count++;
      leastImportant = null;
      all().forEach(history -> history.narrowTo(share()));
    }
    requireNonNull(own.get(measure)).add(row, share());
  }

  List<Map<String, Object>> toJson(String subject, List<String> columns, List<String> notes) {
    if (lostAssets) {
      notes.add(
          subject
              + " are shown for "
              + Terminal.count(byAsset.size(), "asset")
              + " only: first those on the watchlist, then those with the newest alerts.");
    }
    if (all().anyMatch(Thinned::isThinned)) {
      notes.add(subject + " that are long are thinned; each stretch keeps its extremes.");
    }
    List<Map<String, Object>> json = new ArrayList<>();
    byAsset.keySet().stream()
        .sorted(Comparator.comparingDouble(rank))
        .forEach(
            asset ->
                byAsset
                    .getOrDefault(asset, Map.of())
                    .forEach(
                        (measure, history) -> {
                          List<Row> rows = history.rows();
                          Map<String, Object> one =
                              new LinkedHashMap<>(
                                  Map.of(
                                      "asset",
                                      asset,
                                      "measure",
                                      measure,
                                      "last",
                                      Values.object(rows.get(rows.size() - 1))));
                          one.putAll(
                              Values.points(
                                  rows,
                                  columns.stream()
                                      .filter(
                                          column ->
                                              rows.get(0).table().columnNames().contains(column)
                                                  && rows.stream()
                                                      .anyMatch(row -> row.get(column) != null))
                                      .toList()));
                          json.add(one);
                        }));
    return json;
  }

  private int share() {
    return Math.max(limits.fewestStretches, limits.stretches / count);
  }

  private Stream<Thinned> all() {
    return byAsset.values().stream().flatMap(own -> own.values().stream());
  }

  private String leastImportant() {
    if (leastImportant == null) {
      leastImportant = Collections.max(byAsset.keySet(), Comparator.comparingDouble(rank));
    }
    return leastImportant;
  }
}
