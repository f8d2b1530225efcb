package dev.wearline.transforms.trend;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.models.life.RemainingLife;
import dev.wearline.transforms.order.Flow;
import dev.wearline.transforms.order.Operator;
import dev.wearline.transforms.order.Outbox;
import dev.wearline.transforms.reading.AgeCounter;
import dev.wearline.transforms.reading.AssetOperator;
import dev.wearline.transforms.reading.AssetStates;
import dev.wearline.transforms.reading.CounterFaults;
import dev.wearline.transforms.reading.MeasurePlaces;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.reading.ReadingBlock;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.time.Micros;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/** Follows the trends of a lane's assets. */
final class TrendOperator extends AssetOperator<TrendOperator.Track, Flow.Nothing> {
  /** The squares of larger numbers would overflow in a line's sums. */
  private static final double LARGEST = 1e70;

  private final Factory settings;

  private final MeasurePlaces places;
  private final CounterFaults faults = new CounterFaults();

  /** What is remembered of an asset. Its trends stand in the order of the limits. */
  final class Track extends AssetStates.State {
    final long firstTime;
    List<Trend> trends = newTrends();
    long readings;
    AgeCounter counter = new AgeCounter();

    /** After one low age new lines begin, and the old ones wait here in case that was a glitch. */
    List<Trend> setAside = List.of();

    Track(long firstTime) {
      this.firstTime = firstTime;
    }

    Track(Unpacker in, int version) {
      firstTime = in.getLong();
      readings = in.getLong();
      counter = AgeCounter.at(in.getDouble());
      trends.forEach(trend -> trend.restore(in));
      if (version >= VERSION) {
        counter = AgeCounter.unpack(in);
        setAside = in.getBoolean() ? newTrends() : List.of();
        setAside.forEach(trend -> trend.restore(in));
      }
    }

    void pack(Packer out) {
      out.putLong(firstTime).putLong(readings).putDouble(counter.highest());
      trends.forEach(trend -> trend.pack(out));
      counter.pack(out);
      out.putBoolean(!setAside.isEmpty());
      setAside.forEach(trend -> trend.pack(out));
    }
  }

  record Factory(
      List<Limit> limits, double halfLife, double warnBelow, long forgetAfter, boolean hasClock)
      implements Operator.Factory<ReadingBlock, Flow.Nothing> {
    @Override
    public TrendOperator start() {
      return new TrendOperator(this);
    }

    @Override
    public int version() {
      return VERSION;
    }

    @Override
    public TrendOperator unpack(Unpacker in, int version) {
      TrendOperator operator = start();
      operator.restoreWaiting(in, version);
      operator.assets.restore(in, from -> operator.new Track(from, version));
      if (version >= VERSION) {
        operator.faults.restore(in);
      }
      return operator;
    }
  }

  private TrendOperator(Factory settings) {
    super(settings.forgetAfter());
    this.settings = settings;
    places = new MeasurePlaces(settings.limits().stream().map(Limit::measure).toList());
  }

  @Override
  public void finish(Outbox<Flow.Nothing> out) {
    super.finish(out);
    assets.all().entrySet().stream()
        .flatMap(
            asset ->
                asset.getValue().trends.stream()
                    .flatMap(trend -> trend.latest(asset.getKey()).stream()))
        .sorted(Comparator.comparing(Row::sortKey, Arrays::compareUnsigned))
        .limit(TrendTables.MOST_NEAREST)
        .forEach(out::row);
  }

  @Override
  public void pack(Packer out) {
    packWaiting(out);
    assets.pack(out, Track::pack);
    faults.pack(out);
  }

  @Override
  protected void take(Reading reading, Outbox<Flow.Nothing> out) {
    Track track = assets.of(reading, first -> new Track(first.time()), (asset, forgotten) -> {});
    double age = follow(reading, track, out);
    Instant time = Micros.toInstant(reading.time());
    int[] measures = places.in(reading.schema());
    List<Trend.Warning> warnings = new ArrayList<>();
    for (int i = 0; i < measures.length; i++) {
      if (measures[i] < 0 && reading.isJoined()) {
        continue;
      }
      Trend trend = track.trends.get(i);
      double value = measures[i] < 0 ? Double.NaN : reading.measure(measures[i]);
      if (Math.abs(value) < LARGEST && !Double.isNaN(age)) {
        trend.add(age, value, out);
      } else {
        out.count(TrendTables.SKIPPED, 1);
      }
      RemainingLife left = trend.leftAt(age);
      out.row(trend.row(time, reading.asset(), age, value, left, track.readings));
      trend.warn(left, settings.warnBelow()).ifPresent(warnings::add);
    }
    // An alert's key has no measure, so one reading raises one alert for all of its measures.
    if (!warnings.isEmpty()) {
      out.row(
          Alerts.row(
              time,
              reading.asset(),
              track.readings,
              "trend",
              warnings.stream().mapToDouble(Trend.Warning::left).min().orElseThrow(),
              warnings.stream().map(Trend.Warning::message).collect(Collectors.joining(". "))));
    }
    track.readings++;
  }

  /** Gives the track the lines of the reading's life, and returns its mended age. */
  private double follow(Reading reading, Track track, Outbox<?> out) {
    double stated = reading.age(track.firstTime);
    AgeCounter.Step step =
        track.counter.take(
            reading.time(),
            stated < LARGEST ? stated : Double.NaN,
            settings.hasClock() && reading.schema().hasAges());
    faults.note(track.counter.fault(), reading.asset(), out::count);
    if (step == AgeCounter.Step.LOW) {
      track.setAside = track.trends;
      track.trends = newTrends();
    } else if (!track.setAside.isEmpty() && step != AgeCounter.Step.NO_AGE) {
      track.trends = step.startsALife() ? track.trends : track.setAside;
      track.setAside = List.of();
      out.count(TrendTables.NEW_LIVES, step == AgeCounter.Step.REPLACED ? 1 : 0);
    }
    return track.counter.age();
  }

  private List<Trend> newTrends() {
    return settings.limits().stream().map(limit -> new Trend(limit, settings.halfLife())).toList();
  }
}
