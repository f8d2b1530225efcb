package dev.wearline.transforms.predict;

import dev.wearline.models.learning.Model;
import dev.wearline.transforms.log.WithLog;
import dev.wearline.transforms.order.Feed;
import dev.wearline.transforms.order.Flow;
import dev.wearline.transforms.order.Stages;
import dev.wearline.transforms.reading.AssetStates;
import dev.wearline.transforms.reading.ReadingBlock;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.RowBlock;
import dev.wearline.transforms.table.Table;
import java.time.Duration;
import java.util.List;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.PCollection;

/**
 * Scores every reading with a saved model: a table of {@link PredictionTables}, and {@link Alerts}.
 *
 * <p>A reading is scored only with the readings before it. State grows with assets alone.
 */
public final class Predict extends PTransform<Feed<ReadingBlock>, PCollection<RowBlock>> {
  private static final long serialVersionUID = 1;

  private final PredictOperator.Factory settings;

  private Predict(Model model, double threshold, long forgetAfter, boolean hasClock) {
    settings = new PredictOperator.Factory(model, threshold, forgetAfter, hasClock);
  }

  public static Predict with(Model model) {
    return new Predict(model, ModelKinds.of(model).usualThreshold(model), AssetStates.NEVER, true);
  }

  /**
   * The probability that raises an alert: by default 0.5, a risk model's own, or 0.7 for the fits
   * of lives.
   */
  public Predict withWarnAbove(double probability) {
    if (ModelKinds.of(settings.model()).warnsBelow()) {
      throw new IllegalArgumentException(
          "warnAbove is for models that give a probability; use --warnBelow");
    }
    if (!(probability > 0 && probability < 1)) {
      throw new IllegalArgumentException(
          "warnAbove is " + probability + ", but must be between 0 and 1");
    }
    return new Predict(settings.model(), probability, settings.forgetAfter(), settings.hasClock());
  }

  /** The remaining life that raises an alert: by default 24% of the model's cap. */
  public Predict withWarnBelow(double life) {
    if (!ModelKinds.of(settings.model()).warnsBelow()) {
      throw new IllegalArgumentException(
          "warnBelow is for models from train --task=rul; use --warnAbove");
    }
    if (!(life >= 0)) {
      throw new IllegalArgumentException("warnBelow is " + life + ", but must be at least 0");
    }
    return new Predict(settings.model(), life, settings.forgetAfter(), settings.hasClock());
  }

  /** Lets go of the history of an asset that is silent for this long. */
  public Predict withForgetAfter(Duration silence) {
    return new Predict(
        settings.model(), settings.threshold(), AssetStates.check(silence), settings.hasClock());
  }

  /** False if the readings' times only give their order. */
  Predict withClock(boolean hasClock) {
    return new Predict(settings.model(), settings.threshold(), settings.forgetAfter(), hasClock);
  }

  public List<Table> tables() {
    return List.of(ModelKinds.of(settings.model()).table(), Alerts.TABLE);
  }

  @Override
  public PCollection<RowBlock> expand(Feed<ReadingBlock> readings) {
    return stages(readings.flow(), false).run(readings);
  }

  Stages stages(Flow<ReadingBlock> readings, boolean hasLog) {
    return hasLog
        ? WithLog.into(readings, "predictions", settings)
        : readings.into("predictions", settings);
  }
}
