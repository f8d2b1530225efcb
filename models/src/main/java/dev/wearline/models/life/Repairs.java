package dev.wearline.models.life;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The stretches of age over which each repairable asset was watched, and the failures that ended
 * them.
 */
public final class Repairs {
  private static final Comparator<Key> ORDER =
      Comparator.comparing(Key::asset).thenComparingLong(Key::since).thenComparingLong(Key::number);

  private final Map<Key, Stretch> stretches = new HashMap<>();

  /**
   * Names one stretch. An asset's stretches are in the order of their times, and then of their
   * numbers.
   */
  public record Key(String asset, long since, long number) {}

  /** An asset ran from one age to another, and had so many failures there. */
  public record Stretch(double entry, double age, double failures) {
    /** Takes the place of a stretch that was none after all. */
    public static final Stretch NONE = new Stretch(0, 0, 0);
  }

  /**
   * Laplace's test of whether failures come at a constant rate.
   *
   * @param laplace standard normal at a constant rate, and above 0 if failures come ever faster
   * @param chance its two-sided p-value
   * @param meanTimeBetween the age watched for each failure
   * @param logLikelihood that of the constant rate
   */
  public record TrendTest(
      long assets,
      double failures,
      double laplace,
      double chance,
      double meanTimeBetween,
      double logLikelihood) {}

  /** Replaces any stretch of that name. */
  public void put(Key key, Stretch stretch) {
    stretches.put(key, stretch);
  }

  public void merge(Repairs later) {
    stretches.putAll(later.stretches);
  }

  /**
   * Each unbroken watch of an asset is compared with failures that are spread evenly over it. A
   * failure that ends a watch had to come there, and so is left out of that.
   */
  public TrendTest trendTest() {
    double failures = 0;
    double watched = 0;
    double excess = 0;
    double variance = 0;
    List<List<Stretch>> watches = new ArrayList<>();
    List<List<Stretch>> assets = byAsset();
    for (List<Stretch> own : assets) {
      for (int i = 0; i < own.size(); i++) {
        if (i == 0 || own.get(i).entry != own.get(i - 1).age) {
          watches.add(new ArrayList<>());
        }
        watches.get(watches.size() - 1).add(own.get(i));
      }
    }
    for (List<Stretch> watch : watches) {
      double from = watch.get(0).entry;
      double until = watch.get(watch.size() - 1).age;
      watched += until - from;
      for (Stretch stretch : watch) {
        failures += stretch.failures;
        double free = stretch.age < until ? stretch.failures : 0;
        excess += free * (stretch.age - (from + until) / 2);
        variance += free * (until - from) * (until - from) / 12;
      }
    }
    double laplace = excess / Math.sqrt(variance);
    return new TrendTest(
        assets.size(),
        failures,
        laplace,
        Normal.bothTails(laplace),
        watched / failures,
        failures * (Math.log(failures / watched) - 1));
  }

  /** Each asset's stretches in their order, without those that end at age 0. */
  List<List<Stretch>> byAsset() {
    Map<String, List<Stretch>> assets = new LinkedHashMap<>();
    sorted().stream()
        .filter(each -> each.getValue().age > 0)
        .forEach(
            each ->
                assets
                    .computeIfAbsent(each.getKey().asset, unused -> new ArrayList<>())
                    .add(each.getValue()));
    return List.copyOf(assets.values());
  }

  private List<Map.Entry<Key, Stretch>> sorted() {
    return stretches.entrySet().stream().sorted(Map.Entry.comparingByKey(ORDER)).toList();
  }

  public void pack(Packer out) {
    out.putAll(
        sorted(),
        (each, to) ->
            to.putString(each.getKey().asset)
                .putLong(each.getKey().since)
                .putLong(each.getKey().number)
                .putDouble(each.getValue().entry)
                .putDouble(each.getValue().age)
                .putDouble(each.getValue().failures));
  }

  public void restore(Unpacker in) {
    for (int left = in.getInt(); left > 0; left--) {
      put(
          new Key(in.getString(), in.getLong(), in.getLong()),
          new Stretch(in.getDouble(), in.getDouble(), in.getDouble()));
    }
  }
}
