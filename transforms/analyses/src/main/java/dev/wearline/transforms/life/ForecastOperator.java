package dev.wearline.transforms.life;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.order.Operator;
import dev.wearline.transforms.order.Outbox;
import dev.wearline.transforms.reading.AssetStates;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.reading.ReadingBlock;
import dev.wearline.transforms.reading.ReadingQueue;
import java.util.function.Consumer;

/** Scores a lane's readings with the last fit that was made before their period. */
final class ForecastOperator implements Operator<ForecastOperator.Arrival, Finding> {
  private final LifeSettings settings;
  private final ReadingQueue queue = new ReadingQueue();
  private final AssetStates<Life> lives;
  private final Scoring scoring;

  /** Readings or a new fit. */
  interface Arrival {
    void deliverTo(ForecastOperator operator, Consumer<Finding> passOn);
  }

  record Factory(LifeSettings settings) implements Operator.Factory<Arrival, Finding> {
    @Override
    public ForecastOperator start() {
      return new ForecastOperator(settings);
    }

    @Override
    public int version() {
      return Life.VERSION;
    }

    @Override
    public ForecastOperator unpack(Unpacker in, int version) {
      ForecastOperator operator = start();
      operator.queue.restore(in);
      operator.lives.restore(in, from -> Life.unpack(from, version));
      operator.scoring.restore(in, version >= Life.VERSION);
      return operator;
    }
  }

  private ForecastOperator(LifeSettings settings) {
    this.settings = settings;
    scoring = new Scoring(settings);
    lives = new AssetStates<>(settings.forgetAfter);
  }

  static Arrival readings(ReadingBlock block) {
    return (operator, passOn) -> operator.queue.add(block);
  }

  static Arrival finding(Finding finding) {
    return (operator, passOn) -> {
      if (!operator.scoring.use(finding)) {
        passOn.accept(finding);
      }
    };
  }

  @Override
  public void add(long time, Arrival arrival, Outbox<Finding> out) {
    arrival.deliverTo(this, finding -> out.send(0, time, finding));
  }

  @Override
  public void advance(long time, Outbox<Finding> out) {
    queue.drainBefore(time, reading -> take(reading, out));
    lives.sweep(time, (asset, forgotten) -> {});
  }

  @Override
  public void finish(Outbox<Finding> out) {
    advance(Long.MAX_VALUE, out);
    out.send(0, AT_THE_END, scoring.backtest);
  }

  private void take(Reading reading, Outbox<Finding> out) {
    Life life = lives.of(reading, Life::new, (asset, forgotten) -> {});
    long position = life.readings;
    double ageBefore = life.age;
    Life.Step step = life.take(reading, settings);
    if (!reading.isHistory()) {
      if (step != Life.Step.AFTER_FAILURE) {
        scoring.keepForBacktest(
            life.cohort, step.startsALife() ? Double.NaN : ageBefore, life.age, life.outlook);
        if (life.failed) {
          scoring.judge(life.cohort, life.age, life.outlook);
        }
      }
      boolean isDown = life.failed || step == Life.Step.AFTER_FAILURE;
      scoring.score(
          new Scoring.Subject(
              reading.time(), reading.asset(), life.cohort, life.ageOfReading, isDown, position),
          life.outlook,
          out);
    }
    if (life.failed && settings.afterFailure != AfterFailure.STOP) {
      life.runOn(reading.time(), settings);
    }
  }

  @Override
  public void pack(Packer out) {
    queue.pack(out);
    lives.pack(out, Life::pack);
    scoring.pack(out);
  }
}
