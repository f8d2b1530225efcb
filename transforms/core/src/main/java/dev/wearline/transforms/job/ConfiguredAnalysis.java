package dev.wearline.transforms.job;

import static java.util.Objects.requireNonNull;

import dev.wearline.transforms.decode.InputRoles;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.storage.Location;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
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

  private final boolean inFleet;
  private final ParseResult parsed;

  ConfiguredAnalysis(JobSpec spec, String name, Attachments attachments, Path workingFolder) {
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
    parsed = OptionValues.bind(values, analysis, reading, run);
    run.kafka.resolveIn(workingFolder);
    analysis.attach(attachments);
    readOptions =
        analysis.needed(
            reading.stream.addTo(
                reading.roles.addTo(reading.input.readOptions()), attachments, workingFolder));
    // Reading the durations now refuses a bad one before any waiting for a topic.
    reading.stream.maxDelay();
    reading.stream.idleAfter();
    reading.stream.startAt(reading.roles.zone());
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
                new AnalysisInput(roles, reading.roles.zone(), reading.stream.forgetAfter())));
  }

  /** The options that do not have their defaults. */
  public Map<String, List<String>> changedOptions() {
    return OptionValues.given(
        parsed, option -> !Objects.equals(option.getValue(), option.initialValue()));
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
        .and(run.output.idle(reading.input.inputs));
  }
}
