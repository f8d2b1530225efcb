package dev.wearline.transforms.order;

import dev.wearline.transforms.buckets.Buckets;
import dev.wearline.transforms.table.RowBlock;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.beam.sdk.state.StateSpec;
import org.apache.beam.sdk.state.StateSpecs;
import org.apache.beam.sdk.state.ValueState;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.values.KV;
import org.jspecify.annotations.Nullable;

/**
 * Runs a lane of a stream as its batches arrive. It uses only value state in the global window,
 * which is all that every runner supports. Checkpoints hold the names of this class and its states.
 */
final class StreamingStageFn extends DoFn<KV<Integer, Batch>, RowBlock> {
  private static final long serialVersionUID = 1;
  private static final String INBOX = "inbox";
  private static final String LANE = "lane";

  final StageRecipe recipe;
  private transient @Nullable Stage<?, ?> built;

  @StateId(INBOX)
  @SuppressWarnings("unused") // Beam reads the field.
  private final StateSpec<ValueState<Saved<Inbox>>> inboxSpec = StateSpecs.value(Saved.coder());

  @StateId(LANE)
  @SuppressWarnings("unused") // Beam reads the field.
  private final StateSpec<ValueState<Saved<Lane<?, ?>>>> laneSpec = StateSpecs.value(Saved.coder());

  StreamingStageFn(StageRecipe recipe) {
    this.recipe = recipe;
  }

  @ProcessElement
  public void process(
      @Element KV<Integer, Batch> arrival,
      @StateId(INBOX) ValueState<Saved<Inbox>> inboxState,
      @StateId(LANE) ValueState<Saved<Lane<?, ?>>> laneState,
      MultiOutputReceiver outputs) {
    receive(
        arrival.getValue(),
        inboxState,
        laneState,
        outputs.get(StageOutput.BATCHES)::output,
        outputs.get(StageOutput.ROWS)::output);
  }

  void receive(
      Batch batch,
      ValueState<Saved<Inbox>> inboxState,
      ValueState<Saved<Lane<?, ?>>> laneState,
      Consumer<Batch> batches,
      Consumer<RowBlock> rows) {
    if (built == null) {
      built = recipe.stage();
    }
    Stage<?, ?> stage = built;
    Inbox inbox =
        read(inboxState, batch.lane, INBOX)
            .map(
                saved -> saved.open(Buckets.NONE, Inbox.VERSION, (in, version) -> Inbox.unpack(in)))
            .orElseGet(Inbox::new);
    Set<String> senders = stage.readersByStage().keySet();
    long before = inbox.watermark(senders);
    inbox.receive(batch);
    long watermark = inbox.watermark(senders);
    // Spark unpacks and packs whatever state an element touches. A lane's state is large, so it is
    // touched only when the watermark has moved.
    if (watermark > before) {
      int latest = stage.operators().version();
      Optional<Saved<Lane<?, ?>>> saved = read(laneState, batch.lane, LANE);
      Lane<?, ?> lane =
          saved.isEmpty()
              ? new Lane<>(stage, batch.lane)
              : saved
                  .get()
                  .open(recipe.buckets(), latest, (in, version) -> Lane.unpack(stage, in, version));
      Lane<?, ?>.Visit visit = lane.inAStream().visit(batches, rows);
      inbox.takeDue().forEach(visit::hold);
      visit.advanceTo(watermark);
      visit.flushWithWatermark();
      laneState.write(
          Saved.<Lane<?, ?>>of(lane, latest, Lane::pack)
              .in(recipe.buckets(), recipe.slot(batch.lane), saved));
    }
    inboxState.write(Saved.of(inbox, Inbox.VERSION, Inbox::pack));
  }

  private <T> Optional<Saved<T>> read(ValueState<Saved<T>> state, int lane, String name) {
    return Optional.ofNullable(state.read())
        .or(() -> recipe.initialState(lane, name).map(Saved::packed));
  }
}
