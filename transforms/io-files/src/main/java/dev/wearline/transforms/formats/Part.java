package dev.wearline.transforms.formats;

import java.io.Serializable;
import org.apache.beam.sdk.annotations.Internal;

/** The records that start in a range of a file's bytes. */
@Internal
public record Part(long start, long end, long firstLine) implements Serializable {
  /** The size of the parts that workers read. */
  public static final long USUAL_BYTES = 32 << 20;
}
