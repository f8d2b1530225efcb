package dev.wearline.models.health;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Learns a behaviour from normal readings, a batch at a time, so that its state is bounded. Each
 * batch is added to the relations, and then replayed to learn what their errors are like.
 */
final class Learner {
  private static final int LEAST_ROWS = 50;
  private static final int ROWS_FOR_A_MEASURE = 3;
  private static final int BATCH = 512;

  /**
   * Missing values are filled in from the relations, which are then fitted again, so many times.
   */
  private static final int FILLS = 5;

  /** In a batch, this stands for a gap between two rows. */
  private static final double[] PAUSE = {};

  private final Columns columns;
  private final List<double[]> batch = new ArrayList<>();

  /** Null until the first batch is learned. From then on the measures are fixed. */
  private @Nullable Behaviour behaviour;

  private Moments moments = new Moments(0);
  private long rows;

  Learner(List<String> given) {
    this(new Columns(given));
  }

  private Learner(Columns columns) {
    this.columns = columns;
  }

  long rows() {
    return rows;
  }

  Columns columns() {
    return columns;
  }

  /** The fewest rows from which relations among this many measures can be learned. */
  int leastRows() {
    return Math.max(LEAST_ROWS, ROWS_FOR_A_MEASURE * columns.size());
  }

  void add(List<String> measures, double[] values) {
    if (behaviour == null) {
      admit(measures, values);
    }
    double[] row = columns.rowOf(measures, values);
    // Half the digits are plenty to learn from, and halve the saved state.
    Arrays.setAll(row, i -> (float) row[i]);
    batch.add(row);
    rows++;
    if (batch.size() >= BATCH && rows >= leastRows()) {
      learnBatch();
    }
  }

  void pause() {
    if (rows > 0 && (batch.isEmpty() || batch.get(batch.size() - 1).length > 0)) {
      batch.add(PAUSE);
    }
  }

  /** There must be at least the fewest rows, and one measure. */
  Behaviour finish() {
    Behaviour learned =
        behaviour == null || batch.stream().anyMatch(row -> row.length > 0)
            ? learnBatch()
            : behaviour;
    learned.weather.fit(learned.relations);
    return learned;
  }

  private void admit(List<String> measures, double[] values) {
    int[] places = columns.placesOf(measures);
    for (int i = 0; i < places.length && columns.size() < HealthMonitor.MOST_MEASURES; i++) {
      if (places[i] < 0 && !Double.isNaN(values[i]) && columns.placeOf(measures.get(i)) < 0) {
        int place = columns.add(measures.get(i), values[i]);
        batch.replaceAll(row -> row.length == 0 ? row : Columns.inserted(row, place, Double.NaN));
      }
    }
  }

  private Behaviour learnBatch() {
    Behaviour own = behaviour == null ? new Behaviour(columns) : behaviour;
    moments = behaviour == null ? new Moments(columns.size()) : moments;
    behaviour = own;
    own.weather.forget();

    IntStream.range(0, columns.size()).forEach(this::dropGlitches);
    List<double[]> trusted = new ArrayList<>();
    replay(own, own.habits::learn);
    replay(
        own,
        row -> {
          own.habits.follow(row);
          trusted.add(IntStream.range(0, row.length).mapToDouble(own.habits::trusted).toArray());
        });
    fitRelations(own, trusted);
    double widening = moments.count / (moments.count - Math.max(0, own.relations.used() - 1));
    replay(
        own,
        row ->
            own.look(
                row,
                (sensor, value, residual) -> {
                  sensor.alone.learnSpread(value);
                  sensor.related.learnSpread(widening * residual);
                }));
    own.settle();
    replay(
        own,
        row ->
            own.look(
                row, (sensor, value, residual) -> sensor.learnErrors(value, widening * residual)));
    own.settle();
    replay(
        own,
        row -> {
          own.follow(row, widening);
          own.unrests.add(own.unrest);
          own.shifts.add(own.shift);
        });
    own.settle();
    batch.clear();
    return own;
  }

  /**
   * A lone value that lies further from all others than they span would blind its measure, so it
   * counts as missing.
   */
  private void dropGlitches(int measure) {
    double[] sorted =
        batch.stream()
            .filter(row -> row.length > 0)
            .mapToDouble(row -> row[measure])
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    if (sorted.length < LEAST_ROWS) {
      return;
    }
    double low = sorted[1];
    double high = sorted[sorted.length - 2];
    // A measure that leaps now and then has most of its values in a small part of its span.
    if (8 * (sorted[3 * sorted.length / 4] - sorted[sorted.length / 4]) > high - low) {
      batch.stream()
          .filter(
              row ->
                  row.length > 0
                      && (row[measure] > 2 * high - low || row[measure] < 2 * low - high))
          .forEach(row -> row[measure] = Double.NaN);
    }
  }

  private void replay(Behaviour own, Consumer<double[]> pass) {
    own.clear();
    for (double[] row : batch) {
      if (row.length == 0) {
        own.pause();
      } else {
        pass.accept(row);
      }
    }
  }

  private void fitRelations(Behaviour own, List<double[]> trusted) {
    Relations relations = own.relations;
    double[] usual = moments.count > 0 ? moments.means : meansOf(trusted);
    boolean hasGaps = trusted.stream().flatMapToDouble(Arrays::stream).anyMatch(Double::isNaN);
    Moments grown = moments;
    for (int fill = 0; fill <= (hasGaps ? FILLS : 0); fill++) {
      grown = moments.copy();
      for (double[] row : trusted) {
        double[] whole = row.clone();
        double[] expected = fill == 0 ? null : relations.standardised(i -> row[i]);
        for (int i = 0; i < whole.length; i++) {
          if (Double.isNaN(whole[i])) {
            whole[i] =
                expected == null
                    ? usual[i]
                    : relations.means[i] + relations.deviations[i] * expected[i];
          }
        }
        grown.add(whole);
      }
      relations.fit(grown, i -> !own.habits.isRare(i) && !own.habits.isCounter(i));
    }
    moments = grown;
  }

  private double[] meansOf(List<double[]> trusted) {
    return IntStream.range(0, columns.size())
        .mapToDouble(
            i ->
                trusted.stream()
                    .mapToDouble(row -> row[i])
                    .filter(Double::isFinite)
                    .average()
                    .orElse(0))
        .toArray();
  }

  void pack(Packer out) {
    out.putBoolean(behaviour != null);
    if (behaviour == null) {
      columns.pack(out);
    } else {
      behaviour.pack(out);
      moments.pack(out);
    }
    out.putLong(rows)
        .putAll(
            batch,
            (row, to) -> {
              ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * row.length);
              Arrays.stream(row).forEach(value -> bytes.putFloat((float) value));
              to.putBytes(bytes.array());
            });
  }

  static Learner unpack(Unpacker in) {
    Behaviour behaviour = in.getBoolean() ? Behaviour.unpack(in) : null;
    Learner learner = new Learner(behaviour == null ? Columns.unpack(in) : behaviour.columns);
    learner.behaviour = behaviour;
    if (behaviour != null) {
      learner.moments = new Moments(behaviour.columns.size());
      learner.moments.restore(in);
    }
    learner.rows = in.getLong();
    for (byte[] bytes : in.getAll(Unpacker::getBytes)) {
      FloatBuffer floats = ByteBuffer.wrap(bytes).asFloatBuffer();
      learner.batch.add(IntStream.range(0, floats.limit()).mapToDouble(floats::get).toArray());
    }
    return learner;
  }
}
