package dev.wearline.transforms.anomaly;

import static java.util.Objects.requireNonNull;

import dev.wearline.models.anomaly.Confusion;
import dev.wearline.models.anomaly.Detector;
import dev.wearline.models.anomaly.DetectorSettings;
import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.order.Operator;
import dev.wearline.transforms.order.Outbox;
import dev.wearline.transforms.reading.AssetOperator;
import dev.wearline.transforms.reading.AssetStates;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.reading.ReadingBlock;
import dev.wearline.transforms.reading.ReadingSchema;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.time.Micros;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs a detector for each asset and measure of a lane. */
final class DetectOperator extends AssetOperator<DetectOperator.Watch, LaneTotals> {

  /** A run of flags ends after this many readings without one, or after a long silence. */
  private static final int QUIET_READINGS = 10;

  private static final double GAP_OF_USUAL_STEPS = 100;
  private static final Detector.Verdict MISSING =
      new Detector.Verdict(Double.NaN, false, Double.NaN, "");

  private final Factory settings;
  private final List<Measure> measures = new ArrayList<>();
  private final Map<String, Integer> places = new HashMap<>();

  private Confusion confusion = Confusion.EMPTY;
  private @Nullable ReadingSchema latestSchema;
  private int[] latestPlaces = {};

  /** No silence is due until the fleet has passed this time. */
  private long nextSilence = Long.MIN_VALUE;

  /** One asset's detectors, at the places of their measures. */
  final class Watch extends AssetStates.State {
    final long firstTime;
    @Nullable Detector[] detectors = new Detector[places.size()];
    long readings;
    long lastTime;
    int readingsLeftInRun;

    /** Null unless silence is looked for. */
    @Nullable Presence presence;

    Watch(long firstTime) {
      this.firstTime = firstTime;
      lastTime = firstTime;
    }

    Watch(Unpacker in, int version) {
      firstTime = in.getLong();
      lastTime = firstTime + in.getLong();
      readings = in.getLong();
      readingsLeftInRun = in.getInt();
      for (int left = in.getInt(); left > 0; left--) {
        of(in.getInt()).restore(in);
      }
      Presence saved = version >= VERSION && in.getBoolean() ? new Presence(in) : null;
      if (settings.looksForSilence()) {
        presence = saved == null ? new Presence(lastTime, readings - 1, false) : saved;
      }
    }

    Detector of(int place) {
      if (place >= detectors.length) {
        detectors = Arrays.copyOf(detectors, place + 1);
      }
      Detector detector = detectors[place];
      if (detector == null) {
        detector = measures.get(place).detectors.create();
        detectors[place] = detector;
      }
      return detector;
    }

    /** Whether a flag at this time starts a run of flags, rather than adding to the last one. */
    boolean takeTime(long time) {
      boolean afterGap =
          time - lastTime > GAP_OF_USUAL_STEPS * (lastTime - firstTime) / Math.max(1, readings - 1)
              && lastTime > firstTime;
      lastTime = time;
      readingsLeftInRun = afterGap ? 0 : Math.max(0, readingsLeftInRun - 1);
      return readingsLeftInRun == 0;
    }

    void pack(Packer out) {
      out.putLong(firstTime)
          .putLong(lastTime - firstTime)
          .putLong(readings)
          .putLong(readingsLeftInRun);
      out.putAll(
          IntStream.range(0, detectors.length)
              .filter(place -> detectors[place] != null)
              .boxed()
              .toList(),
          (place, to) -> of(place).pack(to.putLong(place)));
      out.putBoolean(presence != null);
      if (presence != null) {
        presence.pack(out);
      }
    }
  }

  private record Measure(String name, DetectorSettings detectors) {}

  private record Flag(String measure, double value, Detector.Verdict verdict) {}

  record Factory(
      DetectorSettings usual,
      Map<String, DetectorSettings> byMeasure,
      boolean flagsOnly,
      long forgetAfter,
      long silentAfter)
      implements Operator.Factory<ReadingBlock, LaneTotals> {
    boolean looksForSilence() {
      return silentAfter != AssetStates.NEVER;
    }

    DetectorSettings of(String measure) {
      return byMeasure.getOrDefault(measure, usual);
    }

    @Override
    public DetectOperator start() {
      return new DetectOperator(this);
    }

    @Override
    public int version() {
      return VERSION;
    }

    @Override
    public DetectOperator unpack(Unpacker in, int version) {
      DetectOperator operator = start();
      operator.restoreWaiting(in, version);
      in.getAll(Unpacker::getString).forEach(operator::placeOf);
      operator.assets.restore(in, from -> operator.new Watch(from, version));
      operator.confusion = Confusion.unpack(in);
      return operator;
    }
  }

  private DetectOperator(Factory settings) {
    super(settings.forgetAfter());
    this.settings = settings;
  }

  @Override
  protected void report(long time, Outbox<LaneTotals> out) {
    out.send(0, time, new LaneTotals(confusion, List.of()));
  }

  @Override
  protected void catchUp(long fleetTime, Outbox<LaneTotals> out) {
    if (settings.looksForSilence() && fleetTime >= nextSilence) {
      nextSilence = Long.MAX_VALUE;
      assets
          .all()
          .forEach(
              (asset, watch) -> {
                if (!isWaiting(asset)) {
                  nextSilence = Math.min(nextSilence, checkSilence(asset, watch, fleetTime, out));
                }
              });
    }
  }

  /** An asset is forgotten no sooner than it counts as silent. */
  @Override
  protected void forget(String asset, Watch watch, Outbox<LaneTotals> out) {
    checkSilence(asset, watch, Long.MAX_VALUE, out);
  }

  @Override
  public void finish(Outbox<LaneTotals> out) {
    super.finish(out);
    List<LastReading> lastReadings = new ArrayList<>();
    assets
        .all()
        .forEach(
            (asset, watch) -> {
              if (watch.presence != null) {
                lastReadings.addAll(watch.presence.lastReadings(asset, own -> heardAt(asset, own)));
              }
            });
    out.send(0, AT_THE_END, new LaneTotals(confusion, lastReadings));
  }

  private long checkSilence(String asset, Watch watch, long fleetTime, Outbox<?> out) {
    return watch.presence == null
        ? Long.MAX_VALUE
        : watch.presence.check(
            asset, fleetTime, own -> heardAt(asset, own), settings.silentAfter(), out);
  }

  private void notePresence(Reading reading, Watch watch, Outbox<?> out) {
    if (watch.presence == null) {
      watch.presence = new Presence(reading.time(), watch.readings, reading.failed());
    } else {
      long usualStep = (watch.lastTime - watch.firstTime) / Math.max(1, watch.readings - 1);
      watch.presence.take(
          reading,
          watch.readings,
          usualStep,
          aheadOfTheFleet(reading.time()),
          settings.silentAfter(),
          out);
    }
    nextSilence = Math.min(nextSilence, checkSilence(reading.asset(), watch, Long.MIN_VALUE, out));
  }

  @Override
  protected void take(Reading reading, Outbox<LaneTotals> out) {
    Watch watch =
        assets.of(
            reading, first -> new Watch(first.time()), (asset, old) -> forget(asset, old, out));
    if (settings.looksForSilence()) {
      notePresence(reading, watch, out);
    }
    boolean startsRun = watch.takeTime(reading.time());
    long position = watch.readings++;
    Flag strongest = scoreMeasures(reading, position, watch, out);
    if (strongest != null && startsRun) {
      out.row(alert(reading, position, strongest));
    }
    watch.readingsLeftInRun = strongest == null ? watch.readingsLeftInRun : QUIET_READINGS + 1;
    Boolean label = reading.label();
    if (label != null) {
      confusion = confusion.plus(strongest != null, label);
    }
  }

  private @Nullable Flag scoreMeasures(Reading reading, long position, Watch watch, Outbox<?> out) {
    Flag strongest = null;
    int[] own = placesOf(reading.schema());
    for (int i = 0; i < own.length; i++) {
      String measure = measures.get(own[i]).name;
      double value = measures.get(own[i]).detectors.valueOf(reading.measure(i));
      Detector.Verdict verdict =
          Double.isNaN(value) ? MISSING : watch.of(own[i]).next(reading.time(), value);
      if (verdict.flagged()) {
        out.count(AnomalyTables.FLAGGED, 1);
        if (strongest == null || verdict.score() > strongest.verdict().score()) {
          strongest = new Flag(measure, value, verdict);
        }
      }
      if (verdict.flagged() || !settings.flagsOnly()) {
        long sequence = reading.schema().hasSequences() ? reading.sequence() : position;
        out.row(
            Row.of(
                AnomalyTables.FLAGS,
                Micros.toInstant(reading.time()),
                reading.asset(),
                measure,
                sequence,
                value,
                verdict.score(),
                verdict.flagged(),
                reading.label(),
                position));
      }
    }
    return strongest;
  }

  @SuppressWarnings("ReferenceEquality") // A block's readings share one schema, and this is hot.
  private int[] placesOf(ReadingSchema schema) {
    if (schema != latestSchema) {
      latestSchema = schema;
      latestPlaces = schema.measures().stream().mapToInt(this::placeOf).toArray();
    }
    return latestPlaces;
  }

  private int placeOf(String measure) {
    if (places.putIfAbsent(measure, measures.size()) == null) {
      measures.add(new Measure(measure, settings.of(measure)));
    }
    return requireNonNull(places.get(measure));
  }

  private Row alert(Reading reading, long position, Flag flag) {
    String message =
        "Measure %s is %s where %s was expected%s"
            .formatted(
                flag.measure(),
                Alerts.readable(flag.value()),
                Alerts.readable(flag.verdict().expected()),
                flag.verdict().aspect().isEmpty() ? "" : ": " + flag.verdict().aspect());
    return Alerts.row(
        Micros.toInstant(reading.time()),
        reading.asset(),
        position,
        settings.of(flag.measure()).kind().label(),
        flag.verdict().score(),
        message);
  }

  @Override
  public void pack(Packer out) {
    packWaiting(out);
    out.putAll(measures, (measure, to) -> to.putString(measure.name));
    assets.pack(out, Watch::pack);
    confusion.pack(out);
  }
}
