package dev.wearline.transforms.health;

import static java.util.Objects.requireNonNull;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.anomaly.LaneTotals;
import dev.wearline.transforms.log.LogEntry;
import dev.wearline.transforms.log.LogOperator;
import dev.wearline.transforms.order.Outbox;
import dev.wearline.transforms.reading.ReadingBlock;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Hands a lane's readings, its lessons from the history and its log to the operator that scores.
 */
record HealthLane(ScoreOperator scores) implements LogOperator<HealthLane.Arrival, LaneTotals> {

  /** Readings or a lesson. */
  record Arrival(@Nullable ReadingBlock readings, @Nullable Lesson lesson) {}

  record Factory(HealthSettings settings) implements LogOperator.Factory<Arrival, LaneTotals> {
    @Override
    public HealthLane start() {
      return new HealthLane(new ScoreOperator(settings));
    }

    @Override
    public HealthLane unpack(Unpacker in, int version) {
      HealthLane lane = start();
      lane.scores.restore(in);
      return lane;
    }
  }

  @Override
  public void add(long time, Arrival arrival, Outbox<LaneTotals> out) {
    if (arrival.lesson == null) {
      scores.add(time, requireNonNull(arrival.readings), out);
    } else {
      scores.lessons.add(arrival.lesson);
    }
  }

  @Override
  public void takeEntries(long time, List<LogEntry> entries, Outbox<LaneTotals> out) {
    entries.forEach(scores.work::add);
  }

  @Override
  public void advance(long time, Outbox<LaneTotals> out) {
    scores.advance(time, out);
  }

  @Override
  public void finish(Outbox<LaneTotals> out) {
    scores.finish(out);
  }

  @Override
  public long earliestSend(long time) {
    return scores.earliestSend(time);
  }

  @Override
  public void pack(Packer out) {
    scores.pack(out);
  }
}
