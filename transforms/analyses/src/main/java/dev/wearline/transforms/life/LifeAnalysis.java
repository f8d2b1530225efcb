package dev.wearline.transforms.life;

import dev.wearline.models.life.LifeFitter;
import dev.wearline.transforms.decode.InputRoles;
import dev.wearline.transforms.decode.LayoutDefaults;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.job.AlertDisplay;
import dev.wearline.transforms.job.Analysis;
import dev.wearline.transforms.job.AnalysisInput;
import dev.wearline.transforms.job.AnalysisPlan;
import dev.wearline.transforms.job.Choices;
import dev.wearline.transforms.job.Display;
import dev.wearline.transforms.job.IdleOptions;
import dev.wearline.transforms.job.KeptRows;
import dev.wearline.transforms.log.LogSettings;
import dev.wearline.transforms.opinion.Testimony;
import dev.wearline.transforms.reading.CounterFaults;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.Table;
import dev.wearline.transforms.time.Durations;
import dev.wearline.transforms.view.Histories;
import dev.wearline.transforms.view.LifeEnd;
import dev.wearline.transforms.view.NewestRows;
import dev.wearline.transforms.view.Priorities;
import dev.wearline.transforms.view.TableDigest;
import dev.wearline.transforms.view.Values;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code wearline life}. */
@Command(
    name = "life",
    description =
        "When each machine will fail: refits of its life, a forecast per reading, and warnings.",
    footer = {
      "  wearline life --input=testdata/engines --output=out/life",
      "  wearline life --history=last-year --input=this-year --horizon=720 --output=out/life"
    })
@Internal
public final class LifeAnalysis implements Analysis {
  private static final int WATCHED_ON_THE_PAGE = 100;

  /** Known once the analysis is planned. */
  private Optional<LogSettings> log = Optional.empty();

  private double horizon = Double.NaN;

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
      names = "--afterFailure",
      paramLabel = "stop|renew|continue",
      description =
          "With renew, a failed asset is as good as new; with continue, as old as it was. Default: stop, or renew with events.")
  private @Nullable String afterFailure;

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

  @Override
  public ReadOptions needed(ReadOptions options) {
    return fitOptions.addTo(options).withoutRoles(Set.of(Role.GROUP, Role.LABEL)).withoutMeasures();
  }

  @Override
  public boolean readsLog() {
    return true;
  }

  @Override
  public List<String> history() {
    return history;
  }

  @Override
  public AnalysisPlan plan(AnalysisInput input) {
    log = input.log();
    if (log.isPresent() && !history.isEmpty()) {
      throw new IllegalArgumentException(
          "history does not go with events or assets; name the earlier readings under input");
    }
    InputRoles roles = input.roles();
    String period =
        Objects.requireNonNullElse(
            refitEvery,
            roles.has(Role.TIME) || log.filter(LogSettings::hasEvents).isPresent() ? "1d" : "1m");

    boolean hasModes = roles.has(Role.MODE) || log.filter(LogSettings::namesModes).isPresent();
    horizon = decisions(roles).horizonOr(Testimony.UNEVEN);
    LifeFitter fitter = fitOptions.fitter(hasModes);
    ForecastLives analysis =
        ForecastLives.create()
            .withFitting(fitter.fitting())
            .withDistributions(fitter.families())
            .withModes(hasModes)
            .withDecisions(decisions(roles))
            .withRefitEvery(Durations.parse("refitEvery", period))
            .withWarnAbove(warnAbove)
            .withMinFailures(fitOptions.minFailures())
            .withAfterFailure(afterFailure())
            .withClock(roles.has(Role.TIME))
            .withForecasts(forecasts)
            .withGoneAfter(
                goneAfter == null && !roles.has(Role.TIME)
                    ? ChronoUnit.MILLENNIA.getDuration()
                    : Durations.parse("goneAfter", Objects.requireNonNullElse(goneAfter, "7d")))
            .withBacktestAges(
                backtestAges.isEmpty() ? input.defaults().backtestAges() : backtestAges);
    ForecastLives ofReadings = input.forgetAfter().map(analysis::withForgetAfter).orElse(analysis);
    return new AnalysisPlan(
        readings ->
            input
                .log()
                .map(own -> analysis.stages(readings, own, roles))
                .orElseGet(() -> ofReadings.stages(readings)),
        analysis.tables(),
        Stream.concat(Stream.of(Alerts.TABLE), FitDisplay.TABLES.stream()).toList(),
        Stream.of(
                LifeTables.COUNTS,
                LifeAccount.COUNTS,
                List.of(LifeAccount.FORGOTTEN, LifeWarnings.FAILURES_IN_A_ROW),
                CounterFaults.COUNTS,
                log.isPresent() ? LifeWarnings.COUNTS_OF_A_LOG : List.<String>of())
            .flatMap(List::stream)
            .toList());
  }

  private AfterFailure afterFailure() {
    AfterFailure usual =
        log.filter(LogSettings::hasEvents).isPresent() ? AfterFailure.RENEW : AfterFailure.STOP;
    return afterFailure == null
        ? usual
        : Choices.pick("afterFailure", afterFailure, AfterFailure.values());
  }

  @Override
  public List<String> warnings(InputRoles roles, Counts counts) {
    List<String> warnings = new ArrayList<>(LifeWarnings.of(roles, log, afterFailure(), counts));
    warnings.addAll(FitDoubts.warnings(counts));
    LifeAccount.ofThinCohorts(counts, fitOptions.minFailures()).ifPresent(warnings::add);
    return warnings;
  }

  @Override
  public void show(KeptRows results, Counts counts, Display display) throws IOException {
    LifeAccount.show(counts, display);
    FitDisplay.showFinal(finalFits(results), display);
    FitDisplay.showEvidence(results, fitOptions.namesBLives(), display);
    FitDisplay.showDecisions(results, display);
    if (log.map(LogSettings::hasReadings).orElse(true)) {
      AlertDisplay.show(results, counts, display);
    }
  }

  @Override
  public void saveBeside(KeptRows results, InputRoles roles, Display display) throws IOException {
    if (fitOptions.savesModel()) {
      fitOptions.save(
          finalFits(results),
          decisions(roles),
          roles.columns(),
          FitDoubts.warnings(results.counts()),
          display);
    }
  }

  @Override
  public IdleOptions idleOptions(InputRoles roles) {
    return new IdleOptions()
        .addIf(log.isPresent(), "events and the register say when lives end", "forgetAfter")
        .addIf(
            log.isPresent() && !roles.has(Role.AGE),
            "without the readings' age, a life runs until it is retired",
            "goneAfter")
        .addIf(
            log.filter(own -> !own.hasReadings()).isPresent(),
            "forecasts and alerts are made at readings, and there are none",
            "warnAbove",
            "forecasts",
            "backtestAges");
  }

  @Override
  public Set<String> changeable() {
    return Set.of("warnAbove");
  }

  @Override
  public List<Table> tables() {
    return Stream.concat(
            LifeTables.ALL.stream(), Stream.of(LifeTables.LIVES_WITH_MODES, Alerts.TABLE))
        .toList();
  }

  @Override
  public boolean takesMeasures() {
    return false;
  }

  @Override
  public void checkBeforeRun(boolean inputEnds) {
    fitOptions.checkModel(inputEnds);
  }

  @Override
  public Proposal propose(InputRoles roles) {
    return Proposal.readyIf(
        roles.marksFailures(), "failure, failureAge or runToFailure under readings");
  }

  @Override
  public Optional<LifeEnd> lifeEndIn(Row row) {
    if (!row.table().name().equals(LifeTables.LIVES.name())) {
      return Optional.empty();
    }
    String asset = Values.text(row, "asset");
    if (Objects.equals(row.get("failed"), true)) {
      Instant until = row.get("until") instanceof Instant time ? time : Instant.MAX;
      return Optional.of(new LifeEnd(asset, until, true));
    }
    // A censored life may still run, so a renewal shows only in the start of the next.
    return Values.number(row, "life") > 1 && row.get("since") instanceof Instant since
        ? Optional.of(new LifeEnd(asset, since.minusNanos(1), false))
        : Optional.empty();
  }

  @Override
  public Testimony testimony() {
    return LifeOpinions.TESTIMONY.within(horizon);
  }

  @Override
  public List<TableDigest> digests(Priorities priorities) {
    return List.of(
        new NewestRows(
            LifeTables.WATCHLIST,
            WATCHED_ON_THE_PAGE,
            rows ->
                priorities.watch(
                    rows.stream()
                        .collect(
                            Collectors.toMap(
                                row -> Values.text(row, "asset"),
                                row -> Values.number(row, "rank"),
                                Math::min)))),
        TableDigest.firstRows(LifeTables.SPARES, 900),
        TableDigest.firstRows(LifeTables.BACKTEST, 300),
        TableDigest.firstRows(LifeTables.COMPARISONS, 300),
        new CohortsDigest(),
        Histories.ofForecasts(LifeTables.FORECASTS, priorities),
        new FailedLives(priorities));
  }

  private Decisions decisions(InputRoles roles) {
    return fitOptions.decisions(LayoutDefaults.of(roles.layout()).horizon().orElse(null));
  }

  private static List<Row> finalFits(KeptRows results) throws IOException {
    return results.where(LifeTables.FITS, row -> Objects.equals(row.get("final"), true));
  }
}
