package dev.wearline.transforms.kafka;

import dev.wearline.transforms.files.FilePlan;
import dev.wearline.transforms.order.Lanes;
import dev.wearline.transforms.order.StageOutput;
import dev.wearline.transforms.reading.ReadingBlock;
import dev.wearline.transforms.reading.SourceElement;
import dev.wearline.transforms.table.MeterRows;
import dev.wearline.transforms.table.Rejects;
import dev.wearline.transforms.table.RowBlock;
import dev.wearline.transforms.time.Micros;
import java.time.Duration;
import java.util.function.Consumer;
import org.apache.beam.sdk.annotations.Internal;
import org.apache.beam.sdk.io.Read;
import org.apache.beam.sdk.metrics.Metrics;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.values.PBegin;
import org.apache.beam.sdk.values.TupleTagList;

/**
 * Reads a topic into a feed of readings, in their own time.
 *
 * <p>Every row becomes a reading or a row of {@link Rejects}. While no row is late, the analyses
 * give the rows that they give from files. The runner must use Beam's plain unbounded sources.
 */
public final class ReadTopic extends PTransform<PBegin, StageOutput<ReadingBlock>> {
  private static final long serialVersionUID = 1;

  private final TopicSettings settings;

  private ReadTopic(TopicSettings settings) {
    this.settings = settings;
  }

  public static ReadTopic of(TopicPlan plan) {
    return new ReadTopic(
        new TopicSettings(
            plan.address, plan.options, plan.starts, plan.ends, plan.packedDecoder()));
  }

  /** Reads a plan from {@link FilePlan#ofHistory} before the topic. */
  public ReadTopic withHistory(FilePlan history) {
    return with(copy -> copy.history = history.rows());
  }

  /** How far a row may lag the latest of its partition; by default 10 seconds. */
  public ReadTopic withMaxDelay(Duration delay) {
    if (delay.isNegative()) {
      throw new IllegalArgumentException("maxDelay must be at least 0");
    }
    return with(copy -> copy.maxDelay = Micros.of(delay));
  }

  /** How long a silent partition holds back the others; by default 5 seconds. */
  public ReadTopic withIdleAfter(Duration silence) {
    if (silence.toMillis() < 1) {
      throw new IllegalArgumentException("idleAfter must be longer than 0");
    }
    return with(copy -> copy.idleAfter = Micros.of(silence));
  }

  /**
   * How long rows gather into blocks; by default 100 ms. Longer suits a runner with micro-batches.
   */
  @Internal
  public ReadTopic withTurn(Duration turn) {
    return with(copy -> copy.turn = Micros.of(turn));
  }

  /** The number of parts that the assets are split into, which bounds the parallelism. */
  public ReadTopic withLanes(int lanes) {
    return with(copy -> copy.lanes = Lanes.check(lanes));
  }

  @Override
  public StageOutput<ReadingBlock> expand(PBegin begin) {
    return SourceElement.emitted(
        begin
            .apply("Consume", Read.from(new TopicSource(settings)))
            .apply(
                "Separate",
                ParDo.of(new SeparateFn())
                    .withOutputTags(StageOutput.ROWS, TupleTagList.of(StageOutput.PARCELS))),
        settings.lanes);
  }

  private ReadTopic with(Consumer<TopicSettings> change) {
    TopicSettings copy = settings.copy();
    change.accept(copy);
    return new ReadTopic(copy);
  }

  private static final class SeparateFn extends DoFn<Turn, RowBlock> {
    private static final long serialVersionUID = 1;

    @ProcessElement
    public void process(@Element Turn turn, MultiOutputReceiver out) {
      Metrics.counter(MeterRows.NAMESPACE, "rows").inc(turn.rows());
      Metrics.counter(MeterRows.NAMESPACE, "late_rows").inc(turn.lateRows());
      Metrics.gauge(MeterRows.NAMESPACE, "lag").set(turn.lag());
      turn.elements().forEach(element -> element.emit(out));
    }
  }
}
