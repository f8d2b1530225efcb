package dev.wearline.transforms.life;

import static java.util.Objects.requireNonNull;

import dev.wearline.models.learning.LifeModel;
import dev.wearline.models.life.LifeParameters;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.view.Values;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Turns rows of the table {@code fits} back into distributions, for a model's file or a chart. */
final class SavedFits {
  private SavedFits() {}

  /**
   * Whether decisions follow this fit. Results of format 1 do not tell that from the chosen one.
   */
  static boolean isUsed(Row fit) {
    return Objects.equals(fit.get(fit.get("used") == null ? "chosen" : "used"), true);
  }

  /** The cohort that a mode's row belongs to, or else the row's own. */
  static String wholeCohort(Row fit) {
    String cohort = Values.text(fit, "cohort");
    int suffix = fit.get("mode") == null ? 0 : Values.text(fit, "mode").length() + 1;
    return cohort.substring(0, Math.max(0, cohort.length() - suffix));
  }

  /** The numbers mean something only if the row has a scale. */
  static LifeParameters parameters(Row fit) {
    return new LifeParameters(
        Values.text(fit, "form"),
        Values.number(fit, "scale"),
        Values.number(fit, "shape"),
        Math.max(0, Values.number(fit, "location")),
        fit.get("share") == null ? 1 : Values.number(fit, "share"));
  }

  /** The fits in use that rest on enough failures, by cohort. */
  static SortedMap<String, LifeModel.Cohort> cohorts(
      List<Row> fits, long minFailures, Decisions decisions) {
    List<Row> used = fits.stream().filter(SavedFits::isUsed).toList();
    Map<String, SortedMap<String, LifeParameters>> modes = new HashMap<>();
    used.stream()
        .filter(fit -> fit.get("scale") != null)
        .forEach(
            fit ->
                modes
                    .computeIfAbsent(wholeCohort(fit), unused -> new TreeMap<>())
                    .put(Values.text(fit, "mode"), parameters(fit)));
    SortedMap<String, LifeModel.Cohort> cohorts = new TreeMap<>();
    for (Row fit : used) {
      if (fit.get("mode") == null && Values.number(fit, "failures") >= minFailures) {
        cohorts.put(
            wholeCohort(fit),
            new LifeModel.Cohort(
                requireNonNull(modes.get(wholeCohort(fit))),
                Stream.of("wear_out_from", "wear_out_until")
                    .filter(column -> fit.get(column) != null)
                    .map(column -> Values.number(fit, column))
                    .toList(),
                decisions.horizonFor(Values.number(fit, "highest_age")),
                (long) Values.number(fit, "failures"),
                (long) Values.number(fit, "censored")));
      }
    }
    return cohorts;
  }
}
