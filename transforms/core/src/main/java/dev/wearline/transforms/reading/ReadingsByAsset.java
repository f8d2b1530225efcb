package dev.wearline.transforms.reading;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.sort.Entry;
import dev.wearline.transforms.sort.SpillingSorter;
import dev.wearline.transforms.storage.Location;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.Consumer;
import org.apache.beam.sdk.annotations.Internal;

/** Sorts any number of readings by asset and then by time, on disk if need be. */
@Internal
public final class ReadingsByAsset implements Consumer<Reading>, Closeable {
  private static final long SORT_BYTES = 96 << 20;

  /** A key is the asset's name, a zero, and the three numbers of a reading's order. */
  private static final int AFTER_THE_NAME = 1 + 3 * Long.BYTES;

  private final Location folder = SpillingSorter.temporaryFolder();
  private final SpillingSorter sorter;
  private final Numbering<ReadingSchema> schemas = new Numbering<>();
  private final Numbering<String> names = new Numbering<>();
  private final Packer out = new Packer();
  private long count;
  private long firstTime = Long.MAX_VALUE;
  private long lastTime = Long.MIN_VALUE;

  public ReadingsByAsset() {
    this(SORT_BYTES);
  }

  ReadingsByAsset(long memoryBytes) {
    sorter = new SpillingSorter(folder, memoryBytes);
  }

  /** Keeps all that training needs, which is not a reading's group or mode. */
  @Override
  public void accept(Reading reading) {
    out.clear();
    for (byte letter : reading.asset().getBytes(UTF_8)) {
      out.putByte(letter + 1);
    }
    byte[] key =
        out.putByte(0)
            .putFixedLong(reading.clock() ^ Long.MIN_VALUE)
            .putFixedLong(reading.sequence() ^ Long.MIN_VALUE)
            .putFixedLong(reading.position() ^ Long.MIN_VALUE)
            .toBytes();
    out.clear();
    Boolean label = reading.label();
    String tag = reading.tag();
    out.putLong(schemas.numberOf(reading.schema()))
        .putLong(names.numberOf(reading.cohort()))
        .putLong(tag == null ? -1 : names.numberOf(tag))
        .putDouble(reading.statedAge())
        .putBoolean(reading.failed())
        .putByte(label == null ? -1 : label ? 1 : 0);
    for (int i = 0; i < reading.schema().measures().size(); i++) {
      out.putDouble(reading.measure(i));
    }
    try {
      sorter.add(new Entry(key, out.toBytes()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    count++;
    firstTime = Math.min(firstTime, reading.time());
    lastTime = Math.max(lastTime, reading.time());
  }

  public long count() {
    return count;
  }

  public long firstTime() {
    return firstTime;
  }

  public long lastTime() {
    return lastTime;
  }

  /** Passes on all readings, once. Rows of long form are joined. */
  public void drainTo(Consumer<Reading> readings) throws IOException {
    Joiner joiner = new Joiner(readings);
    sorter.drainTo(entry -> joiner.accept(readingOf(entry)));
    joiner.flush();
  }

  private Reading readingOf(Entry entry) {
    Unpacker key = new Unpacker(entry.key());
    byte[] name = key.getRaw(entry.key().length - AFTER_THE_NAME);
    for (int i = 0; i < name.length; i++) {
      name[i]--;
    }
    key.getByte();
    Unpacker in = new Unpacker(entry.value());
    ReadingSchema schema = schemas.get(in.getInt());
    Reading.Builder reading =
        Reading.builder(schema, new String(name, UTF_8), key.getFixedLong() ^ Long.MIN_VALUE)
            .sequence(key.getFixedLong() ^ Long.MIN_VALUE)
            .position(key.getFixedLong() ^ Long.MIN_VALUE)
            .cohort(names.get(in.getInt()));
    int tag = in.getInt();
    if (tag >= 0) {
      reading.tag(names.get(tag));
    }
    reading.age(in.getDouble()).failed(in.getBoolean());
    byte label = in.getByte();
    reading.label(label < 0 ? null : label > 0);
    for (int i = 0; i < schema.measures().size(); i++) {
      reading.measure(i, in.getDouble());
    }
    return reading.build();
  }

  @Override
  public void close() throws IOException {
    folder.delete();
  }
}
