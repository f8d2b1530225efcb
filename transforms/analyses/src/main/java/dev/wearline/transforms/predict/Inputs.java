package dev.wearline.transforms.predict;

import dev.wearline.transforms.reading.MeasurePlaces;
import dev.wearline.transforms.reading.Reading;
import java.util.Arrays;
import java.util.List;

/** Picks a model's inputs from readings by name. One that a source lacks is missing. */
final class Inputs {
  private final MeasurePlaces places;

  Inputs(List<String> names) {
    places = new MeasurePlaces(names);
  }

  double[] of(Reading reading) {
    int[] measures = places.in(reading.schema());
    double[] values = new double[measures.length];
    Arrays.setAll(values, i -> measures[i] < 0 ? Double.NaN : reading.measure(measures[i]));
    return values;
  }
}
