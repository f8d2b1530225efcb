package dev.wearline.models.life;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.models.statistics.Interval;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Lives, reduced to what their likelihood needs: how many entered, failed and were censored at each
 * distinct age. Tables merge in any order. A table may also hold a change to another one, in which
 * case counts can be negative.
 */
public final class LifeTable {
  private final AgeCounts byAge = new AgeCounts();

  private final Map<Interval, Double> intervals = new HashMap<>();

  /**
   * Adds lives that were watched from {@code entry} to {@code age}. A negative count takes back
   * lives that were added before.
   */
  public LifeTable add(double entry, double age, boolean failed, long count) {
    return addWeighted(entry, age, failed, (double) count);
  }

  /** As {@link #add}, where a life may count as any fraction of one. */
  public LifeTable addWeighted(double entry, double age, boolean failed, double count) {
    if (!(entry >= 0 && age >= entry && Double.isFinite(age))) {
      throw new IllegalArgumentException(
          "a life needs 0 <= entry <= age, not entry " + entry + " and age " + age);
    }
    byAge.add(entry, count, 0, 0, 0);
    byAge.add(age, 0, failed ? count : 0, failed ? 0 : count, failed && age == entry ? count : 0);
    return this;
  }

  /**
   * Adds lives that were running at {@code lastGood} and found failed at {@code age}. With a last
   * good age of 0 they are left-censored.
   */
  public LifeTable addInterval(double entry, double lastGood, double age, long count) {
    return addWeightedInterval(entry, lastGood, age, (double) count);
  }

  /** As {@link #addInterval}, where a life may count as any fraction of one. */
  public LifeTable addWeightedInterval(double entry, double lastGood, double age, double count) {
    if (!(lastGood <= age && Double.isFinite(age))) {
      throw new IllegalArgumentException(
          "a life needs lastGood <= age, not " + lastGood + " and " + age);
    }
    addWeighted(entry, lastGood, lastGood == age, count);
    if (lastGood < age) {
      addToInterval(new Interval(lastGood + 0.0, age), count);
    }
    return this;
  }

  /** Moves the end of one censored life to a later age, where it may have failed. */
  public void extend(double entry, double fromAge, double toAge, boolean failed) {
    byAge.add(fromAge, 0, 0, -1, 0);
    byAge.add(toAge, 0, failed ? 1 : 0, failed ? 0 : 1, failed && toAge == entry ? 1 : 0);
  }

  public void merge(LifeTable other) {
    byAge.reserve(other.byAge.size());
    other.byAge.forEach(byAge::add);
    other.intervals.forEach(this::addToInterval);
  }

  /** The number of failures, those at age 0 included. Like the other totals, it is rounded. */
  public long failures() {
    return Math.round(
        sum((age, entered, failed, censored) -> failed)
            + intervals.values().stream().mapToDouble(Double::doubleValue).sum());
  }

  public long lives() {
    return Math.round(sum((age, entered, failed, censored) -> entered));
  }

  /** The lives that failed or were censored at age 0, which no fit uses. */
  public long livesOfZeroAge() {
    return Math.round(
        sum((age, entered, failed, censored) -> age == 0 ? failed + censored : 0)
            - intervals().stream()
                .filter(lives -> lives.low() == 0)
                .mapToDouble(SortedLives.Between::count)
                .sum());
  }

  /** Equal tables give equal bytes. Only whole counts can be packed. */
  public void pack(Packer out) {
    pack(out, byAge::forEachRising);
  }

  /** Takes less time than {@link #pack}, and unpacks to the same table. */
  public void packUnsorted(Packer out) {
    pack(out, byAge::forEach);
  }

  private void pack(Packer out, Consumer<AgeCounts.Visitor> ages) {
    out.putLong(byAge.size());
    ages.accept(
        (age, entered, failed, censored, failedOnEntry) ->
            out.putDouble(age)
                .putLong(whole(entered))
                .putLong(whole(failed))
                .putLong(whole(censored))
                .putLong(whole(failedOnEntry)));
    out.putAll(
        intervals(),
        (lives, to) ->
            to.putDouble(lives.low()).putDouble(lives.high()).putLong(whole(lives.count())));
  }

  private static long whole(double count) {
    if (count != Math.rint(count)) {
      throw new IllegalStateException("a table with the count " + count + " cannot be packed");
    }
    return (long) count;
  }

  public static LifeTable unpack(Unpacker in) {
    LifeTable table = new LifeTable();
    int ages = in.getInt();
    table.byAge.reserve(ages);
    for (int left = ages; left > 0; left--) {
      table.byAge.add(
          in.getDouble(),
          (double) in.getLong(),
          (double) in.getLong(),
          (double) in.getLong(),
          (double) in.getLong());
    }
    for (int left = in.getInt(); left > 0; left--) {
      table.addToInterval(new Interval(in.getDouble(), in.getDouble()), (double) in.getLong());
    }
    return table;
  }

  /** The failures within intervals, which are also counted as censored at the lower end. */
  List<SortedLives.Between> intervals() {
    return intervals.entrySet().stream()
        .map(
            lives ->
                new SortedLives.Between(
                    lives.getKey().low(), lives.getKey().high(), lives.getValue()))
        .sorted(
            Comparator.comparingDouble(SortedLives.Between::low)
                .thenComparingDouble(SortedLives.Between::high))
        .toList();
  }

  private void addToInterval(Interval ages, double count) {
    intervals.merge(ages, count, Double::sum);
    intervals.remove(ages, 0.0);
  }

  /** The same lives, each censored where it failed, or in the middle of its interval. */
  LifeTable withoutFailures() {
    LifeTable table = new LifeTable();
    table.byAge.reserve(byAge.size());
    byAge.forEach(
        (age, entered, failed, censored, failedOnEntry) ->
            table.byAge.add(age, entered, 0, failed + censored, 0));
    for (SortedLives.Between lives : intervals()) {
      table.addWeighted(lives.low(), (lives.low() + lives.high()) / 2, false, lives.count());
    }
    return table;
  }

  void forEachRising(AgeCounts.Visitor visitor) {
    byAge.forEachRising(visitor);
  }

  private interface Term {
    double of(double age, double entered, double failed, double censored);
  }

  private double sum(Term term) {
    double[] sum = {0};
    byAge.forEach(
        (age, entered, failed, censored, failedOnEntry) ->
            sum[0] += term.of(age, entered, failed, censored));
    return sum[0];
  }

  /**
   * The failures that a model expects over all the ages watched: its cumulative hazard, summed from
   * each life's entry to its end. With a scale and a shape of 1 that is the total age watched.
   */
  public double exposure(LifeDistribution model) {
    double[] sum = {0};
    byAge.forEach(
        (age, entered, failed, censored, failedOnEntry) -> {
          double leaving = failed + censored - entered;
          sum[0] += leaving == 0 ? 0 : leaving * model.cumulativeHazard(age);
        });
    return sum[0];
  }

  /** As {@link #exposure(LifeDistribution)}. */
  public double exposure(Weibull model) {
    return exposure((LifeDistribution) model);
  }

  /** Whether some failures are known only to lie in intervals. */
  public boolean hasIntervals() {
    return !intervals.isEmpty();
  }
}
