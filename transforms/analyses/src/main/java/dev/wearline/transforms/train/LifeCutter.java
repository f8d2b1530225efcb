package dev.wearline.transforms.train;

import dev.wearline.models.learning.FleetHistory;
import dev.wearline.transforms.predict.Inputs;
import dev.wearline.transforms.reading.AgeCounter;
import dev.wearline.transforms.reading.CounterFaults;
import dev.wearline.transforms.reading.Lifeline;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.reading.ReadingsByAsset;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Plurals;
import dev.wearline.transforms.time.Micros;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a fleet's readings into lives, by falls of the age, marks of failure and the log. It counts
 * every reading as filtered, since only the trainer knows which it uses.
 */
@Internal
public final class LifeCutter {
  private static final int ROWS_BETWEEN_REPORTS = 1 << 16;

  private final Rules rules;
  private final TrainingLog log;
  private final Counts counts;
  private final Inputs inputs;
  private final CounterFaults faults = new CounterFaults();
  private final List<String> warnings = new ArrayList<>();
  private long afterFailures;
  private long done;

  /**
   * How to cut.
   *
   * @param hasClock false if the times give only the order
   * @param renews whether an asset is as good as new after a failure. If not, its readings are
   *     passed over until its age falls or the log has a replacement.
   */
  public record Rules(List<String> inputs, boolean hasClock, boolean renews) {}

  /** The readings since a life may have begun. */
  private static final class Stretch {
    int number = -1;
    long rows;
    long firstTime;
    long lastTime;
    double firstAge = Double.NaN;
    double highest = Double.NaN;
  }

  public LifeCutter(Rules rules, TrainingLog log, Counts counts) {
    this.rules = rules;
    this.log = log;
    this.counts = counts;
    inputs = new Inputs(rules.inputs);
  }

  /** The caller closes the history. */
  public SpilledHistory cut(ReadingsByAsset readings, SpilledHistory.Progress progress)
      throws IOException {
    SpilledHistory history = new SpilledHistory(rules.inputs.size(), rules.hasClock, progress);
    long until = log.until(readings.lastTime());
    Deque<Asset> open = new ArrayDeque<>();
    try {
      readings.drainTo(
          reading -> {
            if (!open.isEmpty() && !open.element().name.equals(reading.asset())) {
              open.remove().finish();
            }
            if (open.isEmpty()) {
              open.add(new Asset(reading, until, history));
            }
            open.element().take(reading);
            if (++done % ROWS_BETWEEN_REPORTS == 0) {
              progress.report("Finding lives", counts.get(Counts.ROWS_FILTERED), readings.count());
            }
          });
      open.forEach(Asset::finish);
      history.finish();
    } catch (IOException | RuntimeException e) {
      history.close();
      throw e;
    }
    warnings.addAll(log.warnings(readings.firstTime(), readings.lastTime()));
    if (afterFailures > 0) {
      warnings.add(
          Plurals.count(afterFailures, "reading")
              + " came after a failure, and went unused; if assets are repaired, pass --afterFailure=renew");
    }
    return history;
  }

  /** What the user should know, once the readings are cut. */
  public List<String> warnings() {
    return warnings;
  }

  private final class Asset {
    final String name;
    private final long until;
    private final SpilledHistory history;
    private final Lifeline<Stretch> line;

    /** The life that has not ended yet. A stretch that is in doubt is not one. */
    private @Nullable Stretch life;

    private boolean hasJustFailed;

    Asset(Reading first, long fleetUntil, SpilledHistory history) {
      name = first.asset();
      until = Math.min(fleetUntil, log.upkeep.retiredAt(name));
      this.history = history;
      line = new Lifeline<>(Stretch::new, log.upkeep.startOf(first));
    }

    void take(Reading reading) {
      reading.count(Counts.ROWS_FILTERED, counts::add);
      takeEvents(reading.time());
      if (reading.time() > until || (hasJustFailed && isPassedOver(reading))) {
        return;
      }
      AgeCounter.Step step = line.take(reading, rules.hasClock);
      faults.note(line.fault(), name, counts::add);
      if (step == AgeCounter.Step.REPLACED && life != null) {
        end(false, life.lastTime);
      }
      write(reading, line.present());
      life = line.isInDoubt() ? life : line.present();
      hasJustFailed = reading.failed();
      if (reading.failed()) {
        end(true, reading.time());
        line.renew(reading.time());
      }
    }

    /** A mark that stays set while the asset is down is one failure. */
    private boolean isPassedOver(Reading reading) {
      if (rules.renews && reading.failed()) {
        line.renew(reading.time());
        return true;
      }
      boolean isStopped = !rules.renews && !line.isLow(reading);
      afterFailures += isStopped && !reading.failed() ? 1 : 0;
      return isStopped;
    }

    private void takeEvents(long before) {
      log.upkeep
          .takeBefore(name, before)
          .forEach(
              (time, failed) -> {
                end(failed, time);
                line.renew(time);
                hasJustFailed = failed;
              });
    }

    private void write(Reading reading, Stretch stretch) {
      if (stretch.rows++ == 0) {
        stretch.number = history.startStretch();
        stretch.firstTime = reading.time();
      }
      stretch.lastTime = reading.time();
      stretch.firstAge = Double.isNaN(stretch.firstAge) ? line.age() : stretch.firstAge;
      stretch.highest = line.isInDoubt() ? stretch.highest : line.highest();
      // In long form, a time at which only other tags came says nothing, as in prediction.
      if (!reading.isJoined() || !reading.schema().measures().isEmpty()) {
        history.write(
            new FleetHistory.Observation(
                stretch.number,
                Micros.toHours(reading.time()),
                line.age(),
                log.upkeep.cohortOf(reading),
                inputs.of(reading),
                reading.time() >= log.from(),
                reading.inputRows()));
      }
    }

    void finish() {
      takeEvents(Long.MAX_VALUE);
      if (life != null) {
        end(false, log.hasEvents() ? until : life.lastTime);
      }
    }

    /** From its last reading to its failure, a life ages at its mean pace. */
    private void end(boolean failed, long time) {
      Stretch own = life;
      if (own != null) {
        double first = Double.isNaN(own.firstAge) ? 0 : own.firstAge;
        double last = Double.isNaN(own.highest) ? first : own.highest;
        double more =
            failed && own.lastTime > own.firstTime
                ? (last - first)
                    * (double) (time - own.lastTime)
                    / (double) (own.lastTime - own.firstTime)
                : 0;
        history.endStretch(
            own.number,
            new FleetHistory.Life(
                name, failed, own.rows, first, last + more, Micros.toHours(time)));
      }
      life = null;
    }
  }
}
