package dev.wearline.transforms.order;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Puts a lane's batches back in each sender's order, and works out up to when all have arrived. */
final class Inbox {
  static final int VERSION = 1;

  private static final int MOST_EARLY = 2000;

  private final Map<String, Line> lines;
  private final List<Batch> due;

  /** The batches from one sender. */
  private static final class Line {
    final Sender sender;
    final Map<Long, Batch> early = new TreeMap<>();
    long next;
    long watermark = Batch.NO_WATERMARK;

    Line(Sender sender) {
      this.sender = sender;
    }

    void pack(Packer out) {
      sender.pack(out);
      out.putLong(next).putLong(watermark).putAll(early.values(), Batch.CODEC::pack);
    }

    static Line unpack(Unpacker in) {
      Line line = new Line(Sender.unpack(in));
      line.next = in.getLong();
      line.watermark = in.getLong();
      in.getAll(Batch.CODEC::unpack).forEach(batch -> line.early.put(batch.number, batch));
      return line;
    }
  }

  Inbox() {
    this(new HashMap<>(), new ArrayList<>());
  }

  private Inbox(Map<String, Line> lines, List<Batch> due) {
    this.due = due;
    this.lines = lines;
  }

  /** A batch that came before is dropped. */
  void receive(Batch batch) {
    Line line = lines.computeIfAbsent(batch.sender.label(), label -> new Line(batch.sender));
    if (batch.number >= line.next) {
      line.early.put(batch.number, batch);
    }
    if (line.early.size() > MOST_EARLY) {
      throw new IllegalStateException(
          "the runner lost batch " + line.next + " from " + batch.sender.label());
    }

    for (Batch next = line.early.remove(line.next);
        next != null;
        next = line.early.remove(line.next)) {
      if (next.hasItems()) {
        due.add(next);
      }
      line.watermark = next.watermark;
      line.next++;
    }
  }

  /** The batches with items that have arrived in order since the last call. */
  List<Batch> takeDue() {
    List<Batch> taken = List.copyOf(due);
    due.clear();
    return taken;
  }

  /** The lowest watermark of all senders of these stages, heard from or not. */
  long watermark(Set<String> stages) {
    long lowest = Batch.END;
    for (String stage : stages) {
      List<Line> heard =
          lines.values().stream().filter(line -> line.sender.stage().equals(stage)).toList();
      if (heard.isEmpty() || heard.size() < heard.get(0).sender.count()) {
        return Batch.NO_WATERMARK;
      }
      lowest = Math.min(lowest, watermarkOf(heard));
    }
    return lowest;
  }

  /** Senders that count polls wait for none of the others until the end, so their counts add up. */
  private static long watermarkOf(List<Line> heard) {
    LongSummaryStatistics all =
        heard.stream().mapToLong(line -> line.watermark).summaryStatistics();
    if (all.getMin() == Batch.END || !heard.get(0).sender.countsPolls(all.getMin())) {
      return all.getMin();
    }
    return all.getMax() == Batch.END
        ? Batch.NO_WATERMARK
        : Sender.FIRST_POLL
            + heard.stream().mapToLong(line -> line.watermark - Sender.FIRST_POLL).sum();
  }

  void pack(Packer out) {
    out.putNamed(lines, Line::pack).putAll(due, Batch.CODEC::pack);
  }

  static Inbox unpack(Unpacker in) {
    return new Inbox(in.getNamed(Line::unpack), in.getAll(Batch.CODEC::unpack));
  }
}
