package dev.wearline.models.learning;

import java.util.List;
import java.util.function.Consumer;

/** Lives that are all at hand, as a history that can be gone through. */
final class LivesInMemory implements FleetHistory {
  private final List<SensorLife> all;
  private final List<Life> lives;

  LivesInMemory(List<SensorLife> all) {
    this.all = all;
    lives =
        all.stream()
            .map(
                life ->
                    new Life(
                        life.asset(),
                        life.failed(),
                        life.ages().size(),
                        life.ages().get(0),
                        life.lastAge(),
                        life.lastAge()))
            .toList();
  }

  @Override
  public List<Life> lives() {
    return lives;
  }

  @Override
  public List<String> cohorts() {
    return List.of();
  }

  @Override
  public boolean hasClock() {
    return false;
  }

  @Override
  public void replay(String purpose, Consumer<Observation> rows) {
    for (int number = 0; number < all.size(); number++) {
      SensorLife life = all.get(number);
      for (int i = 0; i < life.ages().size(); i++) {
        rows.accept(
            new Observation(
                number,
                life.ages().get(i),
                life.ages().get(i),
                "",
                life.readings().get(i),
                true,
                1));
      }
    }
  }
}
