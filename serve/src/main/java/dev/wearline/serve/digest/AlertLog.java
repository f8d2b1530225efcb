package dev.wearline.serve.digest;

import static java.util.Objects.requireNonNull;

import dev.wearline.serve.alerts.Alert;
import dev.wearline.transforms.table.Plurals;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.view.Values;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The newest alerts, and which of their assets have failed. */
final class AlertLog {
  private static final int MOST = 1000;

  private final NavigableMap<byte[], Row> newest = new TreeMap<>(Arrays::compareUnsigned);
  private final Map<String, Row> latestOfAsset = new HashMap<>();

  /** For each asset with an alert, the ends of its failed lives by their starts. */
  private final Map<String, NavigableMap<Double, Double>> failedLives = new HashMap<>();

  private boolean lostRows;

  void add(Row alert) {
    newest.put(alert.sortKey(), alert);
    latestOfAsset.merge(Values.text(alert, "asset"), alert, BinaryOperator.maxBy(Values.by("ts")));
    if (newest.size() > MOST) {
      Row oldest = requireNonNull(newest.pollFirstEntry()).getValue();
      if (latestOfAsset.remove(Values.text(oldest, "asset"), oldest)) {
        failedLives.remove(Values.text(oldest, "asset"));
      }
      lostRows = true;
    }
  }

  void addFailedLife(String asset, double since, double until) {
    if (latestOfAsset.containsKey(asset)) {
      failedLives.computeIfAbsent(asset, unused -> new TreeMap<>()).put(since, until);
    }
  }

  /** The time of the asset's latest alert. */
  Optional<Double> latest(String asset) {
    return Optional.ofNullable(latestOfAsset.get(asset)).map(alert -> Values.number(alert, "ts"));
  }

  Stream<Alert> newestFirst() {
    return newest.descendingMap().values().stream().map(row -> Alert.of(row, isOfAFailedLife(row)));
  }

  List<Map<String, Object>> toJson(Predicate<Alert> acknowledged, List<String> notes) {
    if (lostRows) {
      notes.add("Only the newest " + Plurals.count(MOST, "alert") + " are shown.");
    }
    return newestFirst()
        .map(
            alert ->
                Map.<String, Object>of(
                    "id",
                    alert.id(),
                    "ts",
                    alert.ts(),
                    "asset",
                    alert.asset(),
                    "kind",
                    alert.kind(),
                    "score",
                    alert.score(),
                    "message",
                    alert.message(),
                    "position",
                    alert.position(),
                    "failed",
                    alert.failed(),
                    "acknowledged",
                    acknowledged.test(alert)))
        .toList();
  }

  private boolean isOfAFailedLife(Row alert) {
    double time = Values.number(alert, "ts");
    Map.Entry<Double, Double> life =
        failedLives
            .getOrDefault(Values.text(alert, "asset"), Collections.emptyNavigableMap())
            .floorEntry(time);
    return life != null && time <= life.getValue();
  }
}
