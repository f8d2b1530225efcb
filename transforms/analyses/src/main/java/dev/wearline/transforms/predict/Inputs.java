package dev.wearline.transforms.predict;

import dev.wearline.transforms.reading.MeasurePlaces;
import dev.wearline.transforms.reading.Reading;
import java.util.Arrays;
import java.util.List;
import org.apache.beam.sdk.annotations.Internal;

/** Picks a model's inputs from readings by name. One that a source lacks is missing. */
@Internal
public final class Inputs {
  private final MeasurePlaces places;

  public Inputs(List<String> names) {
    places = new MeasurePlaces(names);
  }

  public double[] of(Reading reading) {
    int[] measures = places.in(reading.schema());
    double[] values = new double[measures.length];
    Arrays.setAll(values, i -> measures[i] < 0 ? Double.NaN : reading.measure(measures[i]));
    return values;
  }
}
