package dev.wearline.transforms.kafka;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.models.statistics.Quantiles;
import dev.wearline.transforms.clock.TopicClock;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.time.Micros;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Turns a source's counts into a row of {@link StreamTables#PROGRESS} every few seconds. The first
 * reader's row sums up all readers.
 */
final class ProgressMeter {
  private static final long EVERY = 3 * Micros.SECOND;
  private static final int MESSAGES_PER_SAMPLE = 16;

  private final List<Long> sentAt = new ArrayList<>();
  private Quantiles latencies = Quantiles.create(Quantiles.Method.SKETCH);
  private long messages;
  private long reportedAt;
  private long reportedRows;
  private long complete = TopicClock.UNKNOWN;
  private double medianLatency = Double.NaN;
  private double highLatency = Double.NaN;
  private final Map<Integer, Figures> others = new TreeMap<>();

  /** The latencies are those of the reader's last few seconds. */
  private record Figures(
      long read,
      long rejected,
      long late,
      long lag,
      double medianLatency,
      double highLatency,
      long complete) {
    Figures and(Figures other) {
      return new Figures(
          read + other.read,
          rejected + other.rejected,
          late + other.late,
          lag + other.lag,
          higher(medianLatency, other.medianLatency),
          higher(highLatency, other.highLatency),
          Math.min(complete, other.complete));
    }

    private static double higher(double one, double other) {
      return Double.isNaN(one) || other > one ? other : one;
    }
  }

  void noteMessage(long timestamp) {
    if (messages++ % MESSAGES_PER_SAMPLE == 0 || sentAt.isEmpty()) {
      sentAt.add(timestamp);
    }
  }

  /** Notes that the messages so far are handed on now, and gives a row if one is due. */
  Optional<Row> handOn(long now, boolean last, Counts counts, long lag, long completeNow) {
    complete = completeNow;
    sentAt.forEach(
        timestamp -> latencies.add((double) Math.max(0, now - timestamp) / Micros.SECOND));
    sentAt.clear();
    if (now - reportedAt < EVERY && !last) {
      return Optional.empty();
    }
    medianLatency = latencies.percentile(50);
    highLatency = latencies.percentile(99);
    Figures all =
        others.values().stream()
            .map(
                other ->
                    last
                        ? new Figures(
                            other.read,
                            other.rejected,
                            other.late,
                            0,
                            other.medianLatency,
                            other.highLatency,
                            complete)
                        : other)
            .reduce(figures(counts, lag), Figures::and);
    Row row =
        Row.of(
            StreamTables.PROGRESS,
            Micros.toInstant(now),
            all.read,
            all.rejected,
            all.late,
            (double) Math.max(0, all.read - reportedRows) * Micros.SECOND / (now - reportedAt),
            all.lag,
            all.medianLatency,
            all.highLatency,
            all.complete == TopicClock.UNKNOWN ? null : Micros.toInstant(all.complete));
    latencies = Quantiles.create(Quantiles.Method.SKETCH);
    reportedAt = now;
    reportedRows = all.read;
    return Optional.of(row);
  }

  /** Writes this reader's figures for the others. */
  void describe(Counts counts, long lag, Packer out) {
    Figures own = figures(counts, lag);
    out.putLong(own.read)
        .putLong(own.rejected)
        .putLong(own.late)
        .putLong(own.lag)
        .putDouble(own.medianLatency)
        .putDouble(own.highLatency)
        .putLong(own.complete);
  }

  void hear(int reader, Unpacker in) {
    others.put(
        reader,
        new Figures(
            in.getLong(),
            in.getLong(),
            in.getLong(),
            in.getLong(),
            in.getDouble(),
            in.getDouble(),
            in.getLong()));
  }

  /** The rows that the other readers have read, and the messages that they have yet to read. */
  long activityOfOthers() {
    return others.values().stream().mapToLong(other -> other.read + other.lag).sum();
  }

  void startAt(long now) {
    reportedAt = now;
  }

  void pack(Packer out) {
    latencies.pack(out.putLong(reportedAt).putLong(reportedRows));
  }

  void restore(Unpacker in) {
    reportedAt = in.getLong();
    reportedRows = in.getLong();
    latencies = Quantiles.unpack(Quantiles.Method.SKETCH, in);
  }

  private Figures figures(Counts counts, long lag) {
    return new Figures(
        counts.get(Counts.ROWS_READ),
        counts.get(Counts.ROWS_REJECTED),
        counts.get(StreamTables.ROWS_LATE),
        lag,
        medianLatency,
        highLatency,
        complete);
  }
}
