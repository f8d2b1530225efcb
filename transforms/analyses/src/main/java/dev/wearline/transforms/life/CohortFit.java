package dev.wearline.transforms.life;

import dev.wearline.models.life.CohortLives;
import dev.wearline.models.life.LifeDistribution;
import dev.wearline.models.life.LifeFit;
import dev.wearline.models.life.LifeFits;
import dev.wearline.transforms.decode.RunningLives;
import dev.wearline.transforms.table.Row;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;

/**
 * The fits of one cohort, or of one of its modes.
 *
 * @param mode empty for a whole cohort
 * @param stress present if the fits are for a stated condition
 */
@Internal
public record CohortFit(
    LifeMethod method,
    String cohort,
    String mode,
    CohortLives lives,
    LifeFits fits,
    Optional<Stress> stress) {

  /** The fit to forecast and decide by, if it rests on enough failures. */
  public Optional<LifeFit> usable() {
    return fits.used().filter(fit -> fit.failures() >= method.minFailures());
  }

  /** This one, and then that of each mode. */
  List<CohortFit> withModes() {
    return Stream.concat(
            Stream.of(this),
            fits.modes().entrySet().stream()
                .map(each -> method.ofMode(cohort, each.getKey(), lives, each.getValue())))
        .toList();
  }

  /**
   * Where nothing has failed and the shape is known: the worst distribution that is still credible.
   */
  Optional<LifeDistribution> worstCase() {
    return fits.used().isPresent() || stress.isPresent()
        ? Optional.empty()
        : method.fitter().worstWithoutFailures(lives.table(), method.decisions().confidence());
  }

  /**
   * Writes the rows of {@link LifeTables#FITS}, and counts the doubts about a final fit. The remark
   * is added to the note of the fit in use.
   */
  public void writeFits(
      AsOf asOf, String remark, Consumer<Row> rows, ObjLongConsumer<String> counts) {
    for (CohortFit each : withModes()) {
      List<String> doubts = FitDoubts.of(each, asOf.isFinal());
      FitRows.write(each, asOf, doubts, each.mode.isEmpty() ? remark : "", rows);
      if (asOf.isFinal()) {
        doubts.forEach(doubt -> FitDoubts.count(each, doubt, counts));
      }
    }
  }

  /**
   * Writes all other rows of the cohort, and returns its candidates for the watchlist. Its lives
   * are counted if they are final.
   *
   * @param showsThinFits whether a fit on too few failures stands beside the estimate of survival
   */
  public List<AtRisk> decide(
      List<RunningLives> running,
      boolean showsThinFits,
      AsOf asOf,
      Consumer<Row> rows,
      ObjLongConsumer<String> counts) {
    ObjLongConsumer<String> finalCounts = asOf.isFinal() ? counts : (name, amount) -> {};
    LifeAccount.count(lives.table(), running, usable().isPresent(), finalCounts);
    for (CohortFit each : withModes()) {
      EstimateRows estimates = new EstimateRows(each, asOf, rows, finalCounts);
      estimates.bLives();
      if (method.isRepaired()) {
        estimates.repairs();
      } else {
        estimates.survival(showsThinFits || usable().isPresent());
      }
      if (!each.fits.modes().isEmpty()) {
        estimates.incidence();
      }
    }
    stress.ifPresent(own -> own.write(cohort, method.decisions().confidence(), rows));
    return method.decisions().decide(this, running, asOf, rows);
  }
}
