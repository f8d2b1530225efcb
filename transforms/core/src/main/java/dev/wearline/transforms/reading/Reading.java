package dev.wearline.transforms.reading;

import dev.wearline.models.binary.Codec;
import dev.wearline.transforms.input.Flaw;
import dev.wearline.transforms.table.PackedCoder;
import dev.wearline.transforms.time.Micros;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjLongConsumer;
import java.util.function.UnaryOperator;
import org.apache.beam.sdk.annotations.Internal;
import org.apache.beam.sdk.coders.Coder;
import org.jspecify.annotations.Nullable;

/** What one asset reported at one time. A missing age or measure is NaN. */
public final class Reading {
  /** The cohort of readings that name none. */
  public static final String DEFAULT_COHORT = "all";

  /** The cohort or group of a row whose cell for it is empty. */
  @Internal public static final String UNKNOWN = "unknown";

  /** History is ordered before this, and all other readings after it. */
  @Internal public static final long HISTORY_END = -(1L << 61);

  private static final long HISTORY_SHIFT = 1L << 62;

  public static final Coder<Reading> CODER =
      PackedCoder.of(
          "Reading",
          Codec.of(
              (reading, out) ->
                  ReadingBlock.CODEC.pack(new ReadingBlock.Builder(reading).build(), out),
              in -> ReadingBlock.CODEC.unpack(in).cursor(UnaryOperator.identity()).next()));

  /** The order in which an analysis sees readings. */
  public static final Comparator<Reading> ORDER =
      (first, second) -> {
        if (first.clock != second.clock) {
          return Long.compare(first.clock, second.clock);
        }
        return first.sequence != second.sequence
            ? Long.compare(first.sequence, second.sequence)
            : Long.compare(first.position, second.position);
      };

  private final ReadingSchema schema;
  private final long clock;
  private final long sequence;
  private final long position;
  private final String asset;
  private final String cohort;
  private final String group;
  private final double age;
  private final boolean failed;
  private final String mode;
  private final @Nullable Boolean off;
  private final @Nullable Boolean label;
  private final double[] measures;
  private final @Nullable String tag;
  private final List<Flaw> flaws;
  private final int parts;

  private Reading(Builder from) {
    tag = from.tag;
    flaws = from.flaws;
    parts = from.parts;
    schema = from.schema;
    clock = from.clock;
    sequence = from.sequence;
    position = from.position;
    asset = from.asset;
    cohort = from.cohort;
    group = from.group == null ? from.cohort : from.group;
    age = from.age;
    failed = from.failed;
    mode = from.mode;
    off = from.off;
    label = from.label;
    measures = from.measures;
  }

  public static Builder builder(ReadingSchema schema, String asset, Instant time) {
    return builder(schema, asset, Micros.of(time));
  }

  @Internal
  public static Builder builder(ReadingSchema schema, String asset, long clock) {
    return new Builder(schema, asset, clock);
  }

  public ReadingSchema schema() {
    return schema;
  }

  /** The place of the reading in the order of all readings: its time, unless it is history. */
  @Internal
  public long clock() {
    return clock;
  }

  /** Microseconds since 1970. */
  public long time() {
    return isHistory() ? clock + HISTORY_SHIFT : clock;
  }

  public boolean isHistory() {
    return clock < HISTORY_END;
  }

  public long sequence() {
    return sequence;
  }

  public long position() {
    return position;
  }

  public String asset() {
    return asset;
  }

  public String cohort() {
    return cohort;
  }

  public String group() {
    return group;
  }

  /** The age, given the time of the asset's first reading for a source that has no ages. */
  public double age(long firstTime) {
    return schema.hasAges() ? age : (double) Math.max(0, time() - firstTime) / Micros.HOUR;
  }

  double statedAge() {
    return age;
  }

  public boolean failed() {
    return failed;
  }

  /** The way in which the asset failed; empty if the reading names none. */
  public String mode() {
    return mode;
  }

  /** Whether the machine is off; null if the reading does not tell. */
  public @Nullable Boolean off() {
    return off;
  }

  /** Whether the reading is known to be an anomaly; null if that is not known. */
  public @Nullable Boolean label() {
    return label;
  }

  /** The value of the schema's measure with this index. */
  public double measure(int index) {
    return measures[index];
  }

  double[] measures() {
    return measures;
  }

  /**
   * In a row of long form, the measure whose value it has, or empty for none. Null in a whole
   * reading.
   */
  @Internal
  public @Nullable String tag() {
    return tag;
  }

  /** The problems that were found in its row. They do not travel with it. */
  @Internal
  public List<Flaw> flaws() {
    return flaws;
  }

  /** The same reading in another cohort and group. */
  @Internal
  public Reading placed(String newCohort, String newGroup) {
    Builder copy =
        builder(schema, asset, clock)
            .sequence(sequence)
            .position(position)
            .age(age)
            .failed(failed)
            .mode(mode)
            .off(off)
            .label(label)
            .joinedFrom(parts);
    System.arraycopy(measures, 0, copy.measures, 0, measures.length);
    flaws.forEach(copy::flaw);
    return copy.cohort(newCohort).group(newGroup).build();
  }

  /**
   * Whether it was joined from rows in long form, and so has only the measures that those named.
   */
  @Internal
  public boolean isJoined() {
    return parts > 0;
  }

  /** How many rows of the input it stands for. */
  @Internal
  public int inputRows() {
    return Math.max(1, parts);
  }

  /** Counts its rows of the input under this name, with the problems that joining them showed. */
  @Internal
  public void count(String name, ObjLongConsumer<String> counts) {
    counts.accept(name, inputRows());
    if (parts > 0) {
      Joiner.countProblems(this, counts);
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Reading reading && fields().equals(reading.fields());
  }

  @Override
  public int hashCode() {
    return fields().hashCode();
  }

  @Override
  public String toString() {
    return fields().toString();
  }

  private List<Object> fields() {
    return List.of(
        schema,
        clock,
        sequence,
        position,
        asset,
        cohort,
        group,
        age,
        failed,
        mode,
        Optional.ofNullable(off),
        Optional.ofNullable(label),
        Optional.ofNullable(tag),
        Arrays.stream(measures).boxed().toList());
  }

  /** Builds one reading. */
  public static final class Builder {
    private final ReadingSchema schema;
    private final String asset;
    private final double[] measures;
    private long clock;
    private long sequence;
    private long position;
    private String cohort = DEFAULT_COHORT;
    private @Nullable String group;
    private double age = Double.NaN;
    private boolean failed;
    private String mode = "";
    private @Nullable Boolean off;
    private @Nullable Boolean label;
    private boolean built;
    private @Nullable String tag;
    private List<Flaw> flaws = List.of();
    private int parts;

    private Builder(ReadingSchema schema, String asset, long clock) {
      this.schema = schema;
      this.asset = asset;
      this.clock = clock;
      measures = new double[schema.measures().size()];
      Arrays.fill(measures, Double.NaN);
    }

    /** Makes it an earlier reading, which informs life fits and is otherwise passed over. */
    public Builder history() {
      clock = clock < HISTORY_END ? clock : clock - HISTORY_SHIFT;
      return this;
    }

    /** Orders readings with equal times. */
    public Builder sequence(long sequence) {
      this.sequence = sequence;
      return this;
    }

    /** Orders readings with equal times and sequences. */
    public Builder position(long position) {
      this.position = position;
      return this;
    }

    public Builder cohort(String cohort) {
      this.cohort = cohort;
      return this;
    }

    /** Where the asset stands; the cohort unless given. */
    public Builder group(String group) {
      this.group = group;
      return this;
    }

    public Builder age(double age) {
      if (age < 0 || Double.isInfinite(age)) {
        throw new IllegalArgumentException("age is " + age + ", but must be finite and at least 0");
      }
      this.age = age + 0.0; // Turns -0.0 into 0.0.
      return this;
    }

    public Builder failed(boolean failed) {
      this.failed = failed;
      return this;
    }

    /** The way in which the asset failed. */
    public Builder mode(String mode) {
      this.mode = mode;
      return this;
    }

    /** Whether the machine is off. Null leaves that as the last reading said. */
    public Builder off(@Nullable Boolean off) {
      this.off = off;
      return this;
    }

    public Builder label(@Nullable Boolean label) {
      this.label = label;
      return this;
    }

    public Builder measure(int index, double value) {
      if (built) {
        throw new IllegalStateException("a builder makes one reading");
      }
      if (Double.isInfinite(value)) {
        throw new IllegalArgumentException(schema.measures().get(index) + " must be finite");
      }
      measures[index] = value;
      return this;
    }

    /** The values of all measures, for a caller that fills them at once and keeps them finite. */
    @Internal
    public double[] measures() {
      return measures;
    }

    /** Makes it a row of long form; see {@link ReadingSchema#ofParts}. */
    @Internal
    public Builder tag(String tag) {
      this.tag = tag;
      return this;
    }

    @Internal
    public Builder flaw(Flaw flaw) {
      flaws = flaws.isEmpty() ? new ArrayList<>() : flaws;
      flaws.add(flaw);
      return this;
    }

    @Internal
    public List<Flaw> flaws() {
      return flaws;
    }

    Builder joinedFrom(int parts) {
      this.parts = parts;
      return this;
    }

    public Reading build() {
      built = true;
      return new Reading(this);
    }
  }
}
