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
import dev.wearline.transforms.decode.InputRoles;
import dev.wearline.transforms.decode.Layout;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.files.LifeTableFiles;
import dev.wearline.transforms.job.InputOptions;
import dev.wearline.transforms.job.KafkaOptions;
import dev.wearline.transforms.job.OutputOptions;
import dev.wearline.transforms.job.QualityWarnings;
import dev.wearline.transforms.life.AsOf;
import dev.wearline.transforms.life.AtRisk;
import dev.wearline.transforms.life.Decisions;
import dev.wearline.transforms.life.FitDisplay;
import dev.wearline.transforms.life.FitOptions;
import dev.wearline.transforms.life.LifeAccount;
import dev.wearline.transforms.life.LifeTables;
import dev.wearline.transforms.table.Counts;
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

  @Mixin private final LifeTableOptions table = new LifeTableOptions();

  @Override
  public Integer call() throws IOException {
    Terminal terminal = new Terminal(requireNonNull(spec).commandLine());
    Fitting fitting = fitOptions.fitting();
    fitOptions.checkModel(true);
    Decisions decisions = fitOptions.decisions(null);
    long minFailures = fitOptions.minFailures();
    HeldRows rows = new HeldRows();
    ReadOptions options = table.addTo(input.readOptions());
    LifeTableFiles lives = LifeTableFiles.read(input.inputs, options, table.dates(), rows.buffer);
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
                : lives.columns().containsKey(Role.END)
                        || lives.columns().containsKey(Role.LAST_GOOD)
                    ? "; every life that has an end has failed"
                    : "; every life ends in a failure"));
    List<String> notes =
        new ArrayList<>(terminal.notesOn(output.idle(input.inputs).and(table.idle())));
    notes.addAll(lives.notes());
    QualityWarnings.ofFailureValues(
            options, new InputRoles(Layout.CUSTOM, lives.columns(), List.of(), false), rows.counts)
        .ifPresent(notes::add);
    terminal.notes(notes);

    List<Row> results = analyze(lives, fitting, minFailures, decisions, rows.counts);
    results.forEach(rows.buffer::add);
    LifeAccount.ofThinCohorts(rows.counts, minFailures)
        .ifPresent(
            warning -> {
              terminal.status("Warning: " + warning);
              notes.add(warning);
            });
    List<Row> fits = results.stream().filter(row -> row.table().equals(LifeTables.FITS)).toList();

    RunSummary summary =
        new RunSummary(
            Wearline.version(),
            "fit",
            "none",
            "life table",
            roles,
            rows.counts,
            Stream.concat(
                    Stream.of(LifeTables.LIVES_OF_ZERO_AGE, LifeTables.COHORTS_OF_ONE),
                    LifeAccount.COUNTS.stream())
                .toList(),
            rows.withWarnings(notes, terminal),
            Uptime.seconds(),
            true);
    rows.commit(outputs, summary);
    LifeAccount.show(rows.counts, terminal);
    FitDisplay.showAll(fits, lives.byCohort().size(), terminal);
    FitDisplay.showDecisions(rows.kept(), terminal);
    fitOptions.save(fits, decisions, lives.columns(), terminal);
    return Wearline.status(
        Conclusion.show(
            summary, Conclusion.firstRejects(rows.kept()), output.shown(), output.limit, terminal));
  }

  private static List<Row> analyze(
      LifeTableFiles lives, Fitting fitting, long minFailures, Decisions decisions, Counts counts) {
    AsOf asOf = new AsOf(null, true);
    record Decided(String cohort, boolean hasFit, List<Row> rows, List<AtRisk> candidates) {}
    List<Decided> cohorts =
        List.copyOf(lives.byCohort().entrySet()).parallelStream()
            .map(
                cohort -> {
                  Fitting.Fits fits = fitting.fit(cohort.getValue());
                  boolean hasFit = Decisions.usable(fits, minFailures).isPresent();
                  String remark =
                      hasFit ? "" : "no advice: fewer than " + minFailures + " failures";
                  List<Row> rows =
                      new ArrayList<>(
                          LifeTables.fitRows(null, cohort.getKey(), fits, true, remark));
                  Decisions.survival(
                      cohort.getKey(), cohort.getValue(), fits.chosen(), asOf, rows::add);
                  return new Decided(
                      cohort.getKey(),
                      hasFit,
                      rows,
                      decisions.decide(
                          cohort.getKey(),
                          cohort.getValue(),
                          fits,
                          minFailures,
                          lives.runningIn(cohort.getKey()),
                          asOf,
                          rows::add));
                })
            .toList();
    cohorts.forEach(
        each ->
            LifeAccount.count(
                requireNonNull(lives.byCohort().get(each.cohort)),
                lives.runningIn(each.cohort),
                each.hasFit,
                counts::add));
    List<Row> all =
        new ArrayList<>(cohorts.stream().flatMap(cohort -> cohort.rows().stream()).toList());
    decisions.watchlist(
        cohorts.stream().flatMap(cohort -> cohort.candidates().stream()).toList(), asOf, all::add);
    return all;
  }
}
