package dev.wearline.cli;

import static java.util.Objects.requireNonNull;

import dev.wearline.models.life.Fitting;
import dev.wearline.results.RunSummary;
import dev.wearline.run.Conclusion;
import dev.wearline.run.HeldRows;
import dev.wearline.run.Outputs;
import dev.wearline.run.RoleList;
import dev.wearline.run.Uptime;
import dev.wearline.terminal.Terminal;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.files.LifeTableFiles;
import dev.wearline.transforms.job.InputOptions;
import dev.wearline.transforms.job.KafkaOptions;
import dev.wearline.transforms.job.OutputOptions;
import dev.wearline.transforms.life.AsOf;
import dev.wearline.transforms.life.AtRisk;
import dev.wearline.transforms.life.Decisions;
import dev.wearline.transforms.life.FitDisplay;
import dev.wearline.transforms.life.FitOptions;
import dev.wearline.transforms.life.LifeTables;
import dev.wearline.transforms.table.Row;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code wearline fit}, which needs no engine. */
@Command(
    name = "fit",
    description =
        "Fits Weibull models to a table with a row per life. Without --failure, all failed.",
    footer = {
      "  wearline fit --input=testdata/bearings.csv --age=hours --failure=status --count=units",
      "  wearline fit --input=out/life/lives.csv --form=2p --output=out/fit"
    })
final class FitCommand implements Callable<Integer> {

  @Spec private @Nullable CommandSpec spec;
  @Mixin private final InputOptions input = new InputOptions();
  @Mixin private final KafkaOptions kafka = new KafkaOptions();
  @Mixin private final FitOptions fitOptions = new FitOptions();
  @Mixin private final OutputOptions output = new OutputOptions();

  @Option(
      names = "--entry",
      paramLabel = "COLUMN",
      description = "The age at which the life was first seen. Default: 0.")
  private @Nullable String entry;

  @Option(
      names = "--count",
      paramLabel = "COLUMN",
      description = "How many lives the row stands for. Default: 1.")
  private @Nullable String count;

  @Option(
      names = "--lastGood",
      paramLabel = "COLUMN",
      description = "For inspections: it failed after this age and by --age. 0 is left censoring.")
  private @Nullable String lastGood;

  @Option(
      names = "--asset",
      paramLabel = "COLUMN",
      description = "Names the life on the watchlist. Default: its line.")
  private @Nullable String asset;

  @Override
  public Integer call() throws IOException {
    Terminal terminal = new Terminal(requireNonNull(spec).commandLine());
    Fitting fitting = fitOptions.fitting();
    fitOptions.checkModel(true);
    Decisions decisions = fitOptions.decisions(null);
    ReadOptions options =
        InputOptions.withColumn(
            InputOptions.withColumn(input.readOptions(), Role.ENTRY, entry), Role.COUNT, count);
    options =
        InputOptions.withColumn(
            InputOptions.withColumn(options, Role.LAST_GOOD, lastGood), Role.ASSET, asset);
    HeldRows rows = new HeldRows();
    LifeTableFiles lives = LifeTableFiles.read(input.inputs, options, rows.buffer);
    LifeTableFiles.requireUnderstood(rows.counts);
    Outputs outputs =
        Outputs.open(
            output,
            kafka,
            Stream.concat(Stream.of(LifeTables.FITS), decisions.tables().stream()).toList(),
            lives.files(),
            Outputs.Mode.WHOLE);
    Map<String, Object> roles = RoleList.of(lives.columns());
    terminal.status(
        "Roles: "
            + RoleList.describe(roles)
            + (lives.columns().containsKey(Role.FAILURE)
                    || lives.columns().containsKey(Role.CENSORED)
                ? ""
                : "; every life ends in a failure"));
    List<String> notes =
        Stream.concat(terminal.notesOn(output.idle(input.inputs)).stream(), lives.notes().stream())
            .toList();
    terminal.notes(notes);

    List<Row> results = analyze(lives, fitting, decisions);
    results.forEach(rows.buffer::add);
    lives.byCohort().values().forEach(table -> LifeTables.countOddities(table, rows.buffer::count));
    List<Row> fits = results.stream().filter(row -> row.table().equals(LifeTables.FITS)).toList();

    RunSummary summary =
        new RunSummary(
            Wearline.version(),
            "fit",
            "none",
            "life table",
            roles,
            rows.counts,
            List.of(LifeTables.LIVES_OF_ZERO_AGE, LifeTables.COHORTS_OF_ONE),
            rows.withWarnings(notes, terminal),
            Uptime.seconds(),
            true);
    rows.commit(outputs, summary);
    FitDisplay.showAll(fits, lives.byCohort().size(), terminal);
    FitDisplay.showDecisions(rows.kept(), terminal);
    fitOptions.save(fits, 1, decisions, lives.columns(), terminal);
    return Wearline.status(
        Conclusion.show(
            summary, Conclusion.firstRejects(rows.kept()), output.shown(), output.limit, terminal));
  }

  private static List<Row> analyze(LifeTableFiles lives, Fitting fitting, Decisions decisions) {
    AsOf asOf = new AsOf(null, true);
    record Decided(List<Row> rows, List<AtRisk> candidates) {}
    List<Decided> cohorts =
        List.copyOf(lives.byCohort().entrySet()).parallelStream()
            .map(
                cohort -> {
                  Fitting.Fits fits = fitting.fit(cohort.getValue());
                  List<Row> rows =
                      new ArrayList<>(LifeTables.fitRows(null, cohort.getKey(), fits, true, ""));
                  return new Decided(
                      rows,
                      decisions.decide(
                          cohort.getKey(),
                          cohort.getValue(),
                          fits.chosen(),
                          lives.running().getOrDefault(cohort.getKey(), List.of()),
                          asOf,
                          rows::add));
                })
            .toList();
    List<Row> all =
        new ArrayList<>(cohorts.stream().flatMap(cohort -> cohort.rows().stream()).toList());
    decisions.watchlist(
        cohorts.stream().flatMap(cohort -> cohort.candidates().stream()).toList(), asOf, all::add);
    return all;
  }
}
