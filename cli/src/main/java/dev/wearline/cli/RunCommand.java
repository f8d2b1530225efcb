package dev.wearline.cli;

import static java.util.Objects.requireNonNull;

import dev.wearline.fleet.FleetFile;
import dev.wearline.run.JobRun;
import dev.wearline.terminal.Terminal;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.job.JobSpec;
import dev.wearline.transforms.job.Registry;
import dev.wearline.transforms.job.RunOptions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import picocli.CommandLine.Unmatched;

/** {@code wearline run}: a fleet file makes a spec with any number of analyses. */
@Command(
    name = "run",
    description = "Runs all analyses of a fleet file as one job. Options replace the file's keys.",
    footer = {
      "  wearline run fleet.yaml",
      "  wearline run fleet.yaml --runner=spark --output=out/spark --overwrite"
    })
final class RunCommand implements Callable<Integer> {
  @Spec private @Nullable CommandSpec spec;

  @Parameters(paramLabel = "FLEET.yaml", description = "The fleet file; wearline init drafts one.")
  private String file = "";

  @Mixin
  @SuppressWarnings("unused") // Only its values are taken, as text.
  private final RunOptions run = new RunOptions();

  @Mixin private final EngineOptions engine = new EngineOptions();
  @Unmatched private List<String> unmatched = new ArrayList<>();

  /** The launcher asks this, since the runner decides on the classpath that it must start. */
  @Option(names = "--printUsualRunner", hidden = true)
  private boolean printUsualRunner;

  @Override
  public Integer call() throws IOException {
    CommandLine command = requireNonNull(spec).commandLine();
    Terminal terminal = new Terminal(command);
    FleetFile fleet = new FleetFile(file, System.getenv());
    JobSpec job = fleet.toSpec(EngineOptions.otherOptionsOf(command));
    if (printUsualRunner) {
      terminal.say(
          job.shared().entrySet().stream()
                  .anyMatch(
                      key ->
                          key.getKey().endsWith("input")
                              && Registry.source(key.getValue()).isLive())
              ? "flink"
              : "direct");
      return Wearline.DONE;
    }
    engine.passThrough(unmatched, command);
    try {
      return Wearline.status(new JobRun(job, engine, terminal, Wearline.version()).execute());
    } catch (IllegalArgumentException | InputException refusal) {
      throw fleet.located(refusal);
    }
  }
}
