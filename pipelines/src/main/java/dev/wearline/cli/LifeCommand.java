package dev.wearline.cli;

import dev.wearline.results.KeptRows;
import dev.wearline.run.Job;
import dev.wearline.terminal.AlertDisplay;
import dev.wearline.terminal.FitDisplay;
import dev.wearline.terminal.Terminal;
import dev.wearline.transforms.decode.InputRoles;
import dev.wearline.transforms.decode.Layout;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.life.Decisions;
import dev.wearline.transforms.life.ForecastLives;
import dev.wearline.transforms.life.LifeTables;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.time.Durations;
import java.io.IOException;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code wearline life}. */
@Command(
    name = "life",
    description =
        "When each machine will fail: Weibull refits, a forecast per reading, and warnings.",
    footer = {
      "  wearline life --input=testdata/engines --output=out/life",
      "  wearline life --history=last-year --input=this-year --horizon=720 --output=out/life"
    })
final class LifeCommand extends JobCommand {
  private static final Map<Layout, Double> HORIZONS =
      Map.of(Layout.CMAPSS, 30.0, Layout.BACKBLAZE, 720.0);

  @Option(
      names = "--history",
      paramLabel = "PATH",
      description = "Earlier readings: they inform the fits, and get no forecast. Repeatable.")
  private List<String> history = List.of();

  @Option(
      names = "--refitEvery",
      paramLabel = "DURATION",
      description = "Default: 1d, or 1m where arrival order is the clock.")
  private @Nullable String refitEvery;

  @Option(
      names = "--warnAbove",
      paramLabel = "P",
      description = "The p_failed above which to warn. Default: 0.7.")
  private double warnAbove = 0.7;

  @Option(
      names = "--forecasts",
      arity = "0..1",
      fallbackValue = "true",
      paramLabel = "BOOL",
      description = "False leaves out that table. Default: true.")
  private boolean forecasts = true;

  @Option(
      names = "--minFailures",
      paramLabel = "N",
      description = "A fit on fewer gives no forecast. Default: 5, or 1 with --shape.")
  private @Nullable Long minFailures;

  @Option(
      names = "--goneAfter",
      paramLabel = "DURATION",
      description =
          "An asset silent this long is off the watchlist and spares. Default: 7d; never where order is the clock.")
  private @Nullable String goneAfter;

  @Option(
      names = "--backtestAges",
      split = ",",
      paramLabel = "AGE",
      description = "Default: 50,100,150,200 for C-MAPSS, else round ages that suit the fit.")
  private List<Double> backtestAges = List.of();

  @Mixin private final FitOptions fitOptions = new FitOptions();
  private Decisions decisions = Decisions.defaults();
  private Map<Role, String> columns = Map.of();

  @Override
  ReadOptions needed(ReadOptions options) {
    return options.withoutRoles(Set.of(Role.GROUP, Role.LABEL)).withoutMeasures();
  }

  @Override
  List<String> history() {
    return history;
  }

  @Override
  Job job(InputRoles taken) {
    String period = Objects.requireNonNullElse(refitEvery, taken.has(Role.TIME) ? "1d" : "1m");
    if (fitOptions.savesModel() && isEndless()) {
      throw new IllegalArgumentException(
          "model saves the final fits, so a run from Kafka needs --stopAtEnd");
    }
    columns = taken.columns();
    decisions = fitOptions.decisions(HORIZONS.get(taken.layout()));
    ForecastLives analysis =
        ForecastLives.create()
            .withFitting(fitOptions.fitting())
            .withDecisions(decisions)
            .withRefitEvery(Durations.parse("refitEvery", period))
            .withWarnAbove(warnAbove)
            .withMinFailures(minFailures())
            .withForecasts(forecasts)
            .withGoneAfter(
                goneAfter == null && !taken.has(Role.TIME)
                    ? ChronoUnit.MILLENNIA.getDuration()
                    : Durations.parse("goneAfter", Objects.requireNonNullElse(goneAfter, "7d")))
            .withBacktestAges(
                backtestAges.isEmpty() && taken.layout() == Layout.CMAPSS
                    ? List.of(50.0, 100.0, 150.0, 200.0)
                    : backtestAges);
    return new Job(
        stream.forgetAfter().map(analysis::withForgetAfter).orElse(analysis),
        analysis.tables(),
        List.of(
            LifeTables.FITS,
            Alerts.TABLE,
            LifeTables.WATCHLIST,
            LifeTables.SPARES,
            LifeTables.POLICY),
        LifeTables.COUNTS);
  }

  private long minFailures() {
    return Objects.requireNonNullElse(minFailures, fitOptions.fitting().hasFixedShape() ? 1L : 5L);
  }

  @Override
  List<String> warnings(InputRoles taken, Counts counts) {
    if (!taken.marksFailures()) {
      return List.of(
          "nothing marks a failure, so there is no fit; pass --failure, --failureAge or --runToFailure");
    }
    long after = counts.get(LifeTables.ROWS_AFTER_FAILURE);
    return after == 0
        ? List.of()
        : List.of(
            Terminal.count(after, "row") + " came after the asset's failure, and changed no life");
  }

  @Override
  void show(KeptRows results, Counts counts, Terminal terminal) throws IOException {
    FitDisplay.showFinal(finalFits(results), terminal);
    FitDisplay.showDecisions(results, terminal);
    AlertDisplay.show(results, counts, terminal);
  }

  @Override
  void saveBeside(KeptRows results, Terminal terminal) throws IOException {
    fitOptions.save(finalFits(results), minFailures(), decisions, columns, terminal);
  }

  private static List<Row> finalFits(KeptRows results) throws IOException {
    return results.where(LifeTables.FITS, row -> Objects.equals(row.get("final"), true));
  }
}
