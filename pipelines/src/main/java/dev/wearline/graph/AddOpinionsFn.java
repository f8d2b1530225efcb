package dev.wearline.graph;

import static java.util.Objects.requireNonNull;

import dev.wearline.transforms.opinion.LatestOpinions;
import dev.wearline.transforms.table.RowBlock;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.windowing.GlobalWindow;
import org.jspecify.annotations.Nullable;

/** Passes on a batch job's rows, and adds the latest opinions of each bundle. */
final class AddOpinionsFn extends DoFn<RowBlock, RowBlock> {
  private static final long serialVersionUID = 1;

  private final String launch;
  private final int analysis;
  private transient @Nullable LatestOpinions opinions;

  AddOpinionsFn(String launch, int analysis) {
    this.launch = launch;
    this.analysis = analysis;
  }

  @StartBundle
  public void start() {
    opinions = new LatestOpinions(Job.from(launch).witnesses(analysis));
  }

  @ProcessElement
  public void process(@Element RowBlock block, OutputReceiver<RowBlock> out) {
    requireNonNull(opinions).add(block);
    out.output(block);
  }

  @FinishBundle
  public void finish(FinishBundleContext context) {
    for (RowBlock block : requireNonNull(opinions).drain()) {
      context.output(block, GlobalWindow.INSTANCE.maxTimestamp(), GlobalWindow.INSTANCE);
    }
  }
}
