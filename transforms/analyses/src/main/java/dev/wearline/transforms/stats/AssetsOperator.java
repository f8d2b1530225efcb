package dev.wearline.transforms.stats;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.order.Lanes;
import dev.wearline.transforms.order.Operator;
import dev.wearline.transforms.order.Outbox;
import dev.wearline.transforms.reading.AssetStates;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.reading.ReadingBlock;
import dev.wearline.transforms.reading.ReadingQueue;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.time.Micros;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Follows a lane's assets, and sends a summary of each window as it closes. A row is added to the
 * current pane only, and the pane to every window, so overlapping windows cost little more than
 * one.
 */
final class AssetsOperator implements Operator<ReadingBlock, WindowSummary> {
  /** The count of whole days between two readings of an asset, which no rate counts as exposure. */
  static final String DAYS_UNREAD = "asset_days_without_readings";

  private final StatsSettings settings;
  private final ReadingQueue queue = new ReadingQueue();
  private final AssetStates<AssetTrack> assets;
  private final Map<String, Boolean> acceptedGroups = new HashMap<>();

  /** The latest start comes first. */
  private final List<OpenWindow> open = new ArrayList<>();

  private @Nullable WindowSummary pane;

  /**
   * Several readers may ask at one time. Those requests come in one visit, so this is not saved.
   */
  private long askedAt = Long.MIN_VALUE;

  /** Gives each reading the cohort and group that count. */
  UnaryOperator<Reading> placing = UnaryOperator.identity();

  private record OpenWindow(WindowSummary summary, List<AssetTrack> assets) {
    Span span() {
      return summary.span;
    }
  }

  record Factory(StatsSettings settings) implements Operator.Factory<ReadingBlock, WindowSummary> {
    @Override
    public AssetsOperator start() {
      return new AssetsOperator(settings);
    }

    @Override
    public AssetsOperator unpack(Unpacker in, int version) {
      AssetsOperator operator = start();
      operator.restore(in);
      return operator;
    }
  }

  private AssetsOperator(StatsSettings settings) {
    this.settings = settings;
    assets = new AssetStates<>(settings.memory());
  }

  @Override
  public void add(long time, ReadingBlock block, Outbox<WindowSummary> out) {
    queue.add(block);
    if (block.isTrigger() && time > askedAt) {
      askedAt = time;
      open.stream()
          .filter(window -> window.span().isWholeInput())
          .forEach(window -> sendRunning(window, time, out));
    }
  }

  private void sendRunning(OpenWindow window, long time, Outbox<WindowSummary> out) {
    WindowSummary running = new WindowSummary(window.span(), settings.quantiles);
    running.merge(window.summary());
    if (pane != null) {
      running.merge(pane);
    }
    send(running, window.assets(), time, out);
  }

  private static void send(
      WindowSummary summary, List<AssetTrack> seen, long time, Outbox<WindowSummary> out) {
    for (AssetTrack asset : seen) {
      if (!asset.forgotten) {
        summary.addAge(asset);
      }
    }
    out.send(Lanes.of(summary.span.label() + summary.span.start(), out.lanes()), time, summary);
  }

  @Override
  public void advance(long time, Outbox<WindowSummary> out) {
    queue.drainBefore(time, reading -> take(reading, out));
    closeUpTo(time, out);
    if (assets.sweep(time, this::forget)) {
      open.forEach(window -> window.assets().removeIf(asset -> asset.forgotten));
    }
  }

  @Override
  public void finish(Outbox<WindowSummary> out) {
    queue.drainBefore(Span.FOREVER, reading -> take(reading, out));
    closeUpTo(Span.FOREVER, out);
  }

  /**
   * Of the windows that saw this asset, only the window "all" is still open. It keeps the asset's
   * last age.
   */
  private void forget(String name, AssetTrack asset) {
    open.forEach(window -> window.summary().addAge(asset));
    asset.forgotten = true;
  }

  @Override
  public long earliestSend(long time) {
    return settings.windows.stream().anyMatch(spec -> spec.size() == 0)
        ? time
        : settings.paneEnd(time) - 1;
  }

  /** Takes the readings up to and at this time. */
  void catchUp(long time, Outbox<WindowSummary> out) {
    queue.drainBefore(time + 1, reading -> take(reading, out));
  }

  Optional<AssetTrack> trackOf(String asset) {
    return Optional.ofNullable(assets.all().get(asset));
  }

  /**
   * Adds a failure that an event tells of. One that comes late goes to those of its windows that
   * are still open.
   */
  void addFailure(WindowSummary.Failure failure, long time, long now, Outbox<WindowSummary> out) {
    if (acceptedGroups.computeIfAbsent(failure.group(), settings.groups::accepts)) {
      WindowSummary current = paneAt(now, out);
      List<WindowSummary> targets =
          time < now
              ? open.stream()
                  .filter(window -> window.span().start() <= time && time < window.span().end())
                  .map(OpenWindow::summary)
                  .toList()
              : List.of(current);
      for (WindowSummary target : targets) {
        target.failures.add(failure);
        target.exposure(failure.cohort());
      }
    }
  }

  private void take(Reading given, Outbox<WindowSummary> out) {
    Reading reading = placing.apply(given);
    if (reading.isHistory()
        || !acceptedGroups.computeIfAbsent(reading.group(), settings.groups::accepts)) {
      reading.count(Counts.ROWS_FILTERED, out::count);
      return;
    }
    reading.count(Counts.ROWS_USED, out::count);
    WindowSummary current = paneAt(reading.time(), out);
    AssetTrack asset = assets.of(reading, first -> new AssetTrack(first.time()), this::forget);
    current.addMeasures(reading);
    long unread =
        asset.lastTime == AssetTrack.NEVER ? 0 : (reading.time() - asset.lastTime) / Micros.DAY - 1;
    if (unread > 0) {
      out.count(DAYS_UNREAD, unread);
    }
    addExposure(reading, asset, current);
    if (reading.failed()) {
      current.failures.add(
          new WindowSummary.Failure(
              reading.group(),
              reading.cohort(),
              reading.asset(),
              reading.age(asset.firstTime),
              asset.readings));
      out.count(StatsTables.ASSETS_FAILED_TWICE, asset.failureMarks == 1 ? 1 : 0);
    }
    asset.update(reading);
  }

  /** Counts the asset, and its day, in each window that has not seen them yet. */
  private void addExposure(Reading reading, AssetTrack asset, WindowSummary current) {
    long before = asset.lastTimeIn(reading.cohort());
    boolean newDay = Math.floorDiv(before, Micros.DAY) != Math.floorDiv(reading.time(), Micros.DAY);
    if (newDay) {
      current.exposure(reading.cohort()).assetDays++;
    }
    for (OpenWindow window : open) {
      if (window.span().start() <= before) {
        break;
      }
      WindowSummary.Exposure exposure = window.summary().exposure(reading.cohort());
      exposure.assets++;
      exposure.assetDays += newDay ? 0 : 1;
      if (window.span().start() > asset.lastTime) {
        window.assets().add(asset);
      }
    }
  }

  private WindowSummary paneAt(long time, Outbox<WindowSummary> out) {
    if (pane != null && time < pane.span.end()) {
      return pane;
    }
    closeUpTo(time, out);
    Set<Span> known = open.stream().map(OpenWindow::span).collect(Collectors.toSet());
    for (WindowSpec spec : settings.windows) {
      for (Span span : spec.containing(time, settings.origin)) {
        if (!known.contains(span)) {
          open.add(new OpenWindow(new WindowSummary(span, settings.quantiles), new ArrayList<>()));
        }
      }
    }
    open.sort(Comparator.<OpenWindow>comparingLong(window -> window.span().start()).reversed());
    pane = new WindowSummary(new Span("", time, settings.paneEnd(time)), settings.quantiles);
    return pane;
  }

  private void closeUpTo(long time, Outbox<WindowSummary> out) {
    WindowSummary current = pane;
    if (current != null && current.span.end() <= time) {
      open.forEach(window -> window.summary().merge(current));
      pane = null;
    }
    for (Iterator<OpenWindow> windows = open.iterator(); windows.hasNext(); ) {
      OpenWindow window = windows.next();
      Span span = window.span();
      if (span.end() <= time) {
        windows.remove();
        send(window.summary(), window.assets(), span.end() - 1, out);
      }
    }
  }

  @Override
  public void pack(Packer out) {
    queue.pack(out);
    assets.pack(out, AssetTrack::pack);
    out.putAll(open, (window, to) -> window.summary().pack(to));
    out.putBoolean(pane != null);
    if (pane != null) {
      pane.pack(out);
    }
  }

  private void restore(Unpacker in) {
    queue.restore(in);
    assets.restore(in, AssetTrack::unpack);
    for (WindowSummary summary :
        in.getAll(from -> WindowSummary.unpack(settings.quantiles, from))) {
      List<AssetTrack> seen = new ArrayList<>(assets.all().values());
      seen.removeIf(asset -> asset.lastTime < summary.span.start());
      open.add(new OpenWindow(summary, seen));
    }
    pane = in.getBoolean() ? WindowSummary.unpack(settings.quantiles, in) : null;
  }
}
