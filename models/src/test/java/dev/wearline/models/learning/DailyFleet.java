package dev.wearline.models.learning;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;

/** A made-up fleet that is read once a day. Its inputs are an error count and a temperature. */
final class DailyFleet implements FleetHistory {
  static final List<String> INPUTS = List.of("errors", "heat");

  private final List<Life> lives = new ArrayList<>();
  final List<Observation> rows = new ArrayList<>();

  /** Gives an input's values on a day, from the days that are left until the failure. */
  interface Sensors {
    double[] read(int daysLeft, double errors);
  }

  /** Errors rise now and then, and far more often in the 20 days before a failure. */
  static DailyFleet wearing(long seed, int assets, int days, Sensors sensors) {
    Random random = new Random(seed);
    DailyFleet fleet = new DailyFleet();
    for (int asset = 0; asset < assets; asset++) {
      int failure = 1 + (int) (-1500 * Math.log(random.nextDouble()));
      List<double[]> values = new ArrayList<>();
      double errors = 0;
      for (int day = 0; day <= Math.min(days, failure); day++) {
        errors += random.nextDouble() < (failure - day <= 20 ? 0.3 : 0.01) ? 1 : 0;
        values.add(sensors.read(failure - day, errors));
      }
      fleet.add(0, random.nextInt(1000), values, failure <= days, "c" + asset % 2);
    }
    return fleet;
  }

  static DailyFleet wearing(long seed, int assets, int days) {
    Random noise = new Random(seed + 100);
    return wearing(
        seed, assets, days, (left, errors) -> new double[] {errors, noise.nextGaussian()});
  }

  void add(int firstDay, int firstAge, List<double[]> values, boolean failed, String cohort) {
    for (int day = 0; day < values.size(); day++) {
      rows.add(
          new Observation(
              lives.size(),
              24.0 * (firstDay + day),
              firstAge + day,
              cohort,
              values.get(day),
              true,
              1));
    }
    int last = values.size() - 1;
    lives.add(
        new Life(
            "a" + lives.size(),
            failed,
            values.size(),
            firstAge,
            firstAge + last,
            24.0 * (firstDay + last)));
  }

  @Override
  public List<Life> lives() {
    return lives;
  }

  @Override
  public List<String> cohorts() {
    return rows.stream().map(Observation::cohort).distinct().sorted().toList();
  }

  @Override
  public boolean hasClock() {
    return true;
  }

  @Override
  public void replay(String purpose, Consumer<Observation> receiver) {
    rows.forEach(receiver);
  }
}
