package dev.wearline.transforms.health;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.models.health.HealthMonitor;
import dev.wearline.models.health.Verdict;
import dev.wearline.transforms.anomaly.LaneTotals;
import dev.wearline.transforms.anomaly.WatchOperator;
import dev.wearline.transforms.log.Upkeep;
import dev.wearline.transforms.order.Outbox;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.time.Micros;
import java.time.Instant;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Runs a monitor for each asset of a lane. */
final class ScoreOperator extends WatchOperator<ScoreOperator.Watch> {
  static final String FLAGGED = "flagged";
  static final String LEARNING = "rows_learning";
  static final String OFF = "rows_off";
  static final String SCORED = "rows_scored";
  static final String RENEWALS = "renewals";

  final Lessons lessons = new Lessons();
  final Upkeep work = new Upkeep();
  private final HealthSettings settings;
  private final Map<HealthNotes, Integer> named = new EnumMap<>(HealthNotes.class);

  /** One asset's monitor and episodes. */
  static final class Watch extends Watched {
    final HealthMonitor monitor;
    final Episodes episodes = new Episodes();

    /** Each note is given once for an asset. One that is due is counted at its first reading. */
    final Set<HealthNotes> noted = EnumSet.noneOf(HealthNotes.class);

    boolean isOff;
    boolean wasScored;
    boolean lacksUnknown = true;

    Watch(long firstTime, HealthMonitor monitor) {
      super(firstTime);
      this.monitor = monitor;
    }

    Watch(Unpacker in, HealthSettings settings) {
      super(in);
      restorePresence(in, /* wasSaved= */ true, settings.silentAfter);
      monitor = HealthMonitor.unpack(settings.span, in);
      episodes.restore(in);
      noted.addAll(in.getAll(from -> from.getEnum(HealthNotes.values())));
      isOff = in.getBoolean();
      wasScored = in.getBoolean();
      lacksUnknown = in.getBoolean();
    }

    void pack(Packer out) {
      packPresence(packTimes(out));
      monitor.pack(out);
      episodes.pack(out);
      out.putAll(noted, (note, to) -> to.putEnum(note))
          .putBoolean(isOff)
          .putBoolean(wasScored)
          .putBoolean(lacksUnknown);
    }
  }

  ScoreOperator(HealthSettings settings) {
    super(settings.forgetAfter, settings.silentAfter);
    this.settings = settings;
  }

  static double[] valuesOf(Reading reading) {
    double[] values = new double[reading.schema().measures().size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = reading.measure(i);
    }
    return values;
  }

  @Override
  protected boolean usesHistory() {
    return settings.hasHistory;
  }

  @Override
  protected boolean hasLeft(String asset, long from, long until) {
    return work.hasLeft(asset, from, until);
  }

  @Override
  protected Watch start(Reading first) {
    Optional<HealthMonitor> own = lessons.takeOwn(first.asset(), settings.span);
    Optional<HealthMonitor> borrowed =
        own.isPresent() ? Optional.empty() : lessons.borrow(first.cohort(), settings.span);
    Watch watch =
        new Watch(
            first.time(),
            own.or(() -> borrowed)
                .orElseGet(() -> new HealthMonitor(settings.span, settings.given)));
    if (settings.hasHistory && own.isEmpty()) {
      watch.noted.add(borrowed.isPresent() ? HealthNotes.BORROWED : HealthNotes.NO_HISTORY);
    }
    return watch;
  }

  @Override
  protected @Nullable Boolean flag(Reading reading, long position, Watch watch, Outbox<?> out) {
    if (position == 0) {
      watch.noted.forEach(note -> count(note, reading.asset(), out));
    }
    NavigableMap<Long, Boolean> done = work.takeBefore(reading.asset(), reading.time());
    // Work before the first reading tells nothing new, unless it came after the asset's history.
    if (!done.isEmpty() && (position > 0 || watch.monitor.hasSeenOnlyUpTo(done.lastKey()))) {
      watch.monitor.renew();
      watch.episodes.end();
      out.count(RENEWALS, 1);
    }
    watch.isOff = Objects.requireNonNullElse(reading.off(), watch.isOff);
    double[] values = valuesOf(reading);
    Verdict verdict =
        watch.isOff
            ? watch.monitor.off(reading.time())
            : watch.monitor.next(reading.time(), reading.schema().measures(), values);
    Instant time = Micros.toInstant(reading.time());
    if (verdict.phase() != Verdict.Phase.SCORED) {
      out.count(verdict.phase() == Verdict.Phase.OFF ? OFF : LEARNING, 1);
      if (watch.monitor.lacksReadings() && watch.noted.add(HealthNotes.TOO_FEW)) {
        count(HealthNotes.TOO_FEW, reading.asset(), out);
      }
      out.row(
          Row.of(
              HealthTables.HEALTH,
              time,
              reading.asset(),
              null,
              false,
              verdict.phase().name(),
              null,
              reading.label(),
              position));
      return null;
    }
    noteOmissions(reading, values, watch, out);
    return write(verdict, reading, position, watch, out);
  }

  /** Writes the rows of a scored reading, and returns its flag. */
  private boolean write(
      Verdict verdict, Reading reading, long position, Watch watch, Outbox<?> out) {
    Instant time = Micros.toInstant(reading.time());
    double score = verdict.score();
    watch
        .episodes
        .take(reading.time(), verdict, settings)
        .ifPresent(
            message ->
                out.row(Alerts.row(time, reading.asset(), position, "health", score, message)));
    boolean isOdd = score > settings.threshold;
    List<Verdict.Measure> measures =
        isOdd || settings.writesExpected ? verdict.measures() : List.of();
    out.count(SCORED, 1);
    out.count(FLAGGED, isOdd ? 1 : 0);
    out.row(
        Row.of(
            HealthTables.HEALTH,
            time,
            reading.asset(),
            score,
            isOdd,
            isOdd ? "ODD" : "OK",
            isOdd
                ? Episodes.blamed(measures).stream()
                    .map(Verdict.Measure::name)
                    .collect(Collectors.joining(";"))
                : null,
            reading.label(),
            position));
    for (Verdict.Measure each : settings.writesExpected ? measures : List.<Verdict.Measure>of()) {
      if (each.isFresh()) {
        out.row(
            Row.of(
                HealthTables.EXPECTED,
                time,
                reading.asset(),
                each.name(),
                each.value(),
                each.expected(),
                each.share(),
                position,
                each.expected() - each.band(),
                each.expected() + each.band()));
      }
    }
    return isOdd;
  }

  private void noteOmissions(Reading reading, double[] values, Watch watch, Outbox<?> out) {
    if (!watch.wasScored) {
      watch.wasScored = true;
      if (watch.monitor.isUnaligned()) {
        count(HealthNotes.UNALIGNED, reading.asset(), out);
      }
      watch
          .monitor
          .omissions()
          .forEach(
              (measure, why) ->
                  count(HealthNotes.of(why), measure + " of " + reading.asset(), out));
    }
    Optional<String> unknown =
        watch.lacksUnknown
            ? watch.monitor.firstUnknown(reading.schema().measures(), values)
            : Optional.empty();
    if (unknown.isPresent()) {
      watch.lacksUnknown = false;
      count(
          watch.monitor.measures() < HealthMonitor.MOST_MEASURES
              ? HealthNotes.RARE
              : HealthNotes.BEYOND_THE_LIMIT,
          unknown.get() + " of " + reading.asset(),
          out);
    }
  }

  private void count(HealthNotes note, String example, Outbox<?> out) {
    out.count(
        note.countName(named.merge(note, 1, Integer::sum) <= HealthNotes.MOST_NAMED ? example : ""),
        1);
  }

  @Override
  public void finish(Outbox<LaneTotals> out) {
    super.finish(out);
    new TreeMap<>(assets.all())
        .forEach(
            (asset, watch) -> {
              if (!watch.wasScored) {
                count(HealthNotes.NEVER_SCORED, asset, out);
              }
            });
  }

  @Override
  public void pack(Packer out) {
    packWaiting(out);
    assets.pack(out, Watch::pack);
    packTotals(out);
    lessons.pack(out);
    work.pack(out);
  }

  void restore(Unpacker in) {
    restoreWaiting(in, VERSION);
    assets.restore(in, from -> new Watch(from, settings));
    restoreTotals(in);
    lessons.restore(in);
    work.restore(in);
  }
}
