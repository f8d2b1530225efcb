package dev.wearline.transforms.predict;

import static java.util.Objects.requireNonNull;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.models.learning.Driver;
import dev.wearline.models.learning.LogisticModel;
import dev.wearline.models.learning.Model;
import dev.wearline.models.learning.RemainingLifeModel;
import dev.wearline.models.learning.WearHistory;
import dev.wearline.models.learning.WeibullModel;
import dev.wearline.models.life.RemainingLife;
import dev.wearline.transforms.life.LifeTables;
import dev.wearline.transforms.order.Fold;
import dev.wearline.transforms.order.FoldInOrder;
import dev.wearline.transforms.order.Outbox;
import dev.wearline.transforms.reading.AssetStates;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.reading.ReadingBlock;
import dev.wearline.transforms.reading.ReadingQueue;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.Table;
import dev.wearline.transforms.time.Micros;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Scores a lane's readings, and raises an alert when an asset first looks worn. */
final class PredictFold implements Fold<ReadingBlock, FoldInOrder.Nothing> {
  private final Factory settings;
  private final Inputs inputs;
  private final ReadingQueue queue = new ReadingQueue();
  private final AssetStates<Track> assets;

  /** What is remembered of an asset. */
  private static final class Track extends AssetStates.State {
    final long firstTime;
    final @Nullable WearHistory history;
    long readings;
    double highestAge;
    boolean warned;

    Track(long firstTime, Model model) {
      this.firstTime = firstTime;
      history = model instanceof RemainingLifeModel life ? life.newHistory() : null;
    }

    void pack(Packer out) {
      out.putLong(firstTime).putLong(readings).putDouble(highestAge).putBoolean(warned);
      if (history != null) {
        history.pack(out);
      }
    }

    static Track unpack(Model model, Unpacker in) {
      Track track = new Track(in.getLong(), model);
      track.readings = in.getLong();
      track.highestAge = in.getDouble();
      track.warned = in.getBoolean();
      if (track.history != null) {
        track.history.restore(in);
      }
      return track;
    }
  }

  record Factory(Model model, double warnAbove, double warnBelow, long forgetAfter)
      implements Fold.Factory<ReadingBlock, FoldInOrder.Nothing> {
    @Override
    public PredictFold start() {
      return new PredictFold(this);
    }

    @Override
    public PredictFold unpack(Unpacker in) {
      PredictFold fold = start();
      fold.queue.restore(in);
      fold.assets.restore(in, from -> Track.unpack(model, from));
      return fold;
    }
  }

  /** One reading on its way through. */
  private record Turn(Reading reading, Track track, double age, Outbox<?> out) {
    void row(Table table, @Nullable Object... own) {
      List<@Nullable Object> cells =
          new ArrayList<>(List.of(Micros.toInstant(reading.time()), reading.asset(), age));
      cells.addAll(Arrays.asList(own));
      cells.add(track.readings);
      out.row(Row.of(table, cells.toArray()));
    }

    void warn(String kind, double score, Supplier<String> message) {
      if (!track.warned) {
        track.warned = true;
        out.row(
            Alerts.row(
                Micros.toInstant(reading.time()),
                reading.asset(),
                track.readings,
                kind,
                score,
                message.get()));
      }
    }
  }

  private PredictFold(Factory settings) {
    this.settings = settings;
    inputs = new Inputs(settings.model().inputs());
    assets = new AssetStates<>(settings.forgetAfter());
  }

  @Override
  public void add(long time, ReadingBlock block, Outbox<FoldInOrder.Nothing> out) {
    queue.add(block);
  }

  @Override
  public void advance(long time, Outbox<FoldInOrder.Nothing> out) {
    queue.drainBefore(time, reading -> take(reading, out));
    assets.sweep(time, (asset, forgotten) -> {});
  }

  @Override
  public void finish(Outbox<FoldInOrder.Nothing> out) {
    advance(Long.MAX_VALUE, out);
  }

  @Override
  public void pack(Packer out) {
    queue.pack(out);
    assets.pack(out, Track::pack);
  }

  private void take(Reading reading, Outbox<?> out) {
    out.count(reading.isHistory() ? Counts.ROWS_FILTERED : Counts.ROWS_USED, 1);
    if (reading.isHistory()) {
      return;
    }
    Track track =
        assets.of(
            reading, first -> new Track(first.time(), settings.model()), (asset, forgotten) -> {});
    Turn turn = new Turn(reading, track, reading.age(track.firstTime), out);
    boolean startsOver = WearHistory.startsOver(track.highestAge, turn.age);
    track.highestAge = startsOver || turn.age > track.highestAge ? turn.age : track.highestAge;
    track.warned &= !startsOver;
    if (settings.model() instanceof LogisticModel model) {
      score(model, turn);
    } else if (settings.model() instanceof RemainingLifeModel model) {
      score(model, turn);
    } else {
      score((WeibullModel) settings.model(), turn);
    }
    track.readings++;
  }

  private void score(LogisticModel model, Turn turn) {
    double[] values = inputs.of(turn.reading);
    if (Arrays.stream(values).allMatch(Double::isNaN)) {
      turn.out.count(PredictionTables.UNSCORED, 1);
      turn.row(PredictionTables.FAILURE, null, null, turn.reading.label());
      return;
    }
    if (!model.unknownCategories(values).isEmpty()) {
      turn.out.count(PredictionTables.UNKNOWN_CATEGORIES, 1);
    }
    double probability = model.probability(values);
    turn.row(
        PredictionTables.FAILURE,
        probability,
        probability > settings.warnAbove(),
        turn.reading.label());
    // An asset that hovers at the threshold must not raise an alert at every crossing.
    turn.track.warned &= probability > settings.warnAbove() / 2;
    if (probability > settings.warnAbove()) {
      turn.warn(
          "failure",
          probability,
          () ->
              String.format(
                  Locale.ROOT,
                  "The probability of failure is %.1f%%%s",
                  100 * probability,
                  describe(model.drivers(values))));
    }
  }

  private void score(RemainingLifeModel model, Turn turn) {
    WearHistory history = requireNonNull(turn.track.history);
    history.add(turn.age, inputs.of(turn.reading));
    RemainingLife life = model.predict(history);
    turn.row(PredictionTables.REMAINING_LIFE, life.expected(), life.low(), life.high(), null, null);
    if (life.expected() < settings.warnBelow()) {
      turn.warn(
          "rul",
          1 - life.expected() / model.cap(),
          () ->
              String.format(
                  Locale.ROOT,
                  "The remaining life is about %.1f (%.1f to %.1f)%s",
                  life.expected(),
                  life.low(),
                  life.high(),
                  describe(model.drivers(history))));
    }
  }

  private void score(WeibullModel model, Turn turn) {
    WeibullModel.Cohort fit = model.cohorts().get(turn.reading.cohort());
    if (fit == null || Double.isNaN(turn.age)) {
      turn.out.count(PredictionTables.UNSCORED, 1);
      turn.row(PredictionTables.REMAINING_LIFE, null, null, null, null, null);
      return;
    }
    RemainingLife life = fit.toWeibull().remainingLife(turn.age);
    double failed = fit.toWeibull().failureProbability(turn.age);
    turn.row(
        PredictionTables.REMAINING_LIFE,
        life.expected(),
        life.low(),
        life.high(),
        failed,
        fit.toWeibull().failureProbabilityWithin(turn.age, fit.horizon()));
    if (fit.wearOut() && failed > settings.warnAbove()) {
      turn.warn(
          "life",
          failed,
          () -> LifeTables.warning(turn.reading.cohort(), turn.age, fit.toWeibull()));
    }
  }

  private static String describe(List<Driver> drivers) {
    return drivers.isEmpty()
        ? ""
        : drivers.stream()
            .map(driver -> driver.input() + " (" + driver.how() + ")")
            .collect(Collectors.joining(", ", ", driven by ", ""));
  }
}
