package dev.wearline.transforms.stats;

import dev.wearline.models.statistics.Quantiles;
import dev.wearline.transforms.decode.InputRoles;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.decode.TimeParser;
import dev.wearline.transforms.job.Analysis;
import dev.wearline.transforms.job.AnalysisInput;
import dev.wearline.transforms.job.AnalysisPlan;
import dev.wearline.transforms.job.Choices;
import dev.wearline.transforms.job.Display;
import dev.wearline.transforms.job.IdleOptions;
import dev.wearline.transforms.job.KeptRows;
import dev.wearline.transforms.log.LogCounts;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Plurals;
import dev.wearline.transforms.table.Quality;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.Table;
import dev.wearline.transforms.view.LifeEnd;
import dev.wearline.transforms.view.Priorities;
import dev.wearline.transforms.view.TableDigest;
import dev.wearline.transforms.view.Values;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code wearline stats}. */
@Command(
    name = "stats",
    description = "How the fleet is doing: measures, failures, ages and failure rates per window.",
    footer = {
      "  wearline stats --input=testdata/disks --output=out/stats",
      "  wearline stats --input=pumps.csv --asset=pump --time=at --group=site --window=7d/1d \\",
      "      --output=out/pumps --runner=spark"
    })
@Internal
public final class StatsAnalysis implements Analysis {
  private static final int COHORTS_SHOWN = 10;
  private static final String EPOCH = "1970-01-01T00:00:00Z";

  @Option(
      names = "--window",
      split = ",",
      paramLabel = "WINDOW",
      description = "As in 1d, the sliding 30d/1d, or all. Default: 1d,all.")
  private List<String> windows = List.of("1d", "all");

  @Option(
      names = "--windowOrigin",
      paramLabel = "DATE",
      description = "A time at which windows start. Default: the epoch.")
  private String windowOrigin = EPOCH;

  @Option(
      names = "--groups",
      split = ",",
      paramLabel = "GROUP",
      description = "Keep only these, as in 1000-1020,1090. Default: all.")
  private List<String> groups = List.of();

  @Option(
      names = "--failureCounts",
      split = ",",
      paramLabel = "N",
      description = "List only groups with so many failures. Default: any.")
  private Set<Long> failureCounts = Set.of();

  @Option(
      names = "--top",
      paramLabel = "N",
      description = "The length of the rankings. Default: 10.")
  private int top = 10;

  @Option(
      names = "--quantiles",
      paramLabel = "exact|sketch",
      description = "A sketch is bounded, and within 0.5%%. Default: exact.")
  private String quantiles = "exact";

  @Override
  public ReadOptions needed(ReadOptions options) {
    return options.withoutRoles(Set.of(Role.LABEL));
  }

  @Override
  public boolean readsLog() {
    return true;
  }

  @Override
  public AnalysisPlan plan(AnalysisInput input) {
    SummarizeFleet analysis =
        SummarizeFleet.over(windows.stream().map(String::strip).toList())
            .withWindowOrigin(TimeParser.parseOption("windowOrigin", windowOrigin, input.zone()))
            .withGroups(groups.stream().map(String::strip).toList())
            .withFailureCounts(failureCounts)
            .withTop(top)
            .withQuantiles(Choices.pick("quantiles", quantiles, Quantiles.Method.values()));
    SummarizeFleet whole = input.forgetAfter().map(analysis::withForgetAfter).orElse(analysis);
    return new AnalysisPlan(
        readings ->
            input
                .log()
                .map(log -> whole.stages(readings, log))
                .orElseGet(() -> whole.stages(readings)),
        StatsTables.ALL,
        List.of(StatsTables.RATES),
        Stream.concat(
                Stream.of(StatsTables.ASSETS_FAILED_TWICE, AssetsOperator.DAYS_UNREAD),
                input.log().stream()
                    .flatMap(
                        log ->
                            Stream.concat(
                                LogCounts.ALL.stream(),
                                Stream.of(
                                    LoggedAssetsOperator.FAILURES_UNWATCHED,
                                    LoggedAssetsOperator.FAILURES_BEFORE_WATCH))))
            .toList());
  }

  @Override
  public List<String> warnings(InputRoles roles, Counts counts) {
    List<String> warnings = new ArrayList<>();
    long twice = counts.get(StatsTables.ASSETS_FAILED_TWICE);
    if (twice > 0) {
      warnings.add(
          Plurals.count(twice, "asset")
              + " marked failed more than once; every marked row counts as a failure");
    }
    if (counts.get(Counts.ROWS_USED) == 0 && counts.get(Counts.ROWS_FILTERED) > 0) {
      warnings.add("no row is in one of the --groups");
    }
    if (counts.get(Quality.FAILURE_MARKS) > 0
        && counts.get(Quality.FAILURE_MARKS) == counts.get(Counts.ROWS_USED)) {
      warnings.add(
          "every row is a failure, so nothing says how long the fleet ran, and there are no rates; for a log of failures, name it under events in a fleet file");
    }
    if (!roles.has(Role.TIME) && counts.get(Quality.FAILURE_MARKS) > 0) {
      warnings.add(
          "no column gives the time, so in files each row counts as a second, and the yearly rate afr means nothing; life gives the risk by age");
    }
    long unread = counts.get(AssetsOperator.DAYS_UNREAD);
    if (4 * unread > counts.get(Counts.ROWS_USED) && counts.rowsOf(StatsTables.FAILED_ASSETS) > 0) {
      warnings.add(
          "rates count only days with readings, and "
              + Plurals.count(unread, "day")
              + " between an asset's readings have none; if the machines ran then, the rates are too high");
    }
    long unwatched = counts.get(LoggedAssetsOperator.FAILURES_UNWATCHED);
    if (unwatched > 0) {
      warnings.add(
          "for "
              + Plurals.count(unwatched, "failure")
              + " the asset has no reading in the "
              + LoggedAssetsOperator.UNWATCHED_DAYS
              + " days before; rates count only days with readings, so they are missing or too high");
    }
    return warnings;
  }

  @Override
  public void show(KeptRows results, Counts counts, Display display) throws IOException {
    List<Row> latest = results.ofLastWindow(StatsTables.RATES);
    if (!latest.isEmpty()) {
      Object start = latest.get(0).get("ts");
      display.table(
          "Cohorts with the most failures "
              + (start == null
                  ? "in the whole input"
                  : "in the " + latest.get(0).get("window") + " from " + start),
          KeptRows.mostFailures(latest, COHORTS_SHOWN),
          "cohort",
          "assets",
          "failures",
          "afr",
          "afr_low",
          "afr_high");
    }
  }

  @Override
  public List<Table> tables() {
    return StatsTables.ALL;
  }

  @Override
  public boolean readsTimes() {
    return !windowOrigin.equals(EPOCH);
  }

  @Override
  public IdleOptions idleOptions(InputRoles roles) {
    return new IdleOptions()
        .addIf(
            windows.stream().map(String::strip).allMatch("all"::equals),
            "the only window is all",
            "windowOrigin");
  }

  @Override
  public Proposal propose(InputRoles roles) {
    return new Proposal(roles.has(Role.TIME) ? "{window: [1d, all]}" : "{window: all}", "");
  }

  @Override
  public List<TableDigest> digests(Priorities priorities) {
    return List.of(new FleetDigest());
  }

  /** The row has the start of its window, and the failure came no earlier. */
  @Override
  public Optional<LifeEnd> lifeEndIn(Row row) {
    return row.table().equals(StatsTables.FAILED_ASSETS) && row.get("ts") instanceof Instant start
        ? Optional.of(new LifeEnd(Values.text(row, "asset"), start, true))
        : Optional.empty();
  }
}
