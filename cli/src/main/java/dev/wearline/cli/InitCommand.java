package dev.wearline.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.wearline.fleet.FleetDraft;
import dev.wearline.terminal.Terminal;
import dev.wearline.transforms.job.InputOptions;
import dev.wearline.transforms.storage.Location;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code wearline init}. */
@Command(
    name = "init",
    description = "Drafts a fleet file for the files in a folder, and says what it is unsure of.",
    footer = "  wearline init testdata/disks --output=disks.yaml")
final class InitCommand implements Callable<Integer> {
  @Spec private @Nullable CommandSpec spec;

  @Parameters(
      paramLabel = "FOLDER",
      description = "Holds the readings, a log or a register. One file will do too.")
  private String folder = "";

  @Option(
      names = "--output",
      paramLabel = "FILE",
      description =
          "Where the draft goes; a file that exists is never replaced. Default: fleet.yaml.")
  private String output = "fleet.yaml";

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "Of the files. Default: UTF-8, UTF-16 or Windows-1252, from each file.")
  private @Nullable String encoding;

  @Override
  public Integer call() throws IOException {
    Terminal terminal = new Terminal(requireNonNull(spec).commandLine());
    Location file = Location.of(output);
    if (file.exists() || file.local().filter(Files::isSymbolicLink).isPresent()) {
      throw new IllegalArgumentException(
          output + " exists, and is left as it is; name a new file with --output");
    }
    file.parent().requireWritable("the draft's folder");
    FleetDraft draft =
        new FleetDraft(folder, Optional.ofNullable(encoding).map(InputOptions::charset), file);
    file.replaceWith(draft.text().getBytes(UTF_8));
    draft.doubts().forEach(doubt -> terminal.status("Unsure: " + doubt.replace('\n', ' ')));
    terminal.say(
        "Wrote "
            + output
            + ", with "
            + String.join(", ", draft.analyses())
            + ". Check it, then: wearline run "
            + output);
    return Wearline.DONE;
  }
}
