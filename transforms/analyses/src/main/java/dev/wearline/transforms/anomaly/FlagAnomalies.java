package dev.wearline.transforms.anomaly;

import dev.wearline.models.anomaly.DetectorSettings;
import dev.wearline.transforms.order.Feed;
import dev.wearline.transforms.order.Flow;
import dev.wearline.transforms.order.Stages;
import dev.wearline.transforms.reading.AssetStates;
import dev.wearline.transforms.reading.ReadingBlock;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.RowBlock;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.PCollection;

/**
 * Scores every reading of every asset and measure: the {@link AnomalyTables} and {@link Alerts}.
 *
 * <p>A value is scored only with the values before it. State grows with assets and measures.
 */
public final class FlagAnomalies extends PTransform<Feed<ReadingBlock>, PCollection<RowBlock>> {
  private static final long serialVersionUID = 1;

  private final DetectOperator.Factory settings;

  private FlagAnomalies(
      DetectorSettings usual,
      Map<String, DetectorSettings> byMeasure,
      boolean flagsOnly,
      long forgetAfter,
      long silentAfter) {
    WatchOperator.checkForgetting(forgetAfter, silentAfter);
    settings =
        new DetectOperator.Factory(
            usual, Map.copyOf(byMeasure), flagsOnly, forgetAfter, silentAfter);
  }

  public static FlagAnomalies using(DetectorSettings detectors) {
    return new FlagAnomalies(detectors, Map.of(), false, AssetStates.NEVER, AssetStates.NEVER);
  }

  /** Other settings for one measure. */
  public FlagAnomalies withDetector(String measure, DetectorSettings detectors) {
    Map<String, DetectorSettings> all = new HashMap<>(settings.byMeasure());
    all.put(measure, detectors);
    return new FlagAnomalies(
        settings.usual(),
        all,
        settings.flagsOnly(),
        settings.forgetAfter(),
        settings.silentAfter());
  }

  /** True writes only the flagged rows; the metrics still cover all. */
  public FlagAnomalies withFlagsOnly(boolean flagsOnly) {
    return new FlagAnomalies(
        settings.usual(),
        settings.byMeasure(),
        flagsOnly,
        settings.forgetAfter(),
        settings.silentAfter());
  }

  /** Lets go of the detectors of an asset that is silent for this long. */
  public FlagAnomalies withForgetAfter(Duration silence) {
    return new FlagAnomalies(
        settings.usual(),
        settings.byMeasure(),
        settings.flagsOnly(),
        AssetStates.check(silence),
        settings.silentAfter());
  }

  /** Raises an alert when the fleet's time has moved this far past an asset's last reading. */
  public FlagAnomalies withSilentAfter(Duration silence) {

    return new FlagAnomalies(
        settings.usual(),
        settings.byMeasure(),
        settings.flagsOnly(),
        settings.forgetAfter(),
        WatchOperator.checkSilence(silence));
  }

  @Override
  public PCollection<RowBlock> expand(Feed<ReadingBlock> readings) {
    return stages(readings.flow()).run(readings);
  }

  Stages stages(Flow<ReadingBlock> readings) {
    return WatchOperator.addUp(
        readings.through("anomaly-flags", settings, 1, LaneTotals.CODEC),
        "anomaly-metrics",
        settings.silentAfter());
  }
}
