package dev.wearline.transforms.predict;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.models.learning.Model;
import dev.wearline.models.learning.Training;
import dev.wearline.transforms.decode.Renewal;
import dev.wearline.transforms.log.LogEntry;
import dev.wearline.transforms.log.LogOperator;
import dev.wearline.transforms.log.Upkeep;
import dev.wearline.transforms.order.Flow;
import dev.wearline.transforms.order.Outbox;
import dev.wearline.transforms.reading.AssetOperator;
import dev.wearline.transforms.reading.AssetStates;
import dev.wearline.transforms.reading.CounterFaults;
import dev.wearline.transforms.reading.Lifeline;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.reading.ReadingBlock;
import dev.wearline.transforms.table.Table;
import java.util.List;
import java.util.function.Supplier;

/** Scores a lane's readings, and raises an alert when an asset first looks worn. */
final class PredictOperator extends AssetOperator<PredictOperator.Track, Flow.Nothing>
    implements LogOperator<ReadingBlock, Flow.Nothing> {
  private final Inputs inputs;
  private final boolean hasInputs;
  private final Table table;
  private final Supplier<ModelKind.Scorer> scorers;
  private final boolean hasClock;
  private final double oldestAge;
  private final CounterFaults faults = new CounterFaults();

  /** Whether failures and the log start new lives. Only then is there state for that to save. */
  private final boolean renews;

  private final Upkeep upkeep = new Upkeep();

  /** What is remembered of an asset. */
  static final class Track extends AssetStates.State {
    final Lifeline<ModelKind.Scorer> line;
    long readings;
    boolean warned;

    Track(Supplier<ModelKind.Scorer> scorers, long origin) {
      line = new Lifeline<>(scorers, origin);
    }

    void renew(long time) {
      line.renew(time);
      warned = false;
    }
  }

  record Factory(Model model, double threshold, long forgetAfter, boolean hasClock)
      implements LogOperator.Factory<ReadingBlock, Flow.Nothing> {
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
      operator.assets.restore(in, from -> operator.unpackTrack(from, version));
      if (version >= VERSION) {
        operator.faults.restore(in);
      }
      if (operator.renews) {
        operator.upkeep.restore(in);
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
    oldestAge = settings.model().training().figures().getOrDefault(Training.OLDEST_AGE, Double.NaN);
    renews = Renewal.holdsFor(settings.model());
  }

  @Override
  public void pack(Packer out) {
    packWaiting(out);
    assets.pack(out, this::packTrack);
    faults.pack(out);
    if (renews) {
      upkeep.pack(out);
    }
  }

  private void packTrack(Track track, Packer out) {
    out.putLong(track.line.origin())
        .putLong(track.readings)
        .putDouble(track.line.highest())
        .putBoolean(track.warned);
    track.line.present().pack(out);
    track.line.packCounter(out, ModelKind.Scorer::pack);
    if (renews) {
      track.line.packRenewal(out);
    }
  }

  private Track unpackTrack(Unpacker in, int version) {
    Track track = new Track(scorers, in.getLong());
    track.readings = in.getLong();
    track.line.restoreHighest(in.getDouble());
    track.warned = in.getBoolean();
    track.line.present().restore(in);
    if (version >= VERSION) {
      track.line.restoreCounter(in, ModelKind.Scorer::restore);
    }
    if (renews) {
      track.line.restoreRenewal(in);
    }
    return track;
  }

  @Override
  public void takeEntries(long time, List<LogEntry> entries, Outbox<Flow.Nothing> out) {
    entries.forEach(upkeep::add);
  }

  @Override
  protected void take(Reading reading, Outbox<Flow.Nothing> out) {
    Track track =
        assets.of(
            reading, first -> new Track(scorers, upkeep.startOf(first)), (asset, forgotten) -> {});
    upkeep.takeBefore(reading.asset(), reading.time()).keySet().forEach(track::renew);
    track.warned &= !track.line.take(reading, hasClock).startsALife();
    faults.note(track.line.fault(), reading.asset(), out::count);
    // In long form, a time at which only other tags came says nothing to a model with inputs.
    if (!reading.isJoined() || !hasInputs || !reading.schema().measures().isEmpty()) {
      boolean hasFailed =
          renews
              && (reading.failed()
                  || upkeep.hasLeft(reading.asset(), reading.time(), reading.time()));
      // No warning is due of a failure that has come.
      track.warned |= hasFailed;
      track
          .line
          .present()
          .score(new ScoringStep(reading, upkeep.cohortOf(reading), track, inputs, table, out));
      if (track.line.age() > oldestAge) {
        out.count(PredictionTables.OLDER_THAN_LEARNED, 1);
      }
    }
    if (renews && reading.failed()) {
      track.renew(reading.time());
    }
    track.readings++;
  }
}
