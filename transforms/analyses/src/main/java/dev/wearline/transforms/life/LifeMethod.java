package dev.wearline.transforms.life;

import dev.wearline.models.life.CohortLives;
import dev.wearline.models.life.Family;
import dev.wearline.models.life.FormChoice;
import dev.wearline.models.life.LifeFits;
import dev.wearline.models.life.LifeFitter;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.Table;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.beam.sdk.annotations.Internal;

/**
 * How each cohort's lives are fitted, and what is decided from that. The commands {@code life} and
 * {@code fit} share it, and so give the same rows for the same lives.
 */
@Internal
public record LifeMethod(
    LifeFitter fitter, boolean hasModes, boolean isRepaired, long minFailures, Decisions decisions)
    implements Serializable {

  public LifeMethod {
    if (isRepaired && hasModes) {
      throw new IllegalArgumentException(
          "mode does not go with --afterFailure=continue; count one mode at a time as the failure");
    }
    if (isRepaired
        && (!fitter.families().equals(List.of(Family.WEIBULL))
            || fitter.fitting().form() == FormChoice.THREE_PARAMETER)) {
      throw new IllegalArgumentException(
          "afterFailure=continue fits the power-law process, and no other distribution or form; for a constant rate, pass --shape=1");
    }
  }

  public CohortFit fit(String cohort, CohortLives lives) {
    LifeFits fits =
        isRepaired
            ? fitter.fitRepairs(lives.table())
            : hasModes ? fitter.fitModes(lives) : fitter.fit(lives.table());
    return new CohortFit(this, cohort, "", lives, fits, Optional.empty());
  }

  /** The tables that follow from the fits. */
  public List<Table> tables() {
    List<Table> tables = new ArrayList<>(decisions.tables());
    if (isRepaired) {
      tables.remove(LifeTables.SURVIVAL);
      tables.addAll(List.of(LifeTables.REPAIRS, LifeTables.TREND_TESTS));
    } else {
      tables.add(LifeTables.COMPARISONS);
    }
    if (hasModes) {
      tables.add(LifeTables.INCIDENCE);
    }
    return tables;
  }

  /**
   * Writes the rows that need all cohorts: their comparison, and the fits of modes that some lack.
   */
  public void writeAcross(SortedMap<String, CohortLives> cohorts, AsOf asOf, Consumer<Row> rows) {
    if (cohorts.size() > 1 && !isRepaired) {
      EstimateRows.comparisons(cohorts, asOf, rows);
    }
    Set<String> modes =
        cohorts.values().stream()
            .flatMap(lives -> lives.modes().stream())
            .collect(Collectors.toCollection(TreeSet::new));
    if (hasModes && asOf.isFinal() && modes.size() <= LifeFitter.MOST_MODES) {
      cohorts.forEach(
          (cohort, lives) ->
              modes.stream()
                  .filter(mode -> !lives.modes().contains(mode))
                  .map(mode -> ofMode(cohort, mode, lives, fitter.fit(lives.ofMode(mode))))
                  .forEach(fit -> FitRows.write(fit, asOf, List.of(), "", rows)));
    }
  }

  CohortFit ofMode(String cohort, String mode, CohortLives lives, LifeFits fits) {
    return new CohortFit(
        this,
        cohort + "/" + mode,
        mode,
        new CohortLives(lives.ofMode(mode)),
        fits,
        Optional.empty());
  }
}
