package dev.wearline.runners.flink;

import dev.wearline.transforms.storage.Location;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Finds the checkpoint to resume from. Flink keeps each start's checkpoints in a folder of its own.
 */
final class FlinkCheckpoints {
  static final String METADATA = "_metadata";

  private FlinkCheckpoints() {}

  /** Returns the latest checkpoint, and removes what earlier starts left. */
  static Optional<Location> keepLatest(Location folder) throws IOException {
    Optional<Location> latest = latest(folder);
    if (latest.isPresent()) {
      for (Location start : folder.list()) {
        if (!start.equals(latest.get().parent()) && !start.equals(latest.get())) {
          start.delete();
        }
      }
    }
    return latest;
  }

  /**
   * The whole checkpoint with the highest number; numbers go on rising from one start to the next.
   */
  private static Optional<Location> latest(Location folder) throws IOException {
    List<Location> places = new ArrayList<>(folder.entries());
    for (Location start : List.copyOf(places)) {
      places.addAll(start.entries());
    }
    return places.stream()
        .filter(place -> place.name().matches("chk-\\d+") && place.child(METADATA).exists())
        .max(
            Comparator.comparingLong(
                place -> Long.parseLong(place.name().replaceFirst(".*-", ""))));
  }
}
