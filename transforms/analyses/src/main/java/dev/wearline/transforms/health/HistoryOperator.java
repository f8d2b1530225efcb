package dev.wearline.transforms.health;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.models.health.HealthMonitor;
import dev.wearline.models.health.LearningSpan;
import dev.wearline.transforms.log.LogEntry;
import dev.wearline.transforms.log.LogOperator;
import dev.wearline.transforms.order.Lanes;
import dev.wearline.transforms.order.Outbox;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.reading.ReadingBlock;
import dev.wearline.transforms.reading.ReadingQueue;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * Learns a lane's assets from the history. At its end, it sends each asset's lesson to the same
 * lane of the next stage, and the lessons for its cohorts to every lane.
 */
final class HistoryOperator implements LogOperator<ReadingBlock, Lesson> {
  private static final long AT_ITS_END = Reading.HISTORY_END - 1;

  private final LearningSpan span;
  private final List<String> given;
  private final Map<String, Pupil> pupils = new TreeMap<>();
  private ReadingQueue queue = new ReadingQueue();
  private boolean hasEnded;

  private static final class Pupil {
    final String cohort;
    final HealthMonitor monitor;
    long readings;
    boolean isOff;

    Pupil(String cohort, HealthMonitor monitor) {
      this.cohort = cohort;
      this.monitor = monitor;
    }

    void pack(Packer out) {
      monitor.pack(out.putString(cohort));
      out.putLong(readings).putBoolean(isOff);
    }

    static Pupil unpack(LearningSpan span, Unpacker in) {
      Pupil pupil = new Pupil(in.getString(), HealthMonitor.unpack(span, in));
      pupil.readings = in.getLong();
      pupil.isOff = in.getBoolean();
      return pupil;
    }
  }

  record Factory(LearningSpan span, List<String> given)
      implements LogOperator.Factory<ReadingBlock, Lesson> {
    @Override
    public HistoryOperator start() {
      return new HistoryOperator(span, given);
    }

    @Override
    public HistoryOperator unpack(Unpacker in, int version) {
      HistoryOperator operator = start();
      operator.hasEnded = in.getBoolean();
      operator.queue.restore(in);
      operator.pupils.putAll(in.getNamed(from -> Pupil.unpack(span, from)));
      return operator;
    }
  }

  private HistoryOperator(LearningSpan span, List<String> given) {
    this.given = given;
    this.span = span;
  }

  @Override
  public void add(long time, ReadingBlock block, Outbox<Lesson> out) {
    if (!hasEnded) {
      queue.add(block);
    }
  }

  @Override
  public void takeEntries(long time, List<LogEntry> entries, Outbox<Lesson> out) {
    // The log comes with the readings, but all of a history is taken as normal.
  }

  @Override
  public void advance(long time, Outbox<Lesson> out) {
    queue.drainBefore(Math.min(time, Reading.HISTORY_END), this::take);
    if (time >= Reading.HISTORY_END && !hasEnded) {
      hasEnded = true;
      sendLessons(out);
      queue = new ReadingQueue();
      pupils.clear();
    }
  }

  @Override
  public void finish(Outbox<Lesson> out) {
    advance(Reading.HISTORY_END, out);
  }

  @Override
  public long earliestSend(long time) {
    return hasEnded ? AT_THE_END : AT_ITS_END;
  }

  private void take(Reading reading) {
    Pupil pupil =
        pupils.computeIfAbsent(
            reading.asset(), unused -> new Pupil(reading.cohort(), new HealthMonitor(span, given)));
    pupil.isOff = Objects.requireNonNullElse(reading.off(), pupil.isOff);
    if (pupil.isOff) {
      pupil.monitor.off(reading.time());
    } else {
      pupil.readings++;
      pupil.monitor.addHistory(
          reading.time(), reading.schema().measures(), ScoreOperator.valuesOf(reading));
    }
  }

  private void sendLessons(Outbox<Lesson> out) {
    Map<String, List<Lesson>> byCohort = new TreeMap<>();
    pupils.forEach(
        (asset, pupil) -> {
          boolean isLearned = pupil.monitor.endHistory();
          Packer bytes = new Packer();
          pupil.monitor.pack(bytes);
          Lesson lesson =
              new Lesson(
                  asset,
                  pupil.cohort,
                  true,
                  pupil.readings,
                  bytes.toBytes(),
                  pupil.monitor.means());
          out.send(Lanes.of(asset, out.lanes()), AT_ITS_END, lesson);
          if (isLearned) {
            byCohort.computeIfAbsent(pupil.cohort, unused -> new ArrayList<>()).add(lesson);
          }
        });
    for (List<Lesson> peers : byCohort.values()) {
      peers.sort(Lesson.ORDER);
      for (int i = 0; i < Math.min(peers.size(), Lesson.MOST_PEERS); i++) {
        for (int lane = 0; lane < out.lanes(); lane++) {
          out.send(lane, AT_ITS_END, peers.get(i).forCohort(i == 0));
        }
      }
    }
  }

  @Override
  public void pack(Packer out) {
    queue.pack(out.putBoolean(hasEnded));
    out.putNamed(pupils, Pupil::pack);
  }
}
