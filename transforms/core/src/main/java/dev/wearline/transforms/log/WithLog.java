package dev.wearline.transforms.log;

import static java.util.Objects.requireNonNull;

import dev.wearline.models.binary.Codec;
import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.order.Flow;
import dev.wearline.transforms.order.Operator;
import dev.wearline.transforms.order.Outbox;
import dev.wearline.transforms.order.Stages;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;

/** Puts a {@link LogOperator} on a stage whose lanes get both the log's entries and other items. */
@Internal
public final class WithLog<InT, OutT> implements Operator<WithLog.Arrival<InT>, OutT> {
  /** The order of the rows in the log must change no result. */
  private static final Comparator<LogEntry.Event> ORDER =
      Comparator.comparingLong(LogEntry.Event::time)
          .thenComparing(LogEntry.Event::kind)
          .thenComparing(LogEntry.Event::asset)
          .thenComparing(LogEntry.Event::component)
          .thenComparing(LogEntry.Event::cohort)
          .thenComparingLong(event -> -event.mergeWithin());

  private final LogOperator<InT, OutT> operator;

  // These wait for their time to be complete, and so are empty whenever the operator is saved.
  private final List<LogEntry> entries = new ArrayList<>();
  private final List<LogEntry.Event> events = new ArrayList<>();
  private long time;

  /** An item or an entry. */
  record Arrival<T>(@Nullable T item, @Nullable LogEntry entry) {}

  private record Factory<InT, OutT>(LogOperator.Factory<InT, OutT> own)
      implements Operator.Factory<Arrival<InT>, OutT> {
    @Override
    public WithLog<InT, OutT> start() {
      return new WithLog<>(own.start());
    }

    @Override
    public int version() {
      return own.version();
    }

    @Override
    public WithLog<InT, OutT> unpack(Unpacker in, int version) {
      return new WithLog<>(own.unpack(in, version));
    }
  }

  private WithLog(LogOperator<InT, OutT> operator) {
    this.operator = operator;
  }

  /** As {@link Flow#through}, for the items and the log. */
  public static <InT, OutT> Flow<OutT> through(
      Flow<InT> items,
      String name,
      LogOperator.Factory<InT, OutT> operators,
      int nextLanes,
      Codec<OutT> codec) {
    return arrivals(items).through(name, new Factory<>(operators), nextLanes, codec);
  }

  /** As {@link Flow#into}, for the items and the log. */
  public static <InT> Stages into(
      Flow<InT> items, String name, LogOperator.Factory<InT, Flow.Nothing> operators) {
    return arrivals(items).into(name, new Factory<>(operators));
  }

  private static <InT> Flow<Arrival<InT>> arrivals(Flow<InT> items) {
    Flow<Arrival<InT>> log =
        Flow.from(LogEntry.SENDER, items.lanes(), LogEntry.CODEC)
            .map(entry -> new Arrival<>(null, entry));
    return items.<Arrival<InT>>map(item -> new Arrival<>(item, null)).and(log);
  }

  @Override
  public void add(long at, Arrival<InT> arrival, Outbox<OutT> out) {
    time = at;
    if (arrival.entry instanceof LogEntry.Event event) {
      events.add(event);
    } else if (arrival.entry != null) {
      entries.add(arrival.entry);
    } else {
      operator.add(at, requireNonNull(arrival.item), out);
    }
  }

  @Override
  public void advance(long to, Outbox<OutT> out) {
    passEntries(out);
    operator.advance(to, out);
  }

  @Override
  public void finish(Outbox<OutT> out) {
    passEntries(out);
    operator.finish(out);
  }

  @Override
  public long earliestSend(long at) {
    return operator.earliestSend(at);
  }

  @Override
  public void pack(Packer out) {
    operator.pack(out);
  }

  private void passEntries(Outbox<OutT> out) {
    if (!entries.isEmpty() || !events.isEmpty()) {
      events.sort(ORDER);
      entries.addAll(events);
      operator.takeEntries(time, entries, out);
      entries.clear();
      events.clear();
    }
  }
}
