package dev.wearline.run;

import dev.wearline.results.CheckpointFolder;
import dev.wearline.results.JobShape;
import dev.wearline.transforms.job.JobSpec;
import dev.wearline.transforms.job.OutputOptions;
import dev.wearline.transforms.job.Registry;
import dev.wearline.transforms.storage.Location;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What a job takes over from the run that it resumes, and what it changes. A new job takes nothing.
 */
final class Resumption {
  final JobShape shape;
  final int lanes;

  private final Optional<JobSpec> saved;
  private final JobShape before;
  private final OutputOptions output;

  /** Refuses a number of readers that the saved state does not allow. */
  Resumption(
      Optional<CheckpointFolder> checkpoints,
      JobSpec spec,
      OutputOptions output,
      EngineChoice choice,
      int mostReaders) {
    this.output = output;
    saved = checkpoints.flatMap(CheckpointFolder::savedSpec);
    lanes = saved.map(CheckpointSpec::lanesOf).orElseGet(choice::lanes);
    Set<String> analyses = spec.analyses().keySet();
    List<String> servers = output.servers().stream().map(OutputOptions::shown).toList();
    int wanted = Math.min(mostReaders, choice.typedReaders().orElseGet(choice::usualReaders));
    // A migrated job has one reader.
    before =
        checkpoints
            .flatMap(CheckpointFolder::savedShape)
            .orElse(JobShape.of(saved.isPresent() ? 1 : wanted, analyses, servers));
    if (choice.typedReaders().isPresent() && wanted != before.readers()) {
      throw checkpoints
          .orElseThrow()
          .otherSettings("--readers was " + before.readers() + ", and is now " + wanted);
    }
    shape = before.changedTo(analyses, servers, choice.engine().resumesItsOldGraph());
  }

  /** Whether the analysis has written to this one of the job's outputs before. */
  boolean goesOn(String analysis, String place) {
    return before.ids().containsKey(analysis)
        && hadOutput(
            Registry.sink(place).isPresent()
                ? OutputOptions.shown(place)
                : Location.of(place).path());
  }

  /** What the user should know of an analysis's results, since they lack earlier rows. */
  List<String> notes(String analysis) {
    List<String> notes = new ArrayList<>();
    if (shape.wasAdded(analysis)) {
      notes.add(
          analysis
              + " was added to a running job, and has not seen the rows that the job had read by then");
    }
    if (saved.isPresent()) {
      Stream.concat(
              output.folders().stream().map(folder -> Location.of(folder).path()),
              shape.servers().stream())
          .filter(place -> !hadOutput(place))
          .forEach(
              place ->
                  notes.add(
                      place
                          + " is a new output, and gets only the rows from now on; the counts are of the whole job"));
    }
    return notes;
  }

  /** The analyses that the run to resume had, and this one has not. */
  List<String> dropped() {
    return before.ids().keySet().stream().filter(name -> !shape.ids().containsKey(name)).toList();
  }

  void begin(CheckpointFolder checkpoints, CheckpointSpec own, byte[] plan) throws IOException {
    checkpoints.begin(own.toSave(lanes), plan, before, shape);
  }

  private boolean hadOutput(String place) {
    return saved.filter(spec -> CheckpointSpec.hasOutput(spec, place)).isPresent();
  }
}
