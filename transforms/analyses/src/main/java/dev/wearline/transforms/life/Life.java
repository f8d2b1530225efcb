package dev.wearline.transforms.life;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.reading.AgeCounter;
import dev.wearline.transforms.reading.AssetStates;
import dev.wearline.transforms.reading.CounterFaults;
import dev.wearline.transforms.reading.Reading;
import org.jspecify.annotations.Nullable;

/**
 * An asset's present life, as its readings alone tell it: from the first age seen to the highest,
 * in the cohort of its first reading.
 */
final class Life extends AssetStates.State {
  /** The first version of the saved state that has a counter. */
  static final int VERSION = 2;

  /** What a reading meant for the life. */
  enum Step {
    ONWARD,
    NO_AGE,
    /** The counter shows less than before; the highest age stands. */
    BACK,
    AFTER_FAILURE,
    /** The age is under half that of the failure, so a new life has begun. */
    RESTART,
    /** The age has fallen for good, so the life is censored and a new one has begun. */
    REPLACED,
    /** What came before was a spike and no life. */
    FALSE_START;

    boolean startsALife() {
      return this == RESTART || this == REPLACED || this == FALSE_START;
    }
  }

  /** A life as it stood at some reading. */
  record Snapshot(
      String cohort,
      double entry,
      double age,
      boolean failed,
      long since,
      int number,
      long until) {}

  private final long firstTime;
  private AgeCounter counter = new AgeCounter();

  /** What the counter showed at the failure that this life counts from. */
  private double base;

  private boolean isFresh;

  String cohort;
  long since;
  int number = 1;
  double entry = Double.NaN;
  double age = Double.NaN;
  boolean failed;
  final Outlook outlook = new Outlook();

  /** The asset's readings so far, history apart. */
  long readings;

  // These three tell of the latest reading alone, and so are not saved.
  double ageOfReading;
  CounterFaults.@Nullable Fault fault;
  @Nullable Snapshot replaced;

  Life(Reading first) {
    this(first.time(), first.cohort());
  }

  private Life(long firstTime, String cohort) {
    this.firstTime = firstTime;
    this.since = firstTime;
    this.cohort = cohort;
  }

  /** Whether it began at a failure, and has not aged since. */
  boolean isFresh() {
    return isFresh;
  }

  boolean hasAge() {
    return !Double.isNaN(age);
  }

  Snapshot snapshot(long until) {
    return new Snapshot(cohort, entry, age, failed, since, number, until);
  }

  Step take(Reading reading, LifeSettings settings) {
    readings += reading.isHistory() ? 0 : 1;
    ageOfReading = reading.age(firstTime);
    fault = null;
    if (!failed) {
      return goOn(reading, settings);
    }
    if (!counter.isLow(ageOfReading)) {
      return Step.AFTER_FAILURE;
    }
    counter.startOver(reading.time(), ageOfReading);
    begin(reading.time(), ageOfReading, reading, 1);
    return Step.RESTART;
  }

  /** Begins the life that follows a failure. A repaired asset enters it at the age that it has. */
  void runOn(long time, LifeSettings settings) {
    if (!settings.isRepaired()) {
      base = counter.highest();
      age = hasAge() ? 0 : Double.NaN;
      outlook.clear();
    }
    isFresh = !settings.listsRepairs();
    failed = false;
    number++;
    since = time;
    entry = age;
  }

  private Step goOn(Reading reading, LifeSettings settings) {
    long until = counter.readAt();
    AgeCounter.Step stepOfCounter =
        counter.take(reading.time(), ageOfReading, settings.hasClock && reading.schema().hasAges());
    fault = counter.fault();
    if (stepOfCounter.startsALife()) {
      boolean wasALife = stepOfCounter == AgeCounter.Step.REPLACED;
      replaced = snapshot(Math.max(since, until));
      begin(counter.lowAt(), counter.firstAge(), reading, wasALife ? 1 : 0);
      return wasALife ? Step.REPLACED : Step.FALSE_START;
    }
    boolean isLow = stepOfCounter == AgeCounter.Step.LOW;
    if (isLow && isFresh && !settings.isRepaired()) {
      // The counter was reset at the repair.
      counter.startOver(reading.time(), ageOfReading);
      base = 0;
      isLow = false;
    }
    base = Double.isNaN(base) ? counter.highest() : base;
    ageOfReading = isLow ? ageOfReading : Math.max(0, counter.age() - base);
    if (reading.failed() && isFresh && !(counter.highest() - base > entry)) {
      // The machine has not run since it failed, so this is the same failure.
      return Step.AFTER_FAILURE;
    }
    failed = reading.failed();
    if (Double.isNaN(ageOfReading)) {
      return Step.NO_AGE;
    }
    age = counter.highest() - base;
    if (Double.isNaN(entry)) {
      entry = settings.listsRepairs() ? 0 : age;
    }
    isFresh &= age == (settings.isRepaired() ? entry : 0);
    return ageOfReading < age ? Step.BACK : Step.ONWARD;
  }

  private void begin(long time, double firstAge, Reading reading, int livesEnded) {
    number += livesEnded;
    since = time;
    cohort = reading.cohort();
    base = 0;
    isFresh = false;
    entry = firstAge;
    age = counter.highest();
    failed = reading.failed();
    outlook.clear();
  }

  void pack(Packer out) {
    out.putLong(firstTime).putString(cohort).putLong(number).putDouble(entry).putDouble(age);
    out.putBoolean(failed)
        .putBoolean(outlook.warned)
        .putLong(readings)
        .putLong(since - firstTime)
        .putAll(outlook.forecasts, Backtest.Forecast::pack);
    counter.pack(out.putDouble(base).putBoolean(isFresh));
  }

  static Life unpack(Unpacker in, int version) {
    Life life = new Life(in.getLong(), in.getString());
    life.number = in.getInt();
    life.entry = in.getDouble();
    life.age = in.getDouble();
    life.failed = in.getBoolean();
    life.outlook.warned = in.getBoolean();
    life.readings = in.getLong();
    life.since += in.getLong();
    life.outlook.forecasts.addAll(in.getAll(Backtest.Forecast::unpack));
    if (version < VERSION) {
      life.counter = AgeCounter.at(life.age);
    } else {
      life.base = in.getDouble();
      life.isFresh = in.getBoolean();
      life.counter = AgeCounter.unpack(in);
    }
    return life;
  }
}
