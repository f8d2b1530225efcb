package dev.wearline.transforms.reading;

import java.util.List;
import java.util.Optional;
import org.apache.beam.sdk.annotations.Internal;

/**
 * What one analysis takes from readings that were decoded for several. The parts that it leaves
 * look as if the input had no column for them.
 *
 * @param measures for each measure of the schema, its index in the wider reading
 * @param tags empty unless the readings are rows of long form
 */
@Internal
public record Selection(
    ReadingSchema schema,
    List<Integer> measures,
    boolean cohort,
    boolean group,
    boolean failure,
    boolean label,
    boolean off,
    Optional<TagChoice> tags) {

  /** Which tags of long form an analysis takes. */
  public interface TagChoice {
    /** The name of the tag's measure; empty if its value is not read as one. */
    String measureOf(String tag);
  }
}
