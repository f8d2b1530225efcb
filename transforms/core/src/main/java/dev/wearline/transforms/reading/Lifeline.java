package dev.wearline.transforms.reading;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.time.Micros;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Follows one asset through its lives, and gives each life a fresh state. Training, prediction and
 * requests all use it, so they agree on where a life begins and how old it is.
 */
@Internal
public final class Lifeline<S> {
  private final Supplier<S> starts;
  private AgeCounter counter = new AgeCounter();
  private S present;

  /**
   * After one low age a new life is followed, and the old one waits here in case that was a glitch.
   */
  private @Nullable S setAside;

  /** From when the hours count, if the readings state no ages. */
  private long origin;

  /** What a counter that runs on through repairs showed at the last one. */
  private double ageAtRenewal;

  private boolean isRenewed;

  /** The origin before any renewal. Only the first reading needs it, so it is not saved. */
  private long installed;

  public Lifeline(Supplier<S> starts, long origin) {
    this.starts = starts;
    this.origin = origin;
    installed = origin;
    present = starts.get();
  }

  /** The asset was made as good as new at this time, so its next reading begins a life. */
  public void renew(long time) {
    origin = time;
    isRenewed = true;
  }

  /** Takes the next reading. Without a clock, its time gives only the order. */
  public AgeCounter.Step take(Reading reading, boolean hasClock) {
    return take(reading.time(), reading.schema().hasAges(), reading.statedAge(), hasClock);
  }

  /** As for a reading. The stated age counts only if there are ages. */
  public AgeCounter.Step take(long time, boolean hasAges, double stated, boolean hasClock) {
    if (isRenewed) {
      boolean runsOn = hasAges && counter.highest() > 0 && !counter.isLow(stated);
      ageAtRenewal = runsOn ? counter.highest() : 0;
      if (hasAges && hasClock && stated > 0 && installed < origin) {
        // Before the first reading, the counter is taken to have risen evenly.
        ageAtRenewal = stated * (double) (origin - installed) / (double) (time - installed);
      }
      counter = runsOn ? counter : new AgeCounter();
      present = starts.get();
      setAside = null;
      isRenewed = false;
    }
    installed = Long.MAX_VALUE;
    double age = hasAges ? stated : (double) Math.max(0, time - origin) / Micros.HOUR;
    AgeCounter.Step step = counter.take(time, age, hasClock && hasAges);
    if (step == AgeCounter.Step.LOW) {
      setAside = present;
      present = starts.get();
    } else if (setAside != null && step != AgeCounter.Step.NO_AGE) {
      present = step.startsALife() ? present : setAside;
      ageAtRenewal = step.startsALife() ? 0 : ageAtRenewal;
      setAside = null;
    }
    return step;
  }

  /** Whether the reading states an age under half of the highest. */
  public boolean isLow(Reading reading) {
    return reading.schema().hasAges() && counter.isLow(reading.statedAge());
  }

  /** The state of the life that the latest reading belongs to. */
  public S present() {
    return present;
  }

  /** Whether the next reading must tell if the present life is real. */
  public boolean isInDoubt() {
    return setAside != null;
  }

  /** The age of the present life at the latest reading; NaN if that had none. */
  public double age() {
    return isInDoubt() ? counter.age() : Math.max(0, counter.age() - ageAtRenewal);
  }

  /** The highest age of the last life that is not in doubt. */
  public double highest() {
    return counter.highest() - ageAtRenewal;
  }

  /** What was wrong with the latest reading's age, if anything. */
  public CounterFaults.@Nullable Fault fault() {
    return counter.fault();
  }

  public long origin() {
    return origin;
  }

  /** Saves all but the origin, the present state and what renewals need. */
  public void packCounter(Packer out, BiConsumer<S, Packer> packState) {
    counter.pack(out);
    out.putBoolean(setAside != null);
    if (setAside != null) {
      packState.accept(setAside, out);
    }
  }

  public void restoreCounter(Unpacker in, BiConsumer<S, Unpacker> restoreState) {
    installed = Long.MAX_VALUE;
    counter = AgeCounter.unpack(in);
    if (in.getBoolean()) {
      setAside = starts.get();
      restoreState.accept(setAside, in);
    }
  }

  /** Goes on from saved state that knew only the highest age. */
  public void restoreHighest(double highest) {
    counter = AgeCounter.at(highest);
  }

  public void packRenewal(Packer out) {
    out.putDouble(ageAtRenewal).putBoolean(isRenewed);
  }

  public void restoreRenewal(Unpacker in) {
    ageAtRenewal = in.getDouble();
    isRenewed = in.getBoolean();
  }
}
