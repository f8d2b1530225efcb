package dev.wearline.transforms.reading;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.order.Operator;
import dev.wearline.transforms.order.Outbox;
import dev.wearline.transforms.order.Sender;
import dev.wearline.transforms.table.Counts;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;

/**
 * An operator whose results need only each asset's own order. It takes a feed in the order of the
 * whole fleet, as files give it, or one that is ordered by asset, as a live source can give it.
 */
@Internal
public abstract class AssetOperator<T extends AssetStates.State, OutT>
    implements Operator<ReadingBlock, OutT> {
  /** The count of readings that were taken after a later one of their asset. */
  public static final String ROWS_OUT_OF_ORDER = "rows_out_of_order";

  /** The first version of the saved state that has lines. */
  protected static final int VERSION = 2;

  protected final AssetStates<T> assets;
  private final ReadingQueue queue = new ReadingQueue();

  /** Null unless the feed is ordered by asset. */
  private @Nullable AssetLines lines;

  /** How often results were asked for since the feed is ordered by asset. */
  private long requests;

  protected AssetOperator(long forgetAfter) {
    assets = new AssetStates<>(forgetAfter);
  }

  /** Takes an asset's next reading. */
  protected abstract void take(Reading reading, Outbox<OutT> out);

  /** A live source asks for running results. */
  protected void report(long time, Outbox<OutT> out) {}

  /** A live source without a backlog says that the fleet has reached this time. */
  protected void catchUp(long fleetTime, Outbox<OutT> out) {}

  /** The asset has been silent for so long that its state is let go. */
  protected void forget(String asset, T state, Outbox<OutT> out) {}

  /** Whether an earlier stage has learned from the history. If not, its rows count as filtered. */
  protected boolean usesHistory() {
    return false;
  }

  /** The fleet's time when an asset last reported, given its own time then. */
  protected final long heardAt(String asset, long ownTime) {
    return lines == null ? ownTime : lines.heardAt(asset, ownTime);
  }

  /** How far a time is ahead of the fleet's; 0 unless a live source has no backlog. */
  protected final long aheadOfTheFleet(long time) {
    return lines == null || !lines.standing.caughtUp() || lines.standing.complete() == Standing.NONE
        ? 0
        : time - lines.standing.complete() - lines.standing.maxDelay();
  }

  /** Whether the asset has readings that have not been taken yet. */
  protected final boolean isWaiting(String asset) {
    return lines != null && lines.isWaiting(asset);
  }

  @Override
  public final void add(long time, ReadingBlock block, Outbox<OutT> out) {
    if (block.holdsArrivals()) {
      receive(block.arrivals(), out);
    } else if (block.isTrigger()) {
      request(time, out);
    } else if (lines == null) {
      queue.add(block);
    } else {
      lines.add(block, Standings.ANY_PARTITION, 0);
    }
  }

  @Override
  public final void advance(long time, Outbox<OutT> out) {
    if (lines == null) {
      queue.drainBefore(time, reading -> pass(reading, out));
      assets.sweep(time, (asset, state) -> forget(asset, state, out));
    }
  }

  @Override
  public void finish(Outbox<OutT> out) {
    advance(Long.MAX_VALUE, out);
    if (lines != null) {
      out.count(ROWS_OUT_OF_ORDER, lines.releaseAll(reading -> pass(reading, out)));
    }
  }

  /** Polls reach the lanes in different orders, so requests for results stand in for the time. */
  @Override
  public final long earliestSend(long time) {
    return lines == null ? time : Sender.FIRST_POLL + requests;
  }

  /** Saves the readings that have not been taken. */
  protected final void packWaiting(Packer out) {
    queue.pack(out);
    out.putBoolean(lines != null);
    if (lines != null) {
      lines.pack(out.putLong(requests));
    }
  }

  public final void restoreWaiting(Unpacker in, int version) {
    queue.restore(in);
    if (version >= VERSION && in.getBoolean()) {
      requests = in.getLong();
      lines = AssetLines.unpack(in);
    }
  }

  private void request(long time, Outbox<OutT> out) {
    if (lines == null) {
      catchUp(time, out);
    }
    report(earliestSend(time), out);
    requests += lines == null ? 0 : 1;
  }

  private void receive(Arrivals arrivals, Outbox<OutT> out) {
    AssetLines own = lines == null ? new AssetLines() : lines;
    lines = own;
    queue.drainBefore(Long.MAX_VALUE, reading -> own.add(reading, Standings.ANY_PARTITION, 0));
    Standing news = arrivals.standing();
    Standings standing = own.standing;
    standing.take(news);
    arrivals
        .parts()
        .forEach(
            part ->
                own.add(part.block(), Standings.partition(news, part.partition()), news.stamp()));
    arrivals.heardAt().forEach(own::hear);
    out.count(ROWS_OUT_OF_ORDER, own.release(reading -> pass(reading, out)));
    if (standing.caughtUp() && standing.complete() != Standing.NONE) {
      catchUp(standing.complete(), out);
    }
    assets.sweep(
        standing.complete(),
        (asset, state) ->
            own.isWaiting(asset) ? standing.complete() : own.heardAt(asset, state.heardAt()),
        (asset, state) -> {
          forget(asset, state, out);
          own.forget(asset);
        });
    if (arrivals.wantsResults()) {
      request(Sender.FIRST_POLL, out);
    }
  }

  private void pass(Reading reading, Outbox<OutT> out) {
    reading.count(
        reading.isHistory() && !usesHistory() ? Counts.ROWS_FILTERED : Counts.ROWS_USED,
        out::count);
    if (!reading.isHistory()) {
      take(reading, out);
    }
  }
}
