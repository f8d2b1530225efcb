package dev.wearline.transforms.train;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.models.learning.FleetHistory;
import dev.wearline.transforms.reading.Numbering;
import dev.wearline.transforms.sort.SpillingSorter;
import dev.wearline.transforms.storage.Location;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.beam.sdk.annotations.Internal;

/** A fleet's lives, with their readings in a temporary file. */
@Internal
public final class SpilledHistory implements FleetHistory, Closeable {
  private static final int BLOCK_BYTES = 256 << 10;

  private final Location folder = SpillingSorter.temporaryFolder();
  private final Location file = folder.child("readings");
  private final DataOutputStream out;
  private final Packer block = new Packer();
  private final Numbering<String> cohorts = new Numbering<>();
  private final List<Life> lives = new ArrayList<>();

  /** For each stretch of readings, the place of its life, or -1 if it proved to be none. */
  private final List<Integer> livesOfStretches = new ArrayList<>();

  private final int inputs;
  private final boolean hasClock;
  private final Progress progress;
  private long written;
  private int blocks;

  /**
   * Hears what is being done, and how many of its rows are done. The total is 0 if it is not known.
   */
  public interface Progress {
    void report(String purpose, long done, long total);
  }

  SpilledHistory(int inputs, boolean hasClock, Progress progress) throws IOException {
    this.inputs = inputs;
    this.hasClock = hasClock;
    this.progress = progress;
    out = new DataOutputStream(file.create());
  }

  int startStretch() {
    livesOfStretches.add(-1);
    return livesOfStretches.size() - 1;
  }

  /** The observation names its stretch in place of a life. */
  void write(Observation row) {
    block
        .putLong(row.life())
        .putDouble(row.hour())
        .putDouble(row.age())
        .putLong(cohorts.numberOf(row.cohort()));
    block.putDoubles(row.values()).putBoolean(row.isWatched()).putLong(row.inputRows());
    written++;
    if (block.size() >= BLOCK_BYTES) {
      writeBlock();
    }
  }

  void endStretch(int stretch, Life life) {
    livesOfStretches.set(stretch, lives.size());
    lives.add(life);
  }

  void finish() throws IOException {
    writeBlock();
    out.close();
  }

  private void writeBlock() {
    try {
      out.writeInt(block.size());
      out.write(block.toBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    block.clear();
    blocks++;
  }

  @Override
  public List<Life> lives() {
    return lives;
  }

  @Override
  public List<String> cohorts() {
    return cohorts.all().stream().sorted().toList();
  }

  @Override
  public boolean hasClock() {
    return hasClock;
  }

  @Override
  public void replay(String purpose, Consumer<Observation> rows) {
    long done = 0;
    try (DataInputStream stream = new DataInputStream(file.open(0))) {
      for (int left = blocks; left > 0; left--) {
        Unpacker in = new Unpacker(stream.readNBytes(stream.readInt()));
        for (; in.hasMore(); done++) {
          int life = livesOfStretches.get(in.getInt());
          double hour = in.getDouble();
          double age = in.getDouble();
          String cohort = cohorts.get(in.getInt());
          double[] values = new double[inputs];
          Observation row =
              new Observation(
                  life, hour, age, cohort, values, in.fill(values).getBoolean(), in.getInt());
          if (life >= 0) {
            rows.accept(row);
          }
        }
        progress.report(purpose, done, written);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() throws IOException {
    out.close();
    folder.delete();
  }
}
