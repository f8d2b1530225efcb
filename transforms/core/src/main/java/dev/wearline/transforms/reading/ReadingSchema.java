package dev.wearline.transforms.reading;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import java.io.Serializable;
import java.util.List;
import org.apache.beam.sdk.annotations.Internal;

/**
 * What the readings of one source carry.
 *
 * @param hasAges false if an asset's age is the time since its first reading, in hours
 * @param hasSequences false if only the position in the input breaks ties in time
 */
public record ReadingSchema(List<String> measures, boolean hasAges, boolean hasSequences)
    implements Serializable {
  /** No column has this name, since names are stripped. */
  private static final List<String> VALUE_OF_A_TAG = List.of(" ");

  public ReadingSchema {
    measures = List.copyOf(measures);
  }

  /**
   * The schema of rows in long form, each of which is a part of a reading and has one tag's value.
   */
  @Internal
  public static ReadingSchema ofParts(boolean hasAges, boolean hasSequences) {
    return new ReadingSchema(VALUE_OF_A_TAG, hasAges, hasSequences);
  }

  boolean isOfParts() {
    return measures.equals(VALUE_OF_A_TAG);
  }

  void pack(Packer out) {
    out.putAll(measures, (name, to) -> to.putString(name))
        .putBoolean(hasAges)
        .putBoolean(hasSequences);
  }

  static ReadingSchema unpack(Unpacker in) {
    return new ReadingSchema(in.getAll(Unpacker::getString), in.getBoolean(), in.getBoolean());
  }
}
