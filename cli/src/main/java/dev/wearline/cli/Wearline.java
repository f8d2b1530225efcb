package dev.wearline.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wearline.engine.EngineLog;
import dev.wearline.engine.Failures;
import dev.wearline.run.Exit;
import dev.wearline.transforms.job.Registry;
import dev.wearline.transforms.storage.FirstContact;
import dev.wearline.transforms.storage.Passwords;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry point. */
@Command(
    name = "wearline",
    description = "Predictive maintenance for fleets of machines.",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    versionProvider = Wearline.Version.class,
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100,
    footerHeading = "%nExamples:%n",
    footer = {
      "  wearline generate --kind=disks --output=fleet",
      "  wearline stats --input=fleet --output=results",
      "  wearline init fleet && wearline run fleet.yaml",
      "  wearline stats --help"
    })
public final class Wearline {
  static final int DONE = 0;
  static final int FAILED = 1;
  static final int WRONG_CALL = 2;
  static final int TOO_MANY_REJECTS = 3;

  /** The commands beside those of the analyses, which come from the registry. */
  private static final List<Class<?>> COMMANDS =
      List.of(
          InitCommand.class,
          RunCommand.class,
          SchemaCommand.class,
          FitCommand.class,
          TrainCommand.class,
          Serve.class,
          Report.class,
          InspectCommand.class,
          ConvertCommand.class,
          GenerateCommand.class,
          Broker.class,
          ReplayCommand.class,
          ExportCommand.class,
          CommandLine.HelpCommand.class);

  private Wearline() {}

  public static void main(String[] typed) {
    String[] args = Stream.of(typed).map(Passwords::mask).toArray(String[]::new);
    FirstContact.limit();
    // Not all libraries are indifferent to the locale.
    Locale.setDefault(Locale.ROOT);
    EngineLog.mute();
    Thread.currentThread()
        .setUncaughtExceptionHandler(
            (thread, failure) -> {
              writer(FileDescriptor.err).println("wearline: " + Failures.describe(failure));
              Exit.with(FAILED);
            });
    ClassArchive.complete();
    Exit.with(commandLine(args).execute(args));
  }

  private static CommandLine commandLine(String[] args) {
    CommandLine wearline = new CommandLine(new Wearline());
    Map<String, Supplier<CommandLine>> commands = new LinkedHashMap<>();
    Registry.analysisNames().forEach(name -> commands.put(name, () -> JobCommand.of(name)));
    COMMANDS.forEach(
        type ->
            commands.put(type.getAnnotation(Command.class).name(), () -> new CommandLine(type)));
    // Reading the options of all commands would take a tenth of a small job's time.
    if (args.length > 0 && commands.containsKey(args[0]) && !args[0].equals("help")) {
      commands.keySet().retainAll(Set.of(args[0]));
      if (args[0].equals("run") || Registry.analysisNames().contains(args[0])) {
        EngineOptions.preload();
      }
    }
    commands.forEach((name, command) -> wearline.addSubcommand(name, command.get()));
    for (Subcommand own : ServiceLoader.load(Subcommand.class)) {
      CommandLine command = new CommandLine(own);
      wearline.getCommandSpec().removeSubcommand(command.getCommandName());
      wearline.addSubcommand(command);
    }
    return wearline
        .setOut(writer(FileDescriptor.out))
        .setErr(writer(FileDescriptor.err))
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setOverwrittenOptionsAllowed(true)
        .setParameterExceptionHandler((mistake, unused) -> Mistakes.explain(mistake))
        .setExecutionExceptionHandler(
            (failure, command, parsed) -> Mistakes.explain(failure, command));
  }

  /** The exit status of a run that has ended. */
  static int status(boolean rejectsAreAllowed) {
    return rejectsAreAllowed ? DONE : TOO_MANY_REJECTS;
  }

  static String version() {
    return Objects.toString(Wearline.class.getPackage().getImplementationVersion(), "unpackaged");
  }

  private static PrintWriter writer(FileDescriptor stream) {
    return new PrintWriter(new OutputStreamWriter(new FileOutputStream(stream), UTF_8), true);
  }

  /** Listed here for the help. The launcher starts it on a classpath of its own. */
  abstract static class Elsewhere implements Runnable {
    @Override
    public void run() {
      throw new IllegalArgumentException(
          "start this command with bin/wearline, and for its options add --help");
    }
  }

  @Command(
      name = "serve",
      description = "Serves predictions and a live dashboard; see wearline serve --help.")
  static final class Serve extends Elsewhere {}

  @Command(
      name = "report",
      description = "Turns results into one HTML file; see wearline report --help.")
  static final class Report extends Elsewhere {}

  @Command(
      name = "broker",
      description = "Runs a single-node Kafka on loopback; see wearline broker --help.")
  static final class Broker extends Elsewhere {}

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"wearline " + version()};
    }
  }
}
