package dev.wearline.transforms.reading;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import java.util.ArrayList;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;

/** Merges the blocks that a lane has received into one run of readings in order. */
@Internal
public final class ReadingQueue {
  private final SharedNames names = new SharedNames();
  private final PriorityQueue<Head> heads =
      new PriorityQueue<>((first, second) -> Reading.ORDER.compare(first.reading, second.reading));

  /** Operators do less work for a schema that is the same object as the last. */
  private @Nullable ReadingSchema latestSchema;

  /** A block, and the first of its readings that is still to come. */
  private final class Head {
    final ReadingBlock block;
    final ReadingBlock.Cursor rest;
    Reading reading;
    int taken;

    Head(ReadingBlock block) {
      this.block = block;
      rest = block.cursor(names);
      reading = rest.next();
    }

    boolean step() {
      if (!rest.hasNext()) {
        return false;
      }
      reading = rest.next();
      taken++;
      return true;
    }

    void pack(Packer out) {
      ReadingBlock.CODEC.pack(block, out);
      out.putLong(taken);
    }
  }

  private Head unpackHead(Unpacker in) {
    Head head = new Head(ReadingBlock.CODEC.unpack(in));
    for (int left = in.getInt(); left > 0; left--) {
      head.step();
    }
    return head;
  }

  public void add(ReadingBlock block) {
    if (block.holdsArrivals()) {
      throw new IllegalStateException(
          "this analysis needs the order of the whole fleet, but its feed is ordered by asset");
    }
    if (!block.isTrigger()) {
      ReadingBlock shared = block.sharing(latestSchema);
      latestSchema = shared.schema();
      heads.add(new Head(shared));
    }
  }

  /**
   * Passes on, in order, the readings whose clock is before the given one. Rows of long form are
   * joined.
   */
  public void drainBefore(long clock, Consumer<Reading> next) {
    Joiner joiner = new Joiner(next);
    while (!heads.isEmpty() && heads.element().reading.clock() < clock) {
      Head head = heads.remove();
      Head rival = heads.peek();
      boolean more;
      do {
        joiner.accept(head.reading);
        more = head.step();
      } while (more
          && head.reading.clock() < clock
          && (rival == null || Reading.ORDER.compare(head.reading, rival.reading) <= 0));
      if (more) {
        heads.add(head);
      }
    }
    joiner.flush();
  }

  /** The whole readings among some that are all at hand, in order. */
  public static List<Reading> inOrder(List<Reading> rows) {
    List<Reading> readings = new ArrayList<>();
    Joiner joiner = new Joiner(readings::add);
    rows.stream().sorted(Reading.ORDER).forEachOrdered(joiner);
    joiner.flush();
    return readings;
  }

  public void pack(Packer out) {
    out.putAll(heads, Head::pack);
  }

  public void restore(Unpacker in) {
    heads.addAll(in.getAll(this::unpackHead));
  }
}
