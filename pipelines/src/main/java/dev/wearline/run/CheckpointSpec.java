package dev.wearline.run;

import dev.wearline.transforms.job.Attachments;
import dev.wearline.transforms.job.ConfiguredAnalysis;
import dev.wearline.transforms.job.JobSpec;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** What a checkpoint records of a job's spec, and which changes its saved state does not allow. */
final class CheckpointSpec {
  private static final String LANES = "lanes";

  private static final String OUTPUT = "output";
  private static final Set<String> CHANGEABLE =
      Set.of(
          "overwrite",
          "maxRejects",
          "checkpointDir",
          "kafkaConfig",
          "schemaRegistry",
          "missing",
          "acceptGaps",
          "startAt",
          "maxDelay",
          "idleAfter");

  private final JobSpec spec;
  private final Map<String, Set<String>> changeableByAnalysis = new HashMap<>();
  private final boolean lanesAreTyped;
  private final boolean stopsAtEnd;

  /** Options at their defaults are left out, so typing a default changes nothing. */
  CheckpointSpec(
      JobSpec whole,
      List<ConfiguredAnalysis> analyses,
      Attachments attachments,
      EngineChoice engine) {
    ConfiguredAnalysis any = analyses.get(0);
    Map<String, List<String>> shared = attachments.checksums();
    shared.put("runner", List.of(engine.engine().name()));
    shared.put(LANES, List.of(Integer.toString(engine.lanes())));
    shared.put("input", any.reading.input.inputs);
    shared.put(OUTPUT, any.outputPlaces());
    engine.fixedByCheckpoints().forEach((option, value) -> shared.put(option, List.of(value)));
    SortedMap<String, Map<String, List<String>>> each = new TreeMap<>();
    for (ConfiguredAnalysis analysis : analyses) {
      Map<String, List<String>> own = analysis.changedOptions();
      own.keySet().removeAll(shared.keySet());
      each.put(analysis.name, own);
      changeableByAnalysis.put(analysis.name, analysis.analysis.changeable());
    }
    lanesAreTyped = engine.lanesAreTyped();
    stopsAtEnd = any.run.stopAtEnd;
    spec = withoutChangeable(new JobSpec(whole.version(), whole.fleet(), shared, each));
  }

  /** The first change from a saved spec that its state does not allow, in a user's words. */
  Optional<String> changeFrom(JobSpec saved) {
    Set<String> added = new TreeSet<>(spec.analyses().keySet());
    added.removeAll(saved.analyses().keySet());
    if (spec.fleet() && saved.fleet() && stopsAtEnd && !added.isEmpty()) {
      return Optional.of(
          String.join(" and ", added)
              + " is new, and would miss the rows that this run with --stopAtEnd has read");
    }
    return comparable(withoutChangeable(saved), spec).changeTo(comparable(spec, saved));
  }

  /** Whether a saved spec has this output. Format 1 holds all outputs as one text. */
  static boolean hasOutput(JobSpec saved, String place) {
    return ("," + String.join(",", valuesOf(saved, OUTPUT).toList()) + ",")
        .contains("," + place + ",");
  }

  /** The number of lanes that a saved spec's state is split into. */
  static int lanesOf(JobSpec saved) {
    return valuesOf(saved, LANES).mapToInt(Integer::parseInt).findFirst().orElseThrow();
  }

  private static Stream<String> valuesOf(JobSpec any, String option) {
    return Stream.concat(Stream.of(any.shared()), any.analyses().values().stream())
        .flatMap(options -> options.getOrDefault(option, List.of()).stream());
  }

  /** What must be the same in one spec as in the other. */
  private JobSpec comparable(JobSpec one, JobSpec other) {
    SortedMap<String, Map<String, List<String>>> common = new TreeMap<>(one.analyses());
    if (one.fleet() && other.fleet()) {
      common.keySet().retainAll(other.analyses().keySet());
    }
    // The usual number of lanes follows the parallelism, which is free to change. A file that only
    // one of the specs takes along belongs to an added or dropped analysis.
    return new JobSpec(one.version(), one.fleet(), one.shared(), common)
        .without(
            (analysis, option) ->
                option.equals(OUTPUT)
                    || (option.equals(LANES) && !lanesAreTyped)
                    || (option.endsWith(Attachments.checksumName(""))
                        && valuesOf(other, option).findAny().isEmpty()));
  }

  /** The spec to save. A resumed job keeps the lanes that its state is split into. */
  JobSpec toSave(int lanes) {
    Map<String, List<String>> shared = new TreeMap<>(spec.shared());
    shared.put(LANES, List.of(Integer.toString(lanes)));
    return new JobSpec(spec.version(), spec.fleet(), shared, spec.analyses());
  }

  private JobSpec withoutChangeable(JobSpec any) {
    return any.without(
        (analysis, option) ->
            CHANGEABLE.contains(option)
                || changeableByAnalysis.getOrDefault(analysis, Set.of()).contains(option));
  }
}
