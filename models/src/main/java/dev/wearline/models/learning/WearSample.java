package dev.wearline.models.learning;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * A weighted sample of a fleet's readings, each with its wear features and what was left of its
 * life.
 */
final class WearSample {
  static final int MOST_ROWS = 160_000;

  private static final int MOST_VALUES = 16_000_000;
  private static final int ROWS_OF_A_STRETCH = 250;

  final List<Case> cases = new ArrayList<>();
  final double[] weights;
  long inputRows;
  double oldestAge;

  private final FleetHistory fleet;
  private final double cap;
  private final WeightedSample<Case> failing;
  private final WeightedSample<Case> others;
  private WearHistory history;
  private Ending ending = new Ending();
  private int life = -1;

  /** The features at the last reading of a life. */
  static final class Ending {
    double[] features = {};
  }

  /**
   * One reading.
   *
   * @param share how much of the cap was left; if it is censored, at least that much
   */
  @SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
  record Case(
      double[] features,
      double share,
      boolean isCensored,
      int life,
      Ending ending,
      int inputRows) {}

  WearSample(
      FleetHistory fleet, Supplier<WearHistory> histories, double cap, int mostRows, long seed) {
    this.fleet = fleet;
    this.cap = cap;
    failing = new WeightedSample<>(mostRows / 2, seed);
    others = new WeightedSample<>(mostRows / 2, seed + 1);
    history = histories.get();
    fleet.replay(
        "Sampling",
        row -> {
          if (row.life() != life) {
            ending.features = history.features();
            ending = new Ending();
            history = histories.get();
            life = row.life();
          }
          take(row);
        });
    ending.features = history.features();
    List<Map.Entry<Case, Double>> kept = new ArrayList<>();
    others.forEach((each, weight) -> kept.add(Map.entry(each, weight)));
    failing.forEach((each, weight) -> kept.add(Map.entry(each, weight)));
    kept.sort(Comparator.comparingInt(each -> each.getKey().life));
    kept.forEach(each -> cases.add(each.getKey()));
    weights = kept.stream().mapToDouble(Map.Entry::getValue).toArray();
    inputRows = cases.stream().mapToLong(Case::inputRows).sum();
  }

  /**
   * Stretches of readings to learn the wear indexes from: whole lives if all fit, and else a sample
   * in which failed lives have half the room.
   */
  static List<List<double[]>> stretches(
      FleetHistory fleet,
      int inputs,
      int mostRows,
      long seed,
      Consumer<FleetHistory.Observation> also) {
    double most = Math.min(2 * mostRows, MOST_VALUES / inputs);
    Map<Boolean, Long> rows =
        fleet.lives().stream()
            .collect(
                Collectors.partitioningBy(
                    FleetHistory.Life::failed, Collectors.summingLong(FleetHistory.Life::rows)));
    boolean allFit = rows.values().stream().mapToLong(Long::longValue).sum() <= most;
    SplittableRandom random = new SplittableRandom(seed);
    List<List<double[]>> stretches = new ArrayList<>();
    fleet.replay(
        "Finding wear",
        new Consumer<>() {
          private int life = -1;
          private int length;
          private boolean isKept;

          @Override
          public void accept(FleetHistory.Observation row) {
            also.accept(row);
            if (row.life() != life || (!allFit && length == ROWS_OF_A_STRETCH)) {
              life = row.life();
              length = 0;
              isKept =
                  allFit
                      || stretches.isEmpty()
                      || random.nextDouble()
                              * rows.getOrDefault(fleet.lives().get(life).failed(), 0L)
                                  .doubleValue()
                          < most / 2;
              if (isKept) {
                stretches.add(new ArrayList<>());
              }
            }
            length++;
            if (isKept) {
              stretches.get(stretches.size() - 1).add(row.values());
            }
          }
        });
    return stretches;
  }

  boolean isCensored() {
    return cases.stream().anyMatch(Case::isCensored);
  }

  private void take(FleetHistory.Observation row) {
    history.add(row.age(), row.values());
    FleetHistory.Life own = fleet.lives().get(life);
    double share = Math.min(1, (own.endAge() - history.age()) / cap);
    // An age beyond the life's last was a fault of its counter.
    if (row.isWatched() && share >= 0) {
      oldestAge = Math.max(oldestAge, history.age());
      (own.failed() && share < 1 ? failing : others)
          .offer(
              1,
              () ->
                  new Case(
                      history.features(),
                      share,
                      !own.failed() && share < 1,
                      life,
                      ending,
                      row.inputRows()));
    }
  }
}
