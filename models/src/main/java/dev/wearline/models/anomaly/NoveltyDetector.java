package dev.wearline.models.anomaly;

import static dev.wearline.models.anomaly.Views.LONG;
import static dev.wearline.models.anomaly.Views.NOW;
import static dev.wearline.models.anomaly.Views.SHAPE;
import static dev.wearline.models.anomaly.Views.SHORT;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.models.health.Verdict;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * Looks at a series in many ways, and measures in each how far the present is from all that came
 * before. Each distance is taken in units of its own usual size, so the sum means the same on every
 * series. All ways weigh the same, since weights that suit some series mislead on others.
 */
final class NoveltyDetector implements Detector {
  /** The kinds of evidence that add up to a score. */
  enum Evidence {
    VALUE("a new value"),
    RECORD("a new value"),
    STEP("a new variance"),
    CALM("a new calm"),
    DAY("a break in the daily rhythm"),
    WEEK("a break in the weekly rhythm");

    private final String words;

    Evidence(String words) {
      this.words = words;
    }
  }

  /**
   * The settings; {@code make accuracy} scores values near the chosen ones.
   *
   * @param floor the least unit of a distance, as a share of the range so far
   * @param memory the readings over which usual distances are averaged
   * @param rest the number of low scores that end the rest after a flag
   */
  record Tuning(double floor, double memory, int rest) {
    static final Tuning CHOSEN = new Tuning(0.001, 1000, 30);
  }

  /** This puts the best threshold at the default, so that a user's own keeps its meaning. */
  static final double SCALE = 0.8;

  /** A value is learned as at most this many ranges away, so one glitch does not blind it. */
  private static final double FARTHEST = 10;

  private static final double GRAIN = 1e-6;

  /** The floor counts this many mean steps beside the range, or plain noise would look new. */
  private static final double NOISE = 20;

  /** The calm is a logarithm, so its unit has a floor of its own. */
  private static final double CALM_FLOOR = 0.005;

  /** What is odd by itself is odd for its hour too, so a rhythm is named only if far odder. */
  private static final double FAR_ODDER = 3;

  /** Saved state begins with this. That of format 1 begins with a count instead. */
  private static final double LAYOUT = -2;

  private static final List<Evidence> KINDS = List.of(Evidence.values());

  private final DetectorSettings settings;
  private final Tuning tuning;
  private final HoldOff rest;
  private final Views values;
  private final Views steps;
  private final Trace calms = new Trace(2, 1, 16);
  private final Aspect calm;
  private final Aspect record;
  private final Season day;
  private final Season week;
  private final Map<Evidence, Double> found = new EnumMap<>(Evidence.class);
  private double origin;
  private double previous;
  private double meanStep;
  private double low;
  private double high;

  NoveltyDetector(DetectorSettings settings, Tuning tuning) {
    this.settings = settings;
    this.tuning = tuning;
    rest = new HoldOff(tuning.rest);
    values = new Views(tuning.memory);
    steps = new Views(tuning.memory);
    calm = new Aspect(tuning.memory);
    record = new Aspect(tuning.memory);
    day = new Season(24, tuning.memory);
    week = new Season(7 * 24, tuning.memory);
  }

  @Override
  public Verdict next(long time, double reading) {
    origin = values.aspect(NOW).measured() == 0 ? DetectorSettings.withinRange(reading) : origin;
    double offset = DetectorSettings.withinRange(reading) - origin;
    double range = high > low ? high - low : Math.abs(offset);
    double level = values.trace(LONG).mean();
    measure(
        time, Math.max(low - FARTHEST * range, Math.min(high + FARTHEST * range, offset)), range);
    double sum = 0;
    Evidence named = Evidence.VALUE;
    for (Evidence kind : KINDS) {
      sum += oddness(kind);
      named = claim(kind) > claim(named) ? kind : named;
    }
    double expected =
        named == Evidence.DAY ? day.usual() : named == Evidence.WEEK ? week.usual() : level;
    return rest.judge(settings, SCALE * sum, origin + offset, origin + expected, words(named));
  }

  /** How much one kind of evidence gave to the last score, before scaling. */
  double oddness(Evidence kind) {
    return found.getOrDefault(kind, 0.0);
  }

  private void measure(long time, double value, double range) {
    double grain = GRAIN * range;
    double floor = tuning.floor * (range + NOISE * meanStep);
    double step = Math.abs(value - previous);
    double count = values.aspect(NOW).measured() + 1;
    found.put(Evidence.VALUE, values.next(value, grain, floor));
    found.put(
        Evidence.RECORD, record.oddness(Math.max(0, Math.max(value - high, low - value)), floor));
    found.put(Evidence.STEP, steps.next(step, grain, floor));
    // A sensor that sticks or quietens moves its steps by little, but their logarithm by much.
    double quiet =
        Math.log(steps.trace(LONG).mean() / Math.max(meanStep, Double.MIN_NORMAL) + 1e-9);
    found.put(Evidence.CALM, calm.oddness(calms.next(Math.min(0, quiet), GRAIN), CALM_FLOOR));
    meanStep += (step - meanStep) / count;

    found.put(Evidence.DAY, day.next(time, value, values, grain, floor));
    found.put(Evidence.WEEK, week.next(time, value, values, grain, floor));
    previous = value;
    low = Math.min(low, value);
    high = Math.max(high, value);
  }

  private double claim(Evidence kind) {
    return switch (kind) {
      case VALUE -> oddness(kind) + oddness(Evidence.RECORD);
      case DAY, WEEK -> oddness(kind) / FAR_ODDER;
      default -> oddness(kind);
    };
  }

  private String words(Evidence kind) {
    if (kind != Evidence.VALUE || values.oddest() == NOW) {
      return kind.words;
    }
    return values.oddest() == SHAPE ? "a new shape" : "a new level";
  }

  @Override
  public void pack(Packer out) {
    out.putDoubles(new double[] {LAYOUT, origin, previous, meanStep, low, high});
    rest.pack(out);
    values.pack(out);
    steps.pack(out);
    calms.pack(out);
    calm.pack(out);
    record.pack(out);
    day.pack(out);
    week.pack(out);
  }

  @Override
  public void restore(Unpacker in) {
    double first = in.getDouble();
    if (first != LAYOUT) {
      restoreFormat1(first, in);
      return;
    }
    restoreRunningValues(in);
    values.restore(in);
    steps.restore(in);
    calms.restore(in);
    calm.restore(in);
    record.restore(in);
    day.restore(in);
    week.restore(in);
  }

  private void restoreRunningValues(Unpacker in) {
    origin = in.getDouble();
    previous = in.getDouble();
    meanStep = in.getDouble();
    low = in.getDouble();
    high = in.getDouble();
    rest.restore(in);
  }

  /** Format 1 has nine of the aspects. They go on as they were, and the others start to learn. */
  private void restoreFormat1(double firstCount, Unpacker in) {
    List<Aspect> aspects =
        List.of(
            values.aspect(NOW),
            values.aspect(SHORT),
            values.aspect(LONG),
            steps.aspect(SHORT),
            steps.aspect(LONG),
            values.aspect(SHAPE),
            calm,
            day.outOfRange,
            week.outOfRange);
    double[] counts = new double[aspects.size()];
    Arrays.setAll(counts, i -> i == 0 ? firstCount : in.getDouble());
    restoreRunningValues(in);
    for (int i = 0; i < counts.length; i++) {
      aspects.get(i).restore(counts[i], in.getDouble());
    }
    List.of(
            values.trace(NOW),
            values.trace(SHORT),
            values.trace(LONG),
            steps.trace(SHORT),
            steps.trace(LONG),
            values.trace(SHAPE),
            calms)
        .forEach(trace -> trace.restore(in));
    day.ranges.restore(in);
    week.ranges.restore(in);
  }
}
