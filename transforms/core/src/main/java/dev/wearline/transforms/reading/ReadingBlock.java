package dev.wearline.transforms.reading;

import static java.util.Objects.requireNonNull;

import dev.wearline.models.binary.Codec;
import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Readings of one schema, in order, packed column by column: times and positions as differences,
 * repeated names as numbers, and measures as {@link ValueColumns}. A block stays packed; a cursor
 * unpacks one reading at a time. In long form, {@link TagColumns} come last.
 */
public final class ReadingBlock {
  static final Codec<ReadingBlock> CODEC = Codec.of(ReadingBlock::pack, ReadingBlock::unpack);
  private static final int VERSION = 2;

  private static final int CLOCKS = 0;
  private static final int SEQUENCES = 1;
  private static final int POSITIONS = 2;
  private static final int ASSETS = 3;
  private static final int COHORTS = 4;
  private static final int GROUPS = 5;
  private static final int AGES = 6;
  private static final int FLAGS = 7;
  private static final int FIRST_MEASURE = 8;

  private static final int FAILED = 1;
  private static final int LABEL_KNOWN = 2;
  private static final int LABEL_SET = 4;

  /** Few readings name a mode, so it has no column. It follows the position of those that do. */
  private static final int HAS_MODE = 8;

  private static final int OFF_KNOWN = 16;
  private static final int OFF_SET = 32;

  private static final ReadingSchema NO_SCHEMA = new ReadingSchema(List.of(), false, false);

  private final ReadingSchema schema;
  private final List<byte[]> columns;

  private ReadingBlock(ReadingSchema schema, List<byte[]> columns) {
    this.schema = schema;
    this.columns = columns;
  }

  /** A block without readings, by which a live source asks for running results. */
  static ReadingBlock trigger() {
    return new ReadingBlock(NO_SCHEMA, Collections.nCopies(FIRST_MEASURE, new byte[0]));
  }

  /** A block whose only column holds arrivals. */
  static ReadingBlock of(Arrivals arrivals) {
    Packer out = new Packer();
    arrivals.pack(out);
    return new ReadingBlock(NO_SCHEMA, List.of(out.toBytes()));
  }

  boolean holdsArrivals() {
    return columns.size() == 1;
  }

  Arrivals arrivals() {
    return Arrivals.unpack(new Unpacker(columns.get(0)));
  }

  @Internal
  public boolean isTrigger() {
    return !holdsArrivals() && columns.get(FLAGS).length == 0;
  }

  long firstClock() {
    return new Unpacker(columns.get(CLOCKS)).getLong();
  }

  ReadingSchema schema() {
    return schema;
  }

  /** The same block, with the given schema in place of its own if they are equal. */
  ReadingBlock sharing(@Nullable ReadingSchema known) {
    return known != null && schema.equals(known) ? new ReadingBlock(known, columns) : this;
  }

  /** The same readings with only the selected parts. Nothing is unpacked for this. */
  ReadingBlock select(Selection kept) {
    List<byte[]> own = new ArrayList<>(columns.subList(0, FIRST_MEASURE));
    if (!kept.cohort()) {
      NameCache names = new NameCache();
      own.set(COHORTS, constantColumn(out -> names.pack(Reading.DEFAULT_COHORT, out)));
    }
    if (!kept.group()) {
      own.set(GROUPS, own.get(COHORTS));
    }
    if (!kept.schema().hasAges()) {
      own.set(AGES, constantColumn(out -> out.putDouble(Double.NaN)));
    }
    int mask =
        HAS_MODE
            | (kept.failure() ? FAILED : 0)
            | (kept.label() ? LABEL_KNOWN | LABEL_SET : 0)
            | (kept.off() ? OFF_KNOWN | OFF_SET : 0);
    byte[] flags = own.get(FLAGS).clone();
    for (int i = 0; i < flags.length; i++) {
      flags[i] = (byte) (flags[i] & mask);
    }
    own.set(FLAGS, flags);
    kept.measures().forEach(measure -> own.add(columns.get(FIRST_MEASURE + measure)));
    kept.tags()
        .ifPresent(choice -> own.addAll(TagColumns.renamed(tagColumns(), choice::measureOf)));
    return new ReadingBlock(kept.schema(), own);
  }

  private List<byte[]> measureColumns() {
    return columns.subList(FIRST_MEASURE, FIRST_MEASURE + schema.measures().size());
  }

  private List<byte[]> tagColumns() {
    return columns.subList(columns.size() - TagColumns.COUNT, columns.size());
  }

  private byte[] constantColumn(Consumer<Packer> packValue) {
    Packer out = new Packer();
    for (int left = columns.get(FLAGS).length; left > 0; left--) {
      packValue.accept(out);
    }
    return out.toBytes();
  }

  /** The names of cohorts and groups go through {@code share}. */
  Cursor cursor(UnaryOperator<String> share) {
    return new Cursor(share);
  }

  private void pack(Packer out) {
    schema.pack(out.putByte(VERSION));
    out.reserve(columns.stream().mapToInt(column -> column.length + Long.BYTES).sum());
    out.putAll(columns, (column, to) -> to.putBytes(column));
  }

  private static ReadingBlock unpack(Unpacker in) {
    int version = in.getVersion(VERSION, "A block of readings");
    ReadingSchema schema = ReadingSchema.unpack(in);
    List<byte[]> columns = in.getAll(Unpacker::getBytes);
    if (version == 1 && columns.size() > FIRST_MEASURE) {
      List<byte[]> measures = columns.subList(FIRST_MEASURE, columns.size());
      Collections.copy(measures, ValueColumns.ofFormat1(measures, columns.get(FLAGS).length));
    }
    return new ReadingBlock(schema, columns);
  }

  /** Packs readings in the order in which they come. */
  static final class Builder {
    private final ReadingSchema schema;
    private final Packer[] out = new Packer[FIRST_MEASURE];
    private final ValueColumns.Writer measures;
    private final NameCache assets = new NameCache();
    private final NameCache cohorts = new NameCache();
    private final NameCache groups = new NameCache();
    private final TagColumns.@Nullable Writer tags;
    private Reading last;

    Builder(Reading first) {
      schema = first.schema();
      tags = schema.isOfParts() ? new TagColumns.Writer() : null;
      Arrays.setAll(out, column -> new Packer());
      measures = new ValueColumns.Writer(schema.measures().size());
      last = Reading.builder(schema, "", 0).build();
      add(first);
    }

    Reading last() {
      return last;
    }

    int rows() {
      return out[FLAGS].size();
    }

    void add(Reading reading) {
      out[CLOCKS].putLong(reading.clock() - last.clock());
      out[SEQUENCES].putLong(reading.sequence() - last.sequence());
      out[POSITIONS].putLong(reading.position() - last.position());
      last = reading;
      assets.pack(reading.asset(), out[ASSETS]);
      cohorts.pack(reading.cohort(), out[COHORTS]);
      groups.pack(reading.group(), out[GROUPS]);
      out[AGES].putDouble(reading.statedAge());
      Boolean label = reading.label();
      int labelBits = label == null ? 0 : LABEL_KNOWN | (label ? LABEL_SET : 0);
      Boolean off = reading.off();
      int offBits = off == null ? 0 : OFF_KNOWN | (off ? OFF_SET : 0);
      boolean hasMode = !reading.mode().isEmpty();
      out[FLAGS].putByte(
          labelBits | offBits | (reading.failed() ? FAILED : 0) | (hasMode ? HAS_MODE : 0));
      if (hasMode) {
        out[POSITIONS].putString(reading.mode());
      }
      measures.add(reading.measures());
      if (tags != null) {
        tags.add(requireNonNull(reading.tag()));
      }
    }

    ReadingBlock build() {
      List<byte[]> columns = new ArrayList<>();
      for (Packer column : out) {
        columns.add(column.toBytes());
      }
      columns.addAll(measures.toColumns());
      if (tags != null) {
        columns.addAll(tags.toColumns());
      }
      return new ReadingBlock(schema, columns);
    }
  }

  /** Walks through the block's readings. */
  final class Cursor implements Iterator<Reading> {
    private final Unpacker[] in =
        columns.stream().limit(FIRST_MEASURE).map(Unpacker::new).toArray(Unpacker[]::new);
    private final ValueColumns.Reader measures = new ValueColumns.Reader(measureColumns());
    private final NameCache assets = new NameCache();
    private final NameCache cohorts = new NameCache();
    private final NameCache groups = new NameCache();
    private final TagColumns.@Nullable Reader tags;
    private final UnaryOperator<String> share;
    private long clock;
    private long sequence;
    private long position;

    private Cursor(UnaryOperator<String> share) {
      this.share = share;
      tags = schema.isOfParts() ? new TagColumns.Reader(tagColumns(), share) : null;
    }

    @Override
    public boolean hasNext() {
      return in[FLAGS].hasMore();
    }

    @Override
    public Reading next() {
      int flags = in[FLAGS].getByte();
      clock += in[CLOCKS].getLong();
      sequence += in[SEQUENCES].getLong();
      position += in[POSITIONS].getLong();
      Reading.Builder reading =
          Reading.builder(schema, assets.unpack(in[ASSETS], UnaryOperator.identity()), clock)
              .sequence(sequence)
              .position(position)
              .cohort(cohorts.unpack(in[COHORTS], share))
              .group(groups.unpack(in[GROUPS], share))
              .age(in[AGES].getDouble())
              .failed((flags & FAILED) != 0)
              .off((flags & OFF_KNOWN) == 0 ? null : (flags & OFF_SET) != 0)
              .mode((flags & HAS_MODE) == 0 ? "" : in[POSITIONS].getString())
              .label((flags & LABEL_KNOWN) == 0 ? null : (flags & LABEL_SET) != 0);
      measures.readInto(reading.measures());
      if (tags != null) {
        reading.tag(tags.next());
      }
      return reading.build();
    }
  }
}
