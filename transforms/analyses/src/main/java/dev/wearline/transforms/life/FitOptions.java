package dev.wearline.transforms.life;

import dev.wearline.models.learning.LifeModel;
import dev.wearline.models.learning.Training;
import dev.wearline.models.life.Family;
import dev.wearline.models.life.Fitting;
import dev.wearline.models.life.FormChoice;
import dev.wearline.models.life.LifeFitter;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.job.Choices;
import dev.wearline.transforms.job.Display;
import dev.wearline.transforms.job.InputOptions;
import dev.wearline.transforms.predict.ModelFiles;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.table.Plurals;
import dev.wearline.transforms.table.Row;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that {@code life} and {@code fit} share. */
@Internal
public final class FitOptions {

  @Option(
      names = "--form",
      paramLabel = "2p|3p|best",
      description =
          "Of the Weibull distribution. Default: best, by AICc; 2p with modes or --distribution=best.")
  private @Nullable String form;

  @Option(
      names = "--distribution",
      paramLabel = "NAME",
      description =
          "weibull, lognormal, loglogistic, exponential, or best by AICc. Default: weibull.")
  private String distribution = "weibull";

  @Option(
      names = "--mode",
      paramLabel = "COLUMN",
      description =
          "The way in which it failed. Each mode gets a fit, and decisions use them all together.")
  private @Nullable String mode;

  @Option(
      names = "--confidence",
      paramLabel = "P",
      description = "Of the bounds, two-sided. Default: 0.95.")
  private double confidence = 0.95;

  @Option(
      names = "--bLife",
      split = ",",
      paramLabel = "PERCENT",
      description = "The shares failed whose ages the table b_lives gives. Default: 1,10,50.")
  private List<Double> bLives = List.of();

  @Option(
      names = "--shape",
      paramLabel = "SHAPE",
      description = "Take the shape as known, for fleets with few failures.")
  private @Nullable Double shape;

  @Option(
      names = "--bounds",
      paramLabel = "fisher|likelihood",
      description = "Fisher's bounds, or by likelihood ratio (lr for short). Default: fisher.")
  private String bounds = "fisher";

  @Option(
      names = "--horizon",
      paramLabel = "AGE",
      description =
          "How far to look ahead. Default: 30 for C-MAPSS, 720 for Backblaze, else a tenth of the highest age.")
  private @Nullable Double horizon;

  @Option(
      names = "--top",
      paramLabel = "N",
      description = "The length of the watchlist. Default: 100.")
  private int top = 100;

  @Option(
      names = "--plannedCost",
      paramLabel = "COST",
      description = "Of a planned replacement; with --failureCost, gives the table policy.")
  private double plannedCost = Double.NaN;

  @Option(
      names = "--failureCost",
      paramLabel = "COST",
      description = "The whole cost of a replacement after a failure.")
  private double failureCost = Double.NaN;

  @Option(
      names = "--minFailures",
      paramLabel = "N",
      description = "A fit on fewer gives no forecast or advice. Default: 5, or 1 with --shape.")
  private @Nullable Long minFailures;

  @Option(names = "--model", paramLabel = "FILE", description = "Save the final fits as JSON.")
  private @Nullable String model;

  /** Adds the column of the modes, if one is named. */
  public ReadOptions addTo(ReadOptions options) {
    return InputOptions.withColumn(options, Role.MODE, mode);
  }

  public boolean namesBLives() {
    return !bLives.isEmpty();
  }

  public LifeFitter fitter(boolean hasModes) {
    Map<String, List<Family>> named = new LinkedHashMap<>();
    Stream.of(Family.values()).forEach(family -> named.put(family.label(), List.of(family)));
    named.put("best", List.of(Family.values()));
    List<Family> families = Choices.pick("distribution", distribution, named);
    Fitting fitting =
        fitting(Objects.requireNonNullElse(form, hasModes || families.size() > 1 ? "2p" : "best"));
    if (fitting.form() == FormChoice.THREE_PARAMETER && !families.contains(Family.WEIBULL)) {
      throw new IllegalArgumentException(
          "form is 3p, but only the distribution weibull has a location");
    }
    return LifeFitter.of(fitting, families);
  }

  private Fitting fitting(String forms) {
    Fitting fitting =
        Fitting.of(
            Choices.pick(
                "form",
                forms,
                Map.of(
                    "2p",
                    FormChoice.TWO_PARAMETER,
                    "3p",
                    FormChoice.THREE_PARAMETER,
                    "best",
                    FormChoice.BEST)));
    fitting = shape == null ? fitting : fitting.withShape(shape);
    return Choices.pick("bounds", bounds, Map.of("fisher", false, "likelihood", true, "lr", true))
        ? fitting.withLikelihoodRatioBounds()
        : fitting;
  }

  public long minFailures() {
    if (minFailures != null && minFailures < 1) {
      throw new IllegalArgumentException(
          "minFailures is " + minFailures + ", but must be at least 1");
    }
    return Objects.requireNonNullElse(minFailures, shape == null ? 5L : 1L);
  }

  public Decisions decisions(@Nullable Double usualHorizon) {

    Double within = horizon == null ? usualHorizon : horizon;
    Decisions decisions = Decisions.defaults().withTop(top).withConfidence(confidence);
    decisions = within == null ? decisions : decisions.withHorizon(within);
    decisions = bLives.isEmpty() ? decisions : decisions.withBLives(bLives);
    return Double.isNaN(plannedCost) && Double.isNaN(failureCost)
        ? decisions
        : decisions.withCosts(plannedCost, failureCost);
  }

  /** Refuses a model's file that could not be saved. */
  public void checkModel(boolean inputEnds) {
    if (model != null && !inputEnds) {
      throw new IllegalArgumentException(
          "model saves the final fits, so a run from Kafka needs --stopAtEnd");
    }
    Optional.ofNullable(model).map(Location::of).ifPresent(ModelFiles::checkWritable);
  }

  boolean savesModel() {
    return model != null;
  }

  /**
   * Saves the fits in use that rest on enough failures, if a model was asked for. The warnings go
   * with them.
   */
  public void save(
      List<Row> finalFits,
      Decisions decisions,
      Map<Role, String> columns,
      List<String> warnings,
      Display display)
      throws IOException {
    if (model != null) {
      SortedMap<String, LifeModel.Cohort> usable =
          SavedFits.cohorts(finalFits, minFailures(), decisions);
      if (usable.isEmpty()) {
        display.status("Warning: no cohort has a usable fit, so " + model + " is not written");
      } else {
        Map<String, String> roles = Role.byOption(columns);
        // The readings that a model is applied to need no column of modes.
        roles.remove(Role.MODE.option());
        ModelFiles.write(
            new LifeModel(usable, new Training(roles, "", Map.of(), warnings)).simplest(),
            Location.of(model));
        display.status(
            "Saved the fits of " + Plurals.count(usable.size(), "cohort") + " to " + model);
      }
    }
  }
}
