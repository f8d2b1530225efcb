package dev.wearline.conformance;

import dev.wearline.models.life.Fitting;
import dev.wearline.models.life.FormChoice;
import dev.wearline.models.life.LifeTable;
import dev.wearline.models.life.Weibull;
import dev.wearline.models.life.WeibullFit;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.ToDoubleFunction;

/**
 * The tables of {@code life} for daily rows: each fit is made afresh from all rows up to its day.
 */
final class PlainLife {
  final List<Map<String, String>> fits = new ArrayList<>();
  final List<Map<String, String>> forecasts = new ArrayList<>();
  final List<Map<String, String>> alerts = new ArrayList<>();
  final List<Map<String, String>> lives = new ArrayList<>();
  private final Map<String, Optional<WeibullFit>> inUse = new HashMap<>();
  private final Set<String> warned = new HashSet<>();

  private final Map<String, Optional<WeibullFit>> latest = new HashMap<>();
  private final Map<String, List<Life>> livesAtLastFit = new HashMap<>();

  private record Life(String asset, String cohort, double entry, double age, boolean failed) {}

  PlainLife(List<DiskRow> rows) {
    SortedMap<Instant, List<DiskRow>> days = DiskRow.by(rows, DiskRow::time);
    days.forEach(
        (day, today) -> {
          today.stream().sorted(Comparator.comparing(DiskRow::asset)).forEach(this::forecast);
          boolean last = day.equals(days.lastKey());
          DiskRow.by(last ? rows : today, DiskRow::cohort)
              .forEach(
                  (cohort, own) -> {
                    List<Life> known =
                        lives(
                            rows.stream()
                                .filter(
                                    row -> row.cohort().equals(cohort) && !row.time().isAfter(day))
                                .toList());
                    LifeTable table = new LifeTable();
                    known.forEach(life -> table.add(life.entry, life.age, life.failed, 1));
                    Fitting.Fits made = Fitting.of(FormChoice.BEST).fit(table);
                    latest.put(cohort, made.chosen().filter(fit -> fit.failures() >= 5));
                    if (last || own.stream().anyMatch(DiskRow::failed) || hasGrown(cohort, known)) {
                      livesAtLastFit.put(cohort, known);
                      inUse.put(cohort, latest.get(cohort));
                      write(day, cohort, last, made);
                    }
                  });
        });
    lives(rows)
        .forEach(
            life ->
                lives.add(
                    Results.row(
                        "asset,cohort,entry,age,failed",
                        life.asset,
                        life.cohort,
                        life.entry,
                        life.age,
                        life.failed)));
  }

  private static List<Life> lives(List<DiskRow> rows) {
    return DiskRow.by(
            rows.stream().filter(row -> !Double.isNaN(row.age())).toList(), DiskRow::asset)
        .values()
        .stream()
        .map(
            own ->
                new Life(
                    own.get(0).asset(),
                    own.get(0).cohort(),
                    own.get(0).age(),
                    own.stream().mapToDouble(DiskRow::age).max().orElseThrow(),
                    own.stream().anyMatch(DiskRow::failed)))
        .toList();
  }

  private boolean hasGrown(String cohort, List<Life> known) {
    Weibull model =
        inUse
            .getOrDefault(cohort, Optional.empty())
            .flatMap(WeibullFit::model)
            .orElse(new Weibull(1, 1, 0));
    ToDoubleFunction<Double> hazard =
        age -> Math.pow(Math.max(0, age - model.location()) / model.scale(), model.shape());
    ToDoubleFunction<List<Life>> exposure =
        all ->
            all.stream()
                .mapToDouble(
                    life -> hazard.applyAsDouble(life.age) - hazard.applyAsDouble(life.entry))
                .sum();
    return known.stream().filter(life -> life.failed && life.age > 0).count() >= 5
        && exposure.applyAsDouble(known)
            > 1.01 * exposure.applyAsDouble(livesAtLastFit.get(cohort));
  }

  private static boolean warns(WeibullFit fit, double age) {
    return fit.model().orElseThrow().failureProbability(age) > 0.7
        && fit.bounds().orElseThrow().shape().low() > 1;
  }

  private void write(Instant day, String cohort, boolean last, Fitting.Fits made) {
    for (WeibullFit fit : made.all()) {
      fits.add(
          Results.row(
              "ts,cohort,form,chosen,final,scale,shape,failures,censored,log_likelihood",
              day.plus(Duration.ofDays(1)),
              cohort,
              fit.form().label(),
              made.chosen().orElse(null) == fit,
              last,
              fit.model().map(Weibull::scale).orElse(null),
              fit.model().map(Weibull::shape).orElse(null),
              fit.failures(),
              fit.censored(),
              fit.logLikelihood()));
    }
  }

  private void forecast(DiskRow row) {
    Map<String, String> line =
        Results.row(
            "ts,asset,cohort,age,p_failed,rul,state",
            row.time(),
            row.asset(),
            row.cohort(),
            row.age(),
            null,
            null,
            "UNKNOWN");
    WeibullFit fit = inUse.getOrDefault(row.cohort(), Optional.empty()).orElse(null);
    if (fit != null && !Double.isNaN(row.age())) {
      Weibull model = fit.model().orElseThrow();
      double failed = model.failureProbability(row.age());
      boolean warning =
          warns(fit, row.age())
              && latest.get(row.cohort()).filter(fresh -> warns(fresh, row.age())).isPresent();
      line.putAll(
          Results.row(
              "p_failed,p_horizon,rul,rul_low,rul_high,state",
              failed,
              model.failureProbabilityWithin(row.age(), 720),
              model.meanResidualLife(row.age()),
              model.residualQuantile(row.age(), 0.05),
              model.residualQuantile(row.age(), 0.95),
              warning ? "WARNING" : "OK"));
      if (warning && !row.failed() && warned.add(row.asset())) {
        alerts.add(Results.row("ts,asset,kind,score", row.time(), row.asset(), "life", failed));
      }
    }
    if (row.failed()) {
      line.put("state", "FAILED");
    }
    forecasts.add(line);
  }
}
