package dev.wearline.transforms.kafka;

import dev.wearline.transforms.clock.ClockRules;
import dev.wearline.transforms.files.FilePlan;
import dev.wearline.transforms.files.PlannedRows;
import dev.wearline.transforms.job.StreamOptions;
import dev.wearline.transforms.order.Lanes;
import dev.wearline.transforms.order.StageOutput;
import dev.wearline.transforms.reading.AssetStates;
import dev.wearline.transforms.reading.ReadingBlock;
import dev.wearline.transforms.stream.Crew;
import dev.wearline.transforms.stream.StreamSource;
import dev.wearline.transforms.table.Rejects;
import dev.wearline.transforms.time.Micros;
import java.time.Duration;
import java.util.List;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.PBegin;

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
    TopicSettings.Intake usual =
        new TopicSettings.Intake(
            plan.options(0),
            () -> PlannedRows.NONE,
            new ClockRules(
                ClockRules.USUAL_MAX_DELAY, 5 * Micros.SECOND, AssetStates.NEVER, false));
    return new ReadTopic(
        plan.toSettings(Lanes.DEFAULT_COUNT, Micros.SECOND / 10, List.of(usual), Crew.ALONE));
  }

  /** Reads a plan from {@link FilePlan#ofHistory} before the topic. */
  public ReadTopic withHistory(FilePlan history) {
    PlannedRows rows = history.rows();
    return with(settings.lanes(), () -> rows, rules());
  }

  /** How far a row may lag the time of its partition, or of its asset; by default 10 seconds. */
  public ReadTopic withMaxDelay(Duration delay) {

    return with(ClockRules.checkMaxDelay(delay), rules().idleAfter(), rules().byAsset());
  }

  /** How long a silent partition holds back the others; by default 5 seconds. */
  public ReadTopic withIdleAfter(Duration silence) {
    return with(
        rules().maxDelay(), Micros.of(StreamOptions.checkIdleAfter(silence)), rules().byAsset());
  }

  /**
   * Orders each asset's readings by themselves, so that no asset delays or rejects another's. Such
   * a feed suits anomalies, trends and predictions, and stops an analysis with windows or refits.
   */
  public ReadTopic withOrderByAsset() {
    return with(rules().maxDelay(), rules().idleAfter(), true);
  }

  /** The number of parts that the assets are split into, which bounds the parallelism. */
  public ReadTopic withLanes(int lanes) {
    return with(Lanes.check(lanes), intake().history(), rules());
  }

  @Override
  public StageOutput<ReadingBlock> expand(PBegin begin) {
    return StreamSource.read(begin, settings, 1, settings.lanes()).get(0);
  }

  private TopicSettings.Intake intake() {
    return settings.intakes().get(0);
  }

  private ClockRules rules() {
    return intake().rules();
  }

  private ReadTopic with(long maxDelay, long idleAfter, boolean byAsset) {
    return with(
        settings.lanes(),
        intake().history(),
        new ClockRules(maxDelay, idleAfter, rules().forgetAfter(), byAsset));
  }

  private ReadTopic with(int lanes, TopicSettings.History history, ClockRules rules) {
    return new ReadTopic(
        new TopicSettings(
            settings.topics(),
            settings.partitions(),
            settings.starts(),
            settings.ends(),
            settings.decoder(),
            lanes,
            settings.pollTime(),
            List.of(new TopicSettings.Intake(intake().options(), history, rules)),
            settings.crew()));
  }
}
