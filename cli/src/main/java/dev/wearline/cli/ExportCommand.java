package dev.wearline.cli;

import static java.util.Objects.requireNonNull;

import dev.wearline.replay.export.ResultTables;
import dev.wearline.replay.export.ResultTopics;
import dev.wearline.run.Loads;
import dev.wearline.run.Outputs;
import dev.wearline.terminal.Terminal;
import dev.wearline.transforms.job.IdleOptions;
import dev.wearline.transforms.job.KafkaOptions;
import dev.wearline.transforms.job.Loader;
import dev.wearline.transforms.job.OutputOptions;
import dev.wearline.transforms.kafka.KafkaAddress;
import dev.wearline.transforms.storage.Location;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code wearline export}. */
@Command(
    name = "export",
    description = "Writes a job's result topics to files or PostgreSQL, one row for each key.",
    footer = "  wearline export --input=kafka://localhost:9092/results --output=out/results")
final class ExportCommand implements Callable<Integer> {
  private static final long PART_EVERY_MILLIS = 1000;

  @Spec private @Nullable CommandSpec spec;
  @Mixin private final OutputOptions output = new OutputOptions();
  @Mixin private final KafkaOptions kafka = new KafkaOptions();

  @Option(
      names = "--input",
      required = true,
      paramLabel = "kafka://HOST:PORT/PREFIX",
      description = "What the job had as its --output.")
  private String input = "";

  @Option(
      names = "--follow",
      arity = "0..1",
      paramLabel = "BOOL",
      description = "Keep going, and write part files as rows come.")
  private boolean follow;

  @Override
  public Integer call() throws IOException {
    if (output.outputs.size() != 1 || (output.folders().isEmpty() && output.loaders().isEmpty())) {
      throw new IllegalArgumentException("output must name one folder or one PostgreSQL database");
    }
    Terminal terminal = new Terminal(requireNonNull(spec).commandLine());
    terminal.notes(
        terminal.notesOn(new IdleOptions().addIf(true, "export keeps every row", "maxRejects")));
    List<Export> exports = new ArrayList<>();
    try {
      KafkaAddress prefix = KafkaAddress.parse(input, kafka);
      for (Optional<String> section : sectionsUnder(prefix)) {
        ResultTopics topics =
            new ResultTopics(section.map(prefix::under).orElse(prefix), ResultTables.ALL);
        Outputs.Mode mode = follow ? Outputs.Mode.LIVE : Outputs.Mode.WHOLE;
        exports.add(
            new Export(
                section,
                topics,
                Outputs.claim(
                    output, kafka, section, topics.tables(), List.of(), mode, folder -> false)));
      }
      Outputs.open(exports.stream().map(export -> export.outputs).toList());
      if (follow) {
        terminal.status(
            "Following "
                + input
                + " into "
                + (output.folders().isEmpty()
                    ? output.shown().get(0)
                    : Location.of(output.outputs.get(0)))
                + "; stop with Ctrl-C");
        follow(exports, terminal);
      }
      List<Loader.Result> results = new ArrayList<>();
      for (Export export : exports) {
        results.addAll(export.writeAll(terminal));
      }
      Loads.load(results, terminal);
      terminal.say("Results are in " + output.shown().get(0));
    } finally {
      for (Export export : exports) {
        export.close();
      }
    }
    return Wearline.DONE;
  }

  /**
   * One run without a name if a command wrote to the prefix itself, and else a fleet file's
   * analyses.
   */
  private static List<Optional<String>> sectionsUnder(KafkaAddress prefix) {
    List<String> sections = ResultTopics.sectionsUnder(prefix);
    return sections.isEmpty() || ResultTopics.existUnder(prefix)
        ? List.of(Optional.empty())
        : sections.stream().map(Optional::of).toList();
  }

  private static void follow(List<Export> exports, Terminal terminal) throws IOException {
    for (Export export : exports) {
      export.outputs.close();
    }
    while (true) {
      for (Export export : exports) {
        export.writeParts(PART_EVERY_MILLIS / exports.size(), terminal);
      }
    }
  }
}
