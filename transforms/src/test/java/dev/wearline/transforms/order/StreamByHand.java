package dev.wearline.transforms.order;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.reading.ReadingBlock;
import dev.wearline.transforms.reading.SmallFleet;
import dev.wearline.transforms.table.RowBlock;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.runners.TransformHierarchy;
import org.apache.beam.sdk.state.ValueState;
import org.apache.beam.sdk.testing.TestStream;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.util.CoderUtils;
import org.apache.beam.sdk.values.PCollection;

/** Runs an analysis's stateful steps without a runner, so that their state can be saved and set. */
public final class StreamByHand {
  /** The first fixtures name each state by its step in the pipeline of format 1. */
  private static final Map<String, String> STAGES_BY_STEP =
      Map.of(
          "FollowAssets",
          "stats-assets",
          "MergeWindows",
          "stats-windows",
          "FollowLives",
          "life-lives",
          "Refit",
          "life-fits",
          "Forecast",
          "life-forecasts",
          "Rank",
          "life-fleet",
          "Detect",
          "anomaly-flags",
          "Measure",
          "anomaly-metrics",
          "Score",
          "predictions");

  public final List<String> rows = new ArrayList<>();

  private final Map<String, StreamingStageFn> steps = new TreeMap<>();

  private final Map<String, byte[]> states = new HashMap<>();

  StreamByHand(PTransform<Feed<ReadingBlock>, PCollection<RowBlock>> analysis) {
    this(analysis, SmallFleet.LANES);
  }

  public StreamByHand(PTransform<Feed<ReadingBlock>, PCollection<RowBlock>> analysis, int lanes) {
    Pipeline pipeline = Pipeline.create();
    SmallFleet.feed(
            pipeline.apply(TestStream.create(Batch.CODER).advanceWatermarkToInfinity()), lanes)
        .apply("Job", analysis);
    pipeline.traverseTopologically(
        new Pipeline.PipelineVisitor.Defaults() {
          @Override
          public void visitPrimitiveTransform(TransformHierarchy.Node node) {
            if (node.getTransform() instanceof ParDo.MultiOutput<?, ?> step
                && step.getFn() instanceof StreamingStageFn operator) {
              steps.put(operator.recipe.stage().name(), operator);
            }
          }
        });
  }

  public void deliver(Batch batch) {
    steps.forEach((name, step) -> deliver(batch, name, step));
  }

  void save(Packer out) {
    out.putNamed(states, (bytes, to) -> to.putBytes(bytes));
  }

  void restore(Unpacker in) {
    in.getNamed(Unpacker::getBytes)
        .forEach(
            (key, bytes) -> {
              Matcher old = Pattern.compile("Job/(\\w+)/Fold(/.*)").matcher(key);
              states.put(
                  old.matches() ? STAGES_BY_STEP.get(old.group(1)) + old.group(2) : key, bytes);
            });
  }

  private void deliver(Batch batch, String name, StreamingStageFn step) {
    if (step.recipe.stage().readersByStage().containsKey(batch.sender.stage())) {
      List<Batch> sent = new ArrayList<>();
      step.receive(
          batch,
          new Cell<>(name + "/inbox/" + batch.lane),
          new Cell<>(name + "/lane/" + batch.lane),
          sent::add,
          block -> block.rows().forEach(row -> rows.add(row.toString())));
      sent.forEach(this::deliver);
    }
  }

  private final class Cell<T> implements ValueState<Saved<T>> {
    private final String key;

    Cell(String key) {
      this.key = key;
    }

    @Override
    public Saved<T> read() {
      try {
        return states.containsKey(key)
            ? CoderUtils.decodeFromByteArray(Saved.coder(), states.get(key))
            : null;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    public void write(Saved<T> saved) {
      try {
        states.put(key, CoderUtils.encodeToByteArray(Saved.coder(), saved));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    public ValueState<Saved<T>> readLater() {
      return this;
    }

    @Override
    public void clear() {
      states.remove(key);
    }
  }
}
