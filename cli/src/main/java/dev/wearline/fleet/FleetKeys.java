package dev.wearline.fleet;

import dev.wearline.transforms.input.ColumnNames;
import dev.wearline.transforms.job.Analysis;
import dev.wearline.transforms.job.EventOptions;
import dev.wearline.transforms.job.JobSpec;
import dev.wearline.transforms.job.LogOptions;
import dev.wearline.transforms.job.OptionValues;
import dev.wearline.transforms.job.Overview;
import dev.wearline.transforms.job.ReadingOptions;
import dev.wearline.transforms.job.RegisterOptions;
import dev.wearline.transforms.job.Registry;
import dev.wearline.transforms.job.RunOptions;
import dev.wearline.transforms.log.LogSpec;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.OptionSpec;

/** The keys of a fleet file. Each is the option of the same name, as its class declares it. */
final class FleetKeys {
  static final String VERSION = "version";
  static final String READINGS = "readings";
  static final String ANALYSES = "analyses";

  static final String SCORECARD = "scorecard";
  static final List<String> SECTIONS =
      List.of(
          VERSION,
          READINGS,
          LogSpec.EVENTS,
          LogSpec.REGISTER,
          LogSpec.WATCHED,
          ANALYSES,
          SCORECARD);

  /** The version of the fleet file that this release reads. */
  static final int CURRENT = 1;

  private FleetKeys() {}

  /** The options that stand at the top, beside the sections. */
  static Map<String, OptionSpec> ofRun() {
    return OptionValues.declaredBy(new RunOptions());
  }

  /** Two options of the run are about reading a topic, and so may stand here as well. */
  static Map<String, OptionSpec> ofReadings() {
    Map<String, OptionSpec> keys = OptionValues.declaredBy(new ReadingOptions());
    Map<String, OptionSpec> run = ofRun();
    Stream.of("stopAtEnd", "acceptGaps", "kafkaConfig").forEach(key -> keys.put(key, run.get(key)));
    return keys;
  }

  static Map<String, OptionSpec> ofEvents() {
    return OptionValues.declaredBy(new EventOptions());
  }

  static Map<String, OptionSpec> ofKinds() {
    return OptionValues.declaredBy(new EventOptions.Kinds());
  }

  static Map<String, OptionSpec> ofRegister() {
    return OptionValues.declaredBy(new RegisterOptions());
  }

  static Map<String, OptionSpec> ofWatched() {
    return OptionValues.declaredBy(new LogOptions.Watched());
  }

  static Map<String, OptionSpec> ofScorecard() {
    return OptionValues.declaredBy(Registry.analysis(Overview.NAME).orElseThrow());
  }

  static Map<String, OptionSpec> ofAnalysis(String name) {
    Map<String, OptionSpec> keys = OptionValues.declaredBy(Registry.analysis(name).orElseThrow());
    Map<String, OptionSpec> reading = ofReadings();
    JobSpec.PER_ANALYSIS.forEach(key -> keys.put(key, reading.get(key)));
    return keys;
  }

  /** Whether the option names a file or a folder, which is then found from the fleet file's. */
  static boolean isPath(OptionSpec option) {
    return Set.of("PATH", "FILE", "FOLDER").contains(option.paramLabel());
  }

  /** Whether the option takes items like NAME=VALUE, which may then be written as a mapping. */
  static boolean takesPairs(OptionSpec option) {
    return option.isMultiValue() && option.paramLabel().contains("=");
  }

  /** Whether the option is one text that may list columns, which may then be written as a list. */
  static boolean listsColumns(OptionSpec option) {
    return !option.isMultiValue() && option.paramLabel().equals("COLUMN");
  }

  /** An option's help as plain text. */
  static String describe(OptionSpec option) {
    return String.join(" ", option.description());
  }

  static String describe(Analysis analysis) {
    return String.join(" ", analysis.getClass().getAnnotation(Command.class).description());
  }

  /** Refuses an unknown key, and says what may have been meant. */
  static void requireKnown(
      YamlFile yaml, YamlFile.Key key, String where, Collection<String> known) {
    if (!known.contains(key.name())) {
      String advice =
          placeOf(key.name(), where)
              .or(
                  () ->
                      ColumnNames.nearest(key.name(), known.stream(), 2)
                          .map(near -> "Did you mean " + near + "?"))
              .orElse("Its keys are " + String.join(", ", known) + ".");
      throw yaml.refusal(key.line(), where + " has no key " + key.name() + ". " + advice);
    }
  }

  /** Where a key belongs that stands in the wrong place. */
  private static Optional<String> placeOf(String key, String where) {
    if (Set.of("runner", "parallelism", "lanes", "readers").contains(key)) {
      return Optional.of("Give --" + key + " to wearline run.");
    }
    if (ofRun().containsKey(key) || SECTIONS.contains(key)) {
      return Optional.of("It belongs at the top of the file, not indented.");
    }
    if (Set.of(LogSpec.EVENTS, EventOptions.KIND, LogSpec.REGISTER, LogSpec.WATCHED, SCORECARD)
        .contains(where)) {
      return Optional.empty();
    }
    if (ofReadings().containsKey(key)) {
      return Optional.of("It belongs under readings.");
    }
    if (ofScorecard().containsKey(key)) {
      return Optional.of("It belongs under scorecard.");
    }
    if (Registry.analysisNames().contains(key)) {
      return Optional.of("It belongs directly under analyses.");
    }
    List<String> owners =
        Registry.analysisNames().stream()
            .filter(name -> ofAnalysis(name).containsKey(key))
            .toList();
    return owners.isEmpty()
        ? Optional.empty()
        : Optional.of("It belongs under " + String.join(" or ", owners) + ".");
  }
}
