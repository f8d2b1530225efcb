package dev.wearline.transforms.anomaly;

import dev.wearline.models.anomaly.Confusion;
import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.order.Flow;
import dev.wearline.transforms.order.Outbox;
import dev.wearline.transforms.order.Stages;
import dev.wearline.transforms.reading.AssetOperator;
import dev.wearline.transforms.reading.AssetStates;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.time.Micros;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;

/**
 * An operator that flags each asset's readings. It counts the flags against the labels, and raises
 * an alert when an asset falls silent.
 */
@Internal
public abstract class WatchOperator<T extends WatchOperator.Watched>
    extends AssetOperator<T, LaneTotals> {
  private final long silentAfter;
  private Confusion confusion = Confusion.EMPTY;

  /** No silence is due until the fleet has passed this time. */
  private long nextSilence = Long.MIN_VALUE;

  /** When an asset has reported. */
  public abstract static class Watched extends AssetStates.State {
    public final long firstTime;
    public long lastTime;
    public long readings;

    /** Null unless silence is looked for. */
    @Nullable Presence presence;

    protected Watched(long firstTime) {
      this.firstTime = firstTime;
      lastTime = firstTime;
    }

    protected Watched(Unpacker in) {
      firstTime = in.getLong();
      lastTime = firstTime + in.getLong();
      readings = in.getLong();
    }

    protected final Packer packTimes(Packer out) {
      return out.putLong(firstTime).putLong(lastTime - firstTime).putLong(readings);
    }

    protected final void packPresence(Packer out) {
      out.putBoolean(presence != null);
      if (presence != null) {
        presence.pack(out);
      }
    }

    /** A resumed job may begin or cease to look for silence. */
    protected final void restorePresence(Unpacker in, boolean wasSaved, long silentAfter) {
      Presence saved = wasSaved && in.getBoolean() ? new Presence(in) : null;
      if (silentAfter != AssetStates.NEVER) {
        presence = saved == null ? new Presence(lastTime, readings - 1, false) : saved;
      }
    }
  }

  protected WatchOperator(long forgetAfter, long silentAfter) {
    super(forgetAfter);
    this.silentAfter = silentAfter;
  }

  /** Adds the stage that writes the metrics, and the silences that the end of the input shows. */
  public static Stages addUp(Flow<LaneTotals> lanes, String name, long silentAfter) {
    return lanes.into(name, new MetricsOperator.Factory(silentAfter));
  }

  /** The duration of {@code --silentAfter}, in microseconds. */
  public static long checkSilence(Duration silence) {
    if (silence.toMillis() < 1) {
      throw new IllegalArgumentException("silentAfter must be longer than 0");
    }
    return Micros.of(silence);
  }

  public static void checkForgetting(long forgetAfter, long silentAfter) {
    if (silentAfter != AssetStates.NEVER && forgetAfter < silentAfter) {
      throw new IllegalArgumentException(
          "silentAfter must not be longer than --forgetAfter, since a forgotten asset raises no alert");
    }
  }

  /** The state of an asset whose first reading this is. */
  protected abstract T start(Reading first);

  /**
   * Writes a reading's rows, and returns its flag; null if it was not judged. The last time is
   * still that of the reading before.
   */
  protected abstract @Nullable Boolean flag(Reading reading, long position, T watch, Outbox<?> out);

  /**
   * Whether the asset is known to have left service between these two times, so that its silence is
   * no news.
   */
  protected boolean hasLeft(String asset, long from, long until) {
    return false;
  }

  @Override
  protected final void take(Reading reading, Outbox<LaneTotals> out) {
    T watch = assets.of(reading, this::start, (asset, old) -> forget(asset, old, out));
    if (silentAfter != AssetStates.NEVER) {
      notePresence(reading, watch, out);
    }
    Boolean flag = flag(reading, watch.readings, watch, out);
    watch.readings++;
    watch.lastTime = reading.time();
    Boolean label = reading.label();
    if (label != null && flag != null) {
      confusion = confusion.plus(flag, label);
    }
  }

  @Override
  protected final void report(long time, Outbox<LaneTotals> out) {
    out.send(0, time, new LaneTotals(confusion, List.of()));
  }

  @Override
  protected final void catchUp(long fleetTime, Outbox<LaneTotals> out) {
    if (silentAfter != AssetStates.NEVER && fleetTime >= nextSilence) {
      nextSilence = Long.MAX_VALUE;
      assets
          .all()
          .forEach(
              (asset, watch) -> {
                if (!isWaiting(asset)) {
                  nextSilence = Math.min(nextSilence, raiseSilence(asset, watch, fleetTime, out));
                }
              });
    }
  }

  /** An asset is forgotten no sooner than it counts as silent. */
  @Override
  protected final void forget(String asset, T watch, Outbox<LaneTotals> out) {
    raiseSilence(asset, watch, Long.MAX_VALUE, out);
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
                watch
                    .presence
                    .lastReadings(asset, own -> heardAt(asset, own))
                    .forEach(
                        last -> lastReadings.add(hasLeft(asset, watch) ? last.excused() : last));
              }
            });
    out.send(0, AT_THE_END, new LaneTotals(confusion, lastReadings));
  }

  protected final void packTotals(Packer out) {
    confusion.pack(out);
  }

  public final void restoreTotals(Unpacker in) {
    confusion = Confusion.unpack(in);
  }

  private boolean hasLeft(String asset, Watched watch) {
    return hasLeft(asset, watch.lastTime, watch.lastTime + silentAfter);
  }

  private long raiseSilence(String asset, Watched watch, long fleetTime, Outbox<?> out) {
    return watch.presence == null || (fleetTime != Long.MIN_VALUE && hasLeft(asset, watch))
        ? Long.MAX_VALUE
        : watch.presence.check(asset, fleetTime, own -> heardAt(asset, own), silentAfter, out);
  }

  private void notePresence(Reading reading, Watched watch, Outbox<?> out) {
    if (watch.presence == null) {
      watch.presence = new Presence(reading.time(), watch.readings, reading.failed());
    } else {
      if (hasLeft(reading.asset(), watch)) {
        watch.presence.excuse();
      }
      long usualStep = (watch.lastTime - watch.firstTime) / Math.max(1, watch.readings - 1);
      watch.presence.take(
          reading, watch.readings, usualStep, aheadOfTheFleet(reading.time()), silentAfter, out);
    }
    nextSilence = Math.min(nextSilence, raiseSilence(reading.asset(), watch, Long.MIN_VALUE, out));
  }
}
