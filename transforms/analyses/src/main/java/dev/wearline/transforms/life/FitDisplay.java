package dev.wearline.transforms.life;

import static java.util.Objects.requireNonNull;

import dev.wearline.transforms.job.Display;
import dev.wearline.transforms.job.KeptRows;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.Table;
import java.io.IOException;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.beam.sdk.annotations.Internal;

/** What the terminal shows of fits, and of the decisions that follow from them. */
@Internal
public final class FitDisplay {
  /** The tables that are shown. */
  static final List<Table> TABLES =
      List.of(
          LifeTables.FITS,
          LifeTables.WATCHLIST,
          LifeTables.SPARES,
          LifeTables.POLICY,
          LifeTables.B_LIVES,
          LifeTables.COMPARISONS,
          LifeTables.TREND_TESTS);

  private static final int ROWS_SHOWN = 5;
  private static final int COHORTS_IN_FULL = 6;
  private static final int COHORTS_SHOWN = 10;

  private FitDisplay() {}

  public static void showAll(List<Row> fits, int cohorts, Display display) {
    display.table(
        fits.stream().allMatch(fit -> SavedFits.parameters(fit).namesWeibull())
            ? "Weibull fits"
            : "Fits",
        cohorts > COHORTS_IN_FULL ? oneForEachCohort(fits) : fits,
        "cohort",
        "form",
        "chosen",
        "failures",
        "censored",
        "scale",
        "shape",
        "shape_low",
        "shape_high",
        "location",
        "b10",
        "aicc",
        "note");
  }

  public static void showFinal(List<Row> fits, Display display) {
    List<Row> last = oneForEachCohort(fits);
    display.table(
        last.size() > COHORTS_SHOWN
            ? "Final fits of the cohorts with the most failures"
            : "Final fits",
        KeptRows.mostFailures(last, COHORTS_SHOWN),
        "cohort",
        "form",
        "failures",
        "censored",
        "scale",
        "shape",
        "location",
        "b10",
        "note");
  }

  /** Shows the tests that the run has, and the B-lives if they were asked for. */
  public static void showEvidence(KeptRows results, boolean showsBLives, Display display)
      throws IOException {
    if (showsBLives) {
      display.table(
          "Ages by which a percentage has failed",
          results.first(LifeTables.B_LIVES, 3 * COHORTS_SHOWN),
          "cohort",
          "percent",
          "age",
          "low",
          "high");
    }
    display.table(
        "Laplace's test of a trend in the rate of failures",
        results.first(LifeTables.TREND_TESTS, COHORTS_SHOWN),
        "cohort",
        "assets",
        "events",
        "mtbf",
        "laplace",
        "p",
        "trend");
    display.table(
        "Log-rank test of whether the cohorts differ",
        results.first(LifeTables.COMPARISONS, 1),
        "chi_square",
        "df",
        "p",
        "note");
  }

  public static void showCoefficients(KeptRows results, Display display) throws IOException {
    display.table(
        "Coefficients of ln(age)",
        results.first(LifeTables.COEFFICIENTS, 3 * COHORTS_SHOWN),
        "cohort",
        "term",
        "estimate",
        "se",
        "low",
        "high",
        "p");
  }

  public static void showDecisions(KeptRows results, Display display) throws IOException {
    display.table(
        "Most likely to fail within the horizon",
        results.first(LifeTables.WATCHLIST, ROWS_SHOWN),
        "asset",
        "cohort",
        "age",
        "p_horizon",
        "horizon",
        "rul");
    List<Row> spares =
        results.where(
            LifeTables.SPARES,
            row ->
                Objects.equals(row.get("horizons"), 1L)
                    && row.get("expected") instanceof Double count
                    && (count > 0 || !Objects.equals(row.get("high"), 0L)));
    display.table(
        "Failures expected within the horizon",
        spares.stream()
            .sorted(
                Comparator.comparingDouble(row -> -(Double) requireNonNull(row.get("expected"))))
            .limit(ROWS_SHOWN)
            .toList(),
        "cohort",
        "within",
        "running",
        "expected",
        "low",
        "high",
        "note");
    if (spares.stream().map(row -> row.get("within")).distinct().count() > 1) {
      display.say(
          "Each cohort's horizon suits its own ages, and the watchlist takes the shortest; --horizon sets one for all.");
    }
    display.table(
        "When to replace",
        results.first(LifeTables.POLICY, 2 * ROWS_SHOWN),
        "cohort",
        "advice",
        "age",
        "cost_rate",
        "saving",
        "note");
  }

  /** The fit in use of each cohort, or else its first, whose note says why there is none. */
  private static List<Row> oneForEachCohort(List<Row> fits) {
    Map<String, Row> byCohort = new LinkedHashMap<>();
    for (Row fit : fits) {
      byCohort.merge(
          String.valueOf(fit.get("cohort")),
          fit,
          (first, next) -> SavedFits.isUsed(next) ? next : first);
    }
    return List.copyOf(byCohort.values());
  }
}
