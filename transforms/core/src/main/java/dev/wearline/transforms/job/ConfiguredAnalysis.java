package dev.wearline.transforms.job;

import static java.util.Objects.requireNonNull;

import dev.wearline.transforms.decode.InputRoles;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.log.LogSpec;
import dev.wearline.transforms.storage.Location;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;
import picocli.CommandLine.ParseResult;

/** One analysis of a job, with all the options that apply to it. */
@Internal
public final class ConfiguredAnalysis {
  public final String name;
  public final Analysis analysis;
  public final ReadingOptions reading = new ReadingOptions();
  public final RunOptions run = new RunOptions();

  /** Where relative paths start. */
  public final Path workingFolder;

  /** How this analysis decodes the input. */
  public final ReadOptions readOptions;

  /** The fleet's log and register, whether or not this analysis reads them. */
  public final Optional<LogSpec> log;

  private final Map<String, List<String>> keysOfLog = new TreeMap<>();
  private final boolean inFleet;
  private final ParseResult parsed;

  ConfiguredAnalysis(
      JobSpec spec,
      String name,
      Attachments attachments,
      Path workingFolder,
      Collection<ConfiguredAnalysis> others) {
    this.name = name;
    this.workingFolder = workingFolder;
    inFleet = spec.fleet();
    analysis =
        Registry.analysis(name)
            .orElseThrow(() -> new IllegalArgumentException("there is no analysis " + name));
    Map<String, List<String>> values = new TreeMap<>(spec.shared());
    if (!analysis.takesMeasures()) {
      values.remove("measures");
    }
    values.putAll(requireNonNull(spec.analyses().get(name)));
    log = LogOptions.of(values);
    values.keySet().stream()
        .filter(LogOptions::isKey)
        .toList()
        .forEach(key -> keysOfLog.put(key, requireNonNull(values.remove(key))));
    if (!hasReadings() && !isOverview() && (!analysis.readsLog() || analysis.ordersByAsset())) {
      throw new IllegalArgumentException(name + " needs readings, and the file has none");
    }
    if (!hasReadings()) {
      // The option is required, so it gets a value that is then taken back.
      values.put("input", List.of(""));
    }
    if (isOverview()) {
      // The overview must not call a row late that another analysis takes.
      others.stream()
          .map(other -> other.reading.stream.maxDelay())
          .max(Comparator.naturalOrder())
          .ifPresent(longest -> values.put("maxDelay", List.of(longest.toMillis() + "ms")));
    }
    parsed = OptionValues.bind(values, analysis, reading, run);
    reading.input.inputs = hasReadings() ? reading.input.inputs : List.of();
    run.kafka.resolveIn(workingFolder);
    analysis.attach(attachments);
    ReadOptions given =
        reading.stream.addTo(
            reading.roles.addTo(reading.input.readOptions()), attachments, workingFolder);
    for (ConfiguredAnalysis other : isOverview() ? others : List.<ConfiguredAnalysis>of()) {
      given = given.completedBy(other.readOptions);
    }
    readOptions = analysis.needed(given);
    // Reading the durations now refuses a bad one before any waiting for a topic.
    reading.stream.maxDelay();
    reading.stream.idleAfter();
    reading.stream.startAt(reading.roles.zone());
  }

  public boolean isOverview() {
    return analysis instanceof Overview;
  }

  public boolean hasReadings() {
    return log.map(spec -> spec.settings().hasReadings()).orElse(true);
  }

  /** Whether the job has a log or a register, and this analysis takes them. */
  public boolean readsLog() {
    return log.isPresent() && analysis.readsLog();
  }

  /**
   * Events from a topic must take their place among the readings, which needs the order of the
   * whole fleet.
   */
  public boolean ordersByAsset() {
    return analysis.ordersByAsset()
        && hasReadings()
        && !(readsLog() && !topicsOfEvents().isEmpty());
  }

  /** The source of the readings. Without any, the job is live if events come from a topic. */
  public Source source() {
    return Registry.source(hasReadings() ? reading.input.inputs : topicsOfEvents());
  }

  private List<String> topicsOfEvents() {
    return log.stream()
        .flatMap(spec -> spec.topics().stream())
        .flatMap(source -> source.inputs().stream())
        .toList();
  }

  /** The name that this analysis's results go under; empty if it is the job's own command. */
  public Optional<String> section() {
    return inFleet ? Optional.of(name) : Optional.empty();
  }

  /** The outputs without passwords, and with each folder's whole path. */
  public List<String> outputPlaces() {
    return run.output.shown().stream()
        .map(
            output ->
                Registry.sink(output).isPresent()
                    ? output
                    : Location.of(output, workingFolder).path())
        .toList();
  }

  public void checkBeforeRun(boolean inputEnds) {
    try {
      analysis.checkBeforeRun(inputEnds);
    } catch (IllegalArgumentException refusal) {
      throw new AnalysisRefused(name, refusal);
    }
  }

  public AnalysisPlan plan(InputRoles roles) {
    return AnalysisRefused.during(
        name,
        () ->
            analysis.plan(
                new AnalysisInput(
                    roles,
                    reading.roles.zone(),
                    reading.stream.forgetAfter(),
                    log.map(LogSpec::settings))));
  }

  /** The options that do not have their defaults. */
  public Map<String, List<String>> changedOptions() {
    Map<String, List<String>> changed =
        OptionValues.given(
            parsed, option -> !Objects.equals(option.getValue(), option.initialValue()));
    changed.putAll(keysOfLog);
    return changed;
  }

  /** The options that this analysis has no use for, on an input with these roles. */
  public IdleOptions idleOptions(InputRoles roles) {
    String unused = name + " does not use it";
    return analysis
        .idleOptions(roles)
        .and(IdleOptions.ofUnusedRoles(readOptions, name))
        .addIf(!analysis.takesMeasures(), unused, "measures")
        .addIf(readOptions.unusedRoles().contains(Role.FAILURE), unused, "runToFailure")
        .addIf(!roles.has(Role.FAILURE) && !roles.has(Role.LABEL), unused, "failureValues")
        .and(
            IdleOptions.ofTimes(
                roles, analysis.readsTimes() || parsed.hasMatchedOption("--startAt")))
        .and(
            run.output.idle(
                Stream.concat(reading.input.inputs.stream(), topicsOfEvents().stream()).toList()));
  }
}
