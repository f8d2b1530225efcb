package dev.wearline.migration;

import dev.wearline.graph.InitialState;
import dev.wearline.results.StateTransfer;
import dev.wearline.transforms.storage.Location;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** Carries a Spark job's state over to a job with other analyses or servers. */
public final class SparkStateTransfer implements StateTransfer {
  @Override
  public void copy(Location engine, Optional<Location> earlier, List<String> ids, Location target)
      throws IOException {
    InitialState state = new InitialState(target);
    SparkCheckpoint.copy(engine.child("spark/spark-checkpoint"), state, ids);
    if (earlier.isPresent()) {
      state.inherit(new InitialState(earlier.get()));
    }
  }
}
