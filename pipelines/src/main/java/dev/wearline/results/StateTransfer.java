package dev.wearline.results;

import dev.wearline.transforms.storage.Location;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/**
 * Takes the state out of the checkpoints of an engine that resumes its old graph, so that a job
 * with other steps can start from it. To register the class, name it in this interface's file under
 * {@code META-INF/services}.
 */
public interface StateTransfer {
  /**
   * Writes a new initial state.
   *
   * @param engine the folder of the engine's checkpoints
   * @param earlier the initial state that the job in them started with
   * @param ids those of that job's analyses
   */
  void copy(Location engine, Optional<Location> earlier, List<String> ids, Location target)
      throws IOException;
}
