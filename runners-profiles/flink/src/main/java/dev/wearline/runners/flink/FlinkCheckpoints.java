package dev.wearline.runners.flink;

import dev.wearline.transforms.storage.Location;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Finds the checkpoint to resume from. Flink keeps each start's checkpoints in a folder of its own.
 */
final class FlinkCheckpoints {
  static final String METADATA = "_metadata";

  private FlinkCheckpoints() {}

  /** Returns the latest checkpoint, and removes what earlier starts left. */
  static Optional<Path> keepLatest(Path folder) throws IOException {
    Optional<Path> latest = latest(folder);
    if (latest.isPresent()) {
      for (Location start : Location.of(folder.toString()).list()) {
        if (!latest.get().startsWith(start.path())) {
          start.delete();
        }
      }
    }
    return latest;
  }

  /**
   * The whole checkpoint with the highest number; numbers go on rising from one start to the next.
   */
  private static Optional<Path> latest(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      return Optional.empty();
    }
    try (Stream<Path> found =
        Files.find(
            folder,
            2,
            (path, attributes) ->
                path.toString().matches(".*/chk-\\d+") && Files.exists(path.resolve(METADATA)))) {
      return found.max(
          Comparator.comparingLong(
              path -> Long.parseLong(path.toString().replaceFirst(".*-", ""))));
    }
  }
}
