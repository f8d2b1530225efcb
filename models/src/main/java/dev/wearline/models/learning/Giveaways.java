package dev.wearline.models.learning;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/** Finds inputs that tell the end of a life so well that they were probably written after it. */
final class Giveaways {
  private static final int FEWEST_LIVES = 5;
  private static final double NEARLY_ALL = 0.998;

  private final FleetHistory fleet;
  private final List<String> names;
  private final List<Evidence> inputs;
  private final Horizon reach;
  private int life = -1;
  private int failedLives;
  private int runningLives;

  private static final class Evidence {
    final SimpleRegression ageLeft = new SimpleRegression();
    final SimpleRegression hoursLeft = new SimpleRegression();
    final SimpleRegression ageAtFailure = new SimpleRegression();
    final SimpleRegression shareOfLife = new SimpleRegression();
    final SimpleRegression failure = new SimpleRegression();

    /** The failed lives in which it changed only once, by how long before the end that was. */
    final Map<Long, Integer> switches = new HashMap<>();

    double last;
    int changes;
    long changedBeforeEnd;
  }

  /** A countdown may be capped, so it is sought only this close to a failure. */
  Giveaways(FleetHistory fleet, List<String> names, Horizon reach) {
    this.fleet = fleet;
    this.names = names;
    this.reach = reach;
    inputs = Stream.generate(Evidence::new).limit(names.size()).toList();
  }

  void add(FleetHistory.Observation row) {
    boolean starts = row.life() != life;
    if (starts) {
      endLife();
      life = row.life();
    }
    FleetHistory.Life own = fleet.lives().get(life);
    double ageLeft = own.endAge() - row.age();
    double left = fleet.hasClock() ? own.endHour() - row.hour() : ageLeft;
    for (int i = 0; i < inputs.size() && (own.failed() || starts); i++) {
      Evidence input = inputs.get(i);
      double value = Vectors.squarable(row.values()[i]);
      boolean changes = !starts && Double.compare(value, input.last) != 0;
      input.last = value;
      input.changes = starts ? 0 : input.changes + (changes ? 1 : 0);
      input.changedBeforeEnd = changes ? Math.round(1000 * left) : input.changedBeforeEnd;
      if (starts && !Double.isNaN(value)) {
        input.failure.addData(value, own.failed() ? 1 : 0);
      }
      if (own.failed() && !Double.isNaN(value + ageLeft) && own.endAge() > 0) {
        input.ageAtFailure.addData(value, own.endAge());
        input.shareOfLife.addData(value, row.age() / own.endAge());
        if (reach.pick(left, ageLeft) <= reach.length()) {
          input.ageLeft.addData(value, ageLeft);
          input.hoursLeft.addData(value, left);
        }
      }
    }
  }

  private void endLife() {
    if (life >= 0 && fleet.lives().get(life).failed()) {
      failedLives++;
      inputs.stream()
          .filter(input -> input.changes == 1 && input.changedBeforeEnd > 0)
          .forEach(input -> input.switches.merge(input.changedBeforeEnd, 1, Integer::sum));
    } else if (life >= 0) {
      runningLives++;
    }
  }

  /** To be called once, after the last row. */
  List<String> warnings() {
    endLife();
    return IntStream.range(0, failedLives < FEWEST_LIVES ? 0 : names.size())
        .boxed()
        .flatMap(
            i ->
                reason(inputs.get(i)).stream()
                    .map(
                        reason ->
                            "feature "
                                + names.get(i)
                                + " may give the answer away: "
                                + reason
                                + "; leave it out with --features if it is not known before a failure"))
        .toList();
  }

  private Optional<String> reason(Evidence input) {
    if (isExact(input.ageLeft) || isExact(input.hoursLeft) || isExact(input.shareOfLife)) {
      return Optional.of("it counts down to the failure");
    }
    if (isExact(input.ageAtFailure)) {
      return Optional.of("it tells the age at which the asset fails");
    }
    if (runningLives >= FEWEST_LIVES && isExact(input.failure)) {
      return Optional.of("from the first reading on, it tells which assets fail");
    }
    return input.switches.values().stream()
        .filter(lives -> lives >= Math.max(FEWEST_LIVES, 0.8 * failedLives))
        .findAny()
        .map(lives -> "it switches at the same time before each failure");
  }

  private static boolean isExact(SimpleRegression line) {
    return line.getRSquare() >= NEARLY_ALL;
  }
}
