package dev.wearline.transforms.order;

import static java.util.Objects.requireNonNull;

import dev.wearline.models.binary.Codec;
import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.RowBlock;
import dev.wearline.transforms.table.RowBuffer;
import dev.wearline.transforms.time.WorkMeter;
import java.util.PriorityQueue;
import java.util.function.Consumer;

/**
 * One lane of one stage: holds items until their time is complete, then passes them on in order.
 */
final class Lane<InT, OutT> {
  private final Stage<InT, OutT> stage;
  private final int index;
  private final Operator<InT, OutT> operator;
  private final Dispatcher dispatcher;
  private final Counts counts;
  private final PriorityQueue<Item> held = new PriorityQueue<>(Item.ORDER);
  private long now = Batch.NO_WATERMARK;

  Lane(Stage<InT, OutT> stage, int index) {
    this(
        stage,
        index,
        stage.operators().start(),
        new Dispatcher(new Sender(stage.name(), index, stage.lanes()), stage.nextLanes()),
        new Counts());
    counts.add(Counts.LANES_STARTED, 1);
  }

  private Lane(
      Stage<InT, OutT> stage,
      int index,
      Operator<InT, OutT> operator,
      Dispatcher dispatcher,
      Counts counts) {
    this.stage = stage;
    this.index = index;
    this.operator = operator;
    this.dispatcher = dispatcher;
    this.counts = counts;
  }

  /** Connects the lane to the outputs of the element being processed. */
  Visit visit(Consumer<Batch> batches, Consumer<RowBlock> rows) {
    return new Visit(batches, rows);
  }

  Lane<InT, OutT> inAStream() {
    dispatcher.inAStream();
    return this;
  }

  void pack(Packer out) {
    operator.pack(out.putLong(index));
    dispatcher.pack(out);
    counts.pack(out);
    out.putLong(now).putAll(held, Item::pack);
  }

  static <InT, OutT> Lane<InT, OutT> unpack(Stage<InT, OutT> stage, Unpacker in, int version) {
    Lane<InT, OutT> lane =
        new Lane<>(
            stage,
            in.getInt(),
            stage.operators().unpack(in, version),
            Dispatcher.unpack(in),
            Counts.unpack(in));
    lane.now = in.getLong();
    lane.held.addAll(in.getAll(Item::unpack));
    return lane;
  }

  /** The work on a lane during one element. It must end with one of the flushes. */
  final class Visit implements Outbox<OutT> {
    private final Consumer<Batch> batches;
    private final RowBuffer rows;

    private Visit(Consumer<Batch> batches, Consumer<RowBlock> rowBlocks) {
      this.batches = batches;
      this.rows = new RowBuffer(counts, rowBlocks);
    }

    void hold(Batch batch) {
      if (batch.hasItems() && batch.firstTime < now && !batch.sender.countsPolls(batch.firstTime)) {
        throw new IllegalStateException(
            stage.name()
                + " got items from "
                + batch.sender.label()
                + " after their time was closed");
      }
      WorkMeter.ANALYSING.add(batch.forEachItem(held::add), 0);
    }

    /** Passes on all that lies before the watermark. {@link Batch#END} finishes the operator. */
    void advanceTo(long watermark) {
      if (watermark <= now) {
        return;
      }
      while (!held.isEmpty() && held.element().time < watermark) {
        Item item = held.remove();
        moveTo(item.time);
        Codec.Unpack<InT> reader = requireNonNull(stage.readersByStage().get(item.sender.stage()));
        operator.add(item.time, reader.unpack(new Unpacker(item.bytes)), this);
      }
      if (watermark == Batch.END) {
        now = watermark;
        operator.finish(this);
        counts.add(Counts.LANES_FINISHED, 1);
      } else {
        moveTo(watermark);
      }
    }

    /** Ends a visit whose receivers need no watermarks, because they wait for the whole input. */
    void flush() {
      dispatcher.flush(batches);
      flushRows();
    }

    void flushWithWatermark() {
      boolean running = now != Batch.NO_WATERMARK && now != Batch.END;
      dispatcher.flush(running ? operator.earliestSend(now) : now, batches);
      flushRows();
    }

    private void flushRows() {
      rows.flushWithCounts(stage.name() + "/" + index);
    }

    private void moveTo(long time) {
      if (time > now) {
        now = time;
        operator.advance(time, this);
      }
    }

    @Override
    public void row(Row row) {
      rows.add(row);
    }

    @Override
    public void count(String name, long amount) {
      rows.count(name, amount);
    }

    @Override
    public int lanes() {
      return dispatcher.lanes();
    }

    @Override
    public void send(int lane, long time, OutT item) {
      dispatcher.send(lane, time, stage.nextCodec().toBytes(item), batches);
    }
  }
}
