package dev.wearline.run;

import dev.wearline.engine.Engine;
import dev.wearline.transforms.storage.Location;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/** The engine that the user chose, and how large it is to be. */
public interface EngineChoice {
  Engine engine();

  int lanes();

  boolean lanesAreTyped();

  /** The number of readers, if the user typed one. */
  OptionalInt typedReaders();

  int usualReaders();

  /** See {@link Engine#fixedByCheckpoints}. */
  Map<String, String> fixedByCheckpoints();

  /** See {@link Engine.Run}. */
  EngineRun start(
      String jobName, boolean live, Optional<Location> checkpoints, boolean hasOtherSteps)
      throws IOException;
}
