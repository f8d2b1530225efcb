package dev.wearline.replay.publish;

import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.files.FilePlan;
import dev.wearline.transforms.files.PlannedRows;
import dev.wearline.transforms.kafka.KafkaAddress;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.sort.SpillingSorter;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.time.Micros;
import java.io.IOException;
import java.time.Duration;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;

/**
 * Sends files to a topic in time order, whatever order they are in. Bad rows are sent too, so that
 * a job rejects what it would reject from the files.
 */
public final class Replay {
  private static final long SORT_BYTES = 128 << 20;

  private final FilePlan plan;
  private final ReadOptions options;
  private final Settings settings;
  private long total;
  private long sent;
  private long firstTime = Long.MAX_VALUE;
  private long startedAt;

  /**
   * How to send.
   *
   * @param speedup the input's seconds in one real second; infinite for no pacing
   * @param rate rows a second; infinite for no limit
   * @param csv whether a message is CSV under its header, and not JSON
   * @param disorder each row is held back by a random time up to this
   * @param repeats the share of messages that are sent twice
   */
  public record Settings(
      double speedup,
      double rate,
      int batch,
      boolean csv,
      Duration disorder,
      double repeats,
      long seed) {
    public Settings {
      if (!(speedup > 0 && rate > 0 && batch > 0)) {
        throw new IllegalArgumentException("--speedup, --rate and --batch must be above 0");
      }
      if (!(repeats >= 0 && repeats <= 1)) {
        throw new IllegalArgumentException(
            "repeats is " + repeats + ", but must be a share from 0 to 1");
      }
    }
  }

  /** Hears how far the replay has got. */
  public interface Progress {
    void update(long sent, long total);
  }

  public Replay(FilePlan plan, ReadOptions options, Settings settings) {
    this.plan = plan;
    this.options = options;
    this.settings = settings;
  }

  /** Sends all rows to a topic that exists, and returns the number of messages. */
  public long sendTo(KafkaAddress topic, Progress progress) throws IOException {
    boolean inOrder = survey();
    Location scratch = SpillingSorter.temporaryFolder();
    try (Publisher publisher = new Publisher(topic, topic.partitions(), settings)) {
      Sink send =
          row -> {
            pace(row, publisher);
            publisher.add(row);
            progress.update(++sent, total);
          };
      if (inOrder && settings.disorder().isZero()) {
        encodeAll(send);
      } else {
        SpillingSorter sorter = new SpillingSorter(scratch, SORT_BYTES);
        long[] number = {0};
        encodeAll(row -> sorter.add(row.toEntry(number[0]++)));
        sorter.drainTo(entry -> send.accept(OutgoingRow.of(entry)));
      }
      return publisher.finish();
    } finally {
      scratch.delete();
    }
  }

  public long rows() {
    return sent;
  }

  private interface Sink {
    void accept(OutgoingRow row) throws IOException;
  }

  /** Reads everything once, so that a damaged file is refused before anything is sent. */
  private boolean survey() throws IOException {
    boolean inOrder = true;
    long latest = Long.MIN_VALUE;
    try (PlannedRows.Cursor rows = plan.rows().open(0, 0)) {
      while (rows.step()) {
        total += rows.isUnwanted() ? 0 : 1;
        Reading reading = rows.identify();
        if (reading != null) {
          inOrder &= reading.time() >= latest;
          latest = reading.time();
          firstTime = Math.min(firstTime, latest);
        }
      }
    }
    return inOrder;
  }

  private void encodeAll(Sink sink) throws IOException {
    SplittableRandom random = new SplittableRandom(settings.seed());
    long disorder = Micros.of(settings.disorder());
    long time = firstTime == Long.MAX_VALUE ? 0 : firstTime;
    RowTranslator translator = null;
    int split = -1;
    try (PlannedRows.Cursor rows = plan.rows().open(0, 0)) {
      while (rows.step()) {
        if (rows.isUnwanted()) {
          continue;
        }
        if (translator == null || rows.split() != split) {
          split = rows.split();
          translator = new RowTranslator(rows.columns(), rows.decoder(), options, settings.csv());
        }
        Reading whole = rows.decodeOrNull();
        Reading reading = whole != null ? whole : rows.identify();
        time = reading == null ? time : reading.time();
        sink.accept(
            translator.encode(
                rows.record(), reading, whole == null, time + random.nextLong(disorder + 1)));
      }
    }
  }

  private void pace(OutgoingRow row, Publisher publisher) {
    if (sent == 0) {
      startedAt = System.nanoTime();
      firstTime = row.time();
    }
    double seconds =
        Math.max(
            (double) (row.time() - firstTime) / Micros.SECOND / settings.speedup(),
            sent / settings.rate());
    long due = startedAt + (long) (Math.min(seconds, 1e9) * 1e9);
    for (long left = due - System.nanoTime(); left > 0; left = due - System.nanoTime()) {
      publisher.sendIfWaitingPast(due);
      LockSupport.parkNanos(left);
    }
  }
}
