package dev.wearline.transforms.anomaly;

import dev.wearline.transforms.table.Counts;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.ObjLongConsumer;
import java.util.stream.Stream;

/**
 * Looks in one series for what the detector {@code spike} misses or mistakes, and counts each kind
 * once.
 */
final class BlindSpots {
  private static final int SPAN = 100;
  private static final double DRIFT = 10;
  private static final int SWITCHES = 10;

  /** A jump is a switch if the new level lasts so many readings. */
  private static final int LASTS = 5;

  private enum Kind {
    DRIFT(
        "a series drifts far without a flag, as spike sees only sudden steps; pass --detector=novelty, or use wearline health"),
    STUCK(
        "a series sticks at one value, which spike does not flag; pass --detector=novelty, or use wearline health"),
    SWITCHING(
        "a series keeps switching between two levels, and spike flags each start and stop; pass --detector=novelty, or use wearline health with --off");

    final String advice;

    Kind(String advice) {
      this.advice = advice;
    }

    String countName() {
      return "blind_spot:" + name();
    }
  }

  private final Set<Kind> found = EnumSet.noneOf(Kind.class);
  private long values;
  private double previous;
  private double level;
  private double settledLevel;
  private double noise;
  private double low = Double.POSITIVE_INFINITY;
  private double high = Double.NEGATIVE_INFINITY;
  private long moves;
  private long run;
  private long sinceFlag;
  private double beforeFlag = Double.NaN;
  private int switches;

  static List<String> warnings(Counts counts) {
    return Stream.of(Kind.values())
        .filter(kind -> counts.get(kind.countName()) > 0)
        .map(kind -> kind.advice)
        .toList();
  }

  void next(double value, boolean flagged, ObjLongConsumer<String> counts) {
    if (Double.isNaN(value)) {
      return;
    }
    values++;
    run = value == previous ? run + 1 : 0;
    moves += run == 0 ? 1 : 0;
    level += (value - level) / Math.min(values, SPAN / 5);
    if (values > 1 && values <= SPAN) {
      noise += (Math.abs(value - previous) - noise) / (values - 1);
    }
    low = Math.min(low, value);
    high = Math.max(high, value);
    followFlags(value, flagged);
    previous = value;
    if (values <= SPAN || sinceFlag < SPAN) {
      settledLevel = level;
    }
    note(
        Kind.DRIFT,
        noise > 0
            && Math.abs(level - settledLevel) > DRIFT * noise
            && (level - low < 3 * noise || high - level < 3 * noise),
        counts);
    note(Kind.STUCK, run == SPAN && moves >= SPAN / 2 && 10 * moves > 9 * (values - run), counts);
    note(Kind.SWITCHING, switches >= SWITCHES, counts);
  }

  private void followFlags(double value, boolean flagged) {
    beforeFlag = flagged && sinceFlag >= LASTS ? previous : beforeFlag;
    sinceFlag = flagged ? 0 : sinceFlag + 1;
    switches += sinceFlag == LASTS && Math.abs(value - beforeFlag) > (high - low) / 2 ? 1 : 0;
  }

  private void note(Kind kind, boolean isThere, ObjLongConsumer<String> counts) {
    if (isThere && found.add(kind)) {
      counts.accept(kind.countName(), 1);
    }
  }
}
