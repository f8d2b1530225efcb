package dev.wearline.transforms.stats;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.log.LogCounts;
import dev.wearline.transforms.log.LogEntry;
import dev.wearline.transforms.log.LogOperator;
import dev.wearline.transforms.log.LogSettings;
import dev.wearline.transforms.order.Outbox;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.reading.ReadingBlock;
import dev.wearline.transforms.time.Micros;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * An {@link AssetsOperator} whose cohorts and groups come from the register, and whose failures
 * also come from events.
 */
final class LoggedAssetsOperator implements LogOperator<ReadingBlock, WindowSummary> {
  /** The count of failures whose asset gave no reading in the time before, and so no exposure. */
  static final String FAILURES_UNWATCHED = "failures_without_readings";

  static final String FAILURES_BEFORE_WATCH = "failures_before_watch";
  static final int UNWATCHED_DAYS = 31;

  private final AssetsOperator assets;
  private final LogSettings log;
  private final Map<String, LogEntry.Registration> register = new HashMap<>();
  private final Map<String, Long> failedAtBySubject = new HashMap<>();
  private final Map<String, Long> failuresByAsset = new HashMap<>();

  record Factory(AssetsOperator.Factory plain, LogSettings log)
      implements LogOperator.Factory<ReadingBlock, WindowSummary> {
    @Override
    public LoggedAssetsOperator start() {
      return new LoggedAssetsOperator(plain.start(), log);
    }

    @Override
    public LoggedAssetsOperator unpack(Unpacker in, int version) {
      LoggedAssetsOperator operator = new LoggedAssetsOperator(plain.unpack(in, version), log);
      operator.register.putAll(
          in.getNamed(from -> (LogEntry.Registration) LogEntry.CODEC.unpack(from)));
      operator.failedAtBySubject.putAll(in.getNamed(Unpacker::getLong));
      operator.failuresByAsset.putAll(in.getNamed(Unpacker::getLong));
      return operator;
    }
  }

  private LoggedAssetsOperator(AssetsOperator assets, LogSettings log) {
    this.assets = assets;
    this.log = log;
    assets.placing = this::place;
  }

  @Override
  public void takeEntries(long time, List<LogEntry> entries, Outbox<WindowSummary> out) {
    assets.catchUp(time, out);
    for (LogEntry entry : entries) {
      if (entry instanceof LogEntry.Registration row) {
        register.put(row.asset(), row);
      } else if (entry instanceof LogEntry.Event event && event.kind() == LogEntry.Kind.FAILURE) {
        out.count(LogCounts.EVENTS_LATE, event.time() < time ? 1 : 0);
        if (event.time() > log.from()) {
          fail(event, time, out);
        } else {
          out.count(FAILURES_BEFORE_WATCH, 1);
        }
      }
    }
  }

  private void fail(LogEntry.Event event, long now, Outbox<WindowSummary> out) {
    Optional<AssetTrack> track = assets.trackOf(event.asset());
    Long before = failedAtBySubject.get(event.subject());
    if ((before != null && Math.abs(event.time() - before) <= event.mergeWithin())
        || track
            .filter(
                own -> own.failed && Math.abs(event.time() - own.lastTime) <= event.mergeWithin())
            .isPresent()) {
      out.count(LogCounts.FAILURES_MERGED, 1);
      return;
    }
    failedAtBySubject.merge(event.subject(), event.time(), Math::max);
    out.count(
        FAILURES_UNWATCHED,
        track.filter(own -> event.time() - own.lastTime <= UNWATCHED_DAYS * Micros.DAY).isPresent()
            ? 0
            : 1);
    LogEntry.Registration row = register.get(event.asset());
    String cohort =
        track
            .map(own -> own.cohort)
            .orElseGet(
                () ->
                    firstOf(
                        row == null ? "" : row.cohort(), firstOf(event.cohort(), usualCohort())));
    String group =
        track
            .map(own -> own.group)
            .orElseGet(() -> firstOf(row == null ? "" : row.group(), cohort));
    // An event is no reading, so it is numbered apart from those, from -1 down.
    long position = -failuresByAsset.merge(event.asset(), 1L, Long::sum);
    assets.addFailure(
        new WindowSummary.Failure(
            group, cohort, event.asset(), track.map(own -> own.age).orElse(Double.NaN), position),
        event.time(),
        now,
        out);
  }

  private Reading place(Reading reading) {
    LogEntry.Registration row = register.get(reading.asset());
    if (row == null) {
      return reading;
    }
    String cohort = firstOf(row.cohort(), reading.cohort());
    return reading.placed(
        cohort,
        firstOf(row.group(), reading.group().equals(reading.cohort()) ? cohort : reading.group()));
  }

  private String usualCohort() {
    return log.namesCohorts() ? Reading.UNKNOWN : Reading.DEFAULT_COHORT;
  }

  private static String firstOf(String name, String otherwise) {
    return name.isEmpty() ? otherwise : name;
  }

  @Override
  public void add(long time, ReadingBlock block, Outbox<WindowSummary> out) {
    assets.add(time, block, out);
  }

  @Override
  public void advance(long time, Outbox<WindowSummary> out) {
    assets.advance(time, out);
  }

  @Override
  public void finish(Outbox<WindowSummary> out) {
    assets.finish(out);
  }

  @Override
  public long earliestSend(long time) {
    return assets.earliestSend(time);
  }

  @Override
  public void pack(Packer out) {
    assets.pack(out);
    out.putNamed(register, LogEntry::pack)
        .putNamed(failedAtBySubject, (time, to) -> to.putLong(time))
        .putNamed(failuresByAsset, (count, to) -> to.putLong(count));
  }
}
