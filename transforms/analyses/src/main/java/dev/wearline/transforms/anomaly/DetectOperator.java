package dev.wearline.transforms.anomaly;

import static java.util.Objects.requireNonNull;

import dev.wearline.models.anomaly.Detector;
import dev.wearline.models.anomaly.DetectorKind;
import dev.wearline.models.anomaly.DetectorSettings;
import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.order.Operator;
import dev.wearline.transforms.order.Outbox;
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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs a detector for each asset and measure of a lane. */
final class DetectOperator extends WatchOperator<DetectOperator.Watch> {

  /** A run of flags ends after this many readings without one, or after a long silence. */
  private static final int QUIET_READINGS = 10;

  private static final double GAP_OF_USUAL_STEPS = 100;
  private static final int MOST_PATTERNS = 50;
  private static final BlindSpots[] NO_PATTERNS = {};
  private static final Detector.Verdict MISSING =
      new Detector.Verdict(Double.NaN, false, Double.NaN, "");

  private final Factory settings;
  private final List<Measure> measures = new ArrayList<>();
  private final Map<String, Integer> places = new HashMap<>();

  private @Nullable ReadingSchema latestSchema;
  private int[] latestPlaces = {};

  /** How many more series may be looked at for patterns that their detector is blind to. */
  private int patternsLeft = MOST_PATTERNS;

  /** One asset's detectors, at the places of their measures. */
  final class Watch extends Watched {
    @Nullable Detector[] detectors = new Detector[places.size()];
    int readingsLeftInRun;

    /** These give only hints, and so are not saved. */
    BlindSpots[] patterns = NO_PATTERNS;

    Watch(long firstTime) {
      super(firstTime);
    }

    Watch(Unpacker in, int version) {
      super(in);
      readingsLeftInRun = in.getInt();
      for (int left = in.getInt(); left > 0; left--) {
        of(in.getInt()).restore(in);
      }
      restorePresence(in, version >= VERSION, settings.silentAfter());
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
      readingsLeftInRun = afterGap ? 0 : Math.max(0, readingsLeftInRun - 1);
      return readingsLeftInRun == 0;
    }

    void pack(Packer out) {
      packTimes(out).putLong(readingsLeftInRun);
      out.putAll(
          IntStream.range(0, detectors.length)
              .filter(place -> detectors[place] != null)
              .boxed()
              .toList(),
          (place, to) -> of(place).pack(to.putLong(place)));
      packPresence(out);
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
      operator.restoreTotals(in);
      return operator;
    }
  }

  private DetectOperator(Factory settings) {
    super(settings.forgetAfter(), settings.silentAfter());
    this.settings = settings;
  }

  @Override
  protected Watch start(Reading first) {
    Watch watch = new Watch(first.time());
    if (patternsLeft > 0 && settings.usual().kind() == DetectorKind.SPIKE) {
      watch.patterns =
          Stream.generate(BlindSpots::new)
              .limit(Math.min(patternsLeft, first.schema().measures().size()))
              .toArray(BlindSpots[]::new);
      patternsLeft -= watch.patterns.length;
    }
    return watch;
  }

  @Override
  protected Boolean flag(Reading reading, long position, Watch watch, Outbox<?> out) {
    boolean startsRun = watch.takeTime(reading.time());
    Flag strongest = scoreMeasures(reading, position, watch, out);
    if (strongest != null && startsRun) {
      out.row(alert(reading, position, strongest));
    }
    watch.readingsLeftInRun = strongest == null ? watch.readingsLeftInRun : QUIET_READINGS + 1;
    return strongest != null;
  }

  private @Nullable Flag scoreMeasures(Reading reading, long position, Watch watch, Outbox<?> out) {
    Flag strongest = null;
    int[] own = placesOf(reading.schema());
    for (int i = 0; i < own.length; i++) {
      String measure = measures.get(own[i]).name;
      double value = measures.get(own[i]).detectors.valueOf(reading.measure(i));
      Detector.Verdict verdict =
          Double.isNaN(value) ? MISSING : watch.of(own[i]).next(reading.time(), value);
      if (own[i] < watch.patterns.length) {
        watch.patterns[own[i]].next(value, verdict.flagged(), out::count);
      }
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
    packTotals(out);
  }
}
