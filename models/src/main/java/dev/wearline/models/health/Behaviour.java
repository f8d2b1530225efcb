package dev.wearline.models.health;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * An asset's normal behaviour, and how far its latest reading is from that. Two things count: the
 * unrest of all measures together, and the shift of the one that lies furthest from what the others
 * expect. The score is the greater of the two, each in units of its own limit.
 */
final class Behaviour {
  /** No limit on the shift is lower than this many deviations of the level. */
  private static final double LEAST_SHIFT = 7;

  /** A limit is this many times the 99.9th percentile in learning. */
  private static final double MARGIN = 2;

  /** No limit on the unrest is lower than 1, plus this over the root of the number of measures. */
  private static final double REACH_OF_NOISE = 6;

  private static final Sensor.Weights PARTS = new Sensor.Weights(0.7, 0.21, 0.07, 0.02);

  final Columns columns;
  final Habits habits;
  final Relations relations;
  final Drift drift;
  final Offsets offsets;
  final Sensor[] sensors;
  final Weather weather;
  final Peaks unrests = new Peaks();
  final Peaks shifts = new Peaks();

  // These follow from what was learned, and are not saved.
  private Sensor.Weights weights = new Sensor.Weights(0, 0, 0, 0);
  private double unrestLimit;
  private double shiftLimit;

  // These tell of the latest reading, in deviations from the mean.
  private double[] values = {};
  private double[] residuals = {};
  private double[] drifted = {};
  double unrest;
  double shift;

  /** Takes a measure's latest value and residual, both less their means. */
  interface Follower {
    void take(Sensor sensor, double value, double residual);
  }

  Behaviour(Columns columns) {
    this.columns = columns;
    habits = new Habits(columns.size());
    relations = new Relations(columns.size());
    drift = new Drift(columns.size());
    offsets = new Offsets(columns.size());
    sensors = Stream.generate(Sensor::new).limit(columns.size()).toArray(Sensor[]::new);
    weather = new Weather(columns);
  }

  /** Takes a row, and passes on the measures that have a new value to trust. */
  void look(double[] row, Follower follower) {
    habits.follow(row);
    if (offsets.isOpen()) {
      offsets.follow(relations.standardised(habits::trusted), relations);
    }
    values = relations.standardised(habits::trusted);
    residuals = relations.residuals(values);
    drifted = drift.follow(values, residuals);
    double[] sure = relations.beyondDoubt(values, residuals, drifted);
    for (int i = 0; i < row.length; i++) {
      if (!isScored(i)) {
        sensors[i].clear();
      } else if (habits.isFresh(i)) {
        double unit = relations.deviations[i];
        // Only a measure that the others explain well may drift without limit.
        double trust = relations.explained(i) * relations.explained(i);
        drifted[i] = weather.excused(i, values, drifted[i] * (trust * trust));
        follower.take(sensors[i], unit * (values[i] - drifted[i]), unit * sure[i]);
      }
    }
  }

  /** Follows a row. In learning, residuals are widened to what they would be for a new row. */
  void follow(double[] row, double widening) {
    look(row, (sensor, value, residual) -> sensor.follow(value, widening * residual, weights));
    unrest = 0;
    double fourths = 0;
    for (Sensor sensor : sensors) {
      unrest += sensor.unrest();
      fourths += sensor.shift();
    }
    shift = Math.sqrt(Math.sqrt(fourths));
  }

  double score() {
    return Math.max(Math.sqrt(unrest / unrestLimit), shift / shiftLimit);
  }

  boolean isJudged(int measure) {
    return relations.isUsed(measure) && !weather.includes(measure);
  }

  boolean isScored(int measure) {
    return isJudged(measure) && !Double.isNaN(habits.trusted(measure));
  }

  /** The largest of a row's residuals, in its own deviations. Nothing is followed for this. */
  double distanceOf(double[] row) {
    double[] own = relations.standardised(i -> row[i]);
    double[] off = relations.residuals(own);
    return IntStream.range(0, row.length)
        .filter(i -> sensors[i].related.isKnown())
        .mapToDouble(i -> Math.abs(relations.deviations[i] * off[i]) / sensors[i].related.spread())
        .max()
        .orElse(0);
  }

  /**
   * Whether its residuals are smaller than the other's, by half when the ratios of all measures are
   * multiplied.
   */
  boolean isTighterThan(Behaviour other) {
    double logRatio = 0;
    for (int i = 0; i < sensors.length; i++) {
      int place = other.columns.placeOf(columns.names.get(i));
      double ratio = place < 0 ? 1 : spreadOf(i) / other.spreadOf(place);
      logRatio += ratio > 0 && Double.isFinite(ratio) ? Math.log(ratio) : 0;
    }
    return logRatio < Math.log(0.5);
  }

  private double spreadOf(int measure) {
    return columns.lengthOf(measure, sensors[measure].related.spread());
  }

  /**
   * How much each measure is to blame. A fault in one shifts the residuals of related ones too, but
   * its own the most. So the blame for all shifts goes to the measures with the largest residuals.
   */
  double[] blames() {
    double shifted = Stream.of(sensors).mapToDouble(Sensor::blameOfShift).sum();
    double[] weights =
        IntStream.range(0, sensors.length)
            .mapToDouble(
                i ->
                    isScored(i)
                        ? Math.pow(sensors[i].residual() / relations.deviations[i], 4)
                            / Math.pow(1 - relations.explained(i), 2)
                        : 0)
            .toArray();
    double all = Math.max(Double.MIN_NORMAL, Arrays.stream(weights).sum());
    return IntStream.range(0, sensors.length)
        .mapToDouble(
            i -> sensors[i].blameAlone() + sensors[i].blameOfError() + shifted * (weights[i] / all))
        .toArray();
  }

  /** What the other measures expect of this one, in the input's units. */
  double expected(int measure) {
    return columns.restored(
        measure,
        relations.means[measure]
            + relations.deviations[measure] * (values[measure] - residuals[measure]));
  }

  /** What the measure has been of late, in the input's units. */
  double usual(int measure) {
    return columns.restored(
        measure,
        relations.means[measure]
            + relations.deviations[measure] * drifted[measure]
            + sensors[measure].baseline());
  }

  /** Lets the means differ as those of a peer do. */
  void allowOffsetsLike(Map<String, Double> peer) {
    double[] row =
        columns.rowOf(
            List.copyOf(peer.keySet()),
            peer.values().stream().mapToDouble(Double::doubleValue).toArray());
    offsets.allowLike(relations.standardised(i -> row[i]));
  }

  void pause() {
    habits.pause();
    Stream.of(sensors).forEach(Sensor::pause);
  }

  void clear() {
    drift.clear();
    forgetErrors();
  }

  void forgetErrors() {
    habits.pause();
    Stream.of(sensors).forEach(Sensor::clear);
  }

  /**
   * Works out the weights and limits from what has been learned. The unrest is about 1 when all is
   * well.
   */
  void settle() {
    for (Sensor sensor : sensors) {
      sensor.alone.settle();
      sensor.related.settle();
    }

    weights =
        new Sensor.Weights(
            PARTS.alone() / sum(sensor -> sensor.alone.usualEnergy()),
            PARTS.related() / sum(sensor -> sensor.related.usualEnergy()),
            PARTS.levelAlone() / sum(sensor -> 1),
            PARTS.levelRelated() / sum(sensor -> 1 / sensor.related.allowance()));
    double ofNoise = 1 + REACH_OF_NOISE / Math.sqrt(sum(sensor -> 1));
    unrestLimit = Math.max(ofNoise, MARGIN * unrests.high());
    shiftLimit = Math.max(LEAST_SHIFT, MARGIN * shifts.high());
  }

  /** A sum over the measures that have moved; never 0. */
  private double sum(ToDoubleFunction<Sensor> figure) {
    return Math.max(
        1e-100,
        Stream.of(sensors).filter(sensor -> sensor.alone.isKnown()).mapToDouble(figure).sum());
  }

  void pack(Packer out) {
    columns.pack(out);
    habits.pack(out);
    relations.pack(out);
    drift.pack(out);
    offsets.pack(out);
    Stream.of(sensors).forEach(sensor -> sensor.pack(out));
    unrests.pack(out);
    shifts.pack(out);
  }

  static Behaviour unpack(Unpacker in) {
    Behaviour behaviour = new Behaviour(Columns.unpack(in));
    behaviour.habits.restore(in);
    behaviour.relations.restore(in);
    behaviour.drift.restore(in);
    behaviour.weather.fit(behaviour.relations);
    behaviour.offsets.restore(in);
    Stream.of(behaviour.sensors).forEach(sensor -> sensor.restore(in));
    behaviour.unrests.restore(in);
    behaviour.shifts.restore(in);
    behaviour.settle();
    return behaviour;
  }
}
