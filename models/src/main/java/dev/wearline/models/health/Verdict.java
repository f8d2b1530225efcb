package dev.wearline.models.health;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link HealthMonitor} makes of one reading. It holds only until the monitor takes the
 * next.
 */
public final class Verdict {
  static final Verdict LEARNING = new Verdict(Phase.LEARNING, null);
  static final Verdict OFF = new Verdict(Phase.OFF, null);

  /** The score of a stuck sensor, which is sure but may do no harm. */
  private static final double STUCK = 1.5;

  private static final double BAND = 3;

  private final Phase phase;
  private final @Nullable Behaviour behaviour;

  /** Whether the reading was scored. */
  public enum Phase {
    LEARNING,
    SCORED,
    /** The machine is off, or is starting up. */
    OFF
  }

  /**
   * One measure of a scored reading. Its figures are NaN if it is not scored.
   *
   * @param value the latest that the measure has had
   * @param band normal values lie about this close to the expected one
   * @param given the measure that says most about this one; empty if it is judged by its own past
   * @param share its part of the blame, from 0 to 1
   * @param isFresh whether this reading has a value of it
   */
  public record Measure(
      String name,
      double value,
      double expected,
      double band,
      String given,
      double share,
      boolean isFresh,
      boolean isStuck) {}

  Verdict(Phase phase, @Nullable Behaviour behaviour) {
    this.phase = phase;
    this.behaviour = behaviour;
  }

  public Phase phase() {
    return phase;
  }

  /** In units of the limit; NaN unless the reading was scored. */
  public double score() {
    return Math.max(oddness(), hasStuck() ? STUCK : 0);
  }

  /** The score without regard to stuck sensors. */
  public double oddness() {
    return behaviour == null ? Double.NaN : behaviour.score();
  }

  public boolean hasStuck() {
    for (int i = 0; behaviour != null && i < behaviour.sensors.length; i++) {
      if (isStuck(behaviour, i)) {
        return true;
      }
    }
    return false;
  }

  /** All measures that were learned, the most blamed first; none unless the reading was scored. */
  public List<Measure> measures() {
    Behaviour own = behaviour;
    if (own == null) {
      return List.of();
    }
    double[] blame = own.blames();
    double ofStuck = (1 + Arrays.stream(blame).sum()) * STUCK / Math.max(1, own.score());
    Arrays.setAll(blame, i -> isStuck(own, i) ? ofStuck : blame[i]);
    double all = Arrays.stream(blame).sum();
    return IntStream.range(0, blame.length)
        .mapToObj(i -> measure(own, i, all > 0 ? blame[i] / all : 0))
        .sorted(Comparator.comparingDouble(measure -> -measure.share))
        .toList();
  }

  private static boolean isStuck(Behaviour own, int place) {
    return own.habits.isStuck(place) && own.isJudged(place);
  }

  private static Measure measure(Behaviour own, int place, double share) {
    Sensor sensor = own.sensors[place];
    String name = own.columns.names.get(place);
    double value = own.columns.latest[place];
    if (!own.isJudged(place)) {
      return new Measure(
          name, value, Double.NaN, Double.NaN, "", 0, own.habits.isFresh(place), false);
    }
    // Measures that leap together expect it of each other, so their own past says more then.
    boolean byItself =
        own.score() > 1
            && sensor.blameAlone() > Math.max(2 * BAND, sensor.blameOfShift())
            && Math.abs(sensor.alone.error) > Math.abs(sensor.related.error);
    return new Measure(
        name,
        value,
        byItself ? own.usual(place) : own.expected(place),
        own.columns.lengthOf(place, BAND * (byItself ? sensor.alone : sensor.related).spread()),
        byItself
            ? ""
            : own.relations.closestTo(place).stream()
                .mapToObj(own.columns.names::get)
                .findFirst()
                .orElse(""),
        share,
        own.habits.isFresh(place),
        isStuck(own, place));
  }
}
