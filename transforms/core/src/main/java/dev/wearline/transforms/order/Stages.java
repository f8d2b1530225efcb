package dev.wearline.transforms.order;

import dev.wearline.transforms.table.RowBlock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.beam.sdk.annotations.Internal;
import org.apache.beam.sdk.coders.KvCoder;
import org.apache.beam.sdk.coders.VarIntCoder;
import org.apache.beam.sdk.transforms.Flatten;
import org.apache.beam.sdk.transforms.GroupByKey;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionList;
import org.apache.beam.sdk.values.PCollectionTuple;
import org.apache.beam.sdk.values.TupleTagList;

/**
 * The stages of an analysis, each after those that send to it.
 *
 * <p>Every lane gets its items in time order. So an {@link Operator} gives the same results on a
 * bounded and an unbounded feed, however the runner bundles, orders or repeats elements.
 */
@Internal
public record Stages(List<Stage<?, ?>> all) {
  public Stage<?, ?> named(String name) {
    return all.stream()
        .filter(stage -> stage.name().equals(name))
        .findFirst()
        .orElseThrow(() -> new IllegalStateException("the analysis has no stage " + name));
  }

  /** Adds the stages to the feed's pipeline, and returns the rows of all. */
  public PCollection<RowBlock> run(Feed<?> feed) {
    return run(feed, "", stage -> stage);
  }

  /**
   * As {@link #run(Feed)}, but the graph holds recipes in place of the stages.
   *
   * @param prefix starts the name of every step; Flink finds a step's state by that name
   */
  public PCollection<RowBlock> run(
      Feed<?> feed, String prefix, Function<Stage<?, ?>, StageRecipe> recipes) {
    Map<String, PCollection<Batch>> sent = new HashMap<>();
    List<PCollection<RowBlock>> rows = new ArrayList<>();
    for (Stage<?, ?> stage : all) {
      String step = prefix + stage.name();
      List<PCollection<Batch>> inputs =
          stage.readersByStage().keySet().stream()
              .sorted()
              .map(sender -> sent.getOrDefault(sender, feed.batches()))
              .distinct()
              .toList();
      PCollectionTuple outputs =
          process(step, merged(step + "/Join", inputs), recipes.apply(stage));
      sent.put(stage.name(), outputs.get(StageOutput.BATCHES).setCoder(Batch.CODER));
      rows.add(outputs.get(StageOutput.ROWS).setCoder(RowBlock.CODER));
    }
    return merged(prefix + "Tables", rows);
  }

  private static PCollectionTuple process(
      String step, PCollection<Batch> batches, StageRecipe recipe) {
    PCollection<KV<Integer, Batch>> keyed =
        batches
            .apply(step + "/Key", ParDo.of(new KeyByLaneFn()))
            .setCoder(KvCoder.of(VarIntCoder.of(), Batch.CODER));
    TupleTagList others = TupleTagList.of(StageOutput.BATCHES);
    return keyed.isBounded() == PCollection.IsBounded.BOUNDED
        ? keyed
            .apply(step + "/Group", GroupByKey.create())
            .apply(
                step + "/Process",
                ParDo.of(new BoundedStageFn(recipe)).withOutputTags(StageOutput.ROWS, others))
        : keyed.apply(
            step + "/Process",
            ParDo.of(new StreamingStageFn(recipe)).withOutputTags(StageOutput.ROWS, others));
  }

  private static <T> PCollection<T> merged(String step, List<PCollection<T>> parts) {
    return parts.size() == 1
        ? parts.get(0)
        : PCollectionList.of(parts).apply(step, Flatten.pCollections());
  }
}
