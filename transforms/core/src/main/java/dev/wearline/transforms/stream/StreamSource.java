package dev.wearline.transforms.stream;

import dev.wearline.transforms.order.StageOutput;
import dev.wearline.transforms.reading.ReadingBlock;
import dev.wearline.transforms.reading.SourceElement;
import dev.wearline.transforms.table.MeterRows;
import dev.wearline.transforms.table.RowBlock;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.beam.sdk.annotations.Internal;
import org.apache.beam.sdk.coders.AtomicCoder;
import org.apache.beam.sdk.coders.ByteArrayCoder;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.io.Read;
import org.apache.beam.sdk.io.UnboundedSource;
import org.apache.beam.sdk.metrics.Metrics;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.windowing.BoundedWindow;
import org.apache.beam.sdk.values.PBegin;
import org.jspecify.annotations.Nullable;

/**
 * A live input as polls. It is split into a fixed number of readers. Their progress travels in the
 * polls, since each runner combines the watermarks of splits in its own way. Checkpoints hold the
 * names of this class and of those inside it.
 */
@Internal
public final class StreamSource extends UnboundedSource<Poll, StreamSource.Checkpoint> {
  private static final long serialVersionUID = 1;
  private static final long HEARTBEAT_MILLIS = 250;

  /** Stands for all readers, before the source is split. */
  private static final int ALL = -1;

  private final Poller.Recipe recipe;

  private final int reader;

  private StreamSource(Poller.Recipe recipe, int reader) {
    this.recipe = recipe;
    this.reader = reader;
  }

  /** Adds the source to a pipeline, and gives each analysis its own readings and rows. */
  public static List<StageOutput<ReadingBlock>> read(
      PBegin begin, Poller.Recipe recipe, int analyses, int lanes) {
    return SourceElement.separate(
        begin.apply("Read", Read.from(new StreamSource(recipe, ALL))),
        new SeparateFn(),
        analyses,
        lanes);
  }

  @Override
  public List<StreamSource> split(int desired, PipelineOptions options) {
    return reader == ALL
        ? IntStream.range(0, recipe.readers())
            .mapToObj(each -> new StreamSource(recipe, each))
            .toList()
        : List.of(this);
  }

  @Override
  public UnboundedReader<Poll> createReader(PipelineOptions options, @Nullable Checkpoint saved) {
    if (reader == ALL && recipe.readers() > 1) {
      throw new IllegalStateException("the runner did not split the source into its readers");
    }
    return new PollReader(recipe.open(Math.max(0, reader), saved == null ? null : saved.bytes));
  }

  @Override
  public Coder<Poll> getOutputCoder() {
    return Poll.CODER;
  }

  @Override
  public Coder<Checkpoint> getCheckpointMarkCoder() {
    return new CheckpointCoder();
  }

  /** What a poller saved. Nothing is committed to the input, so there is nothing to finalize. */
  public static final class Checkpoint implements CheckpointMark {
    private final byte[] bytes;

    private Checkpoint(byte[] bytes) {
      this.bytes = bytes;
    }

    @Override
    public void finalizeCheckpoint() {}
  }

  private static final class CheckpointCoder extends AtomicCoder<Checkpoint> {
    private static final long serialVersionUID = 1;

    @Override
    public void encode(Checkpoint checkpoint, OutputStream out) throws IOException {
      ByteArrayCoder.of().encode(checkpoint.bytes, out);
    }

    @Override
    public Checkpoint decode(InputStream in) throws IOException {
      return new Checkpoint(ByteArrayCoder.of().decode(in));
    }
  }

  private final class PollReader extends UnboundedReader<Poll> {
    private final Poller poller;
    private Poll current = new Poll(List.of(), 0, 0, 0);
    private long emittedAt;

    PollReader(Poller poller) {
      this.poller = poller;
    }

    @Override
    public boolean start() throws IOException {
      return advance();
    }

    @Override
    public boolean advance() throws IOException {
      if (poller.hasEnded() && System.currentTimeMillis() - emittedAt < HEARTBEAT_MILLIS) {
        return false;
      }
      current = poller.next();
      emittedAt = System.currentTimeMillis();
      return !current.elements().isEmpty();
    }

    @Override
    public Poll getCurrent() {
      return current;
    }

    /** Batches carry their own times, so Beam's only say whether the input has ended. */
    @Override
    public org.joda.time.Instant getCurrentTimestamp() {
      return org.joda.time.Instant.EPOCH;
    }

    @Override
    public org.joda.time.Instant getWatermark() {
      return poller.hasEnded() && recipe.announcesTheEnd()
          ? BoundedWindow.TIMESTAMP_MAX_VALUE
          : org.joda.time.Instant.EPOCH;
    }

    @Override
    public Checkpoint getCheckpointMark() {
      return new Checkpoint(poller.save());
    }

    @Override
    public StreamSource getCurrentSource() {
      return StreamSource.this;
    }

    @Override
    public void close() throws IOException {
      poller.close();
    }
  }

  private static final class SeparateFn extends DoFn<Poll, RowBlock> {
    private static final long serialVersionUID = 1;

    @ProcessElement
    public void process(@Element Poll poll, MultiOutputReceiver out) {
      Metrics.counter(MeterRows.NAMESPACE, "rows").inc(poll.rows());
      Metrics.counter(MeterRows.NAMESPACE, "late_rows").inc(poll.lateRows());
      Metrics.gauge(MeterRows.NAMESPACE, "lag").set(poll.lag());
      poll.elements().forEach(element -> element.emit(out));
    }
  }
}
