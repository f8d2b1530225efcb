package dev.wearline.models.learning;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Deals groups of rows into folds, so that each fold gets its share of the groups that failed. */
final class Folds {
  static final int USUAL = 5;

  private Folds() {}

  /** The fold of each row, such that an asset's rows share one. */
  static <T> int[] byAsset(
      List<T> rows, Function<T, String> asset, Predicate<T> failed, long seed) {
    Map<String, Boolean> failedByAsset = new TreeMap<>();
    rows.forEach(
        row -> failedByAsset.merge(asset.apply(row), failed.test(row), Boolean::logicalOr));
    List<String> assets = List.copyOf(failedByAsset.keySet());
    int[] folds = deal(List.copyOf(failedByAsset.values()), seed);
    return rows.stream()
        .mapToInt(row -> folds[Collections.binarySearch(assets, asset.apply(row))])
        .toArray();
  }

  /** The fold of each group, from 0 to below {@link #USUAL}. */
  static int[] deal(List<Boolean> failed, long seed) {
    List<Integer> order = new ArrayList<>(IntStream.range(0, failed.size()).boxed().toList());
    Collections.shuffle(order, new Random(seed));
    order.sort(Comparator.comparing(failed::get));
    int[] folds = new int[order.size()];
    for (int i = 0; i < folds.length; i++) {
      folds[order.get(i)] = i % USUAL;
    }
    return folds;
  }
}
