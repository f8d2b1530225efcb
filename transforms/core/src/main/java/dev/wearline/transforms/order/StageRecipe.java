package dev.wearline.transforms.order;

import dev.wearline.transforms.buckets.Buckets;
import java.io.Serializable;
import java.util.Optional;
import org.apache.beam.sdk.annotations.Internal;

/** Tells a worker how to make a stage. It is all that the pipeline's graph holds of the stage. */
@Internal
public interface StageRecipe extends Serializable {
  Stage<?, ?> stage();

  /** The saved bytes with which a lane's named state starts, if it does not start empty. */
  default Optional<byte[]> initialState(int lane, String state) {
    return Optional.empty();
  }

  /** Where the lanes keep their state when it is large. */
  default Buckets buckets() {
    return Buckets.NONE;
  }

  /** A lane's place among the {@link #buckets}. */
  default String slot(int lane) {
    return "";
  }
}
