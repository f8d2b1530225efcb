package dev.wearline.run;

import static java.util.Objects.requireNonNull;

import dev.wearline.graph.Job;
import dev.wearline.graph.Launch;
import dev.wearline.results.CheckpointFolder;
import dev.wearline.results.JobShape;
import dev.wearline.results.ResultFolder;
import dev.wearline.results.RunSummary;
import dev.wearline.transforms.decode.InputRoles;
import dev.wearline.transforms.formats.InputFiles;
import dev.wearline.transforms.job.AnalysisPlan;
import dev.wearline.transforms.job.AnalysisRefused;
import dev.wearline.transforms.job.Attachments;
import dev.wearline.transforms.job.ConfiguredAnalysis;
import dev.wearline.transforms.job.Display;
import dev.wearline.transforms.job.IdleOptions;
import dev.wearline.transforms.job.JobSpec;
import dev.wearline.transforms.job.KeptRows;
import dev.wearline.transforms.job.Registry;
import dev.wearline.transforms.job.RunOptions;
import dev.wearline.transforms.job.Source;
import dev.wearline.transforms.job.SourcePlan;
import dev.wearline.transforms.storage.Location;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs a spec: looks at the input, claims the outputs, starts the engine, and shows the results.
 */
public final class JobRun {
  private final JobSpec spec;
  private final EngineChoice choice;
  private final Display display;
  private final String version;
  private final Path workingFolder = Path.of("").toAbsolutePath();
  private final Attachments attachments = Attachments.none();
  private final List<ConfiguredAnalysis> analyses;
  private final RunOptions options;
  private final Source source;

  /** Refuses what is wrong with the options alone. */
  public JobRun(JobSpec spec, EngineChoice choice, Display display, String version) {
    this.spec = spec;
    this.choice = choice;
    this.display = display;
    this.version = version;
    analyses = spec.configure(attachments, workingFolder);
    options = analyses.get(0).run;
    if (options.output.outputs.isEmpty()) {
      throw new IllegalArgumentException(
          "output is missing; name a folder or a Kafka prefix for the results");
    }
    source = analyses.get(0).source();
    if (choice.typedReaders().isPresent() && !source.isLive()) {
      throw new IllegalArgumentException("readers is for a topic; all workers read files");
    }
    for (ConfiguredAnalysis each : analyses) {
      each.checkBeforeRun(options.stopAtEnd || !source.isLive());
    }
  }

  /** Returns false if an analysis rejected more rows than it may. */
  public boolean execute() throws IOException {
    if (options.checkpointDir == null || !source.isLive()) {
      return execute(Optional.empty());
    }
    if (choice.engine().name().equals("direct")) {
      throw new IllegalArgumentException(
          "checkpointDir needs --runner=flink or --runner=spark; the Direct runner takes no checkpoints");
    }

    try (CheckpointFolder checkpoints =
        new CheckpointFolder(
            Location.of(options.checkpointDir), checkpointSpec()::changeFrom, display::status)) {
      if (checkpoints.isFinished()) {
        display.say(
            "The run in "
                + options.checkpointDir
                + " has already finished; its results are in "
                + String.join(" and ", options.output.shown()));
        return true;
      }
      boolean allowed = execute(Optional.of(checkpoints));
      checkpoints.finish();
      return allowed;
    }
  }

  private CheckpointSpec checkpointSpec() {
    return new CheckpointSpec(spec, analyses, attachments, choice);
  }

  private boolean execute(Optional<CheckpointFolder> checkpoints) throws IOException {
    Optional<byte[]> saved = checkpoints.flatMap(CheckpointFolder::savedPlan);
    SourcePlan input = source.plan(analyses, saved, display::status);
    List<InputRoles> roles =
        IntStream.range(0, analyses.size())
            .mapToObj(i -> AnalysisRefused.during(analyses.get(i).name, () -> input.roles(i)))
            .toList();
    List<AnalysisPlan> plans =
        IntStream.range(0, analyses.size())
            .mapToObj(i -> analyses.get(i).plan(roles.get(i)))
            .toList();
    Resumption resumption =
        new Resumption(checkpoints, spec, options.output, choice, input.mostReaders());
    JobShape shape = resumption.shape;
    try (EngineRun engine =
        choice.start(
            "wearline-" + spec.command(),
            source.isLive(),
            checkpoints.map(folder -> folder.engineFolder(shape)),
            shape.changes() > 0)) {
      List<AnalysisRun> runs = claim(input, roles, plans, resumption);
      Optional<OverviewRun> overview = OverviewRun.among(runs);
      try (Execution execution =
          source.isLive() ? new LiveRun(runs, overview, display) : new BatchRun(runs, display)) {
        Outputs.open(runs.stream().map(AnalysisRun::outputs).toList());
        if (checkpoints.isPresent()) {
          resumption.begin(checkpoints.get(), checkpointSpec(), input.toBytes());
        }
        announce(input, runs.stream().filter(run -> !run.configured().isOverview()).toList());
        display.notes(resumption.dropped().stream().map(JobRun::noteOnDropped).toList());
        Location work =
            checkpoints
                .map(CheckpointFolder::location)
                .orElseGet(() -> engine.workFolder(runs.get(0).outputs()));
        Launch launch =
            new Launch(
                spec.withoutPasswords(),
                workingFolder.toString(),
                attachments,
                roles,
                List.copyOf(shape.ids().values()),
                Base64.getEncoder().encodeToString(input.toBytes()),
                resumption.lanes,
                shape.readers(),
                engine.engine.pollTime().toMillis(),
                work.child(CheckpointFolder.STATUS).path(),
                checkpoints
                    .flatMap(folder -> folder.initialState(shape))
                    .map(Location::path)
                    .orElse(""),
                checkpoints.map(folder -> folder.engineFolder(shape).path()).orElse(""),
                checkpoints.flatMap(CheckpointFolder::buckets).map(Path::toString).orElse(""),
                engine.bucketing());
        Job job = Job.of(launch, analyses, plans);
        if (checkpoints.isPresent()) {
          job.supersedeEarlierStarts();
        }
        return conclude(
            runs,
            overview.orElse(null),
            execution.execute(engine, job, input, logFile()),
            execution);
      }
    }
  }

  private static String noteOnDropped(String analysis) {
    return analysis
        + " was dropped from the job, and the readings that were waiting in it get no results";
  }

  private List<AnalysisRun> claim(
      SourcePlan input, List<InputRoles> roles, List<AnalysisPlan> plans, Resumption resumption) {
    if (spec.fleet()) {
      options.output.folders().forEach(ResultFolder::requireRoomForSections);
    }
    List<IdleOptions> idle =
        IntStream.range(0, analyses.size())
            .mapToObj(i -> analyses.get(i).idleOptions(roles.get(i)).and(input.idleOptions(i)))
            .toList();
    List<AnalysisRun> runs = new ArrayList<>();
    for (int i = 0; i < analyses.size(); i++) {
      ConfiguredAnalysis own = analyses.get(i);
      Map<String, List<String>> given = requireNonNull(spec.analyses().get(own.name));
      // An option for all analyses is worth a note only if none of them uses it.
      List<String> unused =
          idle.get(i)
              .notes(
                  option ->
                      given.containsKey(option)
                          || (spec.shared().containsKey(option)
                              && IntStream.range(0, analyses.size())
                                  .filter(other -> !analyses.get(other).isOverview())
                                  .allMatch(other -> idle.get(other).has(option))));
      runs.add(
          new AnalysisRun(
              own,
              roles.get(i),
              RoleList.of(roles.get(i), input.standIns()),
              Stream.of(
                      own.isOverview() ? List.<String>of() : unused,
                      input.notes(i),
                      resumption.notes(own.name))
                  .flatMap(List::stream)
                  .toList(),
              Stream.concat(plans.get(i).countNames().stream(), input.countNames().stream())
                  .toList(),
              input::warnings,
              Outputs.claim(
                  own.run.output,
                  own.run.kafka,
                  own.section(),
                  Job.tablesOf(plans.get(i), source),
                  input.files(),
                  source.isLive() ? Outputs.Mode.LIVE : Outputs.Mode.WHOLE,
                  folder -> resumption.goesOn(own.name, folder)),
              version,
              choice.engine().name()));
    }
    return runs;
  }

  private void announce(SourcePlan input, List<AnalysisRun> runs) {
    AnalysisRun first = runs.get(0);
    display.status(
        "Reading "
            + input.description()
            + (first.configured().hasReadings()
                ? " in the " + first.roles().layout().label() + " layout"
                : "")
            + ", on "
            + first.runner());
    runs.forEach(
        run -> display.status(run.label() + "Roles: " + RoleList.describe(run.roleList())));
    display.notes(runs.stream().flatMap(run -> run.notes().stream()).distinct().toList());
    if (spec.fleet()) {
      warnOfLeftovers();
    }
  }

  /** They are not removed, since another fleet file may be writing them. */
  private void warnOfLeftovers() {
    for (String name : Registry.analysisNames()) {
      for (String folder : options.output.folders(Optional.of(name))) {
        if (!spec.analyses().containsKey(name)
            && Location.of(folder).child("summary.json").exists()) {
          display.status(
              "Warning: "
                  + folder
                  + " is of another run, and report and serve will show it too; delete it if it is out of date");
        }
      }
    }
  }

  /**
   * Every summary is made before any is committed, since making one checks that no row was lost.
   */
  private boolean conclude(
      List<AnalysisRun> runs,
      @Nullable OverviewRun overview,
      List<KeptRows> kept,
      Execution execution)
      throws IOException {
    List<KeptRows> results = new ArrayList<>(kept);
    List<RunSummary> summaries = new ArrayList<>();
    for (int i = 0; i < runs.size(); i++) {
      summaries.add(runs.get(i).summary(results.get(i).counts(), true));
    }

    if (overview != null) {
      overview.update(kept, true);
      results.set(overview.index, overview.rows(kept));
      summaries.set(overview.index, overview.summary(kept, true));
    }
    execution.load(results, summaries);
    boolean allowed = true;
    for (int i = 0; i < runs.size(); i++) {
      if (!runs.get(i).configured().isOverview()) {
        allowed &= runs.get(i).conclude(results.get(i), summaries.get(i), execution, display);
      }
    }
    if (overview != null) {
      overview.conclude(kept, summaries.get(overview.index), execution, display);
    }
    return allowed;
  }

  /** The engine's log goes beside the results if they are in a local folder. */
  private Location logFile() {
    List<String> folders = options.output.folders();
    return folders.isEmpty() || Location.of(folders.get(0)).local().isEmpty()
        ? Location.of(System.getProperty("java.io.tmpdir"))
            .child("wearline-" + ProcessHandle.current().pid() + ".log")
        : Location.of(folders.get(0)).child(InputFiles.LOG_NAME);
  }
}
