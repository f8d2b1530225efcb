package dev.wearline.transforms.reading;

import dev.wearline.transforms.input.ColumnNames;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.beam.sdk.annotations.Internal;

/** Finds some measures by name in the readings of any schema. */
@Internal
public final class MeasurePlaces {
  /** In long form each set of tags is a schema, so there may be very many. */
  private static final int MOST_SCHEMAS = 1000;

  private final List<String> names;
  private final Map<ReadingSchema, int[]> places = new HashMap<>();

  public MeasurePlaces(List<String> names) {
    this.names = names;
  }

  /** The index of each measure in the schema, or -1. */
  public int[] in(ReadingSchema schema) {
    if (places.size() > MOST_SCHEMAS) {
      places.clear();
    }
    return places.computeIfAbsent(
        schema,
        unused ->
            names.stream()
                .mapToInt(name -> ColumnNames.indexOf(name, schema.measures()))
                .toArray());
  }
}
