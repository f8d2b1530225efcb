package dev.wearline.cli;

import static java.util.Objects.requireNonNull;

import dev.wearline.models.life.CovariateLives;
import dev.wearline.models.life.FormChoice;
import dev.wearline.models.life.LifeFitter;
import dev.wearline.results.RunSummary;
import dev.wearline.run.Conclusion;
import dev.wearline.run.HeldRows;
import dev.wearline.run.Outputs;
import dev.wearline.run.RoleList;
import dev.wearline.run.Uptime;
import dev.wearline.terminal.Terminal;
import dev.wearline.transforms.decode.InputRoles;
import dev.wearline.transforms.decode.Layout;
import dev.wearline.transforms.decode.LifeShape;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.files.LifeTableFiles;
import dev.wearline.transforms.job.InputOptions;
import dev.wearline.transforms.job.KafkaOptions;
import dev.wearline.transforms.job.OutputOptions;
import dev.wearline.transforms.job.QualityWarnings;
import dev.wearline.transforms.life.AsOf;
import dev.wearline.transforms.life.AtRisk;
import dev.wearline.transforms.life.CohortFit;
import dev.wearline.transforms.life.FitDisplay;
import dev.wearline.transforms.life.FitDoubts;
import dev.wearline.transforms.life.FitOptions;
import dev.wearline.transforms.life.LifeAccount;
import dev.wearline.transforms.life.LifeMethod;
import dev.wearline.transforms.life.LifeTables;
import dev.wearline.transforms.life.Stress;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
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
        "Fits life distributions to a table with a row per life. Without --failure, all failed.",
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

  @Mixin private final LifeShapeOptions shapeOptions = new LifeShapeOptions();

  @Override
  public Integer call() throws IOException {
    Terminal terminal = new Terminal(requireNonNull(spec).commandLine());
    ReadOptions options = fitOptions.addTo(table.addTo(input.readOptions()));
    LifeShape shape = shapeOptions.shape();
    Map<String, Double> condition = shapeOptions.condition();
    // Options that do not go together are refused before a long table is read.
    method(!options.columns().getOrDefault(Role.MODE, "").isEmpty(), shape);
    fitOptions.checkModel(true);
    HeldRows rows = new HeldRows();
    LifeTableFiles lives =
        LifeTableFiles.read(input.inputs, options, table.dates(), shape, rows.buffer);
    LifeTableFiles.requireUnderstood(rows.counts);
    LifeMethod method = method(lives.columns().containsKey(Role.MODE), shape);
    Outputs outputs =
        Outputs.open(
            output, kafka, tables(method, lives, shape), lives.files(), Outputs.Mode.WHOLE);
    Map<String, Object> roles = RoleList.of(lives.columns());
    terminal.status("Roles: " + RoleList.describe(roles) + whatFailed(lives.columns().keySet()));
    List<String> notes =
        new ArrayList<>(terminal.notesOn(output.idle(input.inputs).and(table.idle())));
    notes.addAll(lives.notes());
    shapeOptions.note().ifPresent(notes::add);
    QualityWarnings.ofFailureValues(
            options, new InputRoles(Layout.CUSTOM, lives.columns(), List.of(), false), rows.counts)
        .ifPresent(notes::add);
    terminal.notes(notes);
    List<Row> results = analyze(lives, method, condition, rows.counts);
    results.forEach(rows.buffer::add);
    Stream.concat(
            FitDoubts.warnings(rows.counts).stream(),
            LifeAccount.ofThinCohorts(rows.counts, method.minFailures()).stream())
        .forEach(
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
    rows.commit(outputs, summary, terminal);
    LifeAccount.show(rows.counts, terminal);
    FitDisplay.showAll(fits, lives.byCohort().size(), terminal);
    FitDisplay.showCoefficients(rows.kept(), terminal);
    FitDisplay.showEvidence(
        rows.kept(), fitOptions.namesBLives() || !shape.covariates().isEmpty(), terminal);
    FitDisplay.showDecisions(rows.kept(), terminal);
    fitOptions.save(
        fits, method.decisions(), lives.columns(), warningsOfAModel(rows.counts), terminal);
    return Wearline.status(
        Conclusion.show(
            summary, Conclusion.firstRejects(rows.kept()), output.shown(), output.limit, terminal));
  }

  private List<String> warningsOfAModel(Counts counts) {
    return Stream.concat(
            shapeOptions.warningOfAModel().stream(), FitDoubts.warnings(counts).stream())
        .toList();
  }

  private LifeMethod method(boolean hasModes, LifeShape shape) {
    LifeFitter fitter = fitOptions.fitter(hasModes);
    if (!shape.covariates().isEmpty() && hasModes) {
      throw new IllegalArgumentException(
          "covariates does not go with --mode; fit one mode at a time, with --failure=COLUMN --failureValues=MODE");
    }
    if (!shape.covariates().isEmpty() && fitter.fitting().form() == FormChoice.THREE_PARAMETER) {
      throw new IllegalArgumentException("form is 3p, but a fit with covariates has no location");
    }
    return new LifeMethod(
        fitter,
        hasModes,
        shape.isOfRepairs(),
        fitOptions.minFailures(),
        fitOptions.decisions(null));
  }

  private static List<Table> tables(LifeMethod method, LifeTableFiles lives, LifeShape shape) {
    List<Table> tables = new ArrayList<>(List.of(LifeTables.FITS));
    tables.addAll(method.tables());
    if (lives.byCohort().size() < 2) {
      tables.remove(LifeTables.COMPARISONS);
    }
    if (!shape.covariates().isEmpty()) {
      tables.addAll(List.of(LifeTables.COEFFICIENTS, LifeTables.STRESS));
    }
    return tables;
  }

  /** Says what counts as a failure, where no column marks them. */
  private static String whatFailed(Set<Role> roles) {
    if (roles.contains(Role.FAILURE) || roles.contains(Role.CENSORED)) {
      return "";
    }
    if (roles.contains(Role.MODE)) {
      return "; every life that has a mode has failed";
    }
    return roles.contains(Role.END) || roles.contains(Role.LAST_GOOD)
        ? "; every life that has an end has failed"
        : "; every life ends in a failure";
  }

  private static List<Row> analyze(
      LifeTableFiles lives, LifeMethod method, Map<String, Double> condition, Counts counts) {
    AsOf asOf = new AsOf(null, true);
    record Decided(List<Row> rows, List<AtRisk> candidates, Counts counts) {}
    List<Decided> cohorts =
        List.copyOf(lives.byCohort().entrySet()).parallelStream()
            .map(
                cohort -> {
                  String name = cohort.getKey();
                  CovariateLives stressed = lives.withCovariates().get(name);
                  CohortFit fit =
                      stressed == null
                          ? method.fit(name, cohort.getValue())
                          : Stress.fit(method, name, cohort.getValue(), stressed, condition);
                  List<Row> rows = new ArrayList<>();
                  Counts own = new Counts();
                  fit.writeFits(
                      asOf,
                      fit.usable().isPresent()
                          ? ""
                          : "no advice: fewer than " + method.minFailures() + " failures",
                      rows::add,
                      own::add);
                  return new Decided(
                      rows,
                      fit.decide(
                          lives.runningIn(name),
                          /* showsThinFits= */ true,
                          asOf,
                          rows::add,
                          own::add),
                      own);
                })
            .toList();
    cohorts.forEach(each -> each.counts.startingWith("").forEach(counts::add));
    List<Row> all =
        new ArrayList<>(cohorts.stream().flatMap(cohort -> cohort.rows().stream()).toList());
    method.writeAcross(lives.byCohort(), asOf, all::add);
    method
        .decisions()
        .watchlist(
            cohorts.stream().flatMap(cohort -> cohort.candidates().stream()).toList(),
            asOf,
            all::add);
    return all;
  }
}
