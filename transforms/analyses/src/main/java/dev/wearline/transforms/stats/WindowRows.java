package dev.wearline.transforms.stats;

import dev.wearline.models.statistics.FailureRate;
import dev.wearline.models.statistics.Interval;
import dev.wearline.models.statistics.Quantiles;
import dev.wearline.transforms.stats.WindowSummary.Failure;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.Table;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Turns the summary of a whole window into the rows of all tables. */
record WindowRows(
    WindowSummary summary, boolean isFinal, StatsSettings settings, Consumer<Row> out) {
  private static final Comparator<String> BY_CODE_POINT =
      (first, second) ->
          Arrays.compare(first.codePoints().toArray(), second.codePoints().toArray());

  void write() {
    summary.measuresByGroup.forEach(
        (group, measures) ->
            measures.forEach(
                (name, of) ->
                    row(
                        StatsTables.MEASURES,
                        group,
                        name,
                        of.count(),
                        of.mean(),
                        of.standardDeviation(),
                        of.min(),
                        of.max())));
    summary.agesByGroup.forEach((group, ages) -> percentiles(StatsTables.AGES, group, ages));
    percentiles(StatsTables.AGES_BY_OUTCOME, false, summary.agesOfRunning);
    percentiles(StatsTables.AGES_BY_OUTCOME, true, summary.agesOfFailed);
    for (Failure each : summary.failures) {
      row(
          StatsTables.FAILED_ASSETS,
          each.group(),
          each.cohort(),
          each.asset(),
          each.age(),
          each.position());
    }
    writeGroups(failuresBy(Failure::group));
    writeCohorts(failuresBy(Failure::cohort));
  }

  private void writeGroups(Map<String, List<Failure>> byGroup) {
    byGroup.forEach(
        (group, failures) -> {
          long count = failures.size();
          if (settings.failureCounts.isEmpty() || settings.failureCounts.contains(count)) {
            row(StatsTables.FAILURES, group, count);
          }
        });
    int rank = 0;
    for (Map.Entry<String, List<Failure>> top : ranked(byGroup)) {
      List<Failure> failures = top.getValue();
      row(
          StatsTables.TOP_GROUPS,
          ++rank,
          top.getKey(),
          failures.size(),
          list(failures, Failure::cohort),
          list(failures, Failure::asset));
    }
  }

  private void writeCohorts(Map<String, List<Failure>> byCohort) {
    int rank = 0;
    for (Map.Entry<String, List<Failure>> top : ranked(byCohort)) {
      row(StatsTables.TOP_COHORTS, ++rank, top.getKey(), top.getValue().size());
    }
    // Where the only days known are those of failures, nothing says how long the fleet ran.
    boolean isWatched =
        summary.exposureByCohort.values().stream().mapToLong(exposure -> exposure.assetDays).sum()
            > summary.failures.size();
    summary.exposureByCohort.forEach(
        (cohort, exposure) -> {
          int failures = byCohort.getOrDefault(cohort, List.of()).size();
          FailureRate rate =
              isWatched && exposure.assetDays > 0
                  ? FailureRate.of(failures, exposure.assetDays)
                  : new FailureRate(Double.NaN, Interval.UNKNOWN);
          row(
              StatsTables.RATES,
              cohort,
              exposure.assets,
              exposure.assetDays,
              failures,
              rate.annual(),
              rate.bounds().low(),
              rate.bounds().high());
        });
  }

  private void percentiles(Table table, Object subject, Quantiles ages) {
    if (ages.count() > 0) {
      row(
          table,
          subject,
          ages.percentile(0),
          ages.percentile(25),
          ages.percentile(50),
          ages.percentile(75),
          ages.percentile(100),
          ages.count());
    }
  }

  private Map<String, List<Failure>> failuresBy(Function<Failure, String> name) {
    return summary.failures.stream().collect(Collectors.groupingBy(name));
  }

  private List<Map.Entry<String, List<Failure>>> ranked(Map<String, List<Failure>> failures) {
    return failures.entrySet().stream()
        .sorted(
            Comparator.<Map.Entry<String, List<Failure>>>comparingInt(
                    entry -> -entry.getValue().size())
                .thenComparing(Map.Entry::getKey, BY_CODE_POINT))
        .limit(settings.top)
        .toList();
  }

  private static String list(List<Failure> failures, Function<Failure, String> name) {
    return failures.stream()
        .map(name)
        .distinct()
        .sorted(BY_CODE_POINT)
        .collect(Collectors.joining(";"));
  }

  private void row(Table table, Object... own) {
    @Nullable Object[] cells = new Object[own.length + 3];
    cells[0] = summary.span.label();
    cells[1] = summary.span.startTime();
    System.arraycopy(own, 0, cells, 2, own.length);
    cells[cells.length - 1] = isFinal;
    out.accept(Row.of(table, cells));
  }
}
