package dev.wearline.transforms.predict;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.models.learning.Model;
import dev.wearline.transforms.order.Flow;
import dev.wearline.transforms.order.Operator;
import dev.wearline.transforms.order.Outbox;
import dev.wearline.transforms.reading.AgeCounter;
import dev.wearline.transforms.reading.AssetOperator;
import dev.wearline.transforms.reading.AssetStates;
import dev.wearline.transforms.reading.CounterFaults;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.reading.ReadingBlock;
import dev.wearline.transforms.table.Table;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Scores a lane's readings, and raises an alert when an asset first looks worn. */
final class PredictOperator extends AssetOperator<PredictOperator.Track, Flow.Nothing> {
  private final Inputs inputs;
  private final boolean hasInputs;
  private final Table table;
  private final Supplier<ModelKind.Scorer> scorers;
  private final boolean hasClock;
  private final CounterFaults faults = new CounterFaults();

  /** What is remembered of an asset. */
  static final class Track extends AssetStates.State {
    final long firstTime;
    AgeCounter counter = new AgeCounter();
    ModelKind.Scorer scorer;

    /**
     * After one low age a new life is scored, and the old one waits here in case that was a glitch.
     */
    ModelKind.@Nullable Scorer setAside;

    long readings;
    boolean warned;

    Track(long firstTime, ModelKind.Scorer scorer) {
      this.firstTime = firstTime;
      this.scorer = scorer;
    }

    void pack(Packer out) {
      out.putLong(firstTime).putLong(readings).putDouble(counter.highest()).putBoolean(warned);
      scorer.pack(out);
      counter.pack(out);
      out.putBoolean(setAside != null);
      if (setAside != null) {
        setAside.pack(out);
      }
    }

    static Track unpack(Supplier<ModelKind.Scorer> scorers, Unpacker in, int version) {
      Track track = new Track(in.getLong(), scorers.get());
      track.readings = in.getLong();
      track.counter = AgeCounter.at(in.getDouble());
      track.warned = in.getBoolean();
      track.scorer.restore(in);
      if (version >= VERSION) {
        track.counter = AgeCounter.unpack(in);
        if (in.getBoolean()) {
          track.setAside = scorers.get();
          track.setAside.restore(in);
        }
      }
      return track;
    }
  }

  record Factory(Model model, double threshold, long forgetAfter, boolean hasClock)
      implements Operator.Factory<ReadingBlock, Flow.Nothing> {
    @Override
    public PredictOperator start() {
      return new PredictOperator(this);
    }

    @Override
    public int version() {
      return VERSION;
    }

    @Override
    public PredictOperator unpack(Unpacker in, int version) {
      PredictOperator operator = start();
      operator.restoreWaiting(in, version);
      operator.assets.restore(in, from -> Track.unpack(operator.scorers, from, version));
      if (version >= VERSION) {
        operator.faults.restore(in);
      }
      return operator;
    }
  }

  private PredictOperator(Factory settings) {
    super(settings.forgetAfter());
    ModelKind<Model> kind = ModelKinds.of(settings.model());
    table = kind.table();
    hasClock = settings.hasClock();
    scorers = kind.scorers(settings.model(), settings.threshold());
    inputs = new Inputs(settings.model().inputs());
    hasInputs = !settings.model().inputs().isEmpty();
  }

  @Override
  public void pack(Packer out) {
    packWaiting(out);
    assets.pack(out, Track::pack);
    faults.pack(out);
  }

  @Override
  protected void take(Reading reading, Outbox<Flow.Nothing> out) {
    Track track =
        assets.of(
            reading, first -> new Track(first.time(), scorers.get()), (asset, forgotten) -> {});
    AgeCounter.Step step =
        track.counter.take(
            reading.time(), reading.age(track.firstTime), hasClock && reading.schema().hasAges());
    faults.note(track.counter.fault(), reading.asset(), out::count);
    if (step == AgeCounter.Step.LOW) {
      track.setAside = track.scorer;
      track.scorer = scorers.get();
    } else if (track.setAside != null && step != AgeCounter.Step.NO_AGE) {
      track.scorer = step.startsALife() ? track.scorer : track.setAside;
      track.setAside = null;
      track.warned &= !step.startsALife();
    }
    // In long form, a time at which only other tags came says nothing to a model with inputs.
    if (!reading.isJoined() || !hasInputs || !reading.schema().measures().isEmpty()) {
      track.scorer.score(new ScoringStep(reading, track.counter.age(), track, inputs, table, out));
    }
    track.readings++;
  }
}
