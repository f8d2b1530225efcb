package dev.wearline.cli;

import static java.util.Objects.requireNonNull;

import dev.wearline.fleet.ReadingGuess;
import dev.wearline.run.RoleList;
import dev.wearline.terminal.Terminal;
import dev.wearline.transforms.decode.InputRoles;
import dev.wearline.transforms.decode.Layout;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.files.FilePlan;
import dev.wearline.transforms.files.FileSource;
import dev.wearline.transforms.files.PlannedRows;
import dev.wearline.transforms.files.Samples;
import dev.wearline.transforms.formats.TableFile;
import dev.wearline.transforms.input.ColumnNames;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.job.Choices;
import dev.wearline.transforms.job.InputOptions;
import dev.wearline.transforms.job.OptionValues;
import dev.wearline.transforms.job.RoleOptions;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.reading.ReadingQueue;
import dev.wearline.transforms.table.Column;
import dev.wearline.transforms.table.Plurals;
import dev.wearline.transforms.table.Rejects;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.Table;
import dev.wearline.transforms.time.Micros;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code wearline inspect}, which needs no engine. */
@Command(
    name = "inspect",
    description =
        "Shows the columns and first rows of files as they are understood, and proposes a command.",
    footer = "  wearline inspect --input=testdata/disks --rows=3")
final class InspectCommand implements Callable<Integer> {
  private static final int MOST_FILES = 5;
  private static final int MOST_MEASURES = 6;
  private static final int ROWS_OF_LONG_FORM = 100_000;

  @Spec private @Nullable CommandSpec spec;
  @Mixin private final InputOptions input = new InputOptions();
  @Mixin private final RoleOptions roles = new RoleOptions();

  @Option(names = "--rows", paramLabel = "N", description = "How many rows to show. Default: 5.")
  private int rows = 5;

  @Override
  public Integer call() throws IOException {
    Terminal terminal = new Terminal(requireNonNull(spec).commandLine());
    Choices.atLeastOne("rows", rows);
    ReadOptions options = roles.addTo(input.readOptions());
    FilePlan plan = FilePlan.of(input.inputs, options);
    List<TableFile> files = plan.rows().files();
    files.stream()
        .limit(MOST_FILES)
        .forEach(
            file ->
                terminal.say(
                    file.content().name()
                        + ": "
                        + file.format()
                        + ", "
                        + Plurals.count(file.columns().size(), "column")));
    if (files.size() > MOST_FILES) {
      terminal.say("and " + (files.size() - MOST_FILES) + " more files");
    }
    terminal.say("Columns: " + String.join(", ", plan.rows().columns()));
    terminal.say("Layout: " + plan.roles().layout().label());
    terminal.say("Roles: " + RoleList.describe(RoleList.of(plan.roles(), FileSource.STAND_INS)));
    Stream.concat(terminal.notesOn(plan.idleOptions()).stream(), plan.notes().stream())
        .forEach(note -> terminal.say("Note: " + note));

    ReadingGuess guess =
        new ReadingGuess(
            files.get(0), files.stream().skip(1).findFirst().map(Samples::of), options);
    new ColumnReport(plan).show(terminal, guess.options());
    showReadings("First readings", plan, terminal);
    propose(guess, plan, terminal);
    return Wearline.DONE;
  }

  private void showReadings(String title, FilePlan plan, Terminal terminal) throws IOException {
    List<Reading> parts = new ArrayList<>();
    List<Row> rejects = new ArrayList<>();
    Table table = table(plan.roles());
    try (PlannedRows.Cursor cursor = plan.rows().open(0, 0)) {
      // In long form, the rows of the first readings may lie far apart.
      int wanted = plan.roles().has(Role.TAG) ? Math.max(rows, ROWS_OF_LONG_FORM) : rows;
      while (parts.size() + rejects.size() < wanted && cursor.step()) {
        cursor.pass(
            parts::add,
            (source, line, item, reason, text) ->
                rejects.add(Rejects.row(source, line, item, reason, text)));
      }
    }
    terminal.table(
        title,
        (plan.roles().has(Role.TAG) ? ReadingQueue.inOrder(parts) : parts)
            .stream().limit(rows).map(reading -> row(table, reading)).toList(),
        table.columnNames().toArray(String[]::new));
    terminal.table(
        "Rejected", rejects.stream().limit(rows).toList(), "source", "position", "reason");
  }

  /** Ends with a command that has the given options and the proposed ones. */
  private void propose(ReadingGuess guess, FilePlan given, Terminal terminal) throws IOException {
    InputRoles taken = given.roles();
    Map<String, List<String>> options = new LinkedHashMap<>();
    for (OptionSpec option :
        requireNonNull(spec).commandLine().getParseResult().matchedOptionsSet()) {
      options.put(OptionValues.nameOf(option), option.originalStringValues());
    }
    options.remove("rows");
    try {
      FilePlan proposed =
          (guess.options().isEmpty() ? given : FilePlan.of(input.inputs, guess.readOptions()))
              .requireClear();
      taken = proposed.roles();
      if (!guess.options().isEmpty()) {
        showReadings("First readings with the options below", proposed, terminal);
      }
    } catch (InputException refusal) {
      terminal.say(
          "A run will be refused until this is settled: "
              + String.valueOf(refusal.getMessage()).replace('\n', ' '));
    }
    guess
        .options()
        .forEach(
            (option, values) ->
                options.put(
                    option,
                    option.equals("measures") ? List.of(String.join(",", values)) : values));
    boolean isForScoring =
        !taken.measures().isEmpty()
            && !taken.marksFailures()
            && Stream.of(Role.COHORT, Role.GROUP, Role.AGE).noneMatch(taken::has);
    boolean isLifeTable =
        taken.measures().isEmpty()
            && taken.has(Role.AGE)
            && OptionValues.declaredBy(new FitCommand()).keySet().containsAll(options.keySet())
            && !taken.has(Role.TIME)
            && taken.layout() == Layout.CUSTOM;
    String command = isForScoring ? "anomalies" : isLifeTable ? "fit" : "stats";
    terminal.say("");
    guess.doubts().forEach((option, doubt) -> terminal.say("Unsure of --" + option + ": " + doubt));
    terminal.say("To go on:");
    terminal.say(
        "  wearline "
            + command
            + " "
            + options.entrySet().stream()
                .flatMap(
                    option ->
                        option.getValue().stream()
                            .map(value -> ColumnNames.option(option.getKey(), value)))
                .collect(Collectors.joining(" "))
            + " --output=out/"
            + command);
  }

  private static Table table(InputRoles taken) {
    List<Column> columns = new ArrayList<>(List.of(Column.time("time"), Column.text("asset")));
    Stream.of(Role.SEQUENCE, Role.COHORT, Role.GROUP, Role.AGE, Role.LABEL)
        .filter(taken::has)
        .forEach(role -> columns.add(Column.text(role.option())));
    if (taken.marksFailures()) {
      columns.add(Column.flag("failed"));
    }
    taken.measures().stream()
        .limit(MOST_MEASURES)
        .forEach(measure -> columns.add(Column.number("[" + measure + "]")));
    return new Table("readings", columns);
  }

  private static Row row(Table table, Reading reading) {
    Map<String, Object> cells =
        new HashMap<>(
            Map.of(
                "time",
                Micros.toInstant(reading.time()),
                "asset",
                reading.asset(),
                "sequence",
                reading.sequence(),
                "cohort",
                reading.cohort(),
                "group",
                reading.group(),
                "age",
                reading.age(reading.time()),
                "failed",
                reading.failed()));
    Optional.ofNullable(reading.label()).ifPresent(label -> cells.put("label", label));
    List<String> measures = reading.schema().measures();
    IntStream.range(0, measures.size())
        .forEach(i -> cells.put("[" + measures.get(i) + "]", reading.measure(i)));
    return Row.of(table, table.columnNames().stream().map(cells::get).toArray());
  }
}
