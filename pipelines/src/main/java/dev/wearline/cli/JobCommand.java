package dev.wearline.cli;

import static java.util.Objects.requireNonNull;

import dev.wearline.results.CheckpointFolder;
import dev.wearline.results.KeptRows;
import dev.wearline.results.RunSummary;
import dev.wearline.run.BatchRun;
import dev.wearline.run.Destination;
import dev.wearline.run.EngineRun;
import dev.wearline.run.Job;
import dev.wearline.run.Ledger;
import dev.wearline.run.LiveRun;
import dev.wearline.run.Outputs;
import dev.wearline.terminal.RoleList;
import dev.wearline.terminal.Terminal;
import dev.wearline.terminal.Uptime;
import dev.wearline.transforms.decode.InputRoles;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.files.FilePlan;
import dev.wearline.transforms.files.ReadFiles;
import dev.wearline.transforms.kafka.KafkaAddress;
import dev.wearline.transforms.kafka.ReadTopic;
import dev.wearline.transforms.kafka.StreamTables;
import dev.wearline.transforms.kafka.TopicPlan;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Rejects;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;
import picocli.CommandLine.Unmatched;

/** What the commands that start an engine share: their options, and the run. */
abstract class JobCommand implements Callable<Integer> {
  private static final Set<String> FREE_ON_RESUME =
      Set.of(
          "--overwrite", "--maxRejects", "--checkpointDir", "--parallelism", "--runner", "--lanes");

  @Spec private @Nullable CommandSpec spec;
  @Mixin private final InputOptions input = new InputOptions();
  @Mixin private final OutputOptions output = new OutputOptions();
  @Mixin final RoleOptions roles = new RoleOptions();
  @Mixin final StreamOptions stream = new StreamOptions();
  @Mixin private final KafkaOptions kafka = new KafkaOptions();
  @Mixin private final EngineOptions engineOptions = new EngineOptions();
  @Unmatched private List<String> unmatched = new ArrayList<>();

  /** Leaves out the roles that the job does not need. */
  abstract ReadOptions needed(ReadOptions options);

  /** Earlier readings to go before the input. */
  List<String> history() {
    return List.of();
  }

  /** What a checkpoint depends on, beside the options. */
  Map<String, String> dependsOn() {
    return Map.of();
  }

  final boolean isEndless() {
    return !stream.stopAtEnd && input.inputs.stream().anyMatch(KafkaAddress::isOne);
  }

  abstract Job job(InputRoles taken);

  /** What the user should know about the input, once it has been read. */
  abstract List<String> warnings(InputRoles taken, Counts counts);

  abstract void show(KeptRows results, Counts counts, Terminal terminal) throws IOException;

  /** Writes what the job gives beside its tables. */
  void saveBeside(KeptRows results, Terminal terminal) throws IOException {}

  @Override
  public final Integer call() throws IOException {
    engineOptions.passThrough(unmatched, command());
    if (output.outputs.isEmpty()) {
      throw new IllegalArgumentException(
          "output is missing; name a folder or a Kafka prefix for the results");
    }
    ReadOptions options = needed(roles.addTo(input.readOptions()));
    if (input.inputs.stream().noneMatch(KafkaAddress::isOne)) {
      return runOnFiles(options);
    }
    if (input.inputs.size() > 1) {
      throw new IllegalArgumentException("input names a topic, so it must be the only input");
    }
    if (stream.checkpointDir == null) {
      return runOnTopic(options, Optional.empty());
    }
    if (engineOptions.engine().name().equals("direct")) {
      throw new IllegalArgumentException(
          "checkpointDir needs --runner=flink or --runner=spark; the Direct runner takes no checkpoints");
    }
    try (CheckpointFolder checkpoints = new CheckpointFolder(stream.checkpointDir, settings())) {
      if (checkpoints.isFinished()) {
        terminal()
            .say(
                "The run in "
                    + stream.checkpointDir
                    + " has already finished; its results are in "
                    + String.join(" and ", output.shown()));
        return Wearline.DONE;
      }
      return runOnTopic(options, Optional.of(checkpoints));
    }
  }

  private int runOnFiles(ReadOptions options) throws IOException {
    stream.refuseForFiles();
    FilePlan own = FilePlan.of(input.inputs, options);
    FilePlan plan = history().isEmpty() ? own : own.withHistory(history(), options);
    Job job = job(plan.roles());
    ReadFiles source = ReadFiles.of(plan).withLanes(engineOptions.lanes());
    Announced run =
        new Announced(job, plan.roles(), plan.notes(), "(file name)", "(arrival order)");
    try (EngineRun engine = engineOptions.start(jobName(), false, Optional.empty());
        BatchRun batch =
            new BatchRun(
                output.claim(job.tables(), plan.files(), kafka, OutputOptions.Mode.WHOLE),
                terminal())) {
      run.announce(Terminal.count(plan.files().size(), "file"));
      return run.conclude(batch.execute(engine, job, source), batch::commit);
    }
  }

  private int runOnTopic(ReadOptions options, Optional<CheckpointFolder> checkpoints)
      throws IOException {
    KafkaAddress topic = kafka.address(input.inputs.get(0));
    UnaryOperator<ReadTopic> timing = stream.timing();
    Optional<FilePlan> history =
        history().isEmpty()
            ? Optional.empty()
            : Optional.of(FilePlan.ofHistory(history(), options));
    // Run-to-failure cannot mark a topic, but it can mark the history before one.
    ReadOptions own = history.isPresent() ? options.withRunToFailure(false) : options;
    Optional<byte[]> saved = checkpoints.flatMap(CheckpointFolder::savedPlan);
    TopicPlan plan =
        saved
            .map(bytes -> TopicPlan.resume(topic, own, bytes))
            .orElseGet(
                () ->
                    TopicPlan.of(
                        topic,
                        own,
                        stream.columns,
                        stream.stopAtEnd,
                        () -> terminal().status("Waiting for the first row in " + topic)));
    InputRoles taken =
        history.map(files -> plan.roles().withHistory(files.roles())).orElseGet(plan::roles);
    Job job = job(taken);
    Announced run = new Announced(job, taken, plan.notes(), "(topic)", "(record timestamp)");
    run.countNames.addAll(List.of(StreamTables.ROWS_LATE, StreamTables.ROWS_REPEATED));

    try (EngineRun engine =
        engineOptions.start(
            jobName(), true, checkpoints.map(folder -> folder.path().resolve("engine")))) {
      ReadTopic read =
          timing
              .apply(ReadTopic.of(plan))
              .withLanes(engineOptions.lanes())
              .withTurn(engineOptions.engine().turn());
      List<Table> tables =
          Stream.concat(job.tables().stream(), Stream.of(StreamTables.PROGRESS)).toList();
      Outputs outputs =
          output.claim(
              tables,
              history.map(FilePlan::files).orElse(List.of()),
              kafka,
              saved.isPresent() ? OutputOptions.Mode.RESUMED : OutputOptions.Mode.LIVE);
      if (checkpoints.isPresent() && saved.isEmpty()) {
        checkpoints.get().begin(plan.toBytes());
      }
      run.announce(topic + (saved.isPresent() ? " from the last checkpoint" : ""));
      Location work =
          checkpoints
              .map(folder -> Location.of(folder.path().toString()))
              .orElseGet(() -> engine.workFolder(outputs));
      Ledger ledger = new Ledger(work.child("ledger"), job.kept(StreamTables.PROGRESS));
      LiveRun live =
          new LiveRun(
              outputs, terminal(), stream.stopAtEnd, counts -> run.summary(counts, false), ledger);
      int status =
          run.conclude(
              live.execute(engine, job, history.map(read::withHistory).orElse(read)), live::finish);
      if (checkpoints.isPresent()) {
        checkpoints.get().finish();
      }
      return status;
    }
  }

  /** The options that were typed, and on which a checkpoint depends. */
  private Map<String, String> settings() {
    Map<String, String> settings = new HashMap<>(dependsOn());
    for (CommandLine.Model.OptionSpec option : command().getParseResult().matchedOptionsSet()) {
      if (!FREE_ON_RESUME.contains(option.longestName())
          && !Objects.equals(option.getValue(), option.initialValue())) {
        Object value = option.getValue();
        settings.put(
            option.longestName(),
            value instanceof Collection<?> all
                ? all.stream().map(String::valueOf).collect(Collectors.joining(","))
                : String.valueOf(value));
      }
    }
    settings.put(
        "--output",
        output.outputs.stream()
            .map(
                name ->
                    Destination.isOne(name) ? Destination.shown(name) : Location.of(name).path())
            .collect(Collectors.joining(",")));
    settings.put("--input", kafka.address(input.inputs.get(0)).toString());
    settings.putAll(
        Map.of(
            "command",
            command().getCommandName(),
            "--runner",
            engineOptions.engine().name(),
            "--lanes",
            Integer.toString(engineOptions.lanes())));
    return settings;
  }

  private CommandLine command() {
    return requireNonNull(spec).commandLine();
  }

  private Terminal terminal() {
    return new Terminal(command());
  }

  private String jobName() {
    return "wearline-" + command().getCommandName();
  }

  private interface Commit {
    void accept(RunSummary summary) throws IOException;
  }

  /** What is said of a run before and after it. */
  private final class Announced {
    final List<String> countNames;
    private final InputRoles taken;
    private final Map<String, Object> roleList;
    private final List<String> notes;
    private final String runner = engineOptions.engine().name();

    Announced(
        Job job, InputRoles taken, List<String> notes, String defaultAsset, String defaultTime) {
      countNames = new ArrayList<>(job.countNames());
      this.taken = taken;
      this.notes = notes;
      roleList = RoleList.of(taken, defaultAsset, defaultTime);
    }

    void announce(String source) {
      terminal()
          .status(
              "Reading " + source + " in the " + taken.layout().label() + " layout, on " + runner);
      terminal().status("Roles: " + RoleList.describe(roleList));
      terminal().notes(notes);
    }

    RunSummary summary(Counts counts, boolean finished) {
      return new RunSummary(
          Wearline.version(),
          command().getCommandName(),
          runner,
          taken.layout().label(),
          roleList,
          counts,
          countNames,
          Stream.concat(notes.stream(), warnings(taken, counts).stream()).toList(),
          Uptime.seconds(),
          finished);
    }

    int conclude(KeptRows results, Commit commit) throws IOException {
      Counts counts = results.counts();
      RunSummary summary = summary(counts, true);
      List<Row> rejects = results.first(Rejects.TABLE, 3);
      warnings(taken, counts).forEach(warning -> terminal().status("Warning: " + warning));
      show(results, counts, terminal());
      commit.accept(summary);
      saveBeside(results, terminal());
      return output.conclude(summary, rejects, terminal());
    }
  }
}
