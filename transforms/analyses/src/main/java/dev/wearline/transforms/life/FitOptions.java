package dev.wearline.transforms.life;

import static java.util.Objects.requireNonNull;

import dev.wearline.models.life.Fitting;
import dev.wearline.models.life.FormChoice;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.job.Choices;
import dev.wearline.transforms.job.Display;
import dev.wearline.transforms.predict.ModelFiles;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.table.Plurals;
import dev.wearline.transforms.table.Row;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that {@code life} and {@code fit} share. */
@Internal
public final class FitOptions {

  @Option(names = "--form", paramLabel = "2p|3p|best", description = "Default: best, by AICc.")
  private String form = "best";

  @Option(
      names = "--shape",
      paramLabel = "SHAPE",
      description = "Take the shape as known, for fleets with few failures.")
  private @Nullable Double shape;

  @Option(
      names = "--bounds",
      paramLabel = "fisher|likelihood",
      description =
          "The 95%% bounds: Fisher's, or by likelihood ratio (lr for short). Default: fisher.")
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

  public Fitting fitting() {
    Fitting fitting =
        Fitting.of(
            Choices.pick(
                "form",
                form,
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
    Decisions decisions =
        within == null
            ? Decisions.defaults().withTop(top)
            : Decisions.defaults().withTop(top).withHorizon(within);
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

  /** Saves the chosen fits that rest on enough failures, if a model was asked for. */
  public void save(
      List<Row> finalFits, Decisions decisions, Map<Role, String> columns, Display display)
      throws IOException {
    if (model != null) {
      List<Row> usable =
          finalFits.stream()
              .filter(
                  fit ->
                      Objects.equals(fit.get("chosen"), true)
                          && (Long) requireNonNull(fit.get("failures")) >= minFailures())
              .toList();
      if (usable.isEmpty()) {
        display.status("Warning: no cohort has a usable fit, so " + model + " is not written");
      } else {
        ModelFiles.write(decisions.toModel(usable, Role.byOption(columns)), Location.of(model));
        display.status(
            "Saved the fits of " + Plurals.count(usable.size(), "cohort") + " to " + model);
      }
    }
  }
}
