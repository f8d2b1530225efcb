package dev.wearline.models.health;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * An asset's measures, in the order of their names. Each is taken from its first value and in units
 * of its first move, so that neither the order nor the units of the input matter.
 */
final class Columns {
  private static final double FARTHEST = 1e30;

  final List<String> names = new ArrayList<>();

  /** The measures that explain the others, and are not judged themselves. */
  final List<String> given;

  /** The latest value of each, in the input's own units. */
  double[] latest = {};

  private double[] origins = {};
  private double[] units = {};

  // The input's names seldom change, so their places are kept. These are not saved.
  private List<String> latestNames = List.of();
  private int[] latestPlaces = {};

  Columns(List<String> given) {
    this.given = given;
  }

  int size() {
    return names.size();
  }

  /** The place of a measure; negative if it is unknown. */
  int placeOf(String name) {
    return Collections.binarySearch(names, name);
  }

  /** Makes a measure known, and returns its place. */
  int add(String name, double first) {
    int place = -placeOf(name) - 1;
    names.add(place, name);
    origins = inserted(origins, place, first);
    units = inserted(units, place, 0);
    latest = inserted(latest, place, first);
    latestNames = List.of();
    return place;
  }

  /** The values at their places. One that is missing or unknown is NaN. */
  double[] rowOf(List<String> measures, double[] values) {
    int[] places = placesOf(measures);
    double[] row = new double[size()];
    Arrays.fill(row, Double.NaN);
    for (int i = 0; i < places.length; i++) {
      int place = places[i];
      if (place >= 0 && !Double.isNaN(values[i])) {
        latest[place] = values[i];
        double move = values[i] / 2 - origins[place] / 2;
        units[place] = units[place] == 0 ? Math.abs(move) : units[place];
        row[place] = move == 0 ? 0 : Math.max(-FARTHEST, Math.min(FARTHEST, move / units[place]));
      }
    }
    return row;
  }

  int[] placesOf(List<String> measures) {
    if (!measures.equals(latestNames) || latestPlaces.length != measures.size()) {
      latestNames = measures;
      latestPlaces = measures.stream().mapToInt(this::placeOf).toArray();
    }
    return latestPlaces;
  }

  /** A value in the input's own units. */
  double restored(int place, double value) {
    return origins[place] + lengthOf(place, value);
  }

  /** A difference in the input's own units. */
  double lengthOf(int place, double difference) {
    return 2 * difference * units[place];
  }

  void pack(Packer out) {
    out.putAll(given, (name, to) -> to.putString(name))
        .putAll(names, (name, to) -> to.putString(name))
        .putDoubles(origins)
        .putDoubles(units)
        .putDoubles(latest);
  }

  static Columns unpack(Unpacker in) {
    Columns columns = new Columns(in.getAll(Unpacker::getString));
    columns.names.addAll(in.getAll(Unpacker::getString));
    columns.origins = new double[columns.size()];
    columns.units = new double[columns.size()];
    columns.latest = new double[columns.size()];
    in.fill(columns.origins).fill(columns.units).fill(columns.latest);
    return columns;
  }

  static double[] inserted(double[] values, int place, double value) {
    double[] longer = Arrays.copyOf(values, values.length + 1);
    System.arraycopy(values, place, longer, place + 1, values.length - place);
    longer[place] = value;
    return longer;
  }
}
