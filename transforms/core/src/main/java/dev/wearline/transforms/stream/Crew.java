package dev.wearline.transforms.stream;

import dev.wearline.transforms.buckets.Buckets;
import java.io.Serializable;
import java.util.List;
import org.apache.beam.sdk.annotations.Internal;

/**
 * What a job's readers have in common, beyond the plan of their input.
 *
 * @param analyses the id of each analysis, under which its state is saved
 * @param board the folder of their {@link Board}; a lone reader does not use it
 */
@Internal
public record Crew(int readers, List<String> analyses, String board, Buckets buckets)
    implements Serializable {
  /** One reader, in a user's own pipeline. */
  public static final Crew ALONE = new Crew(1, List.of(""), "", Buckets.NONE);
}
