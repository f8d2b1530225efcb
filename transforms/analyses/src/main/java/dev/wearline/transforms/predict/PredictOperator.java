package dev.wearline.transforms.predict;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.models.learning.Model;
import dev.wearline.models.learning.WearHistory;
import dev.wearline.transforms.order.Flow;
import dev.wearline.transforms.order.Operator;
import dev.wearline.transforms.order.Outbox;
import dev.wearline.transforms.reading.AssetOperator;
import dev.wearline.transforms.reading.AssetStates;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.reading.ReadingBlock;
import dev.wearline.transforms.table.Table;
import java.util.function.Supplier;

/** Scores a lane's readings, and raises an alert when an asset first looks worn. */
final class PredictOperator extends AssetOperator<PredictOperator.Track, Flow.Nothing> {
  private final Inputs inputs;
  private final boolean hasInputs;
  private final Table table;
  private final Supplier<ModelKind.Scorer> scorers;

  /** What is remembered of an asset. */
  static final class Track extends AssetStates.State {
    final long firstTime;
    final ModelKind.Scorer scorer;
    long readings;
    double highestAge;
    boolean warned;

    Track(long firstTime, ModelKind.Scorer scorer) {
      this.firstTime = firstTime;
      this.scorer = scorer;
    }

    void pack(Packer out) {
      out.putLong(firstTime).putLong(readings).putDouble(highestAge).putBoolean(warned);
      scorer.pack(out);
    }

    static Track unpack(ModelKind.Scorer scorer, Unpacker in) {
      Track track = new Track(in.getLong(), scorer);
      track.readings = in.getLong();
      track.highestAge = in.getDouble();
      track.warned = in.getBoolean();
      scorer.restore(in);
      return track;
    }
  }

  record Factory(Model model, double threshold, long forgetAfter)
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
      operator.assets.restore(in, from -> Track.unpack(operator.scorers.get(), from));
      return operator;
    }
  }

  private PredictOperator(Factory settings) {
    super(settings.forgetAfter());
    ModelKind<Model> kind = ModelKinds.of(settings.model());
    table = kind.table();
    scorers = kind.scorers(settings.model(), settings.threshold());
    inputs = new Inputs(settings.model().inputs());
    hasInputs = !settings.model().inputs().isEmpty();
  }

  @Override
  public void pack(Packer out) {
    packWaiting(out);
    assets.pack(out, Track::pack);
  }

  @Override
  protected void take(Reading reading, Outbox<Flow.Nothing> out) {
    Track track =
        assets.of(
            reading, first -> new Track(first.time(), scorers.get()), (asset, forgotten) -> {});
    double age = reading.age(track.firstTime);
    boolean startsOver = WearHistory.startsOver(track.highestAge, age);
    track.highestAge = startsOver || age > track.highestAge ? age : track.highestAge;
    track.warned &= !startsOver;
    // In long form, a time at which only other tags came says nothing to a model with inputs.
    if (!reading.isJoined() || !hasInputs || !reading.schema().measures().isEmpty()) {
      track.scorer.score(new ScoringStep(reading, age, track, inputs, table, out));
    }
    track.readings++;
  }
}
