package dev.wearline.transforms.stream;

import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;

/** Reads a live input, a moment at a time. */
@Internal
public interface Poller extends Closeable {
  /** The poll has no elements if nothing has changed. After the end, it holds a heartbeat. */
  Poll next() throws IOException;

  boolean hasEnded();

  /** A number that changes whenever any of the input's readers has found something to read. */
  default long activity() {
    return 0;
  }

  /** All that is needed to go on after the latest poll, with a version. */
  byte[] save();

  /** Tells a worker how to make a poller. It is all that the pipeline's graph holds of a source. */
  interface Recipe extends Serializable {
    /**
     * Goes on from what {@link Poller#save} gave, or starts anew if that is null.
     *
     * @param reader which of the {@link #readers} this is, from 0
     */
    Poller open(int reader, byte @Nullable [] saved);

    /** The number of pollers that share the input. */
    default int readers() {
      return 1;
    }

    /** Whether the runner is told that a poller has ended. */
    default boolean announcesTheEnd() {
      return true;
    }
  }
}
