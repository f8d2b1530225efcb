package dev.wearline.cli;

import static java.util.Objects.requireNonNull;

import dev.wearline.fleet.FleetFile;
import dev.wearline.models.learning.FleetHistory;
import dev.wearline.results.RunSummary;
import dev.wearline.run.Conclusion;
import dev.wearline.run.HeldRows;
import dev.wearline.run.Outputs;
import dev.wearline.run.RoleList;
import dev.wearline.run.Uptime;
import dev.wearline.terminal.ModelDisplay;
import dev.wearline.terminal.ProgressLines;
import dev.wearline.terminal.Terminal;
import dev.wearline.transforms.files.FilePlan;
import dev.wearline.transforms.files.FileSource;
import dev.wearline.transforms.files.LogFiles;
import dev.wearline.transforms.files.PlannedRows;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.job.IdleOptions;
import dev.wearline.transforms.job.InputOptions;
import dev.wearline.transforms.job.KafkaOptions;
import dev.wearline.transforms.job.LogOptions;
import dev.wearline.transforms.job.OptionValues;
import dev.wearline.transforms.job.OutputOptions;
import dev.wearline.transforms.job.ReadingOptions;
import dev.wearline.transforms.job.RoleOptions;
import dev.wearline.transforms.log.LogCounts;
import dev.wearline.transforms.log.LogSpec;
import dev.wearline.transforms.opinion.FailureSample;
import dev.wearline.transforms.predict.ModelFiles;
import dev.wearline.transforms.reading.ReadingsByAsset;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.train.LearnedFailures;
import dev.wearline.transforms.train.TrainingLog;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code wearline train}, which needs no engine. */
@Command(
    name = "train",
    description =
        "Learns risk, failure or remaining life from sensors, and saves a model for predict and serve.",
    modelTransformer = TrainCommand.InputIsOptional.class,
    footer = {
      "  wearline train --task=risk --horizon=30 --input=testdata/engines --model=models/risk.json",
      "  wearline train --task=failure --input=testdata/brakes.csv --label=worn --model=models/brakes.json",
      "  wearline train --task=rul --input=testdata/engines --model=models/engines.json"
    })
final class TrainCommand implements Callable<Integer> {
  private static final int ROWS_AT_A_TIME = 1 << 16;

  @Spec private @Nullable CommandSpec spec;

  @Mixin
  @SuppressWarnings("unused") // Only its values are taken, as text.
  private final InputOptions input = new InputOptions();

  @Mixin
  @SuppressWarnings("unused") // Likewise.
  private final RoleOptions roles = new RoleOptions();

  @Mixin private final OutputOptions output = new OutputOptions();
  @Mixin private final KafkaOptions kafka = new KafkaOptions();
  @Mixin private final TrainOptions learning = new TrainOptions();

  @Option(
      names = "--fleet",
      paramLabel = "FLEET.yaml",
      description =
          "Takes the readings, events and register of a fleet file. Options replace its keys.")
  private @Nullable String fleetFile;

  @Option(
      names = "--model",
      required = true,
      paramLabel = "FILE",
      description = "Where to save it, as JSON.")
  private String modelFile = "";

  /** A fleet file may name the input instead. */
  static final class InputIsOptional implements CommandLine.IModelTransformer {
    @Override
    public CommandSpec transform(CommandSpec command) {
      OptionSpec input = command.findOption("--input");
      return command.remove(input).addOption(input.toBuilder().required(false).build());
    }
  }

  @Override
  public Integer call() throws IOException {
    CommandLine command = requireNonNull(spec).commandLine();
    Map<String, List<String>> typed = OptionValues.given(command.getParseResult(), option -> true);
    if (fleetFile == null) {
      if (!typed.containsKey("input")) {
        throw new IllegalArgumentException("train needs --input or --fleet");
      }
      return train(typed, command);
    }
    FleetFile fleet = new FleetFile(fleetFile, System.getenv());
    try {
      return train(fleet.toSpec(typed).shared(), command);
    } catch (IllegalArgumentException | InputException refusal) {
      throw fleet.located(refusal);
    }
  }

  private int train(Map<String, List<String>> values, CommandLine command) throws IOException {
    Terminal terminal = new Terminal(command);
    learning.check(command.getParseResult());
    ModelFiles.checkWritable(Location.of(modelFile));
    if (!values.containsKey("input")) {
      throw new IllegalArgumentException(
          "train needs readings, and the file has none; wearline life needs only events");
    }
    ReadingOptions reading = ReadingOptions.of(values);
    Optional<LogFiles> logFiles = LogOptions.of(values).map(TrainCommand::filesOf);
    TrainingLog log = new TrainingLog(logFiles.map(files -> files.log().settings()));
    Tasks.Lesson lesson = new Tasks(learning, reading, log).chosen();
    FilePlan plan = FilePlan.of(reading.input.inputs, lesson.options()).requireClear();
    List<Location> files = new ArrayList<>(plan.files());
    logFiles.ifPresent(own -> files.addAll(own.files()));
    try (Outputs outputs = Outputs.open(output, kafka, List.of(), files, Outputs.Mode.WHOLE);
        ReadingsByAsset readings = new ReadingsByAsset()) {

      IdleOptions idle =
          learning.idle().and(plan.idleOptions()).and(output.idle(reading.input.inputs));
      List<String> notes =
          Stream.of(
                  terminal.notesOn(idle),
                  plan.notes(),
                  logFiles.map(LogFiles::notes).orElse(List.of()),
                  lesson.notes())
              .flatMap(List::stream)
              .collect(Collectors.toCollection(ArrayList::new));
      terminal.status(
          "Roles: " + RoleList.describe(RoleList.of(plan.roles(), FileSource.STAND_INS)));
      terminal.notes(notes);
      HeldRows rows = new HeldRows();
      ProgressLines progress = new ProgressLines(terminal, Uptime::seconds);
      LearnedFailures failures = new LearnedFailures();
      if (logFiles.isPresent()) {
        logFiles.get().readAll(rows.buffer, log.andThen(failures::addEntry));
      }
      read(plan, readings, failures, rows, progress);
      Consumer<String> warn =
          warning -> {
            terminal.status("Warning: " + warning);
            notes.add(warning);
          };
      LogCounts.warnings(rows.counts).forEach(warn);
      if (output.limit.allows(rows.counts)) {
        save(
            lesson
                .learner()
                .learn(new Tasks.Material(readings, plan.roles(), rows.counts, progress, warn)),
            failures.until(readings.lastTime()),
            rows.counts,
            terminal,
            warn);
      } else {
        rows.counts.add(Counts.ROWS_FILTERED, readings.count());
        terminal.status("No model is saved, since too many rows are bad.");
      }
      return conclude(plan, rows, rows.withWarnings(notes, terminal), outputs, terminal);
    }
  }

  private static void read(
      FilePlan plan,
      ReadingsByAsset readings,
      LearnedFailures failures,
      HeldRows rows,
      ProgressLines progress)
      throws IOException {
    try (PlannedRows.Cursor cursor = plan.rows().open(0, 0)) {
      while (cursor.readInto(readings.andThen(failures::addReading), rows.buffer, ROWS_AT_A_TIME)
          > 0) {
        progress.report("Reading", readings.count(), 0);
      }
    }
  }

  private int conclude(
      FilePlan plan, HeldRows rows, List<String> notes, Outputs outputs, Terminal terminal)
      throws IOException {
    RunSummary summary =
        new RunSummary(
            Wearline.version(),
            "train",
            "none",
            plan.roles().layout().label(),
            RoleList.of(plan.roles(), FileSource.STAND_INS),
            rows.counts,
            List.of(),
            notes,
            Uptime.seconds(),
            true);
    rows.commit(outputs, summary, terminal);
    return Wearline.status(
        Conclusion.show(
            summary, Conclusion.firstRejects(rows.kept()), output.shown(), output.limit, terminal));
  }

  private void save(
      FleetHistory.Learned<?> learned,
      FailureSample failures,
      Counts counts,
      Terminal terminal,
      Consumer<String> warn)
      throws IOException {
    counts.add(Counts.ROWS_FILTERED, -learned.rowsUsed());
    counts.add(Counts.ROWS_USED, learned.rowsUsed());
    ModelFiles.write(learned.model(), failures, Location.of(modelFile));
    ModelDisplay.show(learned.model(), terminal);
    learned.model().training().warnings().forEach(warn);
    terminal.say("Saved the model to " + modelFile);
  }

  private static LogFiles filesOf(LogSpec log) {
    if (!log.topics().isEmpty()) {
      throw new InputException(
          log.topics().get(0).section() + ": input must name files for train, and no topic");
    }
    return new LogFiles(log, Path.of(""));
  }
}
