package dev.wearline.models.health;

import static java.util.Objects.requireNonNull;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Learns one asset's normal behaviour from readings without labels, and scores its later ones. It
 * is causal and deterministic, and its state is bounded. What it has learned does not change while
 * it scores, so no fault is ever learned as normal.
 *
 * <pre>{@code
 * HealthMonitor monitor = new HealthMonitor(LearningSpan.USUAL);
 * boolean isOdd = monitor.next(micros, List.of("load", "heat"), new double[] {80, 71.2}).score() > 1;
 * }</pre>
 */
public final class HealthMonitor {
  /** The most measures of one asset. Further ones are left out. */
  public static final int MOST_MEASURES = 500;

  /** After a repair, so many readings show whether the old behaviour still holds. */
  private static final int TRIAL = 20;

  private static final double FITS_STILL = 0.7;
  private static final int GAP_OF_USUAL_STEPS = 10;

  private final LearningSpan span;
  private final List<String> given;
  private final StartUp startUp = new StartUp();
  private @Nullable Learner learner;

  /** While there is a learner too, this is the behaviour from before a repair. */
  private @Nullable Behaviour behaviour;

  private long startedAt;
  private long lastTime = Long.MIN_VALUE;
  private double usualStep;
  private boolean hasHistory;

  /** Whether the behaviour comes from a history, which is trusted more than first readings. */
  private boolean isFromHistory;

  /** Why a measure is not scored. */
  public enum Omission {
    CONSTANT,
    COUNTER,
    RARE
  }

  public HealthMonitor(LearningSpan span) {
    this(span, List.of());
  }

  /** The given measures, such as the weather, explain the others and are never odd themselves. */
  public HealthMonitor(LearningSpan span, List<String> given) {
    this.span = span;
    this.given = List.copyOf(given);
    learner = new Learner(this.given);
  }

  /**
   * Takes a reading of the running machine. The time is in microseconds, and a missing value is
   * NaN.
   */
  public Verdict next(long time, List<String> measures, double[] values) {
    if (isStartingUp(time, measures, values)) {
      return Verdict.OFF;
    }
    if (learner != null && learner.rows() > 0 && isEnough(learner, time)) {
      finishLearning(learner);
    }
    Behaviour known = behaviour;
    if (known != null) {
      known.follow(known.columns.rowOf(measures, values), 1);
    }
    boolean isScored = learner == null || (known != null && learner.rows() >= TRIAL);
    if (learner != null) {
      learn(learner, time, measures, values);
    }
    if (isScored) {
      learner = isFromHistory ? null : learner;
      return new Verdict(Verdict.Phase.SCORED, known);
    }
    if (known != null && known.score() > FITS_STILL) {
      behaviour = null;
    }
    return Verdict.LEARNING;
  }

  /**
   * Takes a normal reading from before all that {@link #next} gets. With enough of those, no
   * further ones are learned.
   */
  public void addHistory(long time, List<String> measures, double[] values) {
    if (learner != null && !isStartingUp(time, measures, values)) {
      hasHistory = true;
      learn(learner, time, measures, values);
    }
  }

  /** Learns from the history, and returns false if that is too short. */
  public boolean endHistory() {
    if (learner != null && hasHistory && learner.rows() >= learner.leastRows()) {
      finishLearning(learner);
    }
    return learner == null;
  }

  /** The machine is off at this time. */
  public Verdict off(long time) {
    startUp.stop(time);
    lastTime = time;
    pause();
    return Verdict.OFF;
  }

  /**
   * The machine was repaired, so it is learned again. With the usual span, the old behaviour is
   * kept if the next 20 readings fit it. If that came from first readings, it may hold the start of
   * the fault. So a new one is learned meanwhile, and takes over if it is clearly tighter.
   */
  public void renew() {
    learner = new Learner(given);
    hasHistory = false;
    behaviour = span.equals(LearningSpan.USUAL) ? behaviour : null;
    if (behaviour != null) {
      behaviour.forgetErrors();
    }
  }

  /** Whether it has taken readings, and none after this time. */
  public boolean hasSeenOnlyUpTo(long time) {
    return lastTime != Long.MIN_VALUE && lastTime <= time;
  }

  /**
   * Whether it still learns only because the history or the span had too few readings for its
   * measures.
   */
  public boolean lacksReadings() {
    return learner != null
        && behaviour == null
        && learner.rows() > 0
        && learner.rows() < learner.leastRows()
        && (hasHistory
            || span.isOver(learner.rows() - 1, lastTime - startedAt, learner.columns().size()));
  }

  /**
   * A measure that has a value here, but had none when the asset was learned, or is beyond the
   * limit.
   */
  public Optional<String> firstUnknown(List<String> measures, double[] values) {
    int[] places = behaviour == null ? new int[0] : behaviour.columns.placesOf(measures);
    for (int i = 0; i < places.length; i++) {
      if (places[i] < 0 && !Double.isNaN(values[i])) {
        return Optional.of(measures.get(i));
      }
    }
    return Optional.empty();
  }

  /**
   * Whether no measure was in over half of the learned readings, so that each is compared with
   * stale values.
   */
  public boolean isUnaligned() {
    return behaviour != null && IntStream.range(0, measures()).allMatch(behaviour.habits::isSlow);
  }

  /** The number of measures that were learned. */
  public int measures() {
    return behaviour == null ? 0 : behaviour.columns.size();
  }

  /** The learned measures that are not scored. */
  public SortedMap<String, Omission> omissions() {
    SortedMap<String, Omission> omissions = new TreeMap<>();
    Behaviour own = behaviour;
    for (int i = 0; own != null && i < own.columns.size(); i++) {
      if (!own.relations.isUsed(i)) {
        omissions.put(
            own.columns.names.get(i),
            own.habits.isRare(i)
                ? Omission.RARE
                : own.habits.isCounter(i) ? Omission.COUNTER : Omission.CONSTANT);
      }
    }
    return omissions;
  }

  /** The mean of each learned measure that is scored. */
  public Map<String, Double> means() {
    Map<String, Double> means = new TreeMap<>();
    Behaviour own = behaviour;
    for (int i = 0; own != null && i < own.columns.size(); i++) {
      if (own.relations.isUsed(i)) {
        means.put(own.columns.names.get(i), own.columns.restored(i, own.relations.means[i]));
      }
    }
    return means;
  }

  /**
   * A monitor for another asset of the same kind, which has no history. It may differ from this one
   * for good by half as much again as the most different of the peers does.
   *
   * @param peers the {@link #means} of assets of that kind
   */
  public HealthMonitor lend(Collection<Map<String, Double>> peers) {
    Packer bytes = new Packer();
    requireNonNull(behaviour, "nothing is learned yet").pack(bytes);
    Behaviour copy = Behaviour.unpack(new Unpacker(bytes.toBytes()));
    copy.clear();
    copy.drift.miss(Integer.MAX_VALUE);
    peers.forEach(copy::allowOffsetsLike);
    HealthMonitor borrower = new HealthMonitor(span, given);
    borrower.behaviour = copy;
    borrower.learner = null;
    borrower.isFromHistory = true;
    return borrower;
  }

  private boolean isStartingUp(long time, List<String> measures, double[] values) {
    double step = lastTime == Long.MIN_VALUE ? 0 : Math.max(0, time - lastTime);
    if (usualStep > 0 && step > GAP_OF_USUAL_STEPS * usualStep) {
      pause();
      if (behaviour != null) {
        behaviour.drift.miss(step / usualStep);
      }
    }
    usualStep +=
        step == 0
            ? 0
            : usualStep == 0
                ? step
                : (Math.min(step, GAP_OF_USUAL_STEPS * usualStep) - usualStep) / 20;
    lastTime = time;
    Behaviour known = behaviour;
    return startUp.goesOn(
        time, () -> known == null ? 0 : known.distanceOf(known.columns.rowOf(measures, values)));
  }

  private boolean isEnough(Learner own, long time) {
    return own.rows() >= own.leastRows()
        && span.isOver(own.rows(), time - startedAt, own.columns().size());
  }

  private void learn(Learner own, long time, List<String> measures, double[] values) {
    if (Arrays.stream(values).anyMatch(Double::isFinite)) {
      startedAt = own.rows() == 0 ? time : startedAt;
      own.add(measures, values);
    }
  }

  private void finishLearning(Learner own) {
    Behaviour fresh = own.finish();
    if (behaviour == null || fresh.isTighterThan(behaviour)) {
      behaviour = fresh;
      isFromHistory = hasHistory;
    }
    learner = null;
  }

  private void pause() {
    if (learner != null) {
      learner.pause();
    }
    if (behaviour != null) {
      behaviour.pause();
    }
  }

  public void pack(Packer out) {
    startUp.pack(
        out.putAll(given, (name, to) -> to.putString(name))
            .putLong(startedAt)
            .putLong(lastTime)
            .putDouble(usualStep)
            .putBoolean(hasHistory)
            .putBoolean(isFromHistory));
    out.putBoolean(learner != null);
    if (learner != null) {
      learner.pack(out);
    }
    out.putBoolean(behaviour != null);
    if (behaviour != null) {
      behaviour.pack(out);
    }
  }

  public static HealthMonitor unpack(LearningSpan span, Unpacker in) {
    HealthMonitor monitor = new HealthMonitor(span, in.getAll(Unpacker::getString));
    monitor.startedAt = in.getLong();
    monitor.lastTime = in.getLong();
    monitor.usualStep = in.getDouble();
    monitor.hasHistory = in.getBoolean();
    monitor.isFromHistory = in.getBoolean();
    monitor.startUp.restore(in);
    monitor.learner = in.getBoolean() ? Learner.unpack(in) : null;
    monitor.behaviour = in.getBoolean() ? Behaviour.unpack(in) : null;
    return monitor;
  }
}
